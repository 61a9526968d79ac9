//! The characteristic polynomial, its roots, and their vectors.

use std::cmp::{Ordering, Reverse};

use super::Matrix;
use super::elimination::{determinant_of, echelon_of};
use super::entries::{Entries, Writer};
use crate::algebra::extension::Extension;
use crate::algebra::{Field, Order, Ring, Scalar, Univariate};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Token};
use crate::linear::Grid;
use crate::linear::sparse::{self, Elimination};
use crate::poly::{Coefficients, Dense};
use crate::rewrite::Context;
use crate::solve::{distinct_roots, estimate, roots_of_factor};

/// Above this degree, an entry of a vector is much shorter as a quotient of two polynomials in its eigenvalue.
const MOST_DIVIDED: usize = 4;

/// An eigenvalue with its vectors.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let shear = workspace.parse_matrix("[3 1; 0 3]")?;
/// let space = &workspace.eigenspaces(&shear)?[0];
/// assert_eq!((space.value(), space.multiplicity()), (&3.into(), 2));
/// assert_eq!(space.vectors(), [[1.into(), 0.into()]]);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Eigenspace {
    value: Expr,
    multiplicity: usize,
    vectors: Vec<Vec<Expr>>,
}

impl Eigenspace {
    /// The eigenvalue.
    pub fn value(&self) -> &Expr {
        &self.value
    }

    /// How often it is a root of the characteristic polynomial.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// A basis, as from [`nullspace`](crate::Workspace::nullspace). It may be shorter than the multiplicity.
    pub fn vectors(&self) -> &[Vec<Expr>] {
        &self.vectors
    }
}

/// A square matrix, with a variable that it does not have.
struct Problem<'a> {
    ring: Ring<'a>,
    name: &'a str,
    a: Grid<Scalar>,
    characteristic: Univariate,
}

/// Vectors whose entries are polynomials in an eigenvalue, each over its last one that is not zero.
type Basis = Vec<Vec<Univariate>>;

pub(crate) fn characteristic_polynomial(context: &Context, matrix: &Matrix, name: &str) -> Result<Expr> {
    if matrix.holds(name) {
        return Err(Error::invalid(format!("the matrix holds `{name}`, so its polynomial needs another variable")));
    }
    let field = Field::new(context);
    let Problem { ring, characteristic, .. } = Problem::new(&field, matrix, name)?;
    let mut terms = Vec::new();
    for (degree, coefficient) in characteristic.iter().enumerate().rev().filter(|term| !term.1.is_zero()) {
        let is_negative = field.starts_negative(&coefficient.numerator(), Order::Descending);
        let size =
            ring.field.quotient(&if is_negative { -coefficient } else { coefficient.clone() }, Order::Descending)?;
        let term = Expr::tidy_product([size, Expr::symbol(name).tidy_power(degree)]);
        terms.push(if is_negative { term.negated() } else { term });
    }
    Ok(Expr::tidy_sum(terms))
}

/// In the order of the roots of an equation. Without `with_vectors`, each has none.
pub(crate) fn eigenspaces(context: &Context, matrix: &Matrix, with_vectors: bool) -> Result<Vec<Eigenspace>> {
    let field = Field::new(context);
    let name =
        (0..).map(|marks| format!("x{}", "_".repeat(marks))).find(|name| !matrix.holds(name)).unwrap_or_default();
    let problem = Problem::new(&field, matrix, &name)?;
    let mut writer = Writer::new(&field);
    let mut pending = problem.ring.factor(&problem.characteristic)?;
    let mut spaces = Vec::new();
    let mut factors = Vec::new();
    // The last is taken first. Values with parameters keep this order.
    let spelled = |factor: &Univariate| field.write(&-&factor[0]).map(|constant| constant.to_string()).ok();
    pending.sort_by_cached_key(|(factor, _)| Reverse((factor.len(), spelled(factor))));
    while let Some((factor, multiplicity)) = pending.pop() {
        let extension = Extension::new(problem.ring, &factor);
        let outcome = with_vectors.then(|| problem.basis(&factor, multiplicity, &extension, &mut writer)).transpose();
        if let Some(part) = extension.factor.take() {
            pending.extend([(problem.ring.quotient(&factor, &part)?, multiplicity), (part, multiplicity)]);
            continue;
        }
        let basis = outcome?.unwrap_or_default();
        for value in roots_of_factor(problem.ring, &name, &factor)? {
            let mut written = |vector: &Vec<Univariate>| problem.at_root(vector, &value, factor.len() - 1, &mut writer);
            let vectors = basis.iter().map(&mut written).collect::<Result<_>>()?;
            let key = estimate(context, &value)?.map(|z| (!z.is_real, z.re, z.im));
            spaces.push((key, Eigenspace { value, multiplicity, vectors }));
        }
        factors.push(factor);
    }
    // Where two values meet, their multiplicities add, and their vectors may be the same.
    let values: Vec<Expr> = spaces.iter().map(|space| space.1.value.clone()).collect();
    context.rely_on(distinct_roots(problem.ring, &name, &Vec::from_iter(factors.iter().map(Vec::as_slice)), &values)?);
    spaces.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
    Ok(spaces.into_iter().map(|space| space.1).collect())
}

impl<'a> Problem<'a> {
    fn new(field: &'a Field<'a>, matrix: &Matrix, name: &'a str) -> Result<Self> {
        matrix.check_square("an eigenvalue")?;
        let ring = Ring::new(field, name)?;
        let a = Entries::read(field, matrix)?.grid();
        let mut shifted = a.with_cells(a.cells.iter().map(|entry| -entry).collect());
        for entry in shifted.cells.iter_mut().step_by(a.rows + 1) {
            *entry = field.add(entry, &Scalar::atom(ring.variable))?;
        }
        let characteristic = ring.shortened(&ring.split(&determinant_of(field, &shifted)?)?)?;
        Ok(Self { ring, name, a, characteristic })
    }

    /// The null space of the matrix less a root of `factor`. It relies on the rank being the generic one.
    fn basis(
        &self,
        factor: &[Scalar],
        multiplicity: usize,
        extension: &Extension<'_>,
        writer: &mut Writer<'_>,
    ) -> Result<Basis> {
        let Self { ring, a, .. } = self;
        if multiplicity == 1
            && factor.len() - 1 > MOST_DIVIDED
            && a.cells.iter().all(|entry| entry.as_number().is_some())
        {
            return Ok(vec![self.simple_vector(factor)?]);
        }
        let root = ring.rem(&[Scalar::ZERO, Scalar::ONE], factor)?;
        let mut shifted = a.with_cells(a.cells.iter().map(|entry| ring.trimmed(vec![entry.clone()])).collect());
        for entry in shifted.cells.iter_mut().step_by(a.rows + 1) {
            *entry = ring.sub(std::mem::take(entry), &root)?;
        }
        if factor.len() == 2 {
            let constants = shifted.cells.iter().map(|entry| entry.first().cloned().unwrap_or_default());
            let echelon = echelon_of(ring.field, &a.with_cells(constants.collect()))?;
            writer.rely_on_nonzero(echelon.divisor)?;
            let lifted = |vector: Vec<Scalar>| vector.into_iter().map(|entry| ring.trimmed(vec![entry])).collect();
            return Ok(echelon.form.null_space(a.rows, ring)?.into_iter().map(lifted).collect());
        }
        let budget = ring.field.budget;
        let rows = shifted.sparse_rows(extension);
        let elimination = Elimination::new(extension, rows, a.rows, sparse::Order::FromTheLeft, budget)?;
        if a.cells.iter().any(|entry| !ring.field.is_number(entry)) {
            let minor = elimination
                .pivots
                .iter()
                .try_fold(extension.whole(1), |all, pivot| extension.times(&all, &pivot.value))?;
            writer.rely_on_nonzero(ring.resultant(factor, &minor)?)?;
        }
        elimination.into_reduced(extension, budget)?.null_space(a.rows, extension)
    }

    /// The vector for a root `r` of an irreducible factor `g` that occurs once, with no division.
    ///
    /// By Cayley and Hamilton, the other factors take any vector to a `w` with `g(a)*w = 0`. So `a - r` takes
    /// `g(a)/(a - r)*w` to zero. Horner's rule gives its coefficients by the powers of `r`, of which the highest is `w`.
    fn simple_vector(&self, factor: &[Scalar]) -> Result<Vec<Univariate>> {
        let Self { ring, a, .. } = self;
        let horner = |f: &[Scalar], start: &Grid<Scalar>| {
            let mut stages = vec![start.clone()];
            for coefficient in f.iter().rev().skip(1) {
                let mut next = a.times(&stages[stages.len() - 1], ring)?;
                for (entry, first) in next.cells.iter_mut().zip(&start.cells) {
                    *entry = ring.field.add(entry, &ring.field.mul(coefficient, first)?)?;
                }
                stages.push(next);
            }
            Ok::<_, Error>(stages)
        };
        let others = ring.quotient(&self.characteristic, factor)?;
        for axis in (0..a.rows).rev() {
            let unit = Grid::from_fn(a.rows, 1, |row, _| i64::from(row == axis).into());
            if let Some(w) = horner(&others, &unit)?.pop().filter(|w| w.cells.iter().any(|entry| !entry.is_zero())) {
                let stages = horner(&factor[1..], &w)?;
                let entry =
                    |row: usize| ring.trimmed(stages.iter().rev().map(|stage| stage.cells[row].clone()).collect());
                return Ok((0..a.rows).map(entry).collect());
            }
        }
        unreachable!("the other factors have no root in common with this one, so they are not zero at the matrix")
    }

    /// A vector at one root of a factor of this degree.
    fn at_root(&self, vector: &[Univariate], root: &Expr, degree: usize, writer: &mut Writer<'_>) -> Result<Vec<Expr>> {
        let field = self.ring.field;
        let is_numbered = root.view().token() == Token::Call(Func::RootOf, 3);
        if degree <= 2 || degree <= MOST_DIVIDED && root.view().is_constant() && !is_numbered {
            let root = field.read(root)?;
            return vector.iter().map(|entry| writer.write(self.ring.evaluate(entry, &root)?)).collect();
        }
        let last = vector.iter().rfind(|entry| !entry.is_empty()).expect("an eigenvector is not zero");
        let mut written = |entry: &Univariate| {
            let quotient = field.div(&self.ring.value(entry)?, &self.ring.value(last)?)?;
            let at_root = match &last[..] {
                [_] => writer.write(quotient)?,
                _ => field.write(&quotient)?,
            }
            .with_values(&[(self.name, root)]);
            writer.counted(if is_numbered { at_root } else { field.context.normal(&at_root)? })
        };
        vector.iter().map(&mut written).collect()
    }
}

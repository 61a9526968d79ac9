//! The roots of an irreducible polynomial: by a formula where there is a handy one, and otherwise as `rootof`.

use super::off_axis::turned;
use crate::algebra::{Field, Order, Ring, Scalar, Univariate, decide};
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Func, Signs};
use crate::number::{Number, integer};
use crate::poly::Dense;
use crate::solve::Solution;

/// Up to this degree, a polynomial is tested for dividing `x^n - c`.
const BINOMIAL_DEGREE: usize = 24;

/// Up to this degree, a polynomial is tested for being `(x - a)^n - c`.
const SHIFTED_DEGREE: usize = 64;

/// The steps allowed for a condition in terms of the coefficients, where one in terms of the roots would do.
const RESULTANT_EFFORT: u64 = 50_000_000;

/// Of a monic quadratic.
pub(crate) fn quadratic_roots(field: &Field<'_>, f: &[Scalar]) -> Result<[Scalar; 2]> {
    let root = field.square_root(&field.shortened(discriminant(field, f)?)?)?;
    let half = |root: &Scalar| field.mul(&field.sub(root, &f[1])?, &Number::HALF.into());
    Ok([half(&-&root)?, half(&root)?])
}

/// All roots of a monic square-free polynomial. What their formulas take for granted becomes conditions.
pub(crate) fn roots_of_factor(ring: Ring<'_>, name: &str, f: &[Scalar]) -> Result<Vec<Expr>> {
    let mut solution = Solution::new(false);
    let (_, roots) = Formulas { ring, name, real: false, solution: &mut solution }.roots(f)?;
    ring.field.context.rely_on(solution.conditions);
    Ok(roots)
}

/// The conditions under which the roots of a product of monic, square-free and coprime factors are all distinct.
pub(crate) fn distinct_roots(
    ring: Ring<'_>,
    name: &str,
    factors: &[&[Scalar]],
    roots: &[Expr],
) -> Result<Vec<Condition>> {
    let field = ring.field;
    if roots.iter().all(|root| root.view().is_constant()) {
        return Ok(Vec::new());
    } else if let [first, second] = roots {
        return decide::nonzero(field.context, &(first - second));
    }
    let written = factors.iter().map(|f| field.write(&ring.value(f)?)).collect::<Result<Vec<_>>>()?;
    let by_resultants = field.context.attempt(RESULTANT_EFFORT, |context| {
        let field = Field::new(context);
        let ring = Ring::new(&field, name)?;
        let factors = written.iter().map(|f| ring.split(&field.read(f)?)).collect::<Result<Vec<_>>>()?;
        let mut conditions = Vec::new();
        for (at, f) in factors.iter().enumerate() {
            for g in factors[..at].iter().chain([&ring.derivative(f)?]) {
                conditions
                    .extend(decide::nonzero_factors(&field, &field.shortened(ring.resultant(f, g)?)?.numerator())?);
            }
        }
        Ok(conditions)
    })?;
    let gaps = roots.iter().enumerate().flat_map(|(at, root)| roots[..at].iter().map(move |other| other - root));
    Ok(by_resultants.unwrap_or_else(|| gaps.map(|gap| Condition::new(gap, Relation::NotZero)).collect()))
}

/// The largest `k` for which `f` is a polynomial in the k-th power of its variable, and that polynomial.
pub(super) fn deflated(f: Univariate) -> (usize, Univariate) {
    let degrees = (0u64..).zip(&f).filter(|term| !term.1.is_zero()).map(|term| term.0);
    let step = degrees.fold(0, integer::gcd_words).max(1) as usize;
    (step, f.into_iter().step_by(step).collect())
}

fn discriminant(field: &Field<'_>, f: &[Scalar]) -> Result<Scalar> {
    field.sub(&field.pow(&f[1], 2)?, &field.mul(&f[0], &4i64.into())?)
}

pub(super) struct Formulas<'a> {
    pub ring: Ring<'a>,
    pub name: &'a str,
    /// Whether roots that are not real may be left out.
    pub real: bool,
    pub solution: &'a mut Solution,
}

impl Formulas<'_> {
    /// The roots of a monic square-free polynomial, and the way in which they were found.
    pub fn roots(&mut self, f: &[Scalar]) -> Result<(&'static str, Vec<Expr>)> {
        let (field, degree) = (self.ring.field, f.len() - 1);
        let is_numeric = f.iter().all(|c| field.is_number(c));
        let is_binomial = f[1..degree].iter().all(Scalar::is_zero);
        if let Some(values) = (degree > 2 && !is_binomial && degree <= SHIFTED_DEGREE)
            .then(|| self.shifted_binomial(f, is_numeric))
            .transpose()?
            .flatten()
        {
            return Ok(("Complete the power, and take the roots of the constant:", values));
        }
        Ok(match degree {
            3.. if self.real && !is_numeric => ("Take the real roots:", self.real_roots_with_parameters(f)?),
            1 => ("Solve the linear factor:", vec![field.write(&-&f[0])?]),
            2 => ("Use the quadratic formula:", self.quadratic(f)?),
            _ if is_binomial => ("Take the roots of the constant:", self.binomial(degree, &-&f[0], self.real)?),
            4 if f[1].is_zero() && f[3].is_zero() => {
                ("Solve for the square, and take square roots:", self.biquadratic(f)?)
            }
            3 if !is_numeric => ("Use Cardano's formula:", self.cubic(f)?),
            4 if !is_numeric => ("Use Ferrari's formula:", self.quartic(f)?),
            _ => match self.part_of_binomial(f)? {
                Some(values) => ("This factor divides a power less a constant, so take the roots of that:", values),
                None if self.is_real_quadratic_in_power(f)? => {
                    ("Solve for a power, and take its roots:", self.in_power(f)?)
                }
                None => ("This factor has no handy formula, so its roots are numbered:", self.numbered(f)?),
            },
        })
    }

    /// Above the second degree, only `x^n = c` has real roots that a formula gives. An even root comes with its own
    /// condition for being real.
    fn real_roots_with_parameters(&mut self, f: &[Scalar]) -> Result<Vec<Expr>> {
        let field = self.ring.field;
        let degree = f.len() - 1;
        let radicand = field.write(&-&f[0])?;
        if !f[1..degree].iter().all(Scalar::is_zero) || !decide::signs(field.context, &radicand)?.is(Signs::REAL) {
            return Err(Error::unsupported(
                "which roots are real depends on the parameters; give them values, or ask for all roots",
            ));
        }
        let root = field.context.normal(&Expr::call(Func::Root, &[&radicand, &degree.into()]))?;
        Ok(if degree % 2 == 1 { vec![root] } else { vec![root.negated(), root] })
    }

    fn quadratic(&self, f: &[Scalar]) -> Result<Vec<Expr>> {
        quadratic_roots(self.ring.field, f)?.iter().map(|root| self.ring.field.write(root)).collect()
    }

    fn biquadratic(&self, f: &[Scalar]) -> Result<Vec<Expr>> {
        let (field, mut values) = (self.ring.field, Vec::new());
        for square in quadratic_roots(field, &[f[0].clone(), f[2].clone(), Scalar::ONE])? {
            let root = field.square_root(&square)?;
            values.extend([field.write(&-&root)?, field.write(&root)?]);
        }
        Ok(values)
    }

    /// The roots, if `f` is `(x - a)^n - c`. Its third coefficient rules out nearly all others.
    fn shifted_binomial(&mut self, f: &[Scalar], is_numeric: bool) -> Result<Option<Vec<Expr>>> {
        let (field, degree) = (self.ring.field, f.len() - 1);
        let third =
            field.mul(&field.pow(&f[degree - 1], 2)?, &Number::ratio(degree as i64 - 1, 2 * degree as i64).into())?;
        if third.is_zero() || third != f[degree - 2] {
            return Ok(None);
        }
        let (g, shift) = self.depressed(f)?;
        if !g[1..degree].iter().all(Scalar::is_zero) {
            return Ok(None);
        }
        let values = if self.real && !is_numeric {
            self.real_roots_with_parameters(&g)?
        } else {
            self.binomial(degree, &-&g[0], self.real)?
        };
        values.into_iter().map(|value| field.context.normal(&(value + &shift))).collect::<Result<_>>().map(Some)
    }

    fn is_real_quadratic_in_power(&self, f: &[Scalar]) -> Result<bool> {
        let (field, (_, outer)) = (self.ring.field, deflated(f.to_vec()));
        Ok(outer.len() == 3 && discriminant(field, &outer)?.as_number().is_some_and(Number::is_positive))
    }

    fn in_power(&self, f: &[Scalar]) -> Result<Vec<Expr>> {
        let (step, outer) = deflated(f.to_vec());
        let [first, second] = quadratic_roots(self.ring.field, &outer)?;
        Ok([self.binomial(step, &first, self.real)?, self.binomial(step, &second, self.real)?].concat())
    }

    /// The roots of `x^degree = constant`, in polar form. With `real`, those may be left out that are not real.
    fn binomial(&self, degree: usize, constant: &Scalar, real: bool) -> Result<Vec<Expr>> {
        let field = self.ring.field;
        let written = field.write(constant)?;
        let signs = decide::signs(field.context, &written)?;
        let negative = signs == Signs::NEGATIVE;
        let radius = (if negative { -written } else { written }).pow(Expr::from(1) / degree);
        // The angle is so many times `pi/degree`.
        let root = |turns: usize| {
            let turns = if turns > degree { turns as i64 - 2 * degree as i64 } else { turns as i64 };
            let unit = turned(Expr::constant(Constant::Pi) * turns / degree);
            let unit = field.write(&field.read(&unit)?)?;
            field.context.normal(&(&radius * unit))
        };
        let is_wanted =
            |turns: &usize| !real || !(negative || signs == Signs::POSITIVE) || turns.is_multiple_of(degree);
        (0..degree).map(|k| 2 * k + usize::from(negative)).filter(is_wanted).map(root).collect()
    }

    /// The roots, if `f` has rational coefficients and divides some `x^n - c`.
    fn part_of_binomial(&self, f: &[Scalar]) -> Result<Option<Vec<Expr>>> {
        if f.len() > BINOMIAL_DEGREE + 1 || f.iter().any(|c| c.as_number().is_none()) {
            return Ok(None);
        }
        let (ring, mut power) = (self.ring, vec![Scalar::ONE]);
        for degree in 1..4 * f.len() {
            power = ring.mul_rem(&power, &[Scalar::ZERO, Scalar::ONE], f)?;
            if let [constant] = &power[..] {
                let coefficients = f.iter().rev().map(|c| ring.field.write(c)).collect::<Result<Vec<_>>>()?;
                let mut values = Vec::new();
                for value in self.binomial(degree, constant, false)? {
                    let at_value = coefficients.iter().fold(Expr::default(), |sum, c| sum * &value + c);
                    // As many as the degree are roots, so ruling the others out proves it.
                    let is_ruled_out = decide::differs_from_zero(ring.field.context, &at_value)?;
                    values.extend((!is_ruled_out).then_some(value));
                }
                return Ok(Some(values).filter(|values| values.len() + 1 == f.len()));
            }
        }
        Ok(None)
    }

    fn numbered(&mut self, f: &[Scalar]) -> Result<Vec<Expr>> {
        let field = self.ring.field;
        let ring = Ring::new(field, self.name)?;
        let cleared = ring.value(f)?.numerator().into_owned();
        let cleared = if field.starts_negative(&cleared, Order::Descending) { -cleared } else { cleared };
        let (polynomial, unknown) = (field.write_poly(&cleared, Order::Descending)?, Expr::symbol(self.name));
        let root = |k: usize| Expr::call(Func::RootOf, &[&polynomial, &unknown, &k.into()]);
        // The real roots come first.
        let real = if self.real { decide::count_real_roots(field.context, &root(1))? } else { None };
        let count = real.unwrap_or(f.len() - 1);
        field.budget.tokens(polynomial.len().saturating_mul(2 * count))?;
        let roots: Vec<Expr> = (1..=count).map(root).collect();
        self.solution.assume(distinct_roots(ring, self.name, &[f], &roots)?);
        Ok(roots)
    }

    /// `f` with its variable moved so that the second highest term drops out, and the move.
    fn depressed(&self, f: &[Scalar]) -> Result<(Vec<Scalar>, Expr)> {
        let (ring, field, degree) = (self.ring, self.ring.field, f.len() - 1);
        let shift = field.div(&-&f[degree - 1], &degree.into())?;
        Ok((ring.shifted(f.to_vec(), &shift)?, field.write(&shift)?))
    }

    fn cubic(&mut self, f: &[Scalar]) -> Result<Vec<Expr>> {
        let (field, (g, shift)) = (self.ring.field, self.depressed(f)?);
        let (third, half) = (field.div(&g[1], &3i64.into())?, field.div(&g[0], &(-2i64).into())?);
        let values = if third.is_zero() {
            self.binomial(3, &-&g[0], false)?
        } else {
            self.solution.assume_nonzero(field, &third)?;
            let radicand = field.write(&field.add(&field.pow(&half, 2)?, &field.pow(&third, 3)?)?)?;
            let cube_root = (field.write(&half)? + radicand.through(Func::Sqrt)).pow(Expr::from(1) / 3);
            let (third, turn) = (field.write(&third)?, |sign: i32| (Expr::from(-3).through(Func::Sqrt) * sign - 1) / 2);
            let turns = [(1.into(), 1.into()), (turn(1), turn(-1)), (turn(-1), turn(1))];
            turns.into_iter().map(|(turn, back): (Expr, Expr)| turn * &cube_root - back * &third / &cube_root).collect()
        };
        values.into_iter().map(|value| field.context.normal(&(value + &shift))).collect()
    }

    fn quartic(&mut self, f: &[Scalar]) -> Result<Vec<Expr>> {
        let (field, (g, shift)) = (self.ring.field, self.depressed(f)?);
        let mut values = Vec::new();
        if g[1].is_zero() {
            values = self.biquadratic(&g)?;
        } else {
            // `m` solves the resolvent `m^3 + 2*p*m^2 + (p^2 - 4*r)*m - q^2`, and is not zero unless `q` is.
            self.solution.assume_nonzero(field, &g[1])?;
            let middle = field.sub(&field.pow(&g[2], 2)?, &field.mul(&g[0], &4i64.into())?)?;
            let m =
                self.cubic(&[-&field.pow(&g[1], 2)?, middle, field.add(&g[2], &g[2])?, Scalar::ONE])?.swap_remove(0);
            let (p, q) = (field.write(&g[2])?, field.write(&g[1])?);
            for side in [-1, 1] {
                let root = m.clone().through(Func::Sqrt) * side;
                let spread = (-&m - 2 * &p - 2 * &q / &root).through(Func::Sqrt);
                values.extend([(&root - &spread) / 2, (&root + &spread) / 2]);
            }
        }
        values.into_iter().map(|value| field.context.normal(&(value + &shift))).collect()
    }
}

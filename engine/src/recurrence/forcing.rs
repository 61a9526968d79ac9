//! A right side that is a sum of `P(n)*base^n`, with or without sines and cosines of multiples of `n`.

use crate::algebra::{Field, Ring, Scalar, Turn, Univariate};
use crate::error::Result;
use crate::expr::{Expr, Func, Token};
use crate::poly::Dense;
use crate::poly::{Poly, monomial};
use crate::sums::terms::{geometric, linear_parts};

/// An angle, with its cosine and its sine in the field.
#[derive(Clone, Debug)]
pub(super) struct Angle {
    pub expr: Expr,
    pub turn: Turn,
}

impl Angle {
    pub fn new(field: &Field<'_>, expr: Expr) -> Result<Self> {
        let [cos, sin] = [Func::Cos, Func::Sin].map(|function| field.read(&expr.clone().through(function)));
        Ok(Self { expr, turn: Turn { cos: cos?, sin: sin?, is_circular: true } })
    }

    fn zero() -> Self {
        Self { expr: Expr::default(), turn: Turn::zero(true) }
    }

    /// This angle plus `count` times another.
    fn plus(&self, field: &Field<'_>, count: i64, other: &Self) -> Result<Self> {
        let turn = self.turn.plus(&other.turn.times(count, field)?, field)?;
        Ok(Self { expr: field.context.normal(&(&self.expr + count * &other.expr))?, turn })
    }
}

/// An atom that holds the index.
#[derive(Debug)]
enum Carrier {
    /// `first*ratio^n`.
    Geometric { first: Scalar, ratio: Scalar },
    /// The sine or the cosine of `phase + n*step`.
    Wave { is_sine: bool, phase: Box<Angle>, step: Box<Angle> },
}

/// The terms `n^j*base^n*cos(n*angle)` and their sines, for `j < count`.
#[derive(Debug)]
pub(super) struct Family {
    pub base: Scalar,
    pub angle: Angle,
    /// The polynomial that annihilates them, if taken `count` times.
    pub factor: Univariate,
    pub count: usize,
}

#[derive(Debug)]
pub(super) struct Forcing {
    pub value: Scalar,
    pub families: Vec<Family>,
    carriers: Vec<(usize, Carrier)>,
}

impl Forcing {
    pub fn read(ring: Ring<'_>, index: &str, value: Scalar) -> Result<Option<Self>> {
        let (field, mut forcing) =
            (ring.field, Self { value: value.clone(), families: Vec::new(), carriers: Vec::new() });
        let (numerator, denominator) = (value.numerator(), value.denominator());
        let mut atoms = [field.atoms_holding(&numerator, index), field.atoms_holding(&denominator, index)].concat();
        atoms.sort_unstable();
        atoms.dedup();
        for atom in atoms.into_iter().filter(|&atom| atom != ring.variable) {
            let Some(carrier) = Self::carrier(ring, index, &field.atom(atom))? else { return Ok(None) };
            forcing.carriers.push((atom, carrier));
        }
        // Only a product of exponentials may divide.
        let (monomial, mut divisor) = (denominator.common_monomial(), Scalar::ONE);
        for atom in field.atoms_holding(&denominator, index) {
            match forcing.carriers.iter().find(|carrier| carrier.0 == atom) {
                Some((_, Carrier::Geometric { ratio, .. })) if monomial.degree(atom) == denominator.degree(atom) => {
                    divisor = field.mul(&divisor, &field.pow(ratio, monomial.degree(atom).into())?)?;
                }
                _ => return Ok(None),
            }
        }
        forcing.add_families(ring, &numerator, &field.recip(&divisor)?)?;
        Ok(Some(forcing))
    }

    fn carrier(ring: Ring<'_>, index: &str, atom: &Expr) -> Result<Option<Carrier>> {
        let Token::Call(function @ (Func::Sin | Func::Cos), _) = atom.view().token() else {
            return Ok(geometric(ring, index, atom)?.map(|[ratio, first]| Carrier::Geometric { first, ratio }));
        };
        let Some([step, phase]) = linear_parts(ring, index, &atom.view().last().copied())? else { return Ok(None) };
        Ok(Some(Carrier::Wave {
            is_sine: function == Func::Sin,
            phase: Angle::new(ring.field, phase)?.into(),
            step: Angle::new(ring.field, step)?.into(),
        }))
    }

    /// A product of waves has the sums and the differences of their steps.
    fn add_families(&mut self, ring: Ring<'_>, numerator: &Poly, scale: &Scalar) -> Result<()> {
        let field = ring.field;
        for (row, _) in numerator.terms() {
            let (mut base, mut angles) = (scale.clone(), vec![Angle::zero()]);
            let power = |atom: usize| i64::from(monomial::exponent(row, atom));
            for (atom, carrier) in &self.carriers {
                match carrier {
                    Carrier::Geometric { ratio, .. } => base = field.mul(&base, &field.pow(ratio, power(*atom))?)?,
                    Carrier::Wave { step, .. } => {
                        let multiples = (-power(*atom)..=power(*atom)).rev().step_by(2);
                        let sums = multiples.flat_map(|k| angles.iter().map(move |angle| angle.plus(field, k, step)));
                        angles = sums.collect::<Result<_>>()?;
                    }
                }
            }
            for angle in angles {
                let root = -&field.mul(&base, &angle.turn.cos)?;
                let factor = match angle.turn.sin.is_zero() {
                    true => vec![root, Scalar::ONE],
                    false => vec![field.pow(&base, 2)?, field.add(&root, &root)?, Scalar::ONE],
                };
                let count = power(ring.variable) as usize + 1;
                match self.families.iter_mut().find(|family| family.factor == factor) {
                    Some(family) => family.count = family.count.max(count),
                    None => self.families.push(Family { base: base.clone(), angle, factor, count }),
                }
            }
        }
        Ok(())
    }

    pub fn annihilator(&self, ring: Ring<'_>) -> Result<Univariate> {
        self.families
            .iter()
            .try_fold(vec![Scalar::ONE], |all, family| ring.mul(&all, &ring.pow(&family.factor, family.count)?))
    }

    /// The value at a whole number, with each sine and cosine in terms of those of its step.
    pub fn at(&self, ring: Ring<'_>, n: i64) -> Result<Scalar> {
        let field = ring.field;
        self.carriers.iter().rev().try_fold(
            field.substitute(&self.value, ring.variable, &n.into())?,
            |value, (atom, carrier)| {
                let here = match carrier {
                    Carrier::Geometric { first, ratio } => field.mul(first, &field.pow(ratio, n)?)?,
                    Carrier::Wave { is_sine, phase, step } => {
                        let angle = phase.plus(field, n, step)?;
                        if *is_sine { angle.turn.sin } else { angle.turn.cos }
                    }
                };
                field.substitute(&value, *atom, &here)
            },
        )
    }
}

//! Hypergeometric series that are elementary functions, within their circles of convergence.
//!
//! A term is compared with the terms of known series. If it is a rational multiple of them, Zeilberger's form of Gosper's
//! algorithm looks for a combination that differs from it by a telescoping sum, and that vanishes at infinity.

use super::Summand;
use crate::algebra::{Field, Ring, Scalar, decide};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func};
use crate::number::Number;
use crate::sums::gosper::{self, Ratio, shift};
use crate::sums::{self, terms};

/// Series whose terms are rational multiples of `b(k)`, where `b(0) = 1` and `b(k + 1)/b(k) = z*ratio`.
struct Family {
    ratio: Expr,
    /// Each a factor of `b(k)`, with the sum from 0.
    members: Vec<(Expr, Expr)>,
}

/// `a` is the parameter of the binomial series.
fn families(field: &Field<'_>, k: &Expr, z: &Scalar, a: Option<Expr>) -> Result<Vec<Family>> {
    use Func::*;
    // Each of these is even in the root, and reads best by the function that is real.
    let is_negative = decide::leaning(field, z)?.is_negative();
    let root = field.write(&field.square_root(&if is_negative { -z } else { z.clone() })?)?;
    let of = |functions: [Func; 2], times: i64| (times * &root).through(functions[usize::from(is_negative)]);
    let z = field.write(z)?;
    let one = Expr::from(1);
    let half = Expr::number(&Number::HALF);
    let [next, odd] = [1 / (k + 1), 1 / (2 * k + 1)];
    let arc = of([Asin, Asinh], 1) / &root;
    let mut exponential = vec![(one.clone(), z.clone().through(Exp))];
    let turned = if is_negative { root.clone() } else { Expr::constant(Constant::I) * &root };
    exponential
        .push((odd.clone(), Expr::constant(Constant::Pi).through(Sqrt) * turned.clone().through(Erf) / (2 * turned)));
    let mut all = vec![
        Family {
            ratio: one.clone(),
            members: vec![(next.clone(), -(1 - &z).through(Log) / &z), (odd.clone(), of([Atanh, Atan], 1) / &root)],
        },
        Family { ratio: next.clone(), members: exponential },
        Family {
            ratio: &next / (k + &half),
            members: vec![(one.clone(), of([Cosh, Cos], 2)), (odd.clone(), of([Sinh, Sin], 2) / (2 * &root))],
        },
        Family {
            ratio: (k + &half) * &next,
            members: vec![
                (one.clone(), 1 / (1 - &z).through(Sqrt)),
                (odd, arc.clone()),
                (next.clone().pow(2), logarithmic(&z)),
            ],
        },
        Family {
            ratio: (k + 1) / (k + 3 * half),
            members: vec![(one.clone(), &arc / (1 - &z).through(Sqrt)), (next.clone(), arc.pow(2))],
        },
    ];
    all.extend(a.map(|a| Family { ratio: (k + &a) * next, members: vec![(one, (1 - z).pow(-a))] }));
    Ok(all)
}

/// The sum of `binomial(2*k, k)*(z/4)^k/(k + 1)^2`, by integrating Catalan's series.
fn logarithmic(z: &Expr) -> Expr {
    let root = (1 - z).through(Func::Sqrt);
    4 * (1 - &root + ((1 + &root) / 2).through(Func::Log)) / z
}

impl Summand<'_> {
    /// From an index of 0 or more, beyond which the ratio of the terms has no zero and no pole.
    pub(super) fn power_series(&self, first: i64) -> Result<Option<Expr>> {
        let field = sums::field(self.context);
        let ring = Ring::new(&field, self.index)?;
        let Some(growth) = terms::growth(ring, self.index, &field.read(&self.term)?)? else { return Ok(None) };
        let at = |value: &Scalar, index: i64| field.substitute(value, ring.variable, &index.into());
        if let Some(multiple) = gosper::antidifference(ring, &growth)? {
            return Ok(Some(-field.write(&at(&multiple, first)?)? * self.at(&first.into())?));
        }
        let mut ratio = Ratio::new(ring, &growth)?;
        ratio.take_shifts(ring, |_, _| Ok(true))?;
        let a =
            ratio.above.first().filter(|factor| factor.len() == 2).map(|factor| field.write(&factor[0])).transpose()?;
        for family in families(&field, &self.k(), &ratio.constant, a)? {
            let step = field.mul(&field.read(&family.ratio)?, &ratio.constant)?;
            let Some(quotient) = rational_product(ring, &field.div(&growth, &step)?)? else { continue };
            let mut factors = family.members.iter().map(|member| field.read(&member.0)).collect::<Result<Vec<_>>>()?;
            factors.push(quotient.clone());
            let Some(found) = gosper::telescoped(ring, &step, &factors)? else { continue };
            let mut bases = vec![Scalar::ONE];
            for index in 0..first {
                bases.push(field.mul(&bases[bases.len() - 1], &at(&step, index)?)?);
            }
            let base = bases.pop().unwrap_or_default();
            let mut sum = vec![-field.write(&field.mul(&at(&found.multiple, first)?, &base)?)?];
            for ((factor, weight), (_, value)) in
                factors.iter().zip(&found.weights).zip(&family.members).filter(|entry| !entry.0.1.is_zero())
            {
                let head = (0..first).map(|index| at(factor, index)).collect::<Result<Vec<_>>>()?;
                sum.push(-field.write(weight)? * (value - field.write(&field.dot(&head, &bases)?)?));
            }
            let scale = self.at(&first.into())? / field.write(&field.mul(&at(&quotient, first)?, &base)?)?;
            return Ok(Some(scale * sum.into_iter().sum::<Expr>()));
        }
        Ok(None)
    }
}

/// The rational function with this quotient of neighbours, up to a constant, if there is one.
fn rational_product(ring: Ring<'_>, growth: &Scalar) -> Result<Option<Scalar>> {
    let field = ring.field;
    let mut ratio = Ratio::new(ring, growth)?;
    let mut product = Scalar::ONE;
    for (factor, distance) in ratio.take_shifts(ring, |_, _| Ok(true))? {
        for step in distance.min(0)..distance.max(0) {
            product =
                field.mul(&product, &field.pow(&ring.value(&shift(ring, &factor, step)?)?, distance.signum())?)?;
        }
    }
    Ok((ratio.above.is_empty() && ratio.below.is_empty() && ratio.constant.is_one()).then_some(product))
}

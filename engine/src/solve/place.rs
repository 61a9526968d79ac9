//! Points of the real line: exact, or as the one root of a function in an interval.

use std::cmp::Ordering;

use super::Root;
use crate::algebra::decide::{self, Double, Target, Zero};
use crate::algebra::simplify::simplify;
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Signs};
use crate::number::{IBig, Number, integer};
use crate::numeric::{Arithmetic, Curve, Outline};
use crate::rewrite::Context;

/// The bits to which an isolated root is first known, and at which two points are given up as too close.
const USUAL_BITS: usize = 100;
pub(super) const MOST_BITS: usize = 1200;

/// The bits beyond those wanted that a function may lose to cancellation.
const MOST_LOST: usize = 1 << 15;

/// The root of a function that is continuous and strictly monotonic between the ends.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Isolated {
    /// In normal form.
    pub function: Expr,
    pub name: String,
    pub ends: [Number; 2],
    pub rises: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Place {
    /// In normal form. For an isolated root, it is only near it.
    pub value: Expr,
    /// There are none if it holds a parameter.
    pub bounds: Option<[Number; 2]>,
    pub isolated: Option<Isolated>,
}

/// About `log2` of the magnitude of a number that is not zero.
pub(super) fn magnitude(number: &Number) -> i64 {
    integer::bits(&number.numerator()) as i64 - integer::bits(&number.denominator()) as i64
}

pub(super) fn power_of_two(exponent: i64) -> Number {
    let power = IBig::ONE << exponent.unsigned_abs() as usize;
    if exponent < 0 { Number::from_coprime(IBig::ONE, power) } else { power.into() }
}

/// The bits that the ends of an interval share.
pub(super) fn accuracy(context: &Context, [low, high]: &[Number; 2]) -> Result<usize> {
    let width = high.sub(low, &context.budget)?;
    let shared = magnitude(&low.abs().max(high.abs())) - magnitude(&width);
    Ok(if width.is_zero() { usize::MAX } else { shared.max(0) as usize })
}

/// The point at this share of the way from one end to the other.
pub(super) fn partway(context: &Context, [low, high]: &[Number; 2], share: &Number) -> Result<Number> {
    let budget = &context.budget;
    low.add(&high.sub(low, budget)?.mul(share, budget)?, budget)
}

pub(super) fn outline(context: &Context, curve: &Curve, ends: [&Number; 2], bits: usize) -> Result<Outline> {
    curve.over(ends, &Arithmetic::new(bits, &context.budget, context.memo()))
}

/// The simplest fraction in an interval, and the simplest such multiples of `pi` and `e`, where there are any.
pub(super) fn simple_values(context: &Context, [low, high]: &[Number; 2]) -> Result<Vec<Expr>> {
    let budget = &context.budget;
    let mut values = Vec::new();
    for unit in [1.into(), Expr::constant(Constant::Pi), Expr::constant(Constant::E)] {
        let Some([small, large]) = decide::range(context, &unit)? else { continue };
        let least = low.div(&small, budget)?.min(low.div(&large, budget)?);
        let most = high.div(&small, budget)?.max(high.div(&large, budget)?);
        if let Some(times) = decide::fraction_between([&least, &most], budget)? {
            values.push(context.normal(&(Expr::number(&times) * unit))?);
        }
    }
    values.dedup();
    Ok(values)
}

/// Whether a function is proved to be zero at a point.
pub(super) fn vanishes(context: &Context, function: &Expr, name: &str, point: &Expr) -> Result<bool> {
    let value = decide::evidence(context.substitute(function, &[(name, point)]))?;
    Ok(value.map(|value| decide::zero(context, &value)).transpose()? == Some(Zero::Yes))
}

impl Isolated {
    /// By Newton's method on intervals, which doubles the bits, and by halving where that gains little.
    pub fn narrowed(&self, context: &Context, bits: usize) -> Result<Self> {
        let curve = Curve::new(&self.function, &self.name)?;
        let slope = Curve::new(&context.slope(&self.function, &self.name)?, &self.name)?;
        let mut ends = self.ends.clone();
        let mut lost = 48;
        while let known = accuracy(context, &ends)?
            && known < bits
        {
            let precision = bits.min(2 * known + 16).next_multiple_of(64) + lost;
            let work = Arithmetic::new(precision, &context.budget, context.memo());
            if let Some([low, high]) = curve.newton_step(&slope, ends.each_ref(), &work)? {
                ends = [low.max(ends[0].clone()), high.min(ends[1].clone())];
            }
            if accuracy(context, &ends)? > known + 1 {
                continue;
            }
            let middle = partway(context, &ends, &Number::HALF)?;
            match curve.over([&middle, &middle], &work)?.signs {
                signs @ (Signs::POSITIVE | Signs::NEGATIVE) => {
                    ends[usize::from((signs == Signs::POSITIVE) == self.rises)] = middle
                }
                _ if lost < MOST_LOST => lost *= 2,
                _ => return Err(self.too_close()),
            }
        }
        Ok(Self { ends, ..self.clone() })
    }

    pub fn rounded<T: Target>(&self, context: &Context, target: &T) -> Result<T::Value> {
        context.budget.bits(target.bits() as u64)?;
        let mut root = self.clone();
        for spare in [16, 64, MOST_BITS] {
            root = root.narrowed(context, target.bits() + spare)?;
            let low = target.of_number(&root.ends[0], context)?;
            if low == target.of_number(&root.ends[1], context)? {
                return Ok(low);
            }
        }
        Err(self.too_close())
    }

    fn too_close(&self) -> Error {
        let near = self.ends[0].to_f64();
        Error::unsupported(format!(
            "the root of `{}` near {near} cannot be told from a point beside it",
            self.function.view().excerpt()
        ))
    }
}

impl Place {
    pub fn exact(context: &Context, value: &Expr) -> Result<Self> {
        let value = context.normal(value)?;
        let bounds = if value.view().is_constant() { decide::range(context, &value)? } else { None };
        Ok(Self { value, bounds, isolated: None })
    }

    /// It is exact if it is proved to be a simple value. Zero must be found first, since it has no bits to share.
    pub fn of_root(context: &Context, root: &Isolated) -> Result<Self> {
        let is_root = |point: &Expr| vanishes(context, &root.function, &root.name, point);
        if !root.ends[0].is_positive() && !root.ends[1].is_negative() && is_root(&Expr::default())? {
            return Self::exact(context, &Expr::default());
        }
        let root = root.narrowed(context, USUAL_BITS)?;
        for value in simple_values(context, &root.ends)? {
            if vanishes(context, &root.function, &root.name, &value)? {
                return Self::exact(context, &value);
            }
        }
        Ok(Self::near(root))
    }

    pub fn near(root: Isolated) -> Self {
        Self { value: Expr::number(&root.ends[0]), bounds: Some(root.ends.clone()), isolated: Some(root) }
    }

    /// An exact value at or below it for side 0, and at or above it for side 1.
    pub fn edge(&self, side: usize) -> Expr {
        self.isolated.as_ref().map_or(self.value.clone(), |root| Expr::number(&root.ends[side]))
    }

    pub fn compare(&self, other: &Self, context: &Context) -> Result<Ordering> {
        if let Some((ours, theirs)) = self.bounds.as_ref().zip(other.bounds.as_ref())
            && (ours[1] < theirs[0] || theirs[1] < ours[0])
        {
            return Ok(ours[0].cmp(&theirs[0]));
        }
        let signs = match (&self.isolated, &other.isolated) {
            (None, None) => sign_of(context, &(&self.value - &other.value))?,
            (None, Some(_)) => return other.compare(self, context).map(Ordering::reverse),
            (Some(root), None) if vanishes(context, &root.function, &root.name, &other.value)? => Signs::ZERO,
            (Some(root), None) => self.sign_at(context, &(Expr::symbol(&root.name) - &other.value), &root.name)?,
            // Within the other's interval, its function has the sign of the distance from it.
            (Some(_), Some(root)) => {
                let signs = self.sign_at(context, &root.function, &root.name)?;
                if root.rises { signs } else { -signs }
            }
        };
        Ok(match signs {
            Signs::NEGATIVE => Ordering::Less,
            Signs::ZERO => Ordering::Equal,
            _ => Ordering::Greater,
        })
    }

    /// The one kind of value that a function has here.
    pub fn sign_at(&self, context: &Context, function: &Expr, name: &str) -> Result<Signs> {
        let Some(root) = &self.isolated else {
            return sign_of(context, &context.substitute(function, &[(name, &self.value)])?);
        };
        let curve = Curve::new(&context.normal(function)?, name)?;
        for bits in [USUAL_BITS, MOST_BITS] {
            let signs = outline(context, &curve, root.narrowed(context, bits)?.ends.each_ref(), bits + 64)?.signs;
            if signs.is_settled() {
                return Ok(signs);
            } else if decide::rational(context, &(function / &root.function))?.is_some() {
                return Ok(Signs::ZERO);
            }
        }
        Err(root.too_close())
    }

    pub fn to_root(&self, context: &Context, name: &str) -> Result<Root> {
        let Some(root) = &self.isolated else { return Root::exact(context, name, &self.value) };
        let double = root.rounded(context, &Double)?;
        let value = in_decimals(context, double)?.unwrap_or(self.value.clone());
        Ok(Root { isolated: Some(root.clone().into()), ..Root::new(name, value, Some((double, 0.0))) })
    }
}

/// The shortest decimal that reads back as a finite double.
pub(super) fn in_decimals(context: &Context, double: f64) -> Result<Option<Expr>> {
    let size = double
        .is_finite()
        .then(|| Number::from_decimal(&format!("{:e}", double.abs()), &context.budget))
        .transpose()?;
    Ok(size.map(|size| Expr::number(&if double < 0.0 { -&size } else { size }).with_decimals()))
}

/// The one kind of value that an expression has, or a refusal.
pub(super) fn sign_of(context: &Context, expr: &Expr) -> Result<Signs> {
    let signs = decide::signs(context, expr)?;
    let normal = context.normal(expr)?;
    match signs {
        _ if signs.is_settled() => Ok(signs),
        _ if !normal.view().is_constant() => {
            let open = simplify(context, &normal)?.view().split_coefficient().1;
            Err(Error::unsupported(format!(
                "the answer depends on the sign of `{}`; assume one",
                open.view().excerpt()
            )))
        }
        _ if decide::is_zero(context, &normal)? => Ok(Signs::ZERO),
        _ => Err(Error::unsupported(format!("the sign of `{}` cannot be decided", normal.view().excerpt()))),
    }
}

/// Adds a place to those in ascending order, unless it is there.
pub(super) fn insert(context: &Context, places: &mut Vec<Place>, place: Place) -> Result<()> {
    let (mut from, mut to) = (0, places.len());
    while from < to {
        let middle = from.midpoint(to);
        match place.compare(&places[middle], context)? {
            Ordering::Less => to = middle,
            Ordering::Equal => return Ok(()),
            Ordering::Greater => from = middle + 1,
        }
    }
    places.insert(from, place);
    Ok(())
}

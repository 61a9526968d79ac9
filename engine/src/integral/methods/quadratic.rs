//! Rational functions of the variable and of `y`, the square root of a polynomial.
//!
//! Such a function is `a + b/y` with rational `a` and `b`. Derivatives of rational multiples of `y` take off the multiple
//! poles of `b` and its high powers, as in Hermite's reduction. For a quadratic radicand, what is left is standard.

use super::Offer;
use super::logarithms::over_root;
use crate::algebra::decide::{Leaning, leaning};
use crate::algebra::{Order, Ring, Scalar, Univariate};
use crate::error::Result;
use crate::expr::{Expr, Func, View};
use crate::integral::goal::{Goal, Move};
use crate::number::Number;
use crate::poly::Dense;

struct Root<'a> {
    goal: &'a Goal,
    ring: Ring<'a>,
    y: Expr,
    radicand: Univariate,
}

pub(super) fn square_root(goal: &Goal) -> Offer {
    if !goal.parts().filter_map(View::as_power).any(|power| power.1.split().1 == 2i64.into()) {
        return Ok(None);
    }
    let field = goal.field();
    let ring = Ring::new(&field, goal.name())?;
    let value = field.read(&goal.integrand)?;
    let [atom] = crate::sums::terms::carriers(ring, goal.name(), &value)[..] else { return Ok(None) };
    let Some((2, square)) = field.relation(atom).filter(|relation| field.is_rational_in(&relation.1, goal.name()))
    else {
        return Ok(None);
    };
    let Some(radicand) = ring.coefficients(&square)?.filter(|radicand| radicand.len() > 2) else { return Ok(None) };
    if ring.gcd(&radicand, &ring.derivative(&radicand)?)?.len() > 1 {
        return Ok(None);
    }
    let value = field.with_roots_above(value)?;
    let rational = field.substitute(&value, atom, &Scalar::ZERO)?;
    let over_root = field.mul(&field.sub(&value, &rational)?, &Scalar::atom(atom))?;
    let root = Root { goal, ring, y: field.atom(atom), radicand };
    let (multiple, rest) = root.reduced(over_root)?;
    let algebraic = root.times_root(&multiple, &square)?;
    let Some((standard, open)) = root.standard(&rest)? else { return Ok(None) };
    if algebraic.is_int(0) && standard.is_int(0) && rational.is_zero() {
        return root.by_parity(&open);
    }
    let mut parts = Vec::new();
    for (part, divisor) in [(rational, 1.into()), (open, root.y.clone())].into_iter().filter(|entry| !entry.0.is_zero())
    {
        parts.push(field.factored(&part, Order::Descending)? / divisor);
    }
    let why = match algebraic.is_int(0) {
        true => "With the square completed, this comes down to standard integrals:",
        false => "Take off the derivative of a multiple of the root, which leaves standard integrals:",
    };
    Ok(Some(Move { known: algebraic + standard, ..Move::split(why, parts) }))
}

impl Root<'_> {
    /// The `b` for which `b/y` is the derivative of `multiple*y`.
    fn slope_of(&self, multiple: &Scalar) -> Result<Scalar> {
        let (ring, field) = (self.ring, self.ring.field);
        let half = ring.value(&ring.scale(&ring.derivative(&self.radicand)?, &Number::HALF.into())?)?;
        field.dot([&field.partial(multiple, ring.variable)?, multiple], [&ring.value(&self.radicand)?, &half])
    }

    /// A multiple of `y`, and the `b` that its derivative leaves: with simple poles, none of them at a root of the radicand,
    /// and a polynomial part of a degree at least two below it.
    fn reduced(&self, mut b: Scalar) -> Result<(Scalar, Scalar)> {
        let (ring, field) = (self.ring, self.ring.field);
        let mut multiple = Scalar::ZERO;
        let mut take_off = |b: &mut Scalar, term: Scalar| {
            *b = field.sub(b, &self.slope_of(&term)?)?;
            multiple = field.add(&multiple, &term)?;
            Ok::<_, crate::Error>(())
        };
        for (factor, times) in ring.factor(&ring.collect(&b.denominator())?)? {
            let is_branch = ring.rem(&self.radicand, &factor)?.is_empty();
            let q = ring.value(&factor)?;
            for order in (if is_branch { 1 } else { 2 }..=times as i64).rev() {
                let leading = |value: &Scalar| {
                    let scaled = field.lowest_terms_if_easy(field.mul(value, &field.pow(&q, order)?)?)?;
                    let below = ring.rem(&ring.collect(&scaled.denominator())?, &factor)?;
                    ring.mul_rem(&ring.collect(&scaled.numerator())?, &ring.inverse(&below, &factor)?, &factor)
                };
                let unit = field.pow(&q, i64::from(!is_branch) - order)?;
                let t =
                    ring.mul_rem(&leading(&b)?, &ring.inverse(&leading(&self.slope_of(&unit)?)?, &factor)?, &factor)?;
                take_off(&mut b, field.mul(&ring.value(&t)?, &unit)?)?;
            }
        }
        let degree = self.radicand.len() - 1;
        loop {
            let whole = ring.quotient(&ring.collect(&b.numerator())?, &ring.collect(&b.denominator())?)?;
            let Some(power) = whole.len().checked_sub(degree) else { return Ok((multiple, b)) };
            let gain = field.mul(&self.radicand[degree], &Number::ratio((2 * power + degree) as i64, 2).into())?;
            let coefficient = field.div(&whole[whole.len() - 1], &gain)?;
            take_off(&mut b, field.mul(&coefficient, &field.pow(&Scalar::atom(ring.variable), power as i64)?)?)?;
        }
    }

    /// With the powers of the radicand that the multiple has taken into the root.
    fn times_root(&self, multiple: &Scalar, square: &Scalar) -> Result<Expr> {
        let field = self.ring.field;
        let size = |value: &Scalar| {
            value.numerator().degree(self.ring.variable) + value.denominator().degree(self.ring.variable)
        };
        let mut multiple = multiple.clone();
        let mut halves = 1;
        for step in [1, -1] {
            while let Some(next) =
                Some(field.mul(&multiple, &field.pow(square, -step)?)?).filter(|next| size(next) < size(&multiple))
            {
                multiple = next;
                halves += 2 * step;
            }
        }
        self.goal.normal(&(field.factored(&multiple, Order::Descending)? * self.y.clone().pow(halves)))
    }

    /// The integral of the constant in `b` and of its fractions over linear factors, and the rest of `b`.
    fn standard(&self, b: &Scalar) -> Result<Option<(Expr, Scalar)>> {
        let (ring, field) = (self.ring, self.ring.field);
        if self.radicand.len() > 3 {
            return Ok(b.is_zero().then(Default::default));
        }
        let denominator = ring.collect(&b.denominator())?;
        let (whole, numerator) = ring.div_rem(&ring.collect(&b.numerator())?, &denominator)?;
        let mut rest = field.sub(b, &ring.value(&whole)?)?;
        let mut terms = Vec::from_iter(whole.first().map(|constant| self.of_constant(constant)).transpose()?);
        for (factor, _) in ring.factor(&denominator)?.into_iter().filter(|factor| factor.0.len() == 2 && factor.1 == 1)
        {
            let weight = ring.value(&ring.partial_fraction(&numerator, &denominator, &factor, 1)?[0])?;
            rest = field.sub(&rest, &field.div(&weight, &ring.value(&factor)?)?)?;
            terms.push(self.of_pole(&weight, &factor)?);
        }
        Ok(Some((self.goal.normal(&terms.into_iter().sum())?, rest)))
    }

    /// Of `weight/y`.
    fn of_constant(&self, weight: &Scalar) -> Result<Expr> {
        let (ring, field) = (self.ring, self.ring.field);
        let lead = &self.radicand[2];
        let half_slope = ring.value(&[field.mul(&self.radicand[1], &Number::HALF.into())?, lead.clone()])?;
        // The square of the half slope exceeds `lead*y^2` by this.
        let excess = field.sub(&field.pow(&half_slope, 2)?, &field.mul(lead, &ring.value(&self.radicand)?)?)?;
        let [of_lead, of_excess] = [leaning(field, lead)?, leaning(field, &excess)?];
        let root = field.square_root(&if of_lead.is_negative() { -lead } else { lead.clone() })?;
        let is_plain = field.is_number(&excess) && field.is_number(lead);
        let positive_root = |value: &Scalar| field.read(&field.write(value)?.through(Func::Sqrt));
        let (root, function) = match (of_lead, of_excess) {
            (Leaning::Negative, Leaning::Positive)
                if is_plain || field.is_number(lead) && excess.numerator().len() == 1 =>
            {
                (positive_root(&-lead)?, over_root(ring, &-&half_slope, &positive_root(&excess)?)?.through(Func::Asin))
            }
            (Leaning::Positive, Leaning::Negative) if is_plain => {
                (positive_root(lead)?, over_root(ring, &half_slope, &positive_root(&-&excess)?)?.through(Func::Asinh))
            }
            _ if of_lead.is_negative() => {
                (root.clone(), (over_root(ring, &-&half_slope, &root)? / &self.y).through(Func::Atan))
            }
            _ => (root.clone(), self.log_of(&half_slope, &root)?),
        };
        Ok(over_root(ring, weight, &root)? * function)
    }

    /// The logarithm of `linear + root*y`, up to a constant.
    fn log_of(&self, linear: &Scalar, root: &Scalar) -> Result<Expr> {
        let field = self.ring.field;
        let sum = field.add(linear, &field.mul(root, &field.read(&self.y)?)?)?;
        let cleared = sum.numerator().into_owned().primitive(field.budget)?;
        let bare = cleared.without(&cleared.common_monomial(), field.budget)?;
        Ok(field.write_poly(&bare, Order::Readable)?.through(Func::Log))
    }

    /// Of `weight/((x - p)*y)`. The new variable `1/(x - p)` would make it a constant over a root.
    fn of_pole(&self, weight: &Scalar, factor: &[Scalar]) -> Result<Expr> {
        let (ring, field) = (self.ring, self.ring.field);
        let shifted = ring.shifted(self.radicand.clone(), &-&factor[0])?;
        let height = &shifted[0];
        let offset = ring.value(factor)?;
        let tangent = field.add(height, &field.mul(&field.mul(&shifted[1], &Number::HALF.into())?, &offset)?)?;
        let is_negative = leaning(field, height)?.is_negative();
        let root = field.square_root(&if is_negative { -height } else { height.clone() })?;
        let function = match is_negative {
            true if shifted[1].is_zero() => (&self.y / field.write(&root)?).through(Func::Atan),
            true => (over_root(ring, &tangent, &root)? / &self.y).through(Func::Atan),
            false => {
                field.write(&ring.value(&ring.cleared(factor)?)?)?.through(Func::Log) - self.log_of(&tangent, &root)?
            }
        };
        Ok(over_root(ring, weight, &root)? * function)
    }

    /// About the vertex, the radicand is `lead*z^2 + height`. A `b` that is odd in `z` becomes rational in `y`, and an even
    /// one in `z/y`. Any other is a sum of the two.
    fn by_parity(&self, b: &Scalar) -> Offer {
        let (goal, ring, field) = (self.goal, self.ring, self.ring.field);
        let lead = &self.radicand[2];
        let vertex = field.div(&self.radicand[1], &field.mul(lead, &(-2i64).into())?)?;
        let x = Scalar::atom(ring.variable);
        let z = field.sub(&x, &vertex)?;
        let mirrored = field.substitute(b, ring.variable, &field.sub(&vertex, &z)?)?;
        let [even, odd] = [field.add(b, &mirrored)?, field.sub(b, &mirrored)?];
        if !even.is_zero() && !odd.is_zero() {
            let halves = [even, odd].map(|twice| Ok(field.factored(&twice, Order::Descending)? / (2 * &self.y)));
            return Ok(Some(Move::split(
                "Take the even and the odd part, about the vertex of the radicand:",
                halves.into_iter().collect::<Result<Vec<_>>>()?,
            )));
        }
        let u = goal.new_symbol();
        let [lead, height] = [field.write(lead)?, field.write(&ring.evaluate(&self.radicand, &vertex)?)?];
        let (in_square, square, slope, value) = match odd.is_zero() {
            true => {
                let below = 1 - &lead * u.clone().pow(2);
                (b.clone(), height * u.pow(2) / &below, 1 / below, field.write(&z)? / &self.y)
            }
            false => (field.div(b, &z)?, (u.pow(2) - height) / &lead, 1 / lead, self.y.clone()),
        };
        let centred = field.write(&field.substitute(&in_square, ring.variable, &field.add(&x, &vertex)?)?)?;
        let integrand = goal.context().substitute(&centred, &[(goal.name(), &square.through(Func::Sqrt))])? * slope;
        goal.substitution(value, field.factored(&field.read(&integrand)?, Order::Descending)?).map(Some)
    }
}

//! Infinite sums. Each class of hypergeometric terms is tested by its ratio, and the rest by a limit of partial sums.

use super::{Summand, whole};
use crate::algebra::{Order, Ring, Scalar, decide};
use crate::caveat::{Condition, Relation};
use crate::error::{Error, ErrorKind, Reason, Result};
use crate::expr::{Constant, Expr, Func, Signs};
use crate::number::Number;
use crate::poly::Dense;
use crate::series::{self, Ending, Extended, Side};
use crate::sums::gosper::Ratio;
use crate::sums::{self, terms};

/// The sum of several parts, unless they are infinite in both directions.
pub(super) fn total(parts: impl IntoIterator<Item = Extended>) -> Result<Extended> {
    parts.into_iter().try_fold(Extended::from(0), |all, part| match (all, part) {
        (Extended::Finite(all), Extended::Finite(part)) => Ok((all + part).into()),
        (infinity, Extended::Finite(_)) | (Extended::Finite(_), infinity) => Ok(infinity),
        (all, part) if all == part => Ok(all),
        _ => Err(Error::unsupported("parts of the sum are inf and -inf, and no closed form was found for the whole")),
    })
}

fn diverges(why: &str) -> Error {
    Error::undefined(format!("the sum diverges: {why}"))
}

impl Summand<'_> {
    pub(super) fn infinite(&self, first: &Expr) -> Result<Extended> {
        let Some(first) = whole(first) else {
            return self.with_term(&self.term.with_values(&[(self.index, &(self.k() + first))]))?.infinite(&0.into());
        };
        match self.by_classes(first) {
            // Parts may diverge where the whole does not, and the whole may diverge with no closed form.
            Err(error) if !error.is_limit() && error.reason().is_none() => self.by_comparison()?.ok_or(error),
            outcome => outcome,
        }
    }

    fn by_classes(&self, first: i64) -> Result<Extended> {
        let field = sums::field(self.context);
        let ring = Ring::new(&field, self.index)?;
        let value = field.read(&self.term)?;
        let mut parts = Vec::new();
        let mut others = Scalar::ZERO;
        let classes = terms::classes(ring, self.index, &value)?;
        for class in &classes {
            match terms::growth(ring, self.index, class)? {
                Some(growth) if !field.is_rational_in(class, self.index) => {
                    let part = if classes.len() == 1 {
                        self.clone()
                    } else {
                        self.with_term(&field.factored(class, Order::Descending)?)?
                    };
                    let sum = part.hypergeometric(ring, &growth, first);
                    parts.push(sum.map_err(|error| {
                        if classes.len() > 1 && error.kind() == ErrorKind::Undefined {
                            self.no_closed_form()
                        } else {
                            error
                        }
                    })?);
                }
                _ => others = field.add(&others, class)?,
            }
        }
        if field.is_rational_in(&others, self.index) {
            parts.push(self.of_rational(ring, &others, first)?);
        } else {
            let part = if parts.is_empty() { self.clone() } else { self.with_term(&field.write(&others)?)? };
            parts.push(part.by_partial_sums(first)?);
        }
        total(parts)
    }

    fn ending_of(&self, function: &Expr) -> Result<Ending> {
        series::ending(self.context, function, self.index, &Extended::Infinity, None)
    }

    fn by_partial_sums(&self, first: i64) -> Result<Extended> {
        let partial = self.by_antidifference(&first.into(), &self.k())?.ok_or_else(|| self.no_closed_form())?;
        // A function may oscillate where its values at whole numbers do not.
        self.ending_of(&partial)?.value().ok_or_else(|| self.no_closed_form())
    }

    /// Infinity, if the terms are at last above a positive multiple of `1/k`, and so for minus infinity.
    fn by_comparison(&self) -> Result<Option<Extended>> {
        let ending = decide::evidence(self.ending_of(&(&self.term * self.k() * self.k().through(Func::Log))))?;
        Ok(match ending.and_then(Ending::value).map(|limit| limit.signs(self.context)).transpose()? {
            Some(signs @ (Signs::POSITIVE | Signs::NEGATIVE)) => Some(Extended::infinite(signs == Signs::POSITIVE)),
            _ => None,
        })
    }

    /// A constant over a quadratic that is even about a whole number or a half is a term of the partial fractions of `cot`.
    fn of_rational(&self, ring: Ring<'_>, value: &Scalar, first: i64) -> Result<Extended> {
        let field = ring.field;
        let denominator = ring.collect(&value.denominator())?;
        let numerator = ring.collect(&value.numerator())?;
        let mut rest = value.clone();
        let mut parts = Vec::new();
        for (factor, _) in ring.factor(&denominator)?.into_iter().filter(|factor| factor.0.len() == 3 && factor.1 == 1)
        {
            let digits = ring.partial_fraction(&numerator, &denominator, &factor, 1)?;
            let (Some(twice), [weight]) = (factor[1].as_number().and_then(Number::to_i64), &digits[0][..]) else {
                continue;
            };
            let fraction = field.div(weight, &ring.value(&factor)?)?;
            let square = ring.evaluate(&factor, &Number::ratio(-twice, 2).into())?;
            let is_circular = decide::leaning(field, &square)?.is_negative();
            let root = field.write(&field.square_root(&if is_circular { -&square } else { square })?)?;
            let pi = Expr::constant(Constant::Pi);
            let wave = |function| (&pi * &root).through(function);
            let whole_line = &pi / &root
                * match (is_circular, twice % 2 == 0) {
                    (false, true) => wave(Func::Coth),
                    (false, false) => wave(Func::Tanh),
                    (true, true) => -wave(Func::Cot),
                    (true, false) => wave(Func::Tan),
                };
            // The terms from `first` on mirror those up to `-twice - first`.
            let term = self.with_term(&field.write(&fraction)?)?;
            let mirror = -twice - first;
            let between = if mirror < first {
                -term.added(&(mirror + 1).into(), first - mirror - 1)?
            } else {
                term.added(&first.into(), mirror - first + 1)?
            };
            parts.push(((field.write(weight)? * whole_line + between) / 2).into());
            rest = field.sub(&rest, &fraction)?;
        }
        parts.push(self.with_term(&field.write(&rest)?)?.by_partial_sums(first)?);
        total(parts)
    }

    /// The ratio test, and on its boundary Gauss's: with the ratio `z*(1 + s/k + ...)`, the terms are of the size `k^s`.
    fn hypergeometric(&self, ring: Ring<'_>, growth: &Scalar, first: i64) -> Result<Extended> {
        let context = self.context;
        let field = ring.field;
        let ratio = Ratio::new(ring, growth)?;
        let regular = ratio.whole_roots().fold(first.max(0), |regular, root| regular.max(root.saturating_add(1)));
        let head = self.added(&first.into(), regular.saturating_sub(first))?;
        if self.added(&regular.into(), 1)?.is_int(0) {
            return Ok(head.into());
        }
        let [above, below] =
            [ring.monic(&ring.collect(&growth.numerator())?)?, ring.monic(&ring.collect(&growth.denominator())?)?];
        let z = field.write(&ratio.constant)?;
        let inside = Condition::new(context.normal(&(z.clone().through(Func::Abs) - 1))?, Relation::Negative);
        let size = if above.len() == below.len() {
            decide::signs(context, inside.expr())?
        } else {
            Signs::of(&(above.len() as i64 - below.len() as i64).into())
        };
        if size.may_be(Signs::NEGATIVE) {
            context.rely_on((size != Signs::NEGATIVE).then_some(inside));
            let tail = self.power_series(regular)?.ok_or_else(|| self.no_closed_form())?;
            return Ok((head + tail).into());
        } else if size != Signs::ZERO {
            return Err(if z.view().is_constant() { diverges("its terms grow") } else { self.no_closed_form() });
        }
        let second = |f: &[Scalar]| f.len().checked_sub(2).map_or(Scalar::ZERO, |place| f[place].clone());
        let excess =
            context.normal(&(field.write(&field.sub(&second(&above), &second(&below))?)? + i64::from(z.is_int(1))))?;
        match decide::signs(context, &excess)? {
            Signs::NEGATIVE => Ok((head + self.on_boundary(ring, &z, regular)?).into()),
            signs if signs.is(Signs::NOT_NEGATIVE) => Err(diverges("its terms do not shrink fast enough")),
            _ => Err(Error::unsupported(format!("the sum converges only if {excess} < 0; say so"))
                .because(Reason::UnknownSign)),
        }
    }

    /// For a sum that converges, and whose ratio tends to `z` on the unit circle.
    fn on_boundary(&self, ring: Ring<'_>, z: &Expr, first: i64) -> Result<Expr> {
        let context = self.context;
        let field = ring.field;
        let finite =
            |sum: Result<Extended>| Ok::<_, Error>(decide::evidence(sum)?.and_then(|sum| sum.finite().cloned()));
        if whole(z) == Some(-1) {
            let pair =
                |step: i64| self.with_term(&self.term.with_values(&[(self.index, &(2 * self.k() + first + step))]));
            let pairs = field.read(&(pair(0)?.term + pair(1)?.term))?;
            if field.is_rational_in(&pairs, self.index)
                && let Some(sum) = finite(self.of_rational(ring, &pairs, 0))?
            {
                return Ok(sum);
            }
        }
        if let Some(sum) = finite(self.by_partial_sums(first))? {
            return Ok(sum);
        }
        // By Abel's theorem, it is the limit from within the circle.
        let w = Expr::fresh_name("w", [&self.term]);
        let inner = self.with_term(&(&self.term * Expr::symbol(&w).pow(self.k())))?;
        let function = inner.power_series(first)?.ok_or_else(|| self.no_closed_form())?;
        let limit = series::ending(context, &function, &w, &1.into(), Some(Side::Left))?.value();
        limit.and_then(|limit| limit.finite().cloned()).ok_or_else(|| self.no_closed_form())
    }
}

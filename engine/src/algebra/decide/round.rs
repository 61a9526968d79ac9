//! Correct rounding: the precision rises until every point of the ball rounds alike (Ziv's strategy).
//!
//! That never happens at a zero or at a tie, so after a first try the exact means are asked. What they cannot settle
//! either is rounded as it appears to be, with a warning.

use std::fmt;

use super::{parts, proof, quick_signs, sample};
use crate::caveat::{Warning, WarningKind};
use crate::error::{Error, Result};
use crate::expr::{Expr, Signs};
use crate::model::Source;
use crate::number::Number;
use crate::numeric::{Arithmetic, Ball, Complex, digits_of, refine};
use crate::rewrite::Context;

/// The steps for the first try, and for the last.
const FIRST_EFFORT: u64 = 1_000_000;
const LAST_EFFORT: u64 = 300_000_000;

/// The bits beyond those wanted with which the work starts.
const GUARD_BITS: usize = 40;

/// A number to so many significant digits, all of them correct. `Display` gives `a`, `b*I` or `a + b*I`.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let root = workspace.parse("sqrt(-2) + 1/3")?;
/// let value = workspace.eval_digits(&root, &[], 5)?;
/// assert_eq!((value.re(), value.im()), ("0.33333", Some("1.4142")));
/// assert_eq!(value.to_string(), "0.33333 + 1.4142*I");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    re: String,
    im: Option<String>,
}

impl Decimal {
    /// The real part, such as `-12.50` or `1.250e-9`. Zero is `0`.
    pub fn re(&self) -> &str {
        &self.re
    }

    /// The imaginary part, unless the number is real.
    pub fn im(&self) -> Option<&str> {
        self.im.as_deref()
    }
}

impl From<Rounded<String>> for Decimal {
    fn from(Rounded { re, im, is_real, .. }: Rounded<String>) -> Self {
        Self { re, im: (!is_real).then_some(im) }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match (self.re(), self.im()) {
            (re, None) => re.to_owned(),
            ("0", Some(im)) => format!("{im}*I"),
            (re, Some(im)) => im.strip_prefix('-').map_or(format!("{re} + {im}*I"), |size| format!("{re} - {size}*I")),
        })
    }
}

/// What a value is rounded to.
pub(crate) trait Target {
    type Value: PartialEq;

    fn bits(&self) -> usize;
    fn of_number(&self, number: &Number, context: &Context) -> Result<Self::Value>;
    /// The value, if it is the same for all points of the ball.
    fn of_ball(&self, ball: &Ball, work: &Arithmetic<'_>) -> Result<Option<Self::Value>>;
    fn is_zero(value: &Self::Value) -> bool;
}

pub(crate) struct Double;

impl Target for Double {
    type Value = f64;

    fn bits(&self) -> usize {
        f64::MANTISSA_DIGITS as usize
    }

    fn of_number(&self, number: &Number, _: &Context) -> Result<f64> {
        Ok(number.to_f64())
    }

    fn of_ball(&self, ball: &Ball, _: &Arithmetic<'_>) -> Result<Option<f64>> {
        Ok(ball.to_double())
    }

    fn is_zero(value: &f64) -> bool {
        *value == 0.0
    }
}

/// So many significant digits.
pub(crate) struct Digits(usize);

impl Digits {
    pub fn new(count: usize) -> Result<Self> {
        if count == 0 { Err(Error::invalid("the number of digits must be 1 or more")) } else { Ok(Self(count)) }
    }
}

impl Target for Digits {
    type Value = String;

    fn bits(&self) -> usize {
        (self.0 as f64 * std::f64::consts::LOG2_10).ceil() as usize
    }

    fn of_number(&self, number: &Number, context: &Context) -> Result<String> {
        digits_of(number, self.0, &context.budget)
    }

    fn of_ball(&self, ball: &Ball, work: &Arithmetic<'_>) -> Result<Option<String>> {
        ball.to_digits(self.0, work)
    }

    fn is_zero(value: &String) -> bool {
        value == "0"
    }
}

pub(crate) struct Rounded<T> {
    pub re: T,
    pub im: T,
    /// An imaginary part that underflows does not make a value real.
    pub is_real: bool,
    /// The caller records those that bear on its result.
    pub warnings: Vec<Warning>,
}

/// One part of a value, and whether it is exactly zero.
type Part<T> = (T, bool);

struct Rounder<'a, T: Target> {
    context: &'a Context,
    expr: &'a Expr,
    target: T,
    parts: [Option<Part<T::Value>>; 2],
    warnings: Vec<Warning>,
}

/// The value of a source that has no variable. With named parts there are no exact means.
pub(crate) fn round<T: Target>(context: &Context, source: Source<'_>, target: T) -> Result<Rounded<T::Value>> {
    let expr = source.only_result()?;
    context.budget.bits(target.bits() as u64)?;
    let mut rounder = Rounder { context, expr, target, parts: [None, None], warnings: Vec::new() };
    if let Some(number) = expr.view().number() {
        rounder.set_exactly(0, &number)?;
        rounder.set_exactly(1, &Number::ZERO)?;
    } else if rounder.refine(source, FIRST_EFFORT)?.is_some() {
        if source.parts.is_empty() {
            rounder.try_exact_means()?;
        }
        if let Some(ball) = rounder.refine(source, LAST_EFFORT)? {
            rounder.go_by_appearance(&ball, source.parts.is_empty())?;
        }
    }
    let Rounder { parts: [Some(re), Some(im)], mut warnings, .. } = rounder else {
        return Err(Error::unsupported(format!(
            "the value of `{}` does not settle: it is too small, or lies at a pole, a jump or a branch cut",
            expr.view().excerpt()
        )));
    };
    if T::is_zero(&re.0) && T::is_zero(&im.0) && !(re.1 && im.1) {
        warnings.push(Warning::new(WarningKind::Underflow, expr));
    }
    if context.memo().take_unproved_order() {
        warnings.push(Warning::new(WarningKind::UnprovedOrder, expr));
    }
    Ok(Rounded { re: re.0, im: im.0, is_real: im.1, warnings })
}

impl<T: Target> Rounder<'_, T> {
    fn set_exactly(&mut self, part: usize, number: &Number) -> Result<()> {
        self.parts[part] = Some((self.target.of_number(number, self.context)?, number.is_zero()));
        Ok(())
    }

    /// Fills the parts that settle, and gives the last ball if one does not.
    fn refine(&mut self, source: Source<'_>, effort: u64) -> Result<Option<Complex>> {
        if self.parts.iter().all(Option::is_some) {
            return Ok(None);
        }
        let bits = self.target.bits() + GUARD_BITS;
        let (ball, is_settled) = refine(
            |work| work.enclose_source(source),
            &self.context.budget,
            self.context.memo(),
            bits,
            effort,
            |value, work| {
                for (part, ball) in self.parts.iter_mut().zip([&value.re, &value.im]) {
                    if part.is_none() && (ball.is_exact_zero() || !ball.holds_zero()) {
                        *part = self.target.of_ball(ball, work)?.map(|value| (value, ball.is_exact_zero()));
                    }
                }
                Ok(self.parts.iter().all(Option::is_some))
            },
        )?;
        Ok((!is_settled).then_some(ball))
    }

    /// Fills the parts that are proved to be zero, or some other rational number.
    fn try_exact_means(&mut self) -> Result<()> {
        let context = self.context;
        let Some(normal) = context.attempt(super::PROOF, |context| context.normal(self.expr))? else { return Ok(()) };
        if proof::proves_zero(context, &normal)? {
            return self.set_exactly(0, &Number::ZERO).and(self.set_exactly(1, &Number::ZERO));
        }
        let canonical = proof::canonical_form(context, &normal)?.unwrap_or(normal);
        for (at, part) in parts(context, &canonical)?.into_iter().flatten().enumerate() {
            match part.view().number() {
                _ if self.parts[at].is_some() => {}
                Some(number) => self.set_exactly(at, &number)?,
                None if proof::proves_zero(context, &part)? => self.set_exactly(at, &Number::ZERO)?,
                None => {}
            }
        }
        // In this form a value on a branch cut may be seen to be real.
        sample::evidence(self.refine(Source::one(&canonical), FIRST_EFFORT)).map(drop)
    }

    /// Fills the parts that seem to be zero or a tie.
    fn go_by_appearance(&mut self, value: &Complex, is_whole: bool) -> Result<()> {
        let context = self.context;
        let work = Arithmetic::new(2 * (self.target.bits() + GUARD_BITS), &context.budget, context.memo());
        let normal = context.attempt(super::PROOF, |context| context.normal(self.expr))?.filter(|_| is_whole);
        let signs = normal.map_or(Ok(Signs::ANY), |normal| quick_signs(context, &normal))?;
        for (at, ball) in [&value.re, &value.im].into_iter().enumerate() {
            if self.parts[at].is_some() || !ball.is_finite() {
                continue;
            } else if at == 0 && !signs.may_be(Signs::ZERO | Signs::NOT_REAL) && ball.holds_zero() {
                // It is not zero, but below the range of the balls.
                self.parts[at] = self.target.of_ball(ball, &work)?.map(|value| (value, false));
            } else if !ball.holds_zero() {
                if is_narrow(ball, self.target.bits() + GUARD_BITS, &work) {
                    self.parts[at] = self.target.of_ball(&ball.midpoint(), &work)?.map(|value| (value, false));
                    self.warnings.push(Warning::new(WarningKind::UnprovedRounding, self.expr));
                }
            } else if let Some(digits) = sample::zero_digits(ball.magnitude()) {
                let kind = match at {
                    0 if value.holds_zero() => Some(WarningKind::UnprovedZero),
                    0 => Some(WarningKind::UnprovedRealPart),
                    _ => {
                        (!value.holds_zero() || value.re.is_exact_zero()).then_some(WarningKind::UnprovedImaginaryPart)
                    }
                };
                self.set_exactly(at, &Number::ZERO)?;
                self.warnings.extend(kind.map(|kind| Warning::new(kind, self.expr).with_digits(digits)));
            }
        }
        Ok(())
    }
}

/// Whether a ball is right to so many bits.
fn is_narrow(ball: &Ball, bits: usize, work: &Arithmetic<'_>) -> bool {
    let zero = work.number(&Number::ZERO).im;
    let [whole, centre] = [ball.clone(), ball.midpoint()].map(|re| Complex { re, im: zero.clone() });
    work.sub(&whole, &centre).re.magnitude() < ball.magnitude().saturating_sub(bits as i64)
}

//! The value of a constant expression, at rising precision until the nearest double has settled.

use std::fmt;

use super::complex::{Arithmetic, Complex, Real, is_negative, is_zero, magnitude, to_f64};
use super::elementary::in_range;
use super::roots::roots;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Constant, Func, Token, View};
use crate::number::Number;

const FIRST_BITS: usize = 128;
const MOST_BITS: usize = 1 << 15;
/// A result that still cancels to nothing at this precision, and twice the gap between its terms, counts as zero.
const ZERO_BITS: usize = 1024;

/// A complex value as two doubles, with the signs that rounding to a double may lose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Approximation {
    pub re: f64,
    pub im: f64,
    /// The sign of the real part: -1, 0 or 1.
    pub sign: i8,
    pub is_real: bool,
}

impl Approximation {
    fn of(z: &Complex) -> Self {
        let sign = if is_negative(&z.re) { -1 } else { i8::from(!is_zero(&z.re)) };
        Self { re: to_f64(&z.re), im: to_f64(&z.im), sign, is_real: z.is_real() }
    }

    pub fn is_zero(self) -> bool {
        self.is_real && self.sign == 0
    }
}

impl fmt::Display for Approximation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {} {:?}*I", self.re, if self.im < 0.0 { '-' } else { '+' }, self.im.abs())
    }
}

pub(crate) fn approximate(view: View<'_>, budget: &Budget) -> Result<Approximation> {
    let (mut precision, mut last) = (FIRST_BITS, None::<Complex>);
    while precision <= MOST_BITS {
        let work = Arithmetic::new(precision, budget);
        let value = evaluate(view, None, &work);
        let gap = usize::try_from(work.gap.get()).unwrap_or(usize::MAX).min(MOST_BITS);
        let needed = if work.cancelled.get() { ZERO_BITS + 2 * gap } else { (gap + FIRST_BITS).min(MOST_BITS / 8) };
        last = match value {
            Ok(value) if precision >= needed && last.is_some_and(|last| agree(&last, &value)) => {
                return Ok(Approximation::of(&value));
            }
            Ok(value) => Some(value),
            Err(error) if error.kind() == ErrorKind::Undefined && work.cancelled.get() && precision < needed => None,
            Err(error) => return Err(error),
        };
        precision *= 2;
    }
    Err(Error::unsupported("the value does not settle at any workable precision"))
}

/// The roots of an expanded polynomial in a bound variable, in the order of `rootof`.
pub(crate) fn approximate_roots(polynomial: View<'_>, budget: &Budget) -> Result<Vec<Approximation>> {
    let found = roots(&|work| coefficients(polynomial, work), &Arithmetic::new(FIRST_BITS, budget))?;
    Ok(found.iter().map(Approximation::of).collect())
}

fn agree(a: &Complex, b: &Complex) -> bool {
    let close = |x: &Real, y: &Real| is_zero(x) && is_zero(y) || magnitude(&(x - y)) < magnitude(y) - 64;
    close(&a.re, &b.re) && close(&a.im, &b.im)
}

/// `root` is the value of the bound variable. Recursion is one level deep, since binders within binders are refused.
fn evaluate(whole: View<'_>, root: Option<&Complex>, work: &Arithmetic<'_>) -> Result<Complex> {
    let (expr, mut binders) = (whole.expr(), Vec::new());
    let mut end = whole.span().end;
    while end > whole.left_bound() {
        let view = expr.at(end - 1);
        let binds = matches!(view.token(), Token::Call(function, _) if function.binds());
        binders.extend(binds.then_some(view));
        end = if binds { view.left_bound() } else { view.index() };
    }
    if root.is_some() && !binders.is_empty() {
        return Err(Error::unsupported("cannot approximate one `rootof` or `rootsum` inside another"));
    }
    let (mut stack, mut at) = (Vec::new(), whole.left_bound());
    while at <= whole.index() {
        let view = binders.pop_if(|binder| binder.left_bound() == at).unwrap_or(expr.at(at));
        let below = stack.len() - if view.index() == at { view.token().arity() } else { 0 };
        work.spend(3)?;
        let value = in_range(apply(view, &stack[below..], root, work)?)?;
        stack.truncate(below);
        stack.push(value);
        at = view.index() + 1;
    }
    Ok(stack.swap_remove(0))
}

fn apply(view: View<'_>, operands: &[Complex], root: Option<&Complex>, work: &Arithmetic<'_>) -> Result<Complex> {
    Ok(match (view.token(), operands) {
        (Token::Constant(Constant::Pi), _) => work.pi(),
        (Token::Constant(Constant::E), _) => work.exp(&work.int(1))?,
        (Token::Constant(Constant::I), _) => work.int(1).times_i(),
        (Token::Decimal(_), _) => work.number(&Number::from_decimal(&view.spelling(), work.budget)?),
        (Token::Neg, [u]) => u.neg(),
        (Token::Bang, [u]) => work.call(Func::Factorial, u, u)?,
        (Token::Add, [u, v]) => work.add(u, v),
        (Token::Sub, [u, v]) => work.sub(u, v),
        (Token::Mul, [u, v]) => work.mul(u, v),
        (Token::Div, [u, v]) => work.div(u, v)?,
        (Token::Pow, [u, v]) => {
            view.last().number().map_or_else(|| work.pow(u, v), |exponent| work.raise(u, &exponent))?
        }
        (Token::Call(Func::Sqrt, _), [degree, u]) => work.call(Func::Root, u, degree)?,
        (Token::Call(Func::Log, _), [u, base]) => {
            work.div(&work.call(Func::Log, u, u)?, &work.call(Func::Log, base, base)?)?
        }
        (Token::Call(function, _), []) => over_roots(function, view, work)?,
        (Token::Call(function, _), [u, rest @ ..]) => work.call(function, u, rest.first().unwrap_or(u))?,
        (Token::Bound(_), _) if root.is_some() => root.cloned().unwrap_or_else(|| work.int(0)),
        _ => work.number(&view.number().ok_or_else(|| Error::invalid(format!("`{}` has no value", view.spelling())))?),
    })
}

fn over_roots(function: Func, call: View<'_>, work: &Arithmetic<'_>) -> Result<Complex> {
    let polynomial = call.operands().next().unwrap_or(call);
    let mut found = roots(&|work| coefficients(polynomial, work), work)?;
    if function == Func::RootSum {
        let add = |sum, root| Ok(work.add(&sum, &evaluate(call.last(), Some(root), work)?));
        return found.iter().try_fold(work.int(0), add);
    }
    match call.last().number().and_then(|k| k.to_i64()) {
        Some(k) if (1..=found.len() as i64).contains(&k) => Ok(found.swap_remove(k as usize - 1)),
        _ => Err(Error::invalid(format!(
            "the third argument of `rootof` must be a whole number from 1 to {}",
            found.len()
        ))),
    }
}

fn coefficients(polynomial: View<'_>, work: &Arithmetic<'_>) -> Result<Vec<Complex>> {
    let is_bound = |token| matches!(token, Token::Bound(_));
    let mut all = Vec::new();
    for (term, subtracted) in polynomial.terms() {
        let mut degree = 0;
        for (factor, divides) in term.factors().into_iter().filter(|factor| factor.0.has(is_bound)) {
            let factor = if factor.token() == Token::Neg { factor.last() } else { factor };
            degree += match (factor.token(), factor.grasp(), divides) {
                (Token::Bound(_), _, false) => Some(1),
                (Token::Pow, 2, false) => factor.last().number().and_then(|power| power.to_i64()?.try_into().ok()),
                _ => None::<usize>,
            }
            .ok_or_else(|| Error::invalid(format!("`{}` is not an expanded polynomial", polynomial.excerpt())))?;
        }
        work.budget.integers(degree as f64 * 8.0, work.precision as f64)?;
        all.resize(all.len().max(degree + 1), work.int(0));
        let value = evaluate(term, Some(&work.int(1)), work)?;
        all[degree] = work.add(&all[degree], &if subtracted { value.neg() } else { value });
    }
    Ok(all)
}

//! Undoing a function: from `f(u) = c` to equations for `u`.

use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Token, View};
use crate::numeric::Approximation;

/// What `atom = value` comes to.
pub(super) enum Inverse<'a> {
    /// Every root is a root of `u = one of these`. The converse is checked afterwards.
    Values(View<'a>, Vec<Expr>),
    /// There is no real root, but infinitely many complex ones.
    OnlyComplex,
}

/// Whether the complex roots under this atom come in infinite families, so that only real ones are wanted.
pub(super) fn is_transcendental(atom: View<'_>) -> bool {
    match atom.token() {
        Token::Pow => atom.last().number().is_none(),
        Token::Call(function, _) => !matches!(function, Func::Sqrt),
        _ => false,
    }
}

/// `estimate` is that of `value`, unless it holds a parameter. An assumption that the inverse needs is added to `notes`.
pub(super) fn invert<'a>(
    atom: View<'a>,
    name: &str,
    value: &Expr,
    estimate: Option<Approximation>,
    notes: &mut Vec<String>,
) -> Result<Inverse<'a>> {
    use Func::*;
    let refusal = |why: &str| {
        Error::unsupported(format!("cannot solve `{} = {}` completely: {why}", atom.excerpt(), value.view().excerpt()))
    };
    let of = |function| value.clone().through(function);
    let is_outside = |test: fn(f64) -> bool| estimate.is_some_and(|z| !z.is_real || test(z.re));
    let (inner, values) = match atom.token() {
        Token::Pow | Token::Call(Root, _) => {
            let (base, other) = atom.sides();
            match (base.holds(name), other.holds(name), atom.token()) {
                (true, false, Token::Pow) => {
                    notes.extend(other.number().is_none().then(|| format!("assuming {base} > 0 and {other} != 0")));
                    (base, vec![value.clone().pow(1 / other.to_expr())])
                }
                (true, false, _) => (base, vec![value.clone().pow(other.to_expr())]),
                (false, true, Token::Pow) if base.number().is_none_or(|base| base.is_positive()) => {
                    notes.extend(base.number().is_none().then(|| format!("assuming {base} > 0 and {base} != 1")));
                    return Ok(exponent(other, Expr::call(Log, &[value, &base.to_expr()]), value, estimate, notes));
                }
                _ => return Err(refusal("there is no inverse for it")),
            }
        }
        Token::Call(Exp, _) => return Ok(exponent(atom.last(), of(Log), value, estimate, notes)),
        Token::Call(Sin | Cos, _) if is_outside(|c| c.abs() > 1.0) => return Ok(Inverse::OnlyComplex),
        Token::Call(Sec | Csc, _) if is_outside(|c| c.abs() < 1.0) => return Ok(Inverse::OnlyComplex),
        Token::Call(Sin | Cos | Tan | Cot | Sec | Csc, _) => {
            return Err(refusal("the function is periodic, so there may be infinitely many roots"));
        }
        Token::Call(function, 1) => {
            let both = |root: Expr| vec![-&root, root];
            let values = match function {
                Sqrt => vec![value.clone().pow(2)],
                Cbrt => vec![value.clone().pow(3)],
                Abs => both(value.clone()),
                Cosh => both(of(Acosh)),
                Sech => both(of(Asech)),
                Sinh => vec![of(Asinh)],
                Tanh => vec![of(Atanh)],
                Coth => vec![of(Acoth)],
                Csch => vec![of(Acsch)],
                _ => vec![of(function.undone_by().ok_or_else(|| refusal("there is no inverse for it"))?)],
            };
            (atom.last(), values)
        }
        _ => return Err(refusal("there is no inverse for it")),
    };
    Ok(Inverse::Values(inner, values))
}

/// A real power of a positive base is positive.
fn exponent<'a>(
    exponent: View<'a>,
    logarithm: Expr,
    value: &Expr,
    estimate: Option<Approximation>,
    notes: &mut Vec<String>,
) -> Inverse<'a> {
    match estimate {
        Some(z) if z.is_zero() => return Inverse::Values(exponent, Vec::new()),
        Some(z) if !z.is_real || z.sign < 0 => return Inverse::OnlyComplex,
        Some(_) => {}
        None => notes.push(format!("assuming {value} > 0")),
    }
    Inverse::Values(exponent, vec![logarithm])
}

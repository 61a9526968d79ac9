//! A curve at points, and on boxes of the complex plane on which it is proved to be analytic.

use super::arithmetic::Spans;
use super::{Curve, Regularity};
use crate::error::{ErrorKind, Result};
use crate::expr::Func;
use crate::expr::formula::{self, Step};
use crate::numeric::{Arithmetic, Ball, Complex};

impl Curve {
    /// A ball that holds the real values over a real ball, with whether they are real all over it.
    pub(in crate::numeric) fn range(&self, x: &Ball, work: &Arithmetic<'_>) -> Result<(Ball, bool)> {
        let spans = Spans::new(*work);
        match self.values(spans.around(x), &spans) {
            Err(error) if error.kind() == ErrorKind::Undefined => Ok((Ball::INFINITE, false)),
            span => Ok((span?.to_ball(work.precision), spans.regularity.get() >= Regularity::Defined)),
        }
    }

    /// The values on a box of the function that continues it from the real line. They are infinite unless it is proved to
    /// be analytic there.
    pub(in crate::numeric) fn continued(&self, z: &Complex, work: &Arithmetic<'_>) -> Result<Complex> {
        let constant = |span: super::Span| Complex::real(span.to_ball(work.precision));
        match self.run(z.clone(), &Spans::new(*work), constant, |step, _| work.analytic_step(step)) {
            Err(error) if matches!(error.kind(), ErrorKind::Undefined | ErrorKind::Unsupported) => {
                Ok(Complex::INFINITE)
            }
            outcome => outcome,
        }
    }
}

impl Arithmetic<'_> {
    fn analytic_step(&self, step: Step<Complex>) -> Result<Complex> {
        self.spend_products(2)?;
        match step {
            Step::Raise(u, exponent) if !exponent.is_integer() && !u.avoids_cut() => Ok(Complex::INFINITE),
            Step::Call(function, u, v) => self.analytic_call(function, &u, &v),
            step => self.step(step),
        }
    }

    /// A pole makes a ball infinite by itself. A cut or a corner must be ruled out.
    fn analytic_call(&self, function: Func, u: &Complex, v: &Complex) -> Result<Complex> {
        use Func::*;
        let row = function.row();
        let run = |formula| formula::run(formula, [u, v], |step| self.analytic_step(step));
        let side = i64::from(u.re.is_positive()) - i64::from(u.re.is_negative());
        let signed = |value: &Complex| self.mul(value, &Complex::whole(side));
        let is_analytic = match function {
            _ if !u.is_finite() || !v.is_finite() => false,
            Abs if side != 0 => return Ok(signed(u)),
            Sign if side != 0 => return Ok(Complex::whole(side)),
            Cbrt if side != 0 => return Ok(signed(&self.root(&signed(u), &Complex::whole(3))?)),
            Floor => {
                return self
                    .floor(&u.re)
                    .map(|whole| if whole.is_exact() { Complex::real(whole) } else { Complex::INFINITE });
            }
            Max | Min => {
                let gap = self.analytic_call(Abs, &self.sub(u, v), v)?;
                return Ok(self
                    .add(&self.add(u, v), &if function == Max { gap } else { gap.neg() })
                    .map(|part| part.clone().scaled(-1)));
            }
            Exp | Sin | Cos | Tan | Sinh | Cosh | Tanh | Erf | Erfc | Factorial | Digamma => true,
            Atan | Asinh => self.add(&self.mul(u, u), &Complex::ONE).avoids_cut(),
            Log | Asin | Acos | Acosh | Atanh | LogGamma | LambertW => run(row.cut)?.avoids_cut(),
            _ if !row.definition.is_empty() => return run(row.definition),
            _ => false,
        };
        if is_analytic { self.call(function, u, v) } else { Ok(Complex::INFINITE) }
    }
}

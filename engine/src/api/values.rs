//! Exact values, and correctly rounded ones.

use super::Workspace;
use crate::algebra::constant::{constant, exact_value};
use crate::algebra::decide::{self, Decimal, Digits, Double, Rounded, Target};
use crate::caveat::{Warning, WarningKind};
use crate::error::{Error, Reason, Result};
use crate::expr::{Expr, Token};
use crate::model::{Model, Source};
use crate::rewrite::Context;

/// A constant of more tokens than this gets this many steps in balls, and is then evaluated in doubles.
const LONG_CONSTANT: usize = 20_000;
const LONG_EFFORT: u64 = 2_000_000_000;

/// All the `bindings` are put in at once, and of two for one name the last counts. A rounded value is the exact one
/// rounded once, however much cancels on the way. Where that could not be proved there is a [warning](Self::warnings).
impl Workspace {
    /// The exact value. Names that are not bound stay in the result.
    ///
    /// ```
    /// use grasp_engine::{Expr, Workspace};
    ///
    /// let mut workspace = Workspace::new();
    /// let expr = workspace.parse("a*sqrt(x) + 0.1")?;
    /// assert_eq!(workspace.eval(&expr, &[("x", &Expr::from(8))])?.to_string(), "2*sqrt(2)*a + 1/10");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Undefined`](crate::ErrorKind::Undefined) for `1/0`, `log(0)` and their like, and
    /// [`ErrorKind::Invalid`](crate::ErrorKind::Invalid) for a value that contradicts an assumption.
    pub fn eval(&mut self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<Expr> {
        exact_value(self.start(), Source::one(expr), bindings)
    }

    /// The nearest double. A custom function is evaluated in doubles, and so is a constant too long for anything else.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let (ratio, tiny) = (workspace.parse("(1 - cos(x))/x^2")?, workspace.parse("1e-160")?);
    /// assert_eq!(workspace.eval_f64(&ratio, &[("x", &tiny)])?, 0.5);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name has no value, or the value is undefined, not real or too large for a double.
    pub fn eval_f64(&mut self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<f64> {
        self.doubles(Source::one(expr), bindings).and_then(real)
    }

    /// The nearest doubles to the real and to the imaginary part.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("log(-1)")?;
    /// assert_eq!(workspace.eval_complex(&expr, &[])?, (0.0, std::f64::consts::PI));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name has no value, or the value is undefined or too large for doubles.
    pub fn eval_complex(&mut self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<(f64, f64)> {
        self.doubles(Source::one(expr), bindings).and_then(complex)
    }

    /// The value, real or not, to so many significant digits in each part.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("exp(pi*sqrt(163))")?;
    /// assert_eq!(workspace.eval_digits(&expr, &[], 32)?.to_string(), "262537412640768743.99999999999925");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name has no value, the value is undefined, or `digits` is 0.
    pub fn eval_digits(&mut self, expr: &Expr, bindings: &[(&str, &Expr)], digits: usize) -> Result<Decimal> {
        self.digits(Source::one(expr), bindings, digits)
    }

    /// [`eval`](Self::eval) for a model with one result. Each part is evaluated once, here and in the three below.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let model = workspace.parse_model("r = sqrt(x); r + 1/r")?;
    /// let two = [("x", &2.into())];
    /// assert_eq!(workspace.eval_model(&model, &two)?.to_string(), "3*sqrt(2)/2");
    /// assert_eq!(workspace.eval_model_f64(&model, &two)?, 2.1213203435596424);
    /// assert_eq!(workspace.eval_model_complex(&model, &[("x", &(-4).into())])?, (0.0, 1.5));
    /// assert_eq!(workspace.eval_model_digits(&model, &two, 4)?.to_string(), "2.121");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn eval_model(&mut self, model: &Model, bindings: &[(&str, &Expr)]) -> Result<Expr> {
        exact_value(self.start(), model.source(), bindings)
    }

    /// [`eval_f64`](Self::eval_f64) for a model.
    pub fn eval_model_f64(&mut self, model: &Model, bindings: &[(&str, &Expr)]) -> Result<f64> {
        self.doubles(model.source(), bindings).and_then(real)
    }

    /// [`eval_complex`](Self::eval_complex) for a model.
    pub fn eval_model_complex(&mut self, model: &Model, bindings: &[(&str, &Expr)]) -> Result<(f64, f64)> {
        self.doubles(model.source(), bindings).and_then(complex)
    }

    /// [`eval_digits`](Self::eval_digits) for a model.
    pub fn eval_model_digits(&mut self, model: &Model, bindings: &[(&str, &Expr)], digits: usize) -> Result<Decimal> {
        self.digits(model.source(), bindings, digits)
    }

    /// Many constants to so many significant digits, in one operation. The roots of a polynomial are then found once.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let matrix = workspace.parse_matrix("[pi, 1/3]")?;
    /// assert_eq!(workspace.eval_all_digits(matrix.entries(), 3)?[1].to_string(), "0.333");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If one holds a variable or is undefined, or `digits` is 0.
    pub fn eval_all_digits<'a>(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
        digits: usize,
    ) -> Result<Vec<Decimal>> {
        let context = self.start();
        exprs.into_iter().map(|expr| rounded_constant(context, expr, Digits::new(digits)?).map(Decimal::from)).collect()
    }

    /// The same as the doubles nearest to the real and the imaginary parts.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let matrix = workspace.parse_matrix("[1/4, sqrt(-4)]")?;
    /// assert_eq!(workspace.eval_all_complex(matrix.entries())?, [(0.25, 0.0), (0.0, 2.0)]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If one holds a variable, is undefined, or is too large for a double.
    pub fn eval_all_complex<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Result<Vec<(f64, f64)>> {
        let context = self.start();
        exprs.into_iter().map(|expr| complex(rounded_constant(context, expr, Double)?)).collect()
    }

    fn digits(&mut self, source: Source<'_>, bindings: &[(&str, &Expr)], digits: usize) -> Result<Decimal> {
        let context = self.start();
        rounded(context, constant(context, source, bindings)?.source(), Digits::new(digits)?).map(Decimal::from)
    }

    fn doubles(&mut self, source: Source<'_>, bindings: &[(&str, &Expr)]) -> Result<Rounded<f64>> {
        let context = self.start();
        let model = constant(context, source, bindings)?;
        let constant = model.source();
        let in_balls = match constant.len() {
            _ if constant.exprs().any(|expr| expr.has(|token| matches!(token, Token::Apply(..)))) => None,
            ..=LONG_CONSTANT => Some(rounded(context, constant, Double)?),
            _ => context.attempt(LONG_EFFORT, |context| rounded(context, constant, Double))?,
        };
        if let Some(value) = in_balls {
            return Ok(value);
        }
        let re = self.compile_model_strict(&model, &[])?.eval(&[])?;
        self.context.warn(Warning::new(WarningKind::InDoubles, constant.only_result()?));
        Ok(Rounded { re, im: 0.0, is_real: true, warnings: Vec::new() })
    }
}

fn real(Rounded { re, im, is_real, .. }: Rounded<f64>) -> Result<f64> {
    if !is_real {
        let sign = if im < 0.0 { '-' } else { '+' };
        let message = format!("the value is not real: it is about {re:?} {sign} {:?}*I", im.abs());
        return Err(Error::undefined(message).because(Reason::NotReal));
    }
    finite(re)
}

fn complex(value: Rounded<f64>) -> Result<(f64, f64)> {
    Ok((finite(value.re)?, finite(value.im)?))
}

fn rounded<T: Target>(context: &Context, constant: Source<'_>, target: T) -> Result<Rounded<T::Value>> {
    let mut value = decide::round(context, constant, target)?;
    value.warnings.drain(..).for_each(|warning| context.warn(warning));
    Ok(value)
}

/// A constant goes to the balls as it is. Anything else may still collect to one.
pub(super) fn rounded_constant<T: Target>(context: &Context, expr: &Expr, target: T) -> Result<Rounded<T::Value>> {
    if expr.view().is_constant() {
        return rounded(context, Source::one(expr), target);
    }
    rounded(context, constant(context, Source::one(expr), &[])?.source(), target)
}

fn finite(value: f64) -> Result<f64> {
    match value {
        _ if value.is_nan() => Err(Error::undefined("the value is undefined, not real, or too large for a double")),
        _ if value.is_infinite() => Err(Error::undefined("the value is too large for a double")),
        _ => Ok(value),
    }
}

//! Derivatives and values.

use super::{Workspace, check_distinct};
use crate::algebra::simplify::evaluate;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::matrix::Matrix;
use crate::numeric::approximate;
use crate::parse::check_name;
use crate::rewrite::claim;

/// The steps spent on an exact value before its double is approximated without it.
const EXACT_EFFORT: u64 = 100_000_000;

/// A longer constant is evaluated in doubles.
const PRECISE_TOKENS: usize = 20_000;

impl Workspace {
    /// The derivative by `variable`, with like terms and powers collected.
    ///
    /// # Errors
    ///
    /// If the expression is undefined, or needs a derivative that is not elementary, as `x!` does.
    pub fn diff(&mut self, expr: &Expr, variable: &str) -> Result<Expr> {
        let mut derivative = Expr::default();
        self.diff_into(expr, &[variable], 1, &mut derivative).map(|()| derivative)
    }

    /// Differentiates `order` times by each of `variables` in turn, into the buffers of `target`.
    pub fn diff_into(&mut self, expr: &Expr, variables: &[&str], order: u64, target: &mut Expr) -> Result<()> {
        variables.iter().try_for_each(|name| check_name(name))?;
        self.start().diff_into(expr, variables, order, target)
    }

    /// The exact value, with all the `bindings` put in at once. Names that are not bound stay in the result.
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
    /// [`ErrorKind::Undefined`](crate::ErrorKind::Undefined) for `1/0`, `log(0)` and their like.
    pub fn eval(&mut self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<Expr> {
        evaluate(self.start(), expr, bindings)
    }

    /// The value as a double. The work is exact or in high precision, so cancellation costs no digits. Only a custom
    /// function, or an expression of many thousand calls, is evaluated in doubles throughout.
    ///
    /// # Errors
    ///
    /// If a name has no value, or the value is undefined, not real or too large for a double.
    pub fn eval_f64(&mut self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<f64> {
        let context = self.start();
        // An exact value may be far too long where a double is not, as that of `1.0000001^10^9` is.
        let exact =
            context.attempt(EXACT_EFFORT + 500 * expr.len() as u64, |context| context.substitute(expr, bindings))?;
        let constant = exact.unwrap_or_else(|| expr.with_values(bindings));
        if let Some(name) = constant.variables().first() {
            return Err(Error::invalid(format!("`{name}` has no value")));
        }
        let value = if let Some(number) = constant.view().number() {
            number.to_f64()
        } else if constant.view().is_constant() && constant.len() <= PRECISE_TOKENS {
            let settled = context.attempt(EXACT_EFFORT, |context| evaluate(context, expr, bindings))?;
            let estimate = approximate(settled.unwrap_or(constant).view(), &context.budget)?;
            if !estimate.is_real {
                return Err(Error::undefined(format!("the value is not real: it is about {estimate}")));
            }
            estimate.re
        } else {
            self.compile_strict(&[constant], &[])?.eval(&[])?
        };
        match value {
            _ if value.is_nan() => Err(Error::undefined("the value is undefined, not real, or too large for a double")),
            _ if value.is_infinite() => Err(Error::undefined("the value is too large for a double")),
            _ => Ok(value),
        }
    }

    /// The derivative by each variable.
    pub fn gradient(&mut self, expr: &Expr, variables: &[&str]) -> Result<Vec<Expr>> {
        self.jacobian(std::slice::from_ref(expr), variables).map(Matrix::into_entries)
    }

    /// A row for each expression, with its derivative by each variable.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let map = workspace.parse_list("[r*cos(t), r*sin(t)]")?;
    /// assert_eq!(workspace.jacobian(&map, &["r", "t"])?.to_string(), "[[cos(t), -r*sin(t)], [sin(t), r*cos(t)]]");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn jacobian(&mut self, exprs: &[Expr], variables: &[&str]) -> Result<Matrix> {
        check_distinct(variables)?;
        let (context, mut size) = (self.start(), 0);
        context.budget.tokens(exprs.len().saturating_mul(20 * variables.len()))?;
        let mut derivative = |expr: &Expr, variable: &str| {
            let derivative = context.diff(expr, variable)?;
            size += derivative.len();
            context.budget.tokens(size).map(|()| derivative)
        };
        let row = |expr| {
            let expr = claim(expr, variables);
            variables.iter().map(|variable| derivative(&expr, variable)).collect()
        };
        Matrix::new(exprs.iter().map(row).collect::<Result<_>>()?)
    }

    /// The second derivatives.
    pub fn hessian(&mut self, expr: &Expr, variables: &[&str]) -> Result<Matrix> {
        let gradient = self.gradient(expr, variables)?;
        self.jacobian(&gradient, variables)
    }
}

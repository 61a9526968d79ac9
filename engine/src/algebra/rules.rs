//! The caller's own rewrite rules.

use std::fmt;
use std::sync::Arc;

use super::decide;
use crate::caveat::Condition;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::rewrite::{Context, Passes, Pattern};

type Test = Arc<dyn Fn(&Match<'_>) -> bool + Send + Sync>;

/// A pattern with wildcards, and what takes its place, for [`Workspace::rewrite`](crate::Workspace::rewrite).
///
/// The pattern and the expression are both collected first, and terms and factors match in any order. A wildcard
/// stands for any one value, real or not, and for the same one wherever it is repeated. In a sum or a product it takes at
/// least one operand. The outermost sum or product may match some of the operands of a longer one.
///
/// ```
/// use grasp_engine::{RewriteRule, Workspace};
///
/// let mut workspace = Workspace::new();
/// let double_angle = RewriteRule::new("2*sin(a)*cos(a)".parse()?, "sin(2*a)".parse()?, &["a"])?;
/// let expr = workspace.parse("1 + 6*cos(x^2)*y*sin(x^2)")?;
/// assert_eq!(workspace.rewrite(&expr, &[double_angle])?.to_string(), "3*y*sin(2*x^2) + 1");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone)]
pub struct RewriteRule {
    pattern: Expr,
    replacement: Expr,
    wildcards: Vec<String>,
    conditions: Vec<Condition>,
    tests: Vec<Test>,
}

/// The values of a rule's wildcards at one place; see [`RewriteRule::when`].
#[derive(Debug)]
pub struct Match<'a> {
    bindings: Vec<(&'a str, &'a Expr)>,
}

impl Match<'_> {
    /// The value of a wildcard.
    ///
    /// ```
    /// # use grasp_engine::RewriteRule;
    /// let rule = RewriteRule::new("exp(a)".parse()?, "1 + a".parse()?, &["a"])?;
    /// let rule = rule.when(|found| found.get("a").is_some_and(|a| a.variables() == ["h"]));
    /// let mut workspace = grasp_engine::Workspace::new();
    /// assert_eq!(workspace.rewrite(&"exp(h) + exp(x)".parse()?, &[rule])?.to_string(), "h + exp(x) + 1");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn get(&self, wildcard: &str) -> Option<&Expr> {
        self.bindings.iter().find(|binding| binding.0 == wildcard).map(|binding| binding.1)
    }
}

impl RewriteRule {
    /// A rule in which the variables of these names are wildcards. Any other variable matches only itself.
    ///
    /// ```
    /// assert!(grasp_engine::RewriteRule::new("abs(a)^2".parse()?, "a*conj(a)".parse()?, &["a"]).is_ok());
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a wildcard is not a variable of the pattern, or is named twice.
    pub fn new(pattern: Expr, replacement: Expr, wildcards: &[&str]) -> Result<Self> {
        for (at, name) in wildcards.iter().enumerate() {
            if !pattern.holds(name) || wildcards[..at].contains(name) {
                return Err(Error::invalid(format!("the wildcard `{name}` must be named once, and be in the pattern")));
            }
        }
        let wildcards = wildcards.iter().map(|&name| name.to_owned()).collect();
        Ok(Self { pattern, replacement, wildcards, conditions: Vec::new(), tests: Vec::new() })
    }

    /// Applies the rule only where these conditions on its wildcards are proved, under the workspace's assumptions.
    ///
    /// ```
    /// # use grasp_engine::RewriteRule;
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let split = RewriteRule::new("log(a*b)".parse()?, "log(a) + log(b)".parse()?, &["a", "b"])?;
    /// let split = split.provided(workspace.parse_conditions("a > 0")?);
    /// let expr = workspace.parse("log(x*y*pi)")?;
    /// assert_eq!(workspace.rewrite(&expr, &[split])?.to_string(), "log(pi) + log(x*y)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    #[must_use]
    pub fn provided(mut self, conditions: impl IntoIterator<Item = Condition>) -> Self {
        self.conditions.extend(conditions);
        self
    }

    /// Applies the rule only where `test` accepts the values of the wildcards.
    ///
    /// ```
    /// # use grasp_engine::RewriteRule;
    /// let drop = RewriteRule::new("x^n".parse()?, 0.into(), &["n"])?;
    /// let drop = drop.when(|found| found.get("n").and_then(|n| n.to_rational()?.to_integer()) > Some(2));
    /// let series = "1 + x^2 + x^3 + x^n".parse()?;
    /// assert_eq!(grasp_engine::Workspace::new().rewrite(&series, &[drop])?.to_string(), "x^2 + x^n + 1");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    #[must_use]
    pub fn when(mut self, test: impl Fn(&Match<'_>) -> bool + Send + Sync + 'static) -> Self {
        self.tests.push(Arc::new(test));
        self
    }

    fn accepts(&self, context: &Context, values: &[Expr]) -> Result<bool> {
        let found = Match { bindings: self.wildcards.iter().map(String::as_str).zip(values).collect() };
        if !self.tests.iter().all(|test| test(&found)) {
            return Ok(false);
        }
        for condition in &self.conditions {
            // Nothing is proved about the variable of a binder outside.
            let value = condition.expr().with_values(&found.bindings);
            if value.view().is_loose() {
                return Ok(false);
            }
            match decide::holds(context, &Condition::new(value, condition.relation())) {
                Ok(Some(true)) => {}
                Err(error) if error.kind() != ErrorKind::Undefined => return Err(error),
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}

impl fmt::Debug for RewriteRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} -> {} for any {}", self.pattern, self.replacement, self.wildcards.join(", "))
    }
}

pub(crate) fn rewrite(context: &Context, expr: &Expr, rules: &[RewriteRule]) -> Result<Expr> {
    let mut patterns = Vec::with_capacity(rules.len());
    for rule in rules {
        let mut pattern =
            Pattern { from: &rule.pattern, to: &rule.replacement, wildcards: &rule.wildcards, guard: None };
        if !rule.conditions.is_empty() || !rule.tests.is_empty() {
            pattern.guard = Some(Box::new(|values| rule.accepts(context, &values)));
        }
        patterns.push(pattern);
    }
    context.rewrite(expr, &patterns, Passes::UntilStable)
}

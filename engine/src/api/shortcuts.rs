//! The commonest operations as methods of an expression, each in a new workspace with the default limits.

use std::str::FromStr;

use super::Workspace;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::parse::check_name;

impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Workspace::new().parse(text)
    }
}

impl Expr {
    /// A lone variable.
    ///
    /// # Errors
    ///
    /// If `name` would not read back as that variable, as `2x`, `sin` and `pi` would not.
    pub fn variable(name: &str) -> Result<Self> {
        check_name(name)?;
        let read = name.parse().ok().filter(|expr: &Self| expr.view().symbol().is_some());
        read.ok_or_else(|| Error::invalid(format!("`{name}` is the name of a constant or a function")))
    }

    /// The derivative; see [`Workspace::diff`].
    pub fn diff(&self, variable: &str) -> Result<Self> {
        Workspace::new().diff(self, variable)
    }

    /// The exact value with `value` in the place of `name`; see [`Workspace::eval`].
    pub fn substitute(&self, name: &str, value: impl Into<Self>) -> Result<Self> {
        Workspace::new().eval(self, &[(name, &value.into())])
    }

    /// The value of an expression without variables, as a double; see [`Workspace::eval_f64`].
    pub fn to_f64(&self) -> Result<f64> {
        Workspace::new().eval_f64(self, &[])
    }
}

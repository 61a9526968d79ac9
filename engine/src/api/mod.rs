//! The public face of the engine: a workspace, with the methods of each subject in a file of their own.

mod algebra;
mod calculus;
mod conditions;
mod equations;
mod integrals;
mod lattice;
mod limits;
mod matrices;
mod models;
mod numeric;
mod pairs;
mod reading;
mod rules;
mod sequences;
mod shortcuts;
#[cfg(feature = "serde")]
mod stored;
mod triangulations;
mod values;

use std::num::NonZeroUsize;

use crate::budget::{Budget, Interrupt, Limits};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func};
use crate::parse::{Parser, Scope, check_name, is_reserved, undecorated};
use crate::print::{Format, Printer};
use crate::rewrite::Context;
use crate::tape::Functions;

/// Limits, declared names and reusable buffers. Every operation of the engine is a method of it.
///
/// The methods of [`Expr`] make a new workspace each time. Keep one to set limits, to declare names, or to save
/// allocations: once warm, [`parse_into`](Self::parse_into), [`diff_into`](Self::diff_into) and
/// [`write`](Self::write) allocate nothing for formulas whose numbers fit a word.
///
/// ```
/// use grasp_engine::{Expr, Format, Workspace};
///
/// let mut workspace = Workspace::new();
/// let (mut formula, mut slope, mut text) = (Expr::default(), Expr::default(), String::new());
/// for line in ["x^3", "x*sin(x)"] {
///     workspace.parse_into(line, &mut formula)?;
///     workspace.diff_into(&formula, &["x"], 1, &mut slope)?;
///     workspace.write(&slope, Format::Text, &mut text);
///     text.push('\n');
/// }
/// assert_eq!(text, "3*x^2\nx*cos(x) + sin(x)\n");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
///
/// # Errors
///
/// Any method that returns a `Result` fails with [`ErrorKind::Limit`](crate::ErrorKind::Limit) when it would pass
/// the [`Limits`], and with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted) once the [`Interrupt`] is
/// raised. The workspace stays usable after any error.
#[derive(Debug)]
pub struct Workspace {
    context: Context,
    parser: Parser,
    printer: Printer,
    scope: Scope,
    functions: Functions,
    threads: Option<NonZeroUsize>,
    /// Made when the first pair function needs it.
    pairs: Option<Box<pairs::Pairs>>,
}

impl Default for Workspace {
    fn default() -> Self {
        Self::new()
    }
}

impl Workspace {
    /// A workspace with the default limits.
    pub fn new() -> Self {
        Self::with_limits(Limits::default())
    }

    /// A workspace in which each operation obeys `limits`.
    pub fn with_limits(limits: Limits) -> Self {
        let context = Context::new(Budget::new(limits));
        Self {
            context,
            parser: Parser::default(),
            printer: Printer::default(),
            scope: Scope::default(),
            functions: Functions::default(),
            threads: None,
            pairs: None,
        }
    }

    /// The handle with which another thread stops this workspace.
    pub fn interrupt(&self) -> Interrupt {
        self.context.budget.interrupt()
    }

    /// Makes `name` a variable in all later parses, even if it is `pi`, `e` or `I`, and even before a bracket.
    ///
    /// # Errors
    ///
    /// If `name` would not read as one name.
    pub fn declare_variable(&mut self, name: &str) -> Result<()> {
        check_name(name)?;
        self.scope.variables.insert(name.to_owned());
        Ok(())
    }

    /// Makes `name` a function of any number of arguments. It obeys the chain rule, with derivatives written `f'(x)`,
    /// or `f'2(x, y)` for the one by the second argument.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// workspace.declare_function("f")?;
    /// let expr = workspace.parse("f(x^2)")?;
    /// assert_eq!(workspace.diff(&expr, "x")?.to_string(), "2*x*f'(x^2)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `name` would not read as one name, or is that of a built-in function.
    pub fn declare_function(&mut self, name: &str) -> Result<()> {
        check_name(name)?;
        if is_reserved(name) {
            return Err(Error::invalid(format!("`{name}` is a built-in function")));
        }
        self.scope.functions.insert(name.to_owned());
        Ok(())
    }

    /// A call of the function that `name` stands for here, declared or built in; see also [`Builtin`](crate::Builtin).
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// workspace.declare_function("f")?;
    /// let inner = workspace.call("arctan", [1])?;
    /// assert_eq!(workspace.call("f", [inner, 2.into()])?.to_string(), "f(atan(1), 2)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such function, or it takes other arguments.
    pub fn call(&self, name: &str, arguments: impl IntoIterator<Item = impl Into<Expr>>) -> Result<Expr> {
        let is_declared = self.scope.functions.contains(undecorated(name));
        if let Some(function) = Func::of_name(name).filter(|_| !is_declared) {
            return function.call(arguments);
        }
        check_name(name)?;
        let arguments: Vec<Expr> = arguments.into_iter().map(Into::into).collect();
        match u16::try_from(arguments.len()) {
            _ if is_reserved(name) || !(is_declared || self.scope.any_function) => {
                Err(Error::invalid(format!("unknown function `{name}`")))
            }
            Ok(1..) => Ok(Expr::apply(name, &Vec::from_iter(&arguments))),
            _ => Err(Error::invalid(format!("`{name}` takes 1 to {} arguments", u16::MAX))),
        }
    }

    /// Sets whether a function may be used with no declaration. It may not at first, so that typos are caught.
    pub fn allow_any_function(&mut self, allow: bool) {
        self.scope.any_function = allow;
    }

    /// Appends an expression to `out`.
    pub fn write(&mut self, expr: &Expr, format: Format, out: &mut String) {
        self.printer.write(expr.view(), format, out);
    }

    /// Begins an operation, with the whole budget.
    fn start(&mut self) -> &Context {
        self.context.restart();
        &self.context
    }
}

/// Refuses a list in which one is no name, or a name stands twice.
fn check_distinct(names: &[&str]) -> Result<()> {
    let mut seen = crate::hash::HashSet::default();
    names.iter().try_for_each(|&name| match seen.insert(name) {
        true => check_name(name),
        false => Err(Error::invalid(format!("the variable `{name}` is named twice"))),
    })
}

//! Equations, inequalities and systems.

use super::Workspace;
use crate::algebra::decide::{Decimal, Digits};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::parse::{Dialect, Part, check_name, without_comments};
use crate::rewrite::{claim, claim_all};
use crate::solve::{self, Domain, PlainSystem, Root, Solution, SolveOptions};

impl Workspace {
    /// Reads equations with `;` or a line end between them, each as its left side less its right. A missing right side
    /// is zero, and `#` starts a comment. An inequality is read as the comparison that it is.
    pub fn parse_equations(&mut self, text: &str) -> Result<Vec<Expr>> {
        self.reading(&without_comments(text), |workspace, text| {
            let parts = workspace.parser.equations(Part::new(text));
            let read = |part: Part<'_>| {
                if part.is_inequality() {
                    return workspace.read(part, Dialect::Formula);
                }
                let (left, right) = part.sides()?;
                let left = workspace.read(left, Dialect::Formula)?;
                Ok(match right {
                    Some(right) => left - workspace.read(right, Dialect::Formula)?,
                    None => left,
                })
            };
            parts.into_iter().map(read).collect()
        })
    }

    /// All values of `variable` at which `expr` is zero.
    ///
    /// ```
    /// use grasp_engine::{Domain, Workspace};
    ///
    /// let mut workspace = Workspace::new();
    /// let expr = workspace.parse("x^3 - 2*x")?;
    /// let solution = workspace.solve(&expr, "x", Domain::Real)?;
    /// let roots: Vec<_> = solution.roots().iter().map(|root| root.value().to_string()).collect();
    /// assert_eq!(roots, ["-sqrt(2)", "0", "sqrt(2)"]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) unless all the roots can be found and listed.
    pub fn solve(&mut self, expr: &Expr, variable: &str, domain: Domain) -> Result<Solution> {
        check_name(variable)?;
        let options = SolveOptions::default().within(domain).with_steps();
        let solution = solve::solve(self.start(), &claim(expr, &[variable]), variable, &options)?;
        match solution.intervals() {
            [] => Ok(solution),
            _ => Err(Error::unsupported("the equation holds on whole intervals, which `solve_with` gives")),
        }
    }

    /// All that solves some equations and inequalities together.
    ///
    /// Each of `parts` is an expression that is to be zero, or else a comparison, `and`, `or` or `not` that is to hold. With
    /// several unknowns they must be polynomial or rational equations.
    ///
    /// ```
    /// use grasp_engine::{Domain, SolveOptions, Workspace};
    ///
    /// let mut workspace = Workspace::new();
    /// let loan = workspace.parse_equations("200000*r/(1 - (1 + r)^-360) = 1200")?;
    /// let rates = workspace.solve_with(&loan, &["r"], &SolveOptions::default().within(Domain::Real).approximately())?;
    /// assert_eq!(rates.roots()[1].approximation(), Some((0.005005825006762408, 0.0)));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) unless all of it can be found. The
    /// [reason](Error::reason) says if other options would help.
    pub fn solve_with(&mut self, parts: &[Expr], unknowns: &[&str], options: &SolveOptions) -> Result<Solution> {
        super::check_distinct(unknowns)?;
        solve::solve_all(self.start(), &claim_all(parts, unknowns), unknowns, options)
    }

    /// The values of `unknowns` at which all of `exprs` are zero.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) unless all are linear in the unknowns.
    pub fn solve_linear(&mut self, exprs: &[Expr], unknowns: &[&str]) -> Result<Solution> {
        super::check_distinct(unknowns)?;
        solve::solve_linear(self.start(), &claim_all(exprs, unknowns), unknowns, &SolveOptions::default().with_steps())
    }

    /// Solves a system in which each term is a number or a number times an unknown, straight from its text. For a large one
    /// that is much faster than [`parse_equations`](Self::parse_equations) and [`solve_with`](Self::solve_with), which take
    /// any other text: it gives `None` for those, faulty ones included, and for one equation or one unknown.
    ///
    /// With no `unknowns`, they are all the variables, sorted. It records no steps.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let solution = workspace.solve_linear_text("2x + y = 1; x - y = 0.5", &[])?.unwrap();
    /// assert_eq!(solution.roots()[0].value().to_string(), "1/2");
    /// assert!(workspace.solve_linear_text("x*y = 1; x - y = 0", &[])?.is_none());
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn solve_linear_text(&mut self, text: &str, unknowns: &[&str]) -> Result<Option<Solution>> {
        super::check_distinct(unknowns)?;
        let budget = self.context.budget.clone();
        let mut system = PlainSystem::new(&budget);
        let count = self.reading(&without_comments(text), |Self { parser, scope, .. }, text| {
            system.read(parser, Part::new(text), scope)
        });
        let variables = system.variables();
        let all = Vec::from_iter(variables.iter().map(String::as_str));
        let names = if unknowns.is_empty() { &all } else { unknowns };
        if count.unwrap_or(0) < 2 || names.len() < 2 {
            return Ok(None);
        }
        Ok(self.context.tentatively(|| solve::solve_plain(&self.context, system, names))?.ok())
    }

    /// Roots to so many significant digits, whether or not they are exact.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let quintic = workspace.parse("x^5 - x - 1")?;
    /// let solution = workspace.solve(&quintic, "x", grasp_engine::Domain::Real)?;
    /// assert_eq!(workspace.root_digits(solution.roots(), 25)?[0].to_string(), "1.167303978261418684256046");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a root holds a parameter or a counter, or `digits` is 0.
    pub fn root_digits<'a>(
        &mut self,
        roots: impl IntoIterator<Item = &'a Root>,
        digits: usize,
    ) -> Result<Vec<Decimal>> {
        let context = self.start();
        let of_value = |root: &Root| {
            super::values::rounded_constant(context, root.value(), Digits::new(digits)?).map(Decimal::from)
        };
        roots
            .into_iter()
            .map(|root| root.isolated_digits(context, Digits::new(digits)?)?.map_or_else(|| of_value(root), Ok))
            .collect()
    }
}

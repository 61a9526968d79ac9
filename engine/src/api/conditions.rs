//! Assumptions going in, and conditions and warnings coming out.

use super::Workspace;
use crate::algebra::decide;
use crate::caveat::{Condition, Relation, Warning};
use crate::error::Result;
use crate::expr::Expr;
use crate::parse::{Dialect, Part, Slip};
use crate::rewrite::Assumptions;
use crate::solve::Domain;

impl Workspace {
    /// The conditions under which the result of the last operation holds, beyond the assumptions and the domain of its
    /// input. Every operation starts a new list, a parse too.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("x/(a*x + x^2)")?;
    /// workspace.series(&expr, "x", 2)?;
    /// assert_eq!(workspace.conditions()[0].to_string(), "a != 0");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn conditions(&self) -> Vec<Condition> {
        self.context.conditions()
    }

    /// What the last operation could not prove of its result.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("(1/3)!*(2/3)! - 4*pi/(9*sqrt(3))")?;
    /// assert_eq!(workspace.eval_f64(&expr, &[])?, 0.0);
    /// assert_eq!(workspace.warnings()[0].kind(), grasp_engine::WarningKind::UnprovedZero);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        self.context.warnings()
    }

    /// Reads comparisons such as `x > 0`, `a != b` and `0 <= t < pi`, with `,` or `;` between them.
    ///
    /// ```
    /// let conditions = grasp_engine::Workspace::new().parse_conditions("0 < x <= 1")?;
    /// assert_eq!(Vec::from_iter(conditions.iter().map(|c| c.to_string())), ["x > 0", "x - 1 <= 0"]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn parse_conditions(&mut self, text: &str) -> Result<Vec<Condition>> {
        self.reading(text, |workspace, text| workspace.read_conditions(text))
    }

    fn read_conditions(&mut self, text: &str) -> Result<Vec<Condition>> {
        let mut conditions = Vec::new();
        for chain in Part::new(text).split(b",;") {
            if let Some(subject) = chain.text.strip_suffix(" is real") {
                conditions
                    .push(Condition::new(self.read(chain.slice(0..subject.len()), Dialect::Formula)?, Relation::Real));
                continue;
            }
            let (sides, symbols) = chain.comparisons();
            if symbols.is_empty() {
                let slip =
                    text[..chain.offset].strip_suffix(',').and_then(|before| Slip::decimal_comma(text, before.len()));
                return Err(
                    chain.error(slip.map_or("expected a comparison such as `x > 0`".into(), |slip| slip.to_string()))
                );
            }
            let sides = sides.into_iter().map(|side| self.read(side, Dialect::Formula)).collect::<Result<Vec<_>>>()?;
            let compare = |(pair, symbol): (&[Expr], _)| Condition::comparing(&pair[0], symbol, &pair[1]);
            conditions.extend(sides.windows(2).zip(symbols).filter_map(compare));
        }
        Ok(conditions)
    }

    /// Makes all later operations work under a condition. Their results then hold wherever it does.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// for condition in workspace.parse_conditions("x > 1")? {
    ///     workspace.assume(&condition)?;
    /// }
    /// let expr = workspace.parse("sqrt((1 - x)^2)")?;
    /// assert_eq!(workspace.simplify(&expr)?.to_string(), "x - 1");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Invalid`](crate::ErrorKind::Invalid) if it is shown to be false under the earlier assumptions, or
    /// if it is an equation or makes one with them. [`eval`](Self::eval) puts a value in the place of a name.
    pub fn assume(&mut self, condition: &Condition) -> Result<()> {
        self.context = decide::with_assumption(self.start(), condition)?;
        Ok(())
    }

    /// Drops all the assumptions.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let positive = workspace.parse_conditions("x > 0")?.remove(0);
    /// workspace.assume(&positive)?;
    /// workspace.clear_assumptions();
    /// assert_eq!(workspace.decide(&positive)?, None);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn clear_assumptions(&mut self) {
        self.context = self.context.with_assumptions(Assumptions::default());
    }

    /// Whether a condition holds for all real values of its variables that the assumptions allow and at which it is
    /// defined, or for none. Both answers are proved. It is `None` if that depends on the values, or is not known.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let conditions = workspace.parse_conditions("exp(pi) > pi^e, cosh(x) < 1, x > 0")?;
    /// let answers: Result<Vec<_>, _> = conditions.iter().map(|condition| workspace.decide(condition)).collect();
    /// assert_eq!(answers?, [Some(true), Some(false), None]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn decide(&mut self, condition: &Condition) -> Result<Option<bool>> {
        let context = self.start();
        decide::check_defined(context, condition.expr(), &[], false)?;
        decide::holds(context, condition)
    }

    /// The conditions under which an expression is defined. With [`Domain::Real`], also those under which no part of it
    /// leaves the real line.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("sqrt(x)/(x^2 - 4)")?;
    /// let domain = workspace.domain(&expr, grasp_engine::Domain::Real)?;
    /// assert_eq!(Vec::from_iter(domain.iter().map(|c| c.to_string())), ["x >= 0", "x - 2 != 0"]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Undefined`](crate::ErrorKind::Undefined) if they are shown never to hold together.
    pub fn domain(&mut self, expr: &Expr, domain: Domain) -> Result<Vec<Condition>> {
        decide::domain(self.start(), expr, domain == Domain::Real)
    }
}

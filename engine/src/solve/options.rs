//! What is asked of a solver.

use crate::error::{Error, Result};
use crate::expr::{Expr, Func};
use crate::series::Extended;

/// Where roots are looked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// All roots of an algebraic equation. Under `exp`, `log` and their like the unknown is real, as variables are.
    #[default]
    Complex,
    /// The real roots.
    Real,
}

/// How [`Workspace::solve_with`](crate::Workspace::solve_with) goes about it. The default is exact, in [`Domain::Complex`].
///
/// ```
/// let options = grasp_engine::SolveOptions::default().between(0.into(), "2*pi".parse()?).approximately();
/// let solution = grasp_engine::Workspace::new().solve_with(&["cos(x) - x".parse()?], &["x"], &options)?;
/// assert_eq!(solution.roots()[0].approximation(), Some((0.7390851332151607, 0.0)));
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SolveOptions {
    pub(super) domain: Domain,
    pub(super) is_approximate: bool,
    pub(super) has_steps: bool,
    pub(super) between: Option<[Expr; 2]>,
    /// How the unknown compares with the one finite end of an interval.
    pub(super) half_line: Option<(Func, Expr)>,
    /// The steps for formulas, where a search can take their place.
    pub(super) patience: Option<u64>,
}

impl SolveOptions {
    /// Within this domain. An inequality is always solved in real numbers.
    #[must_use]
    pub fn within(self, domain: Domain) -> Self {
        Self { domain, ..self }
    }

    /// Only the real values from `low` to `high`, both included. A root there need not be [exact](crate::Root::is_exact).
    #[must_use]
    pub fn between(self, low: Expr, high: Expr) -> Self {
        Self { domain: Domain::Real, between: Some([low, high]), half_line: None, ..self }
    }

    /// The same, where an end may be infinite. Such an interval is an inequality beside the equations.
    ///
    /// ```
    /// use grasp_engine::{Extended, SolveOptions, Workspace};
    ///
    /// let options = SolveOptions::default().between_points(Extended::Finite(0.into()), Extended::Infinity)?;
    /// let solution = Workspace::new().solve_with(&["x^2 - 4".parse()?], &["x"], &options)?;
    /// assert_eq!(solution.roots()[0].value().to_string(), "2");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `low` is `inf`, or `high` is `-inf`.
    pub fn between_points(self, low: Extended, high: Extended) -> Result<Self> {
        let half_line = match (low, high) {
            (Extended::Finite(low), Extended::Finite(high)) => return Ok(self.between(low, high)),
            (Extended::Finite(low), Extended::Infinity) => Some((Func::GreaterEq, low)),
            (Extended::NegativeInfinity, Extended::Finite(high)) => Some((Func::LessEq, high)),
            (Extended::NegativeInfinity, Extended::Infinity) => None,
            _ => return Err(Error::invalid("the first end of the interval must be below the second")),
        };
        Ok(Self { domain: Domain::Real, between: None, half_line, ..self })
    }

    /// With the worked solution as its [explanation](crate::Solution::explanation), which is otherwise empty.
    ///
    /// ```
    /// let options = grasp_engine::SolveOptions::default().with_steps();
    /// let solution = grasp_engine::Workspace::new().solve_with(&["x^2 - x - 1".parse()?], &["x"], &options)?;
    /// assert!(solution.explanation().to_string().contains("discriminant"));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    #[must_use]
    pub fn with_steps(self) -> Self {
        Self { has_steps: true, ..self }
    }

    /// For a caller who wants only [doubles](crate::Root::approximation) or [digits](crate::Workspace::root_digits). A
    /// root then need not be [exact](crate::Root::is_exact), and no time goes into its simplest form.
    #[must_use]
    pub fn approximately(self) -> Self {
        Self { is_approximate: true, ..self }
    }
}

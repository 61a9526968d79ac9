//! Limits, series and sums.

use super::Workspace;
use crate::error::Result;
use crate::expr::Expr;
use crate::parse::{Dialect, Part, check_name};
use crate::rewrite::claim;
use crate::series::{self, Expansion, Extended, Side};
use crate::summation;

impl Workspace {
    /// Reads values with commas between them. Infinity is `inf`, `oo`, `∞` or `\infty`, with any sign.
    ///
    /// ```
    /// use grasp_engine::{Extended, Workspace};
    ///
    /// assert_eq!(Workspace::new().parse_points("-inf, 2")?, [Extended::NegativeInfinity, 2.into()]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If infinity stands within a formula.
    pub fn parse_points(&mut self, text: &str) -> Result<Vec<Extended>> {
        let point = |item: Part<'_>| match Extended::of_word(item.text) {
            Some(infinity) => Ok(infinity),
            None => {
                let read = self.reading(item.text, |workspace, text| workspace.read(Part::new(text), Dialect::Formula));
                let value = read.map_err(|error| error.shifted(item.offset))?;
                match value.variables().into_iter().any(|name| Extended::of_word(name).is_some()) {
                    true => Err(item.error("infinity must stand alone, with a sign at the most")),
                    false => Ok(value.into()),
                }
            }
        };
        Part::new(text).list().into_iter().map(point).collect()
    }

    /// The first Taylor coefficients at zero. A removable singularity is removed.
    ///
    /// ```
    /// let coefficients = grasp_engine::Workspace::new().series(&"1/(1 - 2*x)".parse()?, "x", 3)?;
    /// assert_eq!(coefficients, [1.into(), 2.into(), 4.into()]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) at a pole, a branch point or a corner.
    pub fn series(&mut self, expr: &Expr, variable: &str, count: usize) -> Result<Vec<Expr>> {
        check_name(variable)?;
        series::coefficients(self.start(), &claim(expr, &[variable]), variable, count)
    }

    /// The terms below an order at any point, with poles, fractional powers and logarithms. Without a side, the two must
    /// agree, unless the function is real on only one of them.
    ///
    /// ```
    /// use grasp_engine::{Extended, Workspace};
    ///
    /// let expansion = Workspace::new().expansion(&"sqrt(x^2 + x)".parse()?, "x", &Extended::Infinity, 1, None)?;
    /// assert_eq!(expansion.to_string(), "x + 1/2 + O(1/x)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) if the function has no such series there, or the sides
    /// differ.
    pub fn expansion(
        &mut self,
        expr: &Expr,
        variable: &str,
        point: &Extended,
        order: i64,
        side: Option<Side>,
    ) -> Result<Expansion> {
        check_name(variable)?;
        series::expansion(self.start(), &claim(expr, &[variable]), variable, (point, side), order)
    }

    /// The limit at a point. Without a side, the two must agree, unless the function is real on only one of them.
    ///
    /// ```
    /// use grasp_engine::{Extended, Workspace};
    ///
    /// let limit = Workspace::new().limit(&"(1 + a/n)^n".parse()?, "n", &Extended::Infinity, None)?;
    /// assert_eq!(limit.to_string(), "exp(a)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Undefined`](crate::ErrorKind::Undefined) if there is proved to be none, and
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) if none was found or it depends on a parameter's sign.
    pub fn limit(&mut self, expr: &Expr, variable: &str, point: &Extended, side: Option<Side>) -> Result<Extended> {
        check_name(variable)?;
        series::limit(self.start(), &claim(expr, &[variable]), variable, point, side)
    }

    /// A closed form for the sum of a term over the whole numbers from `first` to `last`. Where an infinite sum converges
    /// is among the [conditions](Self::conditions).
    ///
    /// ```
    /// use grasp_engine::{Extended, Workspace};
    ///
    /// let sum = Workspace::new().sum(&"1/k^2".parse()?, "k", &1.into(), &Extended::Infinity)?;
    /// assert_eq!(sum.to_string(), "pi^2/6");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Undefined`](crate::ErrorKind::Undefined) if a term is undefined or the partial sums have no limit,
    /// and [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) if no closed form was found.
    pub fn sum(&mut self, term: &Expr, index: &str, first: &Extended, last: &Extended) -> Result<Extended> {
        check_name(index)?;
        summation::sum(self.start(), &claim(term, &[index]), index, [first, last])
    }
}

//! Integrals.

use super::Workspace;
use crate::algebra::decide::{Decimal, Digits};
use crate::error::Result;
use crate::expr::Expr;
use crate::integral::{self, Definite};
use crate::parse::check_name;
use crate::print::document::Explanation;
use crate::rewrite::claim;
use crate::series::Extended;

impl Workspace {
    /// An antiderivative, with no constant. Its derivative is proved to be the integrand wherever that is real, at either
    /// sign of the variable. It may jump where the integrand does not; [`integrate_between`](Self::integrate_between)
    /// allows for that.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// assert_eq!(workspace.integrate(&"x^n".parse()?, "x")?.to_string(), "x^(n + 1)/(n + 1)");
    /// assert_eq!(workspace.conditions()[0].to_string(), "n + 1 != 0");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) if none was found. One may still exist.
    pub fn integrate(&mut self, expr: &Expr, variable: &str) -> Result<Expr> {
        check_name(variable)?;
        integral::indefinite(self.start(), &claim(expr, &[variable]), variable, &mut Explanation::if_wanted(false))
    }

    /// The same as it is worked by hand. In its formulas, an integral is `integrate(u, x)`.
    ///
    /// ```
    /// let explanation = grasp_engine::Workspace::new().explain_integral(&"x*exp(x)".parse()?, "x")?;
    /// assert!(explanation.steps()[1].text().starts_with("Integrate by parts"));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn explain_integral(&mut self, expr: &Expr, variable: &str) -> Result<Explanation> {
        check_name(variable)?;
        let mut steps = Explanation::default();
        integral::indefinite(self.start(), &claim(expr, &[variable]), variable, &mut steps).map(|_| steps)
    }

    /// The definite integral, which is infinite where it diverges in one direction.
    ///
    /// ```
    /// use grasp_engine::{Extended, Workspace};
    ///
    /// let area = Workspace::new().integrate_between(&"1/(1 + x^2)".parse()?, "x", &0.into(), &Extended::Infinity)?;
    /// assert_eq!(area.to_string(), "pi/2");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Undefined`](crate::ErrorKind::Undefined) if it diverges in any other way, and
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) if no closed form was found.
    pub fn integrate_between(
        &mut self,
        expr: &Expr,
        variable: &str,
        from: &Extended,
        to: &Extended,
    ) -> Result<Extended> {
        self.definite(expr, variable, [from, to], |integral| integral.exact(&mut Explanation::if_wanted(false)))
    }

    /// The same with its steps.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let explanation = workspace.explain_integral_between(&"x^2".parse()?, "x", &0.into(), &3.into())?;
    /// assert!(explanation.to_string().ends_with("= 9"));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn explain_integral_between(
        &mut self,
        expr: &Expr,
        variable: &str,
        from: &Extended,
        to: &Extended,
    ) -> Result<Explanation> {
        let mut steps = Explanation::default();
        self.definite(expr, variable, [from, to], |integral| integral.exact(&mut steps)).map(|_| steps)
    }

    /// The double nearest to a definite integral, by quadrature with a proved bound where there is no closed form. It is
    /// infinite where the integral is. What is only estimated comes with a [warning](Self::warnings).
    ///
    /// ```
    /// let area = grasp_engine::Workspace::new().integrate_f64(&"x^x".parse()?, "x", &0.into(), &1.into())?;
    /// assert_eq!(area, 0.783_430_510_712_134_4);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn integrate_f64(&mut self, expr: &Expr, variable: &str, from: &Extended, to: &Extended) -> Result<f64> {
        self.definite(expr, variable, [from, to], |integral| integral.double())
    }

    /// The same to so many significant digits.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let area = workspace.integrate_digits(&"sin(x)/x".parse()?, "x", &0.into(), &1.into(), 20)?;
    /// assert_eq!(area.to_string(), "0.94608307036718301494");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn integrate_digits(
        &mut self,
        expr: &Expr,
        variable: &str,
        from: &Extended,
        to: &Extended,
        digits: usize,
    ) -> Result<Decimal> {
        self.definite(expr, variable, [from, to], |integral| integral.decimal(Digits::new(digits)?))
    }

    fn definite<T>(
        &mut self,
        expr: &Expr,
        variable: &str,
        ends: [&Extended; 2],
        work: impl FnOnce(&Definite) -> Result<T>,
    ) -> Result<T> {
        check_name(variable)?;
        work(&Definite::new(self.start(), &claim(expr, &[variable]), variable, ends)?)
    }
}

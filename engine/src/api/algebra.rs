//! Simplification and polynomials.

use super::Workspace;
use crate::algebra::primes::{self, Primes};
use crate::algebra::{factor, forms, simplify};
use crate::error::Result;
use crate::expr::Expr;
use crate::parse::check_name;
use crate::print::document::Explanation;
use crate::rewrite::claim;

/// Polynomials have rational coefficients and any number of variables. Calls, roots and constants count as further
/// variables. Every result keeps the value wherever the input is defined, at negative values too.
impl Workspace {
    /// The shortest form that the rules find. Simplifying it again changes nothing.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("(x^2 - 1)/(x - 1) + 8/(2 + sqrt(3))*(sin(y)^2 + cos(y)^2) - 17")?;
    /// assert_eq!(workspace.simplify(&expr)?.to_string(), "x - 8*sqrt(3)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a divisor is zero, also in disguise.
    pub fn simplify(&mut self, expr: &Expr) -> Result<Expr> {
        simplify::simplify(self.start(), expr)
    }

    /// The rules that [`simplify`](Self::simplify) applies, each with the expression after it.
    pub fn explain_simplify(&mut self, expr: &Expr) -> Result<Explanation> {
        simplify::explain(self.start(), expr)
    }

    /// Multiplies out products and whole powers of sums. Terms descend by degree, in the order of their names.
    pub fn expand(&mut self, expr: &Expr) -> Result<Expr> {
        forms::expand(self.start(), expr)
    }

    /// The same, after the sums and the whole multiples of angles, in circular and hyperbolic functions.
    ///
    /// ```
    /// let expanded = grasp_engine::Workspace::new().expand_angles(&"cos(3*x)".parse()?)?;
    /// assert_eq!(expanded.to_string(), "4*cos(x)^3 - 3*cos(x)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn expand_angles(&mut self, expr: &Expr) -> Result<Expr> {
        forms::expand_angles(self.start(), expr)
    }

    /// Appends the text of [`expand`](Self::expand)'s result, which for a long polynomial is faster than making it.
    ///
    /// ```
    /// let mut text = String::new();
    /// grasp_engine::Workspace::new().write_expanded(&"(1 - x*y)^2".parse()?, &mut text)?;
    /// assert_eq!(text, "x^2*y^2 - 2*x*y + 1");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn write_expanded(&mut self, expr: &Expr, out: &mut String) -> Result<()> {
        forms::write_expanded(self.start(), expr, out)
    }

    /// One quotient of expanded polynomials with no common factor.
    pub fn cancel(&mut self, expr: &Expr) -> Result<Expr> {
        forms::cancel(self.start(), expr)
    }

    /// A product, or a quotient of two, of factors that are irreducible over the rationals.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("x^4 + 4*y^4")?;
    /// assert_eq!(workspace.factor(&expr)?.to_string(), "(x^2 - 2*x*y + 2*y^2)*(x^2 + 2*x*y + 2*y^2)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn factor(&mut self, expr: &Expr) -> Result<Expr> {
        factor::factor(self.start(), expr)
    }

    /// The prime factors of a rational number. Within the usual limits, all but the largest may have about 20 digits.
    ///
    /// ```
    /// let primes = grasp_engine::Workspace::new().factor_number(&360.into())?;
    /// assert_eq!(primes.to_string(), "2^3*3^2*5");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is zero or not a rational number, or the search for a factor reaches the limit on steps.
    pub fn factor_number(&mut self, expr: &Expr) -> Result<Primes> {
        primes::factor_number(self.start(), expr)
    }

    /// The greatest common divisor, with the gcd of the coefficients and a positive first term.
    pub fn gcd(&mut self, a: &Expr, b: &Expr) -> Result<Expr> {
        forms::gcd(self.start(), a, b)
    }

    /// The quotient and the remainder.
    ///
    /// # Errors
    ///
    /// If either is not a polynomial in `variable`, or the divisor is zero.
    pub fn divide(&mut self, dividend: &Expr, divisor: &Expr, variable: &str) -> Result<(Expr, Expr)> {
        check_name(variable)?;
        forms::divide(self.start(), &claim(dividend, &[variable]), &claim(divisor, &[variable]), variable)
    }

    /// The coefficients of a polynomial in `variable`, from the constant one up. The last is not zero, so 0 has none.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let polynomial = workspace.parse("(x - a)*(x + a)/2")?;
    /// let coefficients = workspace.coefficients(&polynomial, "x")?;
    /// assert_eq!(Vec::from_iter(coefficients.iter().map(|c| c.to_string())), ["-a^2/2", "0", "1/2"]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not a polynomial in `variable`.
    pub fn coefficients(&mut self, expr: &Expr, variable: &str) -> Result<Vec<Expr>> {
        check_name(variable)?;
        forms::coefficients(self.start(), &claim(expr, &[variable]), variable)
    }

    /// The degree of a polynomial in `variable`, or `None` for 0. That a leading coefficient with parameters does not
    /// vanish is among the [`conditions`](Self::conditions).
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let polynomial = workspace.parse("(x + 1)^3 - x^3")?;
    /// assert_eq!(workspace.degree(&polynomial, "x")?, Some(2));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not a polynomial in `variable`.
    pub fn degree(&mut self, expr: &Expr, variable: &str) -> Result<Option<usize>> {
        check_name(variable)?;
        forms::degree(self.start(), &claim(expr, &[variable]), variable)
    }

    /// Partial fractions.
    ///
    /// # Errors
    ///
    /// If the expression is not a rational function of `variable`.
    pub fn apart(&mut self, expr: &Expr, variable: &str) -> Result<Expr> {
        check_name(variable)?;
        forms::apart(self.start(), &claim(expr, &[variable]), variable)
    }
}

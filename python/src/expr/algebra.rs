//! Other forms of an expression, and polynomials.

use grasp_engine::{Expr, RewriteRule, Workspace};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::PyExpr;
use crate::arguments::{self, Like, Name, Names};
use crate::results::Object;
use crate::work;

impl PyExpr {
    fn changed(
        &self,
        py: Python<'_>,
        change: impl FnOnce(&mut Workspace, &Expr) -> grasp_engine::Result<Expr> + Send,
    ) -> PyResult<Self> {
        work::run(py, |workspace| change(workspace, self.expr()))?.into_expr(py)
    }
}

#[pymethods]
impl PyExpr {
    /// The shortest form that the rules find.
    ///
    /// >>> grasp.Expr("(sin(x) + sin(3*x))/(cos(x) + cos(3*x))").simplify()
    /// tan(2*x)
    #[pyo3(signature = (*, steps = false))]
    fn simplify(&self, py: Python<'_>, steps: bool) -> PyResult<Self> {
        let explain = || work::run(py, |workspace| workspace.explain_simplify(self.expr()));
        work::run(py, |workspace| workspace.simplify(self.expr()))?.explained(steps, explain)?.into_expr(py)
    }

    /// Multiplies out products and powers of sums. With `trig`, it first takes angles apart.
    #[pyo3(signature = (*, trig = false))]
    fn expand(&self, py: Python<'_>, trig: bool) -> PyResult<Self> {
        self.changed(py, if trig { Workspace::expand_angles } else { Workspace::expand })
    }

    /// A product, or a quotient of two, of factors that are irreducible over the rationals.
    fn factor(&self, py: Python<'_>) -> PyResult<Self> {
        self.changed(py, Workspace::factor)
    }

    /// One quotient of expanded polynomials with no common factor.
    fn cancel(&self, py: Python<'_>) -> PyResult<Self> {
        self.changed(py, Workspace::cancel)
    }

    /// Partial fractions.
    #[pyo3(signature = (variable = None))]
    fn apart(&self, py: Python<'_>, variable: Option<Name>) -> PyResult<Self> {
        let name = Name::or_only(py, variable, self.expr())?;
        self.changed(py, |workspace, expr| workspace.apart(expr, &name))
    }

    /// The greatest common divisor of two polynomials.
    fn gcd(&self, py: Python<'_>, other: Like) -> PyResult<Self> {
        self.changed(py, |workspace, expr| workspace.gcd(expr, &other))
    }

    /// The quotient and the remainder of two polynomials.
    #[pyo3(signature = (divisor, variable = None))]
    fn divide<'py>(&self, py: Python<'py>, divisor: Like, variable: Option<Name>) -> PyResult<Object<'py>> {
        let name = Name::or_only(py, variable, &(self.expr() / &*divisor))?;
        let done = work::run(py, |workspace| workspace.divide(self.expr(), &divisor, &name))?;
        done.map(|(quotient, remainder)| vec![quotient, remainder]).into_list(py)
    }

    /// The coefficients of a polynomial, from the constant one up. The last is not zero.
    #[pyo3(signature = (variable = None))]
    fn coefficients<'py>(&self, py: Python<'py>, variable: Option<Name>) -> PyResult<Object<'py>> {
        let name = Name::or_only(py, variable, self.expr())?;
        work::run(py, |workspace| workspace.coefficients(self.expr(), &name))?.into_list(py)
    }

    /// The prime factors of a rational number, each with its exponent. A negative number also has -1.
    ///
    /// >>> grasp.Expr("-360/7").prime_factors()
    /// {-1: 1, 2: 3, 3: 2, 5: 1, 7: -1}
    fn prime_factors<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let mut done = work::run(py, |workspace| workspace.factor_number(self.expr()))?;
        done.notes.extend(done.value.probable().map(|factor| format!("{factor} is only a probable prime")));
        let powers = PyDict::new(py);
        if self.to_fraction(py)?.lt(0)? {
            powers.set_item(-1, 1)?;
        }
        for (prime, exponent) in done.value.powers() {
            powers.set_item(arguments::integer_ratio(py, prime)?.0, exponent)?;
        }
        done.map(|_| powers).into_class(py, "Dict")
    }

    /// Puts `new` in the place of each `old`, which may be some of the terms of a sum or of the factors of a product.
    fn replace(&self, py: Python<'_>, old: Like, new: Like) -> PyResult<Self> {
        self.changed(py, |workspace, expr| workspace.replace(expr, &old, &new))
    }

    /// Applies rules, each a pattern and what takes its place, until none fits. The `wildcards` match anything.
    ///
    /// >>> grasp.Expr("sin(t/2)^2").rewrite([("sin(a)^2", "1 - cos(a)^2")], "a")
    /// 1 - cos(t/2)^2
    fn rewrite(&self, py: Python<'_>, rules: Vec<(Like, Like)>, wildcards: Names) -> PyResult<Self> {
        let rule = |(pattern, replacement): &(Like, Like)| {
            let own = Vec::from_iter(
                pattern.variables().into_iter().filter(|name| wildcards.0.iter().any(|wild| wild == name)),
            );
            RewriteRule::new((**pattern).clone(), (**replacement).clone(), &own)
        };
        self.changed(py, |workspace, expr| {
            workspace.rewrite(expr, &rules.iter().map(rule).collect::<Result<Vec<_>, _>>()?)
        })
    }
}

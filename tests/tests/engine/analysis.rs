//! Integrals, sums and limits of random formulas.

use grasp_engine::{Error, Workspace};
use grasp_tests::analysis;
use quickcheck::TestResult;

use crate::expr;
use crate::generate::{Dice, Formula, holds};

/// A refusal does not count, so `holds` fails if nearly all are refused.
fn counted(outcome: Result<(), Error>) -> TestResult {
    if outcome.is_ok() { TestResult::passed() } else { TestResult::discard() }
}

/// A product of some of these, with a small number for each `#`.
fn product(patterns: &[&str], most: i64, dice: &mut Dice) -> String {
    let count = dice.roll(1, most);
    let factor = |_| {
        let pattern = patterns[dice.roll(0, patterns.len() as i64 - 1) as usize];
        pattern.chars().map(|c| if c == '#' { dice.roll(1, 4).to_string() } else { c.to_string() }).collect::<String>()
    };
    Vec::from_iter((0..count).map(factor)).join("*")
}

#[test]
fn a_derivative_integrates_back() {
    fn property(Formula(text): Formula) -> TestResult {
        let slope = Workspace::new().diff(&expr(&text), "x");
        counted(slope.and_then(|slope| analysis::antiderivative(&slope.to_string())))
    }
    holds(400, property as fn(_) -> _);
}

#[test]
fn definite_integrals_agree_with_the_midpoint_rule() {
    const FACTORS: [&str; 14] = [
        "x",
        "(x-#)",
        "1/(x^2+#)",
        "1/(x^2+x+#)",
        "abs(x-#)",
        "sign(x)",
        "sqrt(x^2+#)",
        "exp(-x/#)",
        "sin(#*x)",
        "cos(x)^2",
        "1/(#+1+cos(x))",
        "1/(#+sin(x)^2)",
        "atan(x)",
        "floor(x/#)",
    ];
    fn property(mut dice: Dice) -> TestResult {
        counted(analysis::definite(&product(&FACTORS, 2, &mut dice)))
    }
    holds(80, property as fn(_) -> _);
}

#[test]
fn quadrature_agrees_with_closed_forms() {
    const FACTORS: [&str; 7] = ["x", "(x-#)", "1/(x^2+#)", "log(x)", "sqrt(x)", "x^(-1/3)", "exp(-x/#)"];
    fn property(mut dice: Dice) -> TestResult {
        let mut workspace = Workspace::new();
        let text = product(&FACTORS, 2, &mut dice);
        let Ok(exact) = workspace.integrate_between(&expr(&text), "x", &0.into(), &2.into()) else {
            return TestResult::discard();
        };
        // The added term has no antiderivative, and is odd about the middle.
        let disguised = expr(&format!("{text} + sin((x - 1)^3)"));
        let value = workspace.integrate_f64(&disguised, "x", &0.into(), &2.into()).unwrap();
        TestResult::from_bool(value == exact.finite().unwrap().to_f64().unwrap())
    }
    holds(8, property as fn(_) -> _);
}

#[test]
fn sums_agree_with_adding_the_terms() {
    const FACTORS: [&str; 12] = [
        "x",
        "(x+#)^2",
        "1/(x+#)",
        "1/(2*x+#)",
        "#^x",
        "(-1)^x",
        "(#+1)^(-x)",
        "a^x",
        "1/x!",
        "binomial(n,x)",
        "harmonic(x)",
        "cos(#*x)",
    ];
    fn property(mut dice: Dice) -> TestResult {
        counted(analysis::sum(&product(&FACTORS, 3, &mut dice)))
    }
    holds(60, property as fn(_) -> _);
}

#[test]
fn limits_and_series_agree_with_values_nearby() {
    fn property(Formula(text): Formula) -> TestResult {
        counted(analysis::limit(&text))
    }
    holds(250, property as fn(_) -> _);
}

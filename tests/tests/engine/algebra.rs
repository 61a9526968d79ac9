use grasp_engine::{Domain, ErrorKind, Workspace};
use grasp_tests::keeps_value;
use quickcheck::TestResult;

use crate::generate::{Formula, Polynomial, holds};
use crate::{check, expr};

#[test]
fn simplify_finds_the_form_reached_by_hand() {
    let cases = "
        1/(sqrt(2) + sqrt(3) + sqrt(5)) => (3*sqrt(2) + 2*sqrt(3) - sqrt(30))/12
        sqrt(3 + 2sqrt(2)) => 1 + sqrt(2)
        1/(1 + I) => (1 - I)/2
        (a*c + b*c)/c => a + b
        1/(x - 1) - 1/(x + 1) => 2/(x^2 - 1)
        (x + 1)^50 => (x + 1)^50
        (exp(2x) - 1)/(exp(x) - 1) => exp(x) + 1
        tan(x)*cos(x) => sin(x)
        sin(x + 2pi) + cos(x + pi) + sin(pi/2 - x) + tan(y - 3pi/2) => sin(x) - cot(y)
        sec(x + pi/2)*csc(y + pi/2)*sinh(asinh(z)) => -z*sec(y)*csc(x)
        1 + tan(x)^2 => sec(x)^2
        log(8)/log(2) + 4^n/2^n => 2^n + 3
        log(x^2) => log(x^2)
        abs(1 - sqrt(2)) + abs(3 + 4I) => 4 + sqrt(2)
        0/(sin(x)^2 + cos(x)^2 - 1) => error: division by zero
        1/(log(6) - log(2) - log(3)) => error: division by zero";
    check(cases, Workspace::simplify);
}

#[test]
fn polynomials_are_expanded_factored_and_split() {
    check("(a - b)^3 => a^3 - 3*a^2*b + 3*a*b^2 - b^3\n sin((x + 1)^2)/2 => sin(x^2 + 2*x + 1)/2", Workspace::expand);
    let cases = "
        x^3 + y^3 + z^3 - 3x*y*z => (x + y + z)*(x^2 - x*y - x*z + y^2 - y*z + z^2)
        x^8 - 40x^6 + 352x^4 - 960x^2 + 576 => x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576
        x^6 + 1 => (x^2 + 1)*(x^4 - x^2 + 1)
        1/9 - x^2/4 => -(3*x - 2)*(3*x + 2)/36
        (x + 1)^1000*(x^2 - 1)/(2x + 4) => (x - 1)*(x + 1)^1001/(2*(x + 2))";
    check(cases, Workspace::factor);
    check("(x^3 + 1)/(x*(x - 1)^2) => 1 + 1/(x - 1) + 2/(x - 1)^2 + 1/x", |workspace, expr| workspace.apart(expr, "x"));
}

#[test]
fn each_rewrite_keeps_the_value_and_simplify_is_idempotent() {
    holds(
        200,
        (|Formula(text)| {
            let mut workspace = Workspace::new();
            let (Ok(steps), Ok(simple)) = (workspace.explain_simplify(&expr(&text)), workspace.simplify(&expr(&text)))
            else {
                return TestResult::discard();
            };
            steps.steps().iter().for_each(|step| keeps_value(&expr(&text), step.formulas()[0].right()));
            assert_eq!(steps.steps().last().unwrap().formulas()[0].to_string(), simple.to_string());
            assert_eq!(workspace.simplify(&expr(&simple.to_string())).unwrap().to_string(), simple.to_string());
            drop(grasp_tests::simplify(&text));
            TestResult::passed()
        }) as fn(Formula) -> TestResult,
    );
}

fn planted_factors_are_found<const N: usize>(
    Polynomial(a): Polynomial<N>,
    Polynomial(b): Polynomial<N>,
    Polynomial(c): Polynomial<N>,
) {
    let mut workspace = Workspace::new();
    // The long coefficient takes the search past one prime.
    let product = expr(&format!("{a}*{b}^2*({c} + 10^30*x)"));
    let expanded = workspace.expand(&product).unwrap();
    let factored = workspace.factor(&expanded).unwrap();
    assert_eq!(workspace.expand(&factored), Ok(expanded.clone()));
    assert_eq!(workspace.factor(&product), Ok(factored));
    let common = workspace.gcd(&expanded, &expr(&format!("{b}*({a}*{b} + 1)"))).unwrap();
    let rest = workspace.cancel(&(common / expr(&b))).unwrap();
    assert!(!rest.to_string().contains('/') || rest.variables().is_empty(), "{rest}");
}

#[test]
fn factors_multiply_back_and_planted_ones_are_found() {
    holds(60, planted_factors_are_found::<1> as fn(_, _, _));
    holds(40, planted_factors_are_found::<3> as fn(_, _, _));
}

fn roots(equation: &str, domain: Domain) -> grasp_engine::Result<String> {
    let mut workspace = Workspace::new();
    let equation = workspace.parse_equations(equation)?.remove(0);
    Ok(workspace
        .solve(&equation, "x", domain)?
        .roots()
        .iter()
        .map(|root| root.value().to_string())
        .collect::<Vec<_>>()
        .join("; "))
}

#[test]
fn solve_gives_all_the_roots_or_refuses() {
    for (equation, wanted) in [
        ("x^2 + 2x + 5", "-1 - 2*I; -1 + 2*I"),
        ("x^2 - 2sqrt(2)x + 2", "sqrt(2)"),
        ("(x^2 - 1)/(x - 1) = 2", ""),
        ("x*log(x)", "1"),
        ("2^x = 8", "3"),
        ("sqrt(x + 2) = x", "2"),
        ("abs(x - 1) = 2x", "1/3"),
        ("x^(2/3) = 4", "8"),
        ("log(x) + log(x - 1) = log(6)", "3"),
        ("sqrt(x) = -1", ""),
    ] {
        assert_eq!(roots(equation, Domain::Complex).as_deref(), Ok(wanted), "{equation}");
    }
    for equation in ["cos(x) = x", "tan(x) = x", "exp(x) = -1", "abs(x) = x", "sqrt(x^2 + 2x + 1) = x + 1"] {
        assert_eq!(
            roots(equation, Domain::Complex).map_err(|error| error.kind()),
            Err(ErrorKind::Unsupported),
            "{equation}"
        );
    }
    // Two of Mignotte's four real roots lie within 10^-21 of each other.
    assert_eq!(roots("x^20 = 2(100x - 1)^2", Domain::Real).unwrap().split(';').count(), 4);
}

#[test]
fn every_root_satisfies_its_equation() {
    let satisfied = |text: &str, degree: usize| {
        let solution = Workspace::new().solve(&expr(text), "x", Domain::Complex).unwrap();
        assert!((1..=degree).contains(&solution.roots().len()));
        solution
            .roots()
            .iter()
            .for_each(|root| keeps_value(&1.into(), &(expr(text).with_values(&[("x", root.value())]) + 1)));
    };
    ["x^3 + a*x^2 + b*x + 1", "x^4 + a*x + b", "x^4 + a*x^2 + b", "x^5 - 32", "a*x^3 + b"]
        .iter()
        .for_each(|text| satisfied(text, 5));
    holds(30, (|Polynomial(a)| grasp_tests::equation(&format!("{a}*(x^2 - 3)")).unwrap()) as fn(Polynomial<1>));
    holds(200, (|Formula(text)| drop(grasp_tests::equation(&format!("{text} = 2")))) as fn(Formula));
}

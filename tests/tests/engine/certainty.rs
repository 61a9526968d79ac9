//! Zero, sign and realness: whole kinds of fault, by seeded properties.

use grasp_engine::{Domain, ErrorKind, Expr, Relation, Result, WarningKind, Workspace};
use quickcheck::TestResult;

use crate::expr;
use crate::generate::{Dice, Formula, holds};

/// An expression that is zero, though not in form.
fn hidden_zero(dice: &mut Dice) -> String {
    let m = dice.roll(2, 9);
    let n = m + dice.roll(1, 5);
    let zeros = [
        format!("log({}) - log({m}) - log({n})", m * n),
        format!("log({}) - 3*log({m})", m * m * m),
        format!("log({m}*(p^2 + 1)) - log({m}) - log(p^2 + 1)"),
        format!("{}^p - ({m}^p)^2", m * m),
        format!("log({} + 2*sqrt({m})) - 2*log(1 + sqrt({m}))", m + 1),
        format!("sin({m})^2 + cos({m})^2 - 1"),
        format!("sin({m}*p)^2 + cos({m}*p)^2 - 1"),
        format!("cosh(p + {m})^2 - sinh(p + {m})^2 - 1"),
        format!("sec(p/{m})^2 - tan(p/{m})^2 - 1"),
        format!("sin({}*p) - 2*sin({m}*p)*cos({m}*p)", 2 * m),
        format!("sqrt({} + 2*sqrt({})) - sqrt({m}) - sqrt({n})", m + n, m * n),
        format!("cbrt({} + {}*sqrt({m})) - 1 - sqrt({m})", 1 + 3 * m, 3 + m),
        format!("({m}^(1/6) + 1)*({m}^(1/3) - {m}^(1/6) + 1) - sqrt({m}) - 1"),
        format!("sqrt({m}*pi) - sqrt({m})*sqrt(pi)"),
        format!("(p + {m})! - (p + {m})*(p + {})!", m - 1),
    ];
    zeros[dice.roll(0, zeros.len() as i64 - 1) as usize].clone()
}

/// Works a problem with and without a hidden zero added to one of its coefficients, which stand as `A`, `B` and `C`.
fn is_unmoved(mut dice: Dice, problems: &[&str], work: fn(&mut Workspace, &str) -> Result<Vec<Expr>>) -> TestResult {
    let problem = problems[dice.roll(0, problems.len() as i64 - 1) as usize];
    let zero = hidden_zero(&mut dice);
    let planted = dice.roll(0, 2);
    let mut texts = [problem.to_owned(), problem.to_owned()];
    for (letter, at) in ["A", "B", "C"].into_iter().zip(0..) {
        let value = dice.roll(-2, 2);
        let disguised = if at == planted { format!("({value} + {zero})") } else { format!("({value})") };
        texts = [texts[0].replace(letter, &format!("({value})")), texts[1].replace(letter, &disguised)];
    }
    let mut workspace = Workspace::new();
    let Ok(plain) = work(&mut workspace, &texts[0]) else { return TestResult::discard() };
    assert_eq!(work(&mut workspace, &texts[1]), Ok(plain), "{}", texts[1]);
    assert_eq!(workspace.warnings(), [], "{}", texts[1]);
    TestResult::passed()
}

fn roots(workspace: &mut Workspace, text: &str, domain: Domain) -> Result<Vec<Expr>> {
    Ok(workspace.solve(&expr(text), "x", domain)?.roots().iter().map(|root| root.value().clone()).collect())
}

#[test]
fn a_hidden_zero_changes_no_root() {
    const PROBLEMS: &[&str] =
        &["A*x^2 + B*x + C", "A*x^3 + B*x + C", "(x^2 + A*x + B)/(x + C)", "A*exp(2*x) + B*exp(x) + C - 3"];
    holds(
        150,
        (|dice| is_unmoved(dice, PROBLEMS, |workspace, text| roots(workspace, text, Domain::Real))) as fn(_) -> _,
    );
}

#[test]
fn a_hidden_zero_changes_no_linear_system() {
    holds(60, (|dice| is_unmoved(dice, &["A*x + y = 1; B*x + y = C"], linear_roots)) as fn(_) -> _);
}

fn linear_roots(workspace: &mut Workspace, text: &str) -> Result<Vec<Expr>> {
    let equations = workspace.parse_equations(text)?;
    Ok(workspace.solve_linear(&equations, &["x", "y"])?.roots().iter().map(|root| root.value().clone()).collect())
}

#[test]
fn a_hidden_zero_changes_no_series() {
    const PROBLEMS: &[&str] = &["(A + x)/(B + C*x + x^2)", "sin(x)/(A + B*x + C*x^2)", "sqrt(A + B*x + x^2)*exp(C*x)"];
    holds(
        100,
        (|dice| is_unmoved(dice, PROBLEMS, |workspace, text| workspace.series(&expr(text), "x", 3))) as fn(_) -> _,
    );
}

#[test]
fn a_hidden_zero_changes_no_partial_fraction() {
    const PROBLEMS: &[&str] = &["1/((x - A)*(x - B)*(x - C))", "(x + A)/(B*x^2 + C*x + 1)"];
    holds(
        100,
        (|dice| is_unmoved(dice, PROBLEMS, |workspace, text| Ok(vec![workspace.apart(&expr(text), "x")?])))
            as fn(_) -> _,
    );
}

#[test]
fn a_hidden_zero_changes_no_gcd() {
    fn gcd(workspace: &mut Workspace, text: &str) -> Result<Vec<Expr>> {
        let both = workspace.parse_list(text)?;
        Ok(vec![workspace.gcd(&both[0], &both[1])?])
    }
    const PROBLEMS: &[&str] = &["(x - A)*(x - B), (x - C)*(x - 1)", "(x + A*y)*(x + B), (x + y)*(x + C)"];
    holds(100, (|dice| is_unmoved(dice, PROBLEMS, gcd)) as fn(_) -> _);
}

#[test]
fn a_hidden_zero_changes_no_closed_form() {
    fn closed_form(workspace: &mut Workspace, text: &str) -> Result<Vec<Expr>> {
        let recurrence = workspace.parse_recurrence(text)?;
        Ok(vec![workspace.closed_form(&recurrence)?.value().clone()])
    }
    const PROBLEMS: &[&str] =
        &["a(n) = A*a(n-1) + B*a(n-2) + C; a(0) = 0; a(1) = 1", "a(n) = A*a(n-1) + B*2^n; a(0) = C"];
    holds(100, (|dice| is_unmoved(dice, PROBLEMS, closed_form)) as fn(_) -> _);
}

/// Wraps the unknown in up to three steps, some of which leave the real line.
fn wrapped(dice: &mut Dice) -> String {
    const STEPS: [&str; 17] = [
        "sqrt(u)",
        "log(u)",
        "exp(u)",
        "abs(u)",
        "cosh(u)",
        "tanh(u)",
        "asinh(u)",
        "atan(u)",
        "cbrt(u)",
        "2^(u)",
        "(u)^2",
        "(u)^3",
        "(u)^(3/2)",
        "(u)^(-2/3)",
        "1/(u)",
        "(2*u - 1)",
        "(1 - u)",
    ];
    (0..dice.roll(1, 3)).fold("x".to_owned(), |inner, _| STEPS[dice.roll(0, 16) as usize].replace('u', &inner))
}

#[test]
fn a_planted_real_root_is_never_lost_and_no_root_is_false() {
    fn property(mut dice: Dice) -> TestResult {
        let mut workspace = Workspace::new();
        let side = expr(&wrapped(&mut dice));
        let planted = Expr::from(dice.roll(-9, 9)) / dice.roll(1, 3);
        let Ok(value) = workspace.eval(&side, &[("x", &planted)]) else { return TestResult::discard() };
        let equation = &side - &value;
        let solution = match workspace.solve(&equation, "x", Domain::Real) {
            Err(error) if error.kind() == ErrorKind::Unsupported => return TestResult::discard(),
            solution => solution.unwrap_or_else(|error| panic!("{equation}: {error}")),
        };
        let wanted = (planted.to_f64().unwrap(), 0.0);
        let is_found = solution.roots().iter().any(|root| root.approximation() == Some(wanted));
        assert!(is_found || solution.identity().is_some(), "{equation} lost {planted}");
        for root in solution.roots() {
            let here = workspace.eval_complex(&side, &[("x", root.value())]);
            assert_eq!(here, workspace.eval_complex(&value, &[]), "{equation} at {}", root.value());
        }
        TestResult::passed()
    }
    holds(300, property as fn(_) -> _);
}

#[test]
fn a_decided_sign_is_the_sign_at_each_point() {
    fn property(Formula(text): Formula, mut dice: Dice) -> TestResult {
        let mut workspace = Workspace::new();
        let low = dice.roll(-3, 2);
        for condition in workspace.parse_conditions(&format!("{low} < x <= {}, y > x", low + 2)).unwrap() {
            workspace.assume(&condition).unwrap();
        }
        let x = Expr::from(7 * low + dice.roll(1, 14)) / 7;
        let y = &x + Expr::from(dice.roll(1, 20)) / 5;
        let Ok((re, im)) = workspace.eval_complex(&expr(&text), &[("x", &x), ("y", &y)]) else {
            return TestResult::discard();
        };
        let truths = [
            (Relation::Real, im == 0.0),
            (Relation::Positive, im == 0.0 && re > 0.0),
            (Relation::Negative, im == 0.0 && re < 0.0),
            (Relation::Zero, im == 0.0 && re == 0.0),
        ];
        let mut is_decided = false;
        for (relation, truth) in truths {
            let answer = workspace.decide(&grasp_engine::Condition::new(expr(&text), relation)).unwrap();
            assert_ne!(answer, Some(!truth), "{text} {relation:?} at {x}, {y}");
            is_decided |= answer.is_some();
        }
        if is_decided { TestResult::passed() } else { TestResult::discard() }
    }
    holds(400, property as fn(_, _) -> _);
}

#[test]
fn the_domain_comes_from_the_function_table() {
    for (text, domain, wanted) in [
        ("1/(x^2 - 1)", Domain::Complex, "x + 1 != 0; x - 1 != 0"),
        ("1/(x^2 + 1)", Domain::Complex, ""),
        ("log(x, b)", Domain::Complex, "x != 0; b != 0; b - 1 != 0"),
        ("tan(x) + coth(y)", Domain::Complex, "cos(x) != 0; sinh(y) != 0"),
        ("x^-0.5", Domain::Complex, "x != 0"),
        ("1/log(x)", Domain::Complex, "x != 0; x - 1 != 0"),
        ("sqrt(x)", Domain::Complex, ""),
        ("sqrt(x - 2) + sqrt(x)", Domain::Real, "x - 2 >= 0"),
        ("asin(x)", Domain::Real, "1 - x^2 >= 0"),
        ("cbrt(x) + atan(x) + x^2.0", Domain::Real, ""),
    ] {
        let conditions = Workspace::new().domain(&expr(text), domain).unwrap();
        let mut found: Vec<_> = conditions.iter().map(ToString::to_string).collect();
        let mut wanted: Vec<_> = wanted.split("; ").filter(|condition| !condition.is_empty()).collect();
        found.sort();
        wanted.sort();
        assert_eq!(found, wanted, "{text}");
    }
    let nowhere = Workspace::new().domain(&expr("sqrt(x - 1) + sqrt(-x)"), Domain::Real);
    assert_eq!(nowhere.unwrap_err().kind(), ErrorKind::Undefined);
}

#[test]
fn bound_variables_have_scope() {
    let sum = expr("rootsum(r^2 - 2, r, a*r^2 + rootsum(r^2 - 3, r, r^2))");
    let captured = sum.with_values(&[("a", &expr("r + r_"))]);
    assert_eq!(expr(&captured.to_string()).substitute("r", 1).unwrap().to_string(), "4*r_ + 16");
    assert_eq!(sum.with_values(&[("r", &5.into())]), sum);

    let body = sum.view().operands().last().unwrap().to_expr();
    assert_eq!(body.variables(), ["a", "r"]);
    assert_eq!(body.substitute("r", 10).unwrap().to_string(), "100*a + 6");
}

#[test]
fn of_two_values_for_a_name_the_last_counts() {
    let mut workspace = Workspace::new();
    let bindings = [("x", &expr("1 + 1e-9")), ("x", &expr("1 - 1e-9"))];
    assert_eq!(workspace.eval(&expr("x"), &bindings), Ok(expr("999999999/1000000000")));
    // Too long to work out exactly. The value is from mpmath.
    assert_eq!(workspace.eval_f64(&expr("x^(10^9)"), &bindings), Ok(0.3678794409875026));
}

#[test]
fn a_value_in_doubles_says_so() {
    let mut workspace = Workspace::new();
    workspace.define_function("half", grasp_engine::Function::new(1, |v| v[0] / 2.0)).unwrap();
    let call = workspace.parse("half(3)").unwrap();
    assert_eq!(workspace.eval_f64(&call, &[]), Ok(1.5));
    assert_eq!(workspace.warnings()[0].kind(), WarningKind::InDoubles);
}

#[test]
fn a_zero_that_is_not_proved_comes_with_a_warning() {
    // Zero by the reflection formula, which no rule here knows.
    let zero = "((1/3)!*(2/3)! - 4*pi/(9*sqrt(3)))";
    let mut workspace = Workspace::new();
    let is_warned_of = |workspace: &Workspace| matches!(&workspace.warnings()[..], [warning] if warning.kind() == WarningKind::UnprovedZero && warning.digits() > Some(300));
    assert_eq!(workspace.eval_digits(&expr(zero), &[], 10).unwrap().to_string(), "0");
    assert!(is_warned_of(&workspace));
    assert_eq!(roots(&mut workspace, &format!("{zero}*x^2 + x - 1"), Domain::Complex), Ok(vec![1.into()]));
    assert!(is_warned_of(&workspace));
    assert_eq!(workspace.decide(&grasp_engine::Condition::new(expr(zero), Relation::Zero)), Ok(None));
}

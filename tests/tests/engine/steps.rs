//! Every displayed formula of some worked solutions, checked numerically against values that were worked out by hand.

use grasp_engine::{Domain, Explanation, Expr, Formula, Method, SolveOptions, Workspace};

use crate::expr;

/// Replaces each call of `name`, the last first, so that no argument holds another.
fn with_calls(mut text: String, name: &str, value: impl Fn(&[&str]) -> String) -> String {
    let is_call = |text: &str, at: usize| !text[..at].ends_with(char::is_alphanumeric);
    let opening = format!("{name}(");
    while let Some(start) = text.rmatch_indices(&opening).map(|found| found.0).find(|&at| is_call(&text, at)) {
        let mut depth = 0;
        let mut cuts = vec![start + name.len()];
        for (at, letter) in text.char_indices().skip_while(|&(at, _)| at < start + name.len()) {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            cuts.extend((depth == 0 || depth == 1 && letter == ',').then_some(at));
            if depth == 0 {
                break;
            }
        }
        let arguments = Vec::from_iter(cuts.windows(2).map(|pair| text[pair[0] + 1..pair[1]].trim()));
        text = format!("{}({}){}", &text[..start], value(&arguments), &text[cuts[cuts.len() - 1] + 1..]);
    }
    text
}

fn substituted(text: &str, name: &str, value: &str) -> String {
    expr(text).with_values(&[(name, &expr(value))]).to_string()
}

/// The value in a scene such as `x = 2; a(n) = 2^n`. A derivative is a difference quotient, and a series has 30 terms.
fn value(side: &Expr, scene: &str) -> f64 {
    let mut text = side.to_string().replace("inf)", "30)");
    let mut bindings = Vec::new();
    for (left, right) in scene.split(';').map(|entry| entry.trim().split_once(" = ").unwrap()) {
        match left.strip_suffix(')').and_then(|call| call.split_once('(')) {
            Some((name, variable)) => text = with_calls(text, name, |given| substituted(right, variable, given[0])),
            None => bindings.push((left, expr(right))),
        }
    }
    let text = with_calls(text, "diff", |given| {
        let at = |step: &str| substituted(given[0], given[1], &format!("{} {step}", given[1]));
        format!("(({}) - ({}))*10^20/2", at("+ 10^-20"), at("- 10^-20"))
    });
    let closed = expr(&text).with_values(&Vec::from_iter(bindings.iter().map(|(name, value)| (*name, value))));
    // The offset keeps a value that is exactly zero from needing a proof.
    (closed + 100).to_f64().unwrap_or_else(|error| panic!("{side} where {scene}: {error}")) - 100.0
}

fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-11 * (1.0 + a.abs())
}

/// Each equation and each condition must hold in one of the scenes, which stand for the branches of the work.
fn check_equations(explanation: &Explanation, scenes: &[String]) {
    let holds = |formula: &Formula, scene: &String| match formula.sides() {
        [condition] => agree(value(condition, scene), 1.0),
        sides => sides.windows(2).all(|pair| agree(value(&pair[0], scene), value(&pair[1], scene))),
    };
    let formulas = Vec::from_iter(explanation.steps().iter().flat_map(|step| step.formulas()));
    assert!(formulas.len() >= 4, "{explanation}");
    for formula in formulas {
        let is_term = formula.left().is_none() && !formula.to_string().contains(['<', '>', '=']);
        assert!(is_term || scenes.iter().any(|scene| holds(formula, scene)), "{formula} fails in\n{explanation}");
    }
    check_no_repeat(explanation);
}

fn check_no_repeat(explanation: &Explanation) {
    // The last step states the answer, even where the one before found it.
    for pair in explanation.steps().split_last().unwrap().1.windows(2) {
        assert!(pair[0].formulas().is_empty() || pair[0].formulas() != pair[1].formulas(), "{explanation}");
    }
}

fn check_forms(explanation: &Explanation, wanted: &str) {
    let scene = "x = 7/10; y = 13/10";
    assert!(explanation.steps().len() > 1, "{explanation}");
    for side in explanation.steps().iter().flat_map(|step| step.formulas()).flat_map(Formula::sides) {
        assert!(agree(value(side, scene), value(&expr(wanted), scene)), "{side} differs in\n{explanation}");
    }
    check_no_repeat(explanation);
}

#[test]
fn each_form_of_a_derivative_has_its_value() {
    for (function, slope) in [
        ("x^2*sin(3x)", "2x*sin(3x) + 3x^2*cos(3x)"),
        ("(x + 1)/(x^2 - 3)", "-(x^2 + 2x + 3)/(x^2 - 3)^2"),
        ("x^x", "x^x*(log(x) + 1)"),
        ("exp(-x^2/2)*y", "-x*y*exp(-x^2/2)"),
        ("log(sqrt(1 + x^2))", "x/(1 + x^2)"),
        ("2^x - atan(2x) + 5", "2^x*log(2) - 2/(1 + 4x^2)"),
        ("sin(cos(x))^3", "-3*sin(cos(x))^2*cos(cos(x))*sin(x)"),
    ] {
        check_forms(&Workspace::new().explain_diff(&expr(function), &["x"], 1).unwrap(), slope);
    }
}

#[test]
fn each_form_of_a_simplification_has_its_value() {
    for text in [
        "8/(2 + sqrt(3))",
        "(x^2 - 1)/(x - 1) + sqrt(1) + 2x + 3x",
        "sin(x)^2 + cos(x)^2 + exp(log(y))",
        "1/x - 1/(x + 1) + sqrt(12) - sqrt(3)",
        "(x + y)^2 - (x - y)^2",
        "(x + 1)!/x!",
    ] {
        check_forms(&Workspace::new().explain_simplify(&expr(text)).unwrap(), text);
    }
}

#[test]
fn each_equation_on_the_way_holds_at_a_candidate() {
    let quadratic = "a = 1; b = -1; c = -1; D = 5";
    for (problem, common, candidates) in [
        ("1/x + 1/(x+1) = 1", quadratic, "x = (1 + sqrt(5))/2 | x = (1 - sqrt(5))/2"),
        ("3x^2 = 2x + 2", "a = 3; b = -2; c = -2; D = 28", "x = (1 + sqrt(7))/3 | x = (1 - sqrt(7))/3"),
        ("sqrt(x + 2) = x", "k = 0", "x = 2 | x = -1"),
        ("exp(2x) - 3exp(x) + 2 = 0", "k = 0", "x = 0; u = 1 | x = log(2); u = 2"),
        ("log(x) + log(x - 3) = log(4)", "k = 0", "x = 4 | x = -1"),
        ("x^4 - 5x^2 + 6 = 0", "k = 0", "x = sqrt(2) | x = -sqrt(2) | x = sqrt(3) | x = -sqrt(3)"),
        ("2sin(x)^2 = sin(x) + 1", "k = 0", "x = pi/2; u = 1 | x = 7pi/6; u = -1/2 | x = 11pi/6; u = -1/2"),
        ("x + y = 3; x*y = 2", "k = 0", "x = 1; y = 2 | x = 2; y = 1"),
        ("2x + y - z = 1; x - y + z = 2; x + 2y + 3z = 6", "k = 0", "x = 1; y = 2/5; z = 7/5"),
    ] {
        let mut workspace = Workspace::new();
        let equations = workspace.parse_equations(problem).unwrap();
        let options = SolveOptions::default().within(Domain::Real).with_steps();
        let solution = workspace.solve_with(&equations, &["x", "y", "z"][..equations.len()], &options).unwrap();
        let scenes = Vec::from_iter(candidates.split('|').map(|candidate| format!("{common}; {candidate}")));
        check_equations(solution.explanation(), &scenes);
    }
}

#[test]
fn each_equation_about_a_sequence_holds_of_its_terms() {
    let fibonacci = "f(n) = (((1 + sqrt(5))/2)^n - ((1 - sqrt(5))/2)^n)/sqrt(5); G(z) = z/(1 - z - z^2); \
        a = 1; b = -1; c = -1; D = 5; A = 1/sqrt(5); B = -1/sqrt(5); C0 = 1/sqrt(5); C1 = -1/sqrt(5)";
    let golden = "(1 + sqrt(5))/2";
    for (problem, method, root, common) in [
        ("f(n) = f(n-1) + f(n-2); f(0) = 0; f(1) = 1", Method::Series, golden, fibonacci),
        ("f(n) = f(n-1) + f(n-2); f(0) = 0; f(1) = 1", Method::Characteristic, golden, fibonacci),
        (
            "u(n) = 2u(n-1) + 3^n; u(0) = 1",
            Method::Series,
            "2",
            "u(n) = 3^(n + 1) - 2^(n + 1); G(z) = 1/(1 - 2z)/(1 - 3z); A = 3; B = -2",
        ),
        (
            "u(n) = 4u(n-1) - 4u(n-2) + n; u(0) = 1; u(1) = 2",
            Method::Characteristic,
            "2",
            "u(n) = (3n/2 - 3)*2^n + n + 4; h(n) = (3n/2 - 3)*2^n; p(n) = n + 4; A0 = 4; A1 = 1; C0 = -3; C1 = 3/2",
        ),
        (
            "T(n) = 2T(n/2) + n; T(1) = 0",
            Method::Characteristic,
            "2",
            "T(n) = n*log2(n); t(m) = m*2^m; h(m) = 0; p(m) = m*2^m; A0 = 1; C0 = 0; m = 3",
        ),
        (
            "c(n+1) = sum(c(k)*c(n-k), k, 0, n); c(0) = 1",
            Method::Series,
            "0",
            "c(n) = binomial(2n, n)/(n + 1); G(z) = (1 - sqrt(1 - 4z))/(2z); \
            G'(z) = (1/sqrt(1 - 4z) - (1 - sqrt(1 - 4z))/(2z))/z",
        ),
        (
            "(n-1)*y(n+2) - (n^2+3n-2)*y(n+1) + 2n*(n+1)*y(n) = 0; y(2) = 6; y(3) = 14",
            Method::Characteristic,
            "0",
            "y(n) = 2^n + n!; b(n) = (n - 2)*(n - 1)!",
        ),
    ] {
        let mut workspace = Workspace::new();
        let recurrence = workspace.parse_recurrence(problem).unwrap();
        let form = workspace.explain_closed_form(&recurrence, method).unwrap();
        check_equations(form.explanation(), &[format!("{common}; r = {root}; n = 8; z = 1/50")]);
    }
}

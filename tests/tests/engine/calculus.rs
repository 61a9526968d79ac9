use grasp_engine::{Expr, Format, Workspace};
use quickcheck::TestResult;

use crate::generate::{Dice, Formula, holds};
use crate::{check, expr};

#[test]
fn derivatives_read_as_a_person_writes_them() {
    let cases = "
        5x^3 + 2x => 15*x^2 + 2
        x^n => n*x^(n - 1)
        (a + b*x)^(n + 1) => b*(n + 1)*(b*x + a)^n
        sqrt(1 - x^2) => -x/sqrt(1 - x^2)
        2(x^2 + x) + 3(x^2 + 2x) => 10*x + 8
        log(x^2)/a/b => 2/(a*b*x)
        e^(2x)*exp(x) => 3*exp(3*x)
        x^x => x^x*(log(x) + 1)
        (x^2)^0.5 => sign(x)
        rootsum(r^3 - r - 1, r, log(x - r)) => rootsum(r^3 - r - 1, r, 1/(x - r))
        x! => factorial(x)*digamma(x + 1)
        abs(x + I) => error: complex
        x + 1/0 => error: division by zero";
    check(cases, |workspace, expr| workspace.diff(expr, "x"));
}

#[test]
fn a_constant_can_be_the_variable() {
    assert_eq!(expr("e^2*I").diff("e").unwrap().to_string(), "2*I*e");
    assert_eq!(expr("I^2*sqrt(-4)").diff("I").unwrap().to_string(), "4*sqrt(-1)*I");
}

#[test]
fn exact_values_follow_the_conventions() {
    let cases = "
        -2^2 + 2^3^2 + 0^0 => 509
        0.1 + 0.2 => 3/10
        -9223372036854775808/-1 => 9223372036854775808
        cbrt(-8) + root(-32, 5) + sqrt(3, 27) => -1
        (-8)^(1/3) => 1 + sqrt(3)*I
        sqrt(x^2) + sqrt(x*y) => sqrt(x*y) + abs(x)
        sin(pi/6) + acos(-1/2) + log(8, 2) => 2*pi/3 + 7/2
        binomial(-1/2, 2) + binomial(5, 7) + 4! => 195/8
        (1 + sqrt(2))^10 + (1 - sqrt(2))^10 => 6726
        rootsum(r^3 - r - 1, r, r^30/(3r^2 - 1)) => 1081
        rootof((x - 1)^2, x, 1) => error: repeated
        0*log(0) => error: log(0)
        1/(1/0) => error: division by zero
        tan(pi/2) => error: pole
        0/((1 + sqrt(2))^2 - 3 - 2sqrt(2)) => error: division by zero";
    check(cases, |workspace, expr| workspace.eval(expr, &[]));
}

/// The expected values are from mpmath at 60 digits.
#[test]
fn doubles_are_right_despite_cancellation() {
    for (text, value) in [
        ("exp(1e-30) - 1", 1e-30),
        ("sin(10^22)", -0.8522008497671888),
        ("1.0000001^1000000000", 2.6881037012649237e43),
        ("rootof(x^5 - x - 1, x, 1)", 1.1673039782614187),
        ("I*I + 2^-1074", -1.0),
        ("2^-1074", 5e-324),
    ] {
        assert_eq!(expr(text).to_f64(), Ok(value), "{text}");
    }
    for text in ["(-8)^(1/3)", "exp(1000)", "asin(2)", "x"] {
        assert!(expr(text).to_f64().is_err(), "{text}");
    }
}

/// A value and its slope by `x`, or `None` once a step is too close to a singularity to trust.
pub fn dual(expr: &Expr, x: f64, y: f64) -> Option<(f64, f64)> {
    let mut stack: Vec<(f64, f64)> = Vec::new();
    for token in expr.tokens() {
        let operands = stack.split_off(stack.len() - token.operands().len());
        let result = match (&*token.spelling(), &operands[..]) {
            ("x", _) => (x, 1.0),
            ("y", _) => (y, 0.0),
            ("pi", _) => (std::f64::consts::PI, 0.0),
            ("e", _) => (std::f64::consts::E, 0.0),
            (number, []) => (number.parse().ok()?, 0.0),
            ("+", &[(a, da), (b, db)]) => (a + b, da + db),
            ("-", &[(a, da), (b, db)]) => (a - b, da - db),
            ("*", &[(a, da), (b, db)]) => (a * b, da * b + a * db),
            ("/", &[(a, da), (b, db)]) => (a / b, (da - a * db / b) / b),
            ("^", &[(a, da), (b, db)]) => {
                (a.powf(b), a.powf(b) * (b * da / a + if db == 0.0 { 0.0 } else { db * a.ln() }))
            }
            (name, &[(a, da), ..]) => {
                // Central differences, extrapolated, give the slope of one function to about ten digits.
                let slope = |h: f64| (function(name, a + h) - function(name, a - h)) / (2.0 * h);
                let (coarse, fine) = (slope(2e-5), slope(1e-5));
                ((coarse - fine).abs() <= 1e-5 * fine.abs() && a.abs() > 1e-3)
                    .then(|| (function(name, a), da * (4.0 * fine - coarse) / 3.0))?
            }
        };
        stack.push(Some(result).filter(|(value, slope)| value.abs() < 1e3 && slope.abs() < 1e4)?);
    }
    stack.pop()
}

fn function(name: &str, x: f64) -> f64 {
    type Routine = fn(f64) -> f64;
    const PLAIN: [(&str, Routine); 20] = [
        ("neg", |x| -x),
        ("sin", f64::sin),
        ("cos", f64::cos),
        ("tan", f64::tan),
        ("asin", f64::asin),
        ("acos", f64::acos),
        ("atan", f64::atan),
        ("sinh", f64::sinh),
        ("cosh", f64::cosh),
        ("tanh", f64::tanh),
        ("asinh", f64::asinh),
        ("acosh", f64::acosh),
        ("atanh", f64::atanh),
        ("exp", f64::exp),
        ("log", f64::ln),
        ("log2", f64::log2),
        ("sqrt", f64::sqrt),
        ("cbrt", f64::cbrt),
        ("abs", f64::abs),
        ("sign", f64::signum),
    ];
    let partner = name.replace("cot", "tan").replace("sec", "cos").replace("csc", "sin");
    match PLAIN.iter().find(|entry| entry.0 == name) {
        Some((_, routine)) => routine(x),
        None if name.starts_with('a') => function(&partner, 1.0 / x),
        None => 1.0 / function(&partner, x),
    }
}

#[test]
fn derivatives_agree_with_dual_numbers() {
    holds(
        1500,
        (|Formula(text), negative: (bool, bool)| {
            let (x, y) = (if negative.0 { -0.6875 } else { 1.3125 }, if negative.1 { -1.71875 } else { 0.40625 });
            let (Some((_, wanted)), Ok(derivative)) = (dual(&expr(&text), x, y), expr(&text).diff("x")) else {
                return TestResult::discard();
            };
            let point = [("x", &Expr::try_from(x).unwrap()), ("y", &Expr::try_from(y).unwrap())];
            let got = Workspace::new().eval_f64(&derivative, &point).unwrap();
            TestResult::from_bool((got - wanted).abs() <= 1e-5 * (1.0 + wanted.abs()))
        }) as fn(Formula, (bool, bool)) -> TestResult,
    );
}

/// Text goes straight to the normal form, by another way than an `Expr` does. A repeated bracket is read once, a needless
/// one joins the sum around it, and deep or binding text is handed back.
#[test]
fn text_has_the_derivative_of_its_expression() {
    const SHAPES: [&str; 12] = [
        "A - (B - A) + (A + B)",
        "(A + B)*(A + B)^2/(A + B) - (A + B)",
        "sin(A - B) + (A - B) - x*(A - B)",
        "-(A + B) - (-(A + B))^2",
        "(A + 1)(A + 1)x/2(A + 1)",
        "((A + B)) - ((A + B) - ((A + B)))",
        "log(A, B) + log(A)*(A)",
        "A/(B - B) + A",
        "rootsum(r^3 - r - 1, r, (A + r)^2) + (A + r)",
        "2^-A^2 - A^-2/B",
        "(1/2x + A)*(1/2x + A)",
        "A*(B + (",
    ];
    holds(
        1500,
        (|Formula(a), Formula(b), mut dice: Dice| {
            let depth = if dice.roll(0, 9) == 0 { dice.roll(28, 36) as usize } else { 0 };
            let shape = SHAPES[dice.roll(0, 11) as usize].replace('A', &a).replace('B', &b);
            let text = "y*(1 - ".repeat(depth) + &shape + &")".repeat(depth);
            let mut workspace = Workspace::new();
            let wanted = workspace.parse(&text).and_then(|formula| workspace.diff(&formula, "x"));
            let mut written = String::new();
            let got = workspace.diff_text(&text, &["x"], 1, &mut written).map(|()| written);
            got == wanted.map(|derivative| derivative.to_string())
        }) as fn(Formula, Formula, Dice) -> bool,
    );
}

#[test]
fn a_warm_workspace_allocates_nothing() {
    let (mut workspace, mut formula, mut slope, mut text) =
        (Workspace::new(), Expr::default(), Expr::default(), String::new());
    let mut round = || {
        for line in
            ["-1/4*a*(a+b*x)^(3/2)/(c*x^4) + atanh(sqrt(2)*x/sqrt(3+x))", "x^x*sec(omega*x)^2 - 0.25*log(x, 2)/123456"]
        {
            text.clear();
            workspace.parse_into(line, &mut formula).unwrap();
            workspace.diff_into(&formula, &["x"], 1, &mut slope).unwrap();
            workspace.write(&slope, Format::Text, &mut text);
            workspace.diff_text(line, &["x"], 1, &mut text).unwrap();
        }
    };
    (0..6).for_each(|_| round());
    assert_eq!(allocation_counter::measure(round).count_total, 0);
}

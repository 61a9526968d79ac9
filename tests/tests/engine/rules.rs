//! Replacing subexpressions, and the caller's rules.

use grasp_engine::{ErrorKind, Expr, Limits, RewriteRule, Workspace};
use quickcheck::TestResult;

use crate::expr;
use crate::generate::{Formula, holds};

fn with_any_function(text: &str) -> Expr {
    let mut workspace = Workspace::new();
    workspace.allow_any_function(true);
    workspace.parse(text).unwrap()
}

/// `a`, `b` and `c` are wildcards.
fn rule(text: &str) -> RewriteRule {
    let (pattern, replacement) = text.split_once(" -> ").unwrap();
    let pattern = with_any_function(pattern);
    let wildcards = Vec::from_iter(["a", "b", "c"].into_iter().filter(|name| pattern.variables().contains(name)));
    RewriteRule::new(pattern, with_any_function(replacement), &wildcards).unwrap()
}

/// Checks lines `input : from -> to => output`.
fn check(cases: &str, work: impl Fn(&Expr, &str) -> grasp_engine::Result<Expr>) {
    let mut failures = Vec::new();
    for line in cases.trim().lines().map(str::trim) {
        let (input, rest) = line.split_once(" : ").unwrap();
        let (rules, wanted) = rest.split_once(" => ").unwrap();
        let got = work(&with_any_function(input), rules)
            .map_or_else(|error| format!("{:?}", error.kind()), |got| got.to_string());
        failures.extend((got != wanted).then(|| format!("{line}, but got {got}")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn replacements() {
    let cases = "
        sin(x)^2 + sin(x) : sin(x) -> s => s^2 + s
        2*x*z*y : y*x -> u => 2*u*z
        x + y + z + sin(y + x) : x + y -> u => u + z + sin(u)
        x - y + 1 : x + y -> u => x - y + 1
        x^2 + x : x -> x + 1 => x + (x + 1)^2 + 1
        x^4 + x^3 + 1/x^2 : x^2 -> u => x^3 + u^2 + 1/u
        x^2 + 1/x^2 : 1/x -> u => u^2 + x^2
        x^(3/2) : sqrt(x) -> u => u^3
        6*x + 3*x*y : 2*x -> u => 3*x*y + 3*u
        f(f(x)) : f(x) -> x => f(x)
        pi*x : pi -> 3 => 3*x
        1/(x - y) : x - y -> 0 => Undefined
        if(x == 0, 1, 1/x) : x -> 0 => 1
        sum(k*x, k, 1, n) : x -> k => sum(k*k_, k_, 1, n)
        sum(k, k, 1, n) + k : k -> 2 => sum(k, k, 1, n) + 2
        sum(k, k, 1, n) : n -> 4 => 10";
    check(cases, |input, swap| {
        let (from, to) = swap.split_once(" -> ").unwrap();
        Workspace::new().replace(input, &with_any_function(from), &with_any_function(to))
    });
}

#[test]
fn rules() {
    let cases = "
        cos(2*x)^2 + y + sin(2*x)^2 : sin(a)^2 + cos(a)^2 -> 1 => y + 1
        sin(k) : sin(a) -> sum(a*k, k, 1, n) => sum(k*k_, k_, 1, n)
        sum(sin(k), k, 1, m) : sin(a) -> sum(a*k, k, 1, n) => sum(sum(k*k_, k_, 1, n), k, 1, m)
        cos(x)^2 + sin(y)^2 : sin(a)^2 + cos(a)^2 -> 1 => sin(y)^2 + cos(x)^2
        3*y*cos(x)^2 + 3*y*sin(x)^2 : c*sin(a)^2 + c*cos(a)^2 -> c => 3*y
        log(x*y*z) : log(a*b) -> log(a) + log(b) => log(x) + log(y) + log(z)
        log(x^3/y) : log(a*b) -> log(a) + log(b); log(a^b) -> b*log(a) => 3*log(x) - log(y)
        sin(4*x) : sin(2*a) -> 2*sin(a)*cos(a) => 4*sin(x)*cos(x)*cos(2*x)
        f(x - 2*y) : f(a - b) -> g(a, b) => g(x, 2*y)
        f(x + 2*y) : f(a - b) -> g(a, b) => f(x + 2*y)
        f(x/y^2) : f(a/b) -> g(a, b) => g(x, y^2)
        f(x^6) + f(x^3) : f(a^2) -> g(a) => f(x^3) + g(x^3)
        f(x, x) + f(x, y) + f(x) : f(a, a) -> a => x + f(x) + f(x, y)
        f(x*y, x*y*z) : f(a, a*b) -> b => z
        f(5) : f(0) -> 1; f(a) -> a*f(a - 1) => 120
        log(exp(I*x)) : log(exp(a)) -> a => I*x
        x + y : a + b -> b + a => x + y
        f(x) : f(a) -> g(a); g(a) -> f(a) => Invalid
        x : x -> f(x) => Invalid
        f(x) : f(a - a + x) -> a => Invalid
        f(1) : f(a) -> f(a + 1) => Limit(Steps)";
    check(cases, |input, rules| {
        let mut workspace = Workspace::with_limits(Limits::default().with_steps(10_000_000));
        workspace.rewrite(input, &Vec::from_iter(rules.split("; ").map(rule)))
    });
    assert_eq!(RewriteRule::new(expr("x"), expr("a"), &["a"]).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn true_rules_keep_the_value() {
    let property = |Formula(text)| {
        let identities = [
            "tan(a) -> sin(a)/cos(a)",
            "exp(a + b) -> cosh(a + b) + sinh(a + b)",
            "a*(b + c) -> a*b + a*c",
            "sin(a)^2 -> 1 - cos(a)^2",
            "cos(a - b) -> cos(a)*cos(b) + sin(a)*sin(b)",
        ];
        let mut workspace = Workspace::new();
        let point = [("x", &expr("13/7")), ("y", &expr("-2/5"))];
        let Ok(before) = workspace.eval_complex(&expr(&text), &point) else { return TestResult::discard() };
        let rewritten = workspace.rewrite(&expr(&text), &identities.map(rule)).unwrap();
        TestResult::from_bool(workspace.eval_complex(&rewritten, &point) == Ok(before))
    };
    holds(500, property as fn(Formula) -> TestResult);
}

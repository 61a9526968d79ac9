//! Planted roots in random equations of each kind, against a scan in doubles.

use grasp_engine::{Domain, ErrorKind, Expr, Root, Solution, SolveOptions, Workspace};
use quickcheck::TestResult;

use crate::expr;
use crate::generate::{Dice, holds};

/// The scan covers this far on each side of zero, at points that are no simple numbers.
const REACH: f64 = 6.0;
const POINTS: usize = 6000;

/// The terms of one kind of equation, with `#` for a small number, and where its root is planted.
struct Kind {
    terms: &'static [&'static str],
    root: &'static str,
}

const WAVES: Kind = Kind { terms: &["sin(x)", "cos(x)", "sin(2*x)", "cos(2*x)", "tan(x)", "sin(x)^2"], root: "#*pi/4" };
const EXPONENTIALS: Kind = Kind { terms: &["2^x", "4^x", "2^(#-x)", "x", "3^x", "cosh(x)", "exp(#*x)"], root: "#-2" };
const LOGARITHMS: Kind = Kind { terms: &["log(x)", "log(x+#)", "log(#*x,2)", "x", "log(x)^2"], root: "#" };
const ROOTS: Kind = Kind { terms: &["sqrt(x+#)", "x", "abs(x-#)", "cbrt(x)", "1/(x+#)", "max(x,#)"], root: "#-1" };
const MIXED: Kind = Kind { terms: &["x", "x^2", "sin(#*x)", "exp(x/#)", "atan(x)", "cos(x)*x", "erf(x)"], root: "#/3" };

fn filled(pattern: &str, dice: &mut Dice) -> String {
    pattern.replace('#', &dice.roll(1, 4).to_string())
}

/// A function that is zero at the planted root, if it is defined there.
fn planted(kind: &Kind, dice: &mut Dice) -> Option<(Expr, f64)> {
    let term = |_| {
        let pattern = kind.terms[dice.roll(0, kind.terms.len() as i64 - 1) as usize];
        expr(&filled(pattern, dice)) * [-2, -1, 1, 3][dice.roll(0, 3) as usize]
    };
    let side: Expr = (0..2).map(term).sum();
    let root = expr(&filled(kind.root, dice));
    let value = Workspace::new().eval(&side, &[("x", &root)]).ok()?;
    Some((side - value, root.to_f64().ok()?))
}

fn scan(function: &Expr) -> Vec<(f64, f64)> {
    let mut evaluator = Workspace::new().compile(std::slice::from_ref(function), &["x"]).unwrap();
    let at = |step: usize| REACH * ((2 * step) as f64 + 0.731) / POINTS as f64 - REACH;
    (0..POINTS).map(at).map(|x| (x, evaluator.eval(&[x]).unwrap())).collect()
}

/// The member of a family at a count, or the root itself.
fn value(root: &Root, count: i32) -> f64 {
    let real = |root: &Root| root.approximation().unwrap().0;
    root.progression().map_or_else(|| real(root), |(first, step)| real(first) + f64::from(count) * real(step))
}

/// All of a solution near the scan as closed intervals, of which a root is one of no length.
fn stretches(solution: &Solution) -> Vec<(f64, f64)> {
    let mut all = Vec::from_iter(solution.identity().map(|_| (f64::MIN, f64::MAX)));
    for count in if solution.counter().is_some() { -20..=20 } else { 0..=0 } {
        all.extend(solution.roots().iter().map(|root| (value(root, count), value(root, count))));
        all.extend(solution.intervals().iter().map(|interval| {
            let low = interval.low().map_or(f64::MIN, |low| value(low.at(), count));
            (low, interval.high().map_or(f64::MAX, |high| value(high.at(), count)))
        }));
    }
    all
}

/// It is `None` for a refusal, and for families that have conditions.
fn solved(problem: Expr, dice: &mut Dice) -> Option<Vec<(f64, f64)>> {
    let options = SolveOptions::default().within(Domain::Real).approximately();
    let options = if dice.roll(0, 1) == 0 { options.between((-7).into(), 7.into()) } else { options };
    match Workspace::new().solve_with(std::slice::from_ref(&problem), &["x"], &options) {
        Err(error) if error.kind() == ErrorKind::Unsupported => None,
        Err(error) => panic!("{problem}: {error}"),
        Ok(solution) => solution.roots().iter().all(|root| root.conditions().is_empty()).then(|| stretches(&solution)),
    }
}

fn finds_each_root(kind: &Kind, mut dice: Dice) -> TestResult {
    let Some((function, root)) = planted(kind, &mut dice) else { return TestResult::discard() };
    let Some(found) = solved(function.clone(), &mut dice) else { return TestResult::discard() };
    let meets = |from: f64, to: f64| found.iter().any(|&(low, high)| low <= to + 1e-9 && from - 1e-9 <= high);
    assert!(meets(root, root), "{function} lost {root}");
    let values = scan(&function);
    for pair in values.windows(2) {
        let [(from, before), (to, after)] = [pair[0], pair[1]];
        let crosses = before * after < 0.0 && (1e-9..0.2).contains(&(before - after).abs());
        assert!(!crosses || meets(from, to), "{function} changes sign after {from}");
    }
    for &(point, _) in found.iter().filter(|(low, high)| low == high && low.abs() < REACH) {
        let (re, im) = Workspace::new().eval_complex(&function, &[("x", &point.try_into().unwrap())]).unwrap();
        assert!(re.hypot(im) < 1e-4 * (1.0 + (4.0 * point).exp()), "{function} is {re} at {point}");
    }
    TestResult::passed()
}

#[test]
fn the_roots_of_each_kind_of_equation_are_those_of_a_scan() {
    let properties: [fn(Dice) -> TestResult; 5] = [
        |dice| finds_each_root(&WAVES, dice),
        |dice| finds_each_root(&EXPONENTIALS, dice),
        |dice| finds_each_root(&LOGARITHMS, dice),
        |dice| finds_each_root(&ROOTS, dice),
        |dice| finds_each_root(&MIXED, dice),
    ];
    properties.into_iter().for_each(|property| holds(25, property));
}

#[test]
fn an_inequality_holds_just_where_a_scan_says() {
    fn property(mut dice: Dice) -> TestResult {
        let kind = [&WAVES, &EXPONENTIALS, &LOGARITHMS, &ROOTS, &MIXED][dice.roll(0, 4) as usize];
        let Some((function, _)) = planted(kind, &mut dice) else { return TestResult::discard() };
        let Some(found) = solved(expr(&format!("{function} < 0")), &mut dice) else { return TestResult::discard() };
        for (x, y) in scan(&function).into_iter().filter(|point| point.1.is_nan() || point.1.abs() > 1e-9) {
            assert_eq!(found.iter().any(|&(low, high)| low < x && x < high), y < 0.0, "{function} at {x}");
        }
        TestResult::passed()
    }
    holds(60, property as fn(_) -> _);
}

#[test]
fn a_system_has_its_planted_solution_and_no_false_one() {
    fn property(mut dice: Dice) -> TestResult {
        let mut workspace = Workspace::new();
        let names = ["x", "y", "z"];
        let point = names.map(|_| Expr::from(dice.roll(-3, 3)));
        let bindings = Vec::from_iter(names.into_iter().zip(&point));
        let system = ["x^2", "y^2", "z^2"].map(|square| {
            let lower = ["x*y", "y*z", "x", "y", "z"].map(|term| dice.roll(-2, 2) * expr(term));
            let side = expr(square) + lower.into_iter().sum::<Expr>();
            &side - workspace.eval(&side, &bindings).unwrap()
        });
        let solution = workspace.solve_with(&system, &names, &SolveOptions::default()).unwrap();
        if !solution.free_unknowns().is_empty() {
            return TestResult::discard();
        }
        assert!(solution.tuples().iter().any(|tuple| tuple.iter().map(Root::value).eq(&point)), "{system:?}");
        for tuple in solution.tuples() {
            let rounded =
                |root: &Root| root.approximation().map(|(re, im)| expr(&format!("{re:e} + ({im:e})*I"))).unwrap();
            let values = Vec::from_iter(tuple.iter().map(rounded));
            for equation in &system {
                let (re, im) =
                    workspace.eval_complex(equation, &Vec::from_iter(names.into_iter().zip(&values))).unwrap();
                assert!(re.hypot(im) < 1e-8, "{equation} at {values:?}");
            }
        }
        TestResult::passed()
    }
    holds(25, property as fn(_) -> _);
}

#[test]
fn solve_refuses_what_its_callers_would_take_for_no_solution() {
    let refusal = Workspace::new().solve(&expr("abs(x) - x"), "x", Domain::Real).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Unsupported);
}

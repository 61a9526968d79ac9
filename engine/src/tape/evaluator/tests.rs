//! One suite for every evaluator: a point at a time, and blocks in each instruction set that the processor has.

use pulp::Arch;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{Expr, Workspace};

const SPECIAL: [f64; 22] = [
    0.0,
    5e-324,
    1e-310,
    f64::MIN_POSITIVE,
    1e-200,
    1e-9,
    0.5,
    1.0,
    2.0,
    3.0,
    19.9,
    706.9,
    709.7,
    710.0,
    745.0,
    1e6,
    1e22,
    1e300,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
    std::f64::consts::PI,
];

fn instruction_sets() -> Vec<Arch> {
    let mut all = vec![Arch::Scalar, Arch::new()];
    #[cfg(target_arch = "x86_64")]
    all.extend(pulp::x86::V3::try_new().map(Arch::V3));
    all
}

/// The distance in units of the last place. Signs of zero count, and NaN is far from all else.
fn ulps(got: f64, want: f64) -> u64 {
    match (got.is_nan(), want.is_nan()) {
        (true, true) => 0,
        (false, false) if got.is_infinite() == want.is_infinite() => got.to_bits().abs_diff(want.to_bits()),
        _ => u64::MAX,
    }
}

fn worst_error(formula: &str, points: &[(f64, f64)], reference: impl Fn(f64, f64) -> f64) -> u64 {
    let mut evaluator = Workspace::new().compile(&[formula.parse::<Expr>().unwrap()], &["x", "y"]).unwrap();
    let (xs, ys): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
    let mut results = vec![points.iter().map(|&(x, y)| evaluator.eval(&[x, y]).unwrap()).collect::<Vec<_>>()];
    for arch in instruction_sets() {
        let mut column = vec![0.0; points.len()];
        evaluator.blocks.arch = arch;
        evaluator.eval_columns(&[&xs, &ys], &mut [&mut column]).unwrap();
        results.push(column);
    }
    let wanted: Vec<f64> = points.iter().map(|&(x, y)| reference(x, y)).collect();
    let errors = results.iter().flat_map(|column| column.iter().zip(&wanted).zip(points));
    let (error, point) =
        errors.map(|((&got, &want), point)| (ulps(got, want), point)).max_by_key(|entry| entry.0).unwrap();
    println!("{formula}: {error} ulp at {point:?}");
    error
}

fn ordinary_points(count: usize) -> Vec<(f64, f64)> {
    let mut random = Pcg64::seed_from_u64(1);
    let mut point = |k: usize| match k % 5 {
        0 => (random.random_range(-2.0..2.0), random.random_range(-2.0..2.0)),
        1 => (random.random_range(-700.0..700.0), random.random_range(-90.0..90.0f64).round()),
        2 => (random.random_range(0.7..1.5), random.random_range(-1700.0..1700.0)),
        3 => (f64::from(random.random_range(-600_000..600_000)) * std::f64::consts::FRAC_PI_2, 0.25),
        _ => (random.random_range(-60.0..60.0f64).exp2(), random.random_range(-15.0..15.0)),
    };
    (0..count).map(&mut point).collect()
}

type Reference = fn(f64, f64) -> f64;

const FUNCTIONS: [(&str, Reference); 20] = [
    ("exp(x)", |x, _| libm::exp(x)),
    ("log(x)", |x, _| libm::log(x)),
    ("sin(x)", |x, _| libm::sin(x)),
    ("cos(x)", |x, _| libm::cos(x)),
    ("tanh(x)", |x, _| libm::tanh(x)),
    ("x^y", libm::pow),
    ("x^5", |x, _| libm::pow(x, 5.0)),
    ("x^11", |x, _| libm::pow(x, 11.0)),
    ("sqrt(x)", |x, _| libm::sqrt(x)),
    ("tan(x)", |x, _| libm::tan(x)),
    ("asin(x)", |x, _| libm::asin(x)),
    ("acos(x)", |x, _| libm::acos(x)),
    ("atan(x)", |x, _| libm::atan(x)),
    ("sinh(x)", |x, _| libm::sinh(x)),
    ("cosh(x)", |x, _| libm::cosh(x)),
    ("log2(x)", |x, _| libm::log2(x)),
    ("log10(x)", |x, _| libm::log10(x)),
    ("cbrt(x)", |x, _| x.cbrt()),
    ("atan2(x, y)", |y, x| libm::atan2(y + 0.0, x)),
    ("abs(x)", |x, _| libm::fabs(x)),
];

#[test]
fn functions_agree_with_libm_over_their_ranges_and_at_special_values() {
    let signed = || SPECIAL.into_iter().flat_map(|value| [value, -value]);
    let mut points = ordinary_points(50_000);
    points.extend(signed().flat_map(|x| signed().map(move |y| (x, y))));
    for (formula, reference) in FUNCTIONS {
        assert!(worst_error(formula, &points, reference) <= 4, "{formula}");
    }
}

#[test]
fn the_vectorised_functions_are_within_three_ulp_of_the_correctly_rounded_value() {
    for (formula, reference) in &FUNCTIONS[..6] {
        let expr: Expr = formula.parse().unwrap();
        let mut points = ordinary_points(400);
        points.retain(|&(x, y)| reference(x, y).is_normal());
        let exact = |x: f64, y: f64| {
            let (x, y) = (Expr::try_from(x).unwrap(), Expr::try_from(y).unwrap());
            let at_point =
                expr.replace(|view| view.symbol().map(|name| if name == "x" { x.clone() } else { y.clone() }));
            let context = crate::rewrite::Context::new(crate::budget::Budget::default());
            crate::algebra::decide::round(
                &context,
                crate::model::Source::one(&at_point),
                crate::algebra::decide::Double,
            )
            .unwrap()
            .re
        };
        assert!(worst_error(formula, &points, exact) <= 3, "{formula}");
    }
}

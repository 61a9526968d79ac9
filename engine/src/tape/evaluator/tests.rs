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

#[test]
fn quotients_and_roots_have_the_bits_of_the_divider() {
    let mut random = Pcg64::seed_from_u64(2);
    let mut point = |k: usize| {
        let y: f64 = random.random_range(1.0..2.0);
        let near = |value: f64| f64::from_bits(value.to_bits() + k as u64 % 3 - 1);
        // A whole group is of one kind, since one odd lane would send it all to the divider.
        match k / 64 % 6 {
            0 => (random.random_range(0.0..1e3), -y),
            1 => (near(y * y), y),
            // A divisor just below a power of two gives quotients near the midpoints of doubles.
            2 => {
                (y * f64::from(random.random_range(1..99)) + y * f64::EPSILON, 2.0 - f64::EPSILON * (k % 64 + 1) as f64)
            }
            3 => (y * (k as f64 % 400.0 - 1074.0).exp2(), y * y),
            4 => (
                y * 1e150,
                near(y) * (random.random_range(500.0..1023.0f64).floor() * (1.0 - 2.0 * (k / 384 % 2) as f64)).exp2(),
            ),
            _ => (f64::from_bits(random.random()), f64::from_bits(random.random())),
        }
    };
    let points: Vec<_> = (0..200_000).map(&mut point).collect();
    assert_eq!(worst_error("x/y", &points, |x, y| x / y), 0);
    assert_eq!(worst_error("sqrt(x*1.5)", &points, |x, _| (x * 1.5).sqrt()), 0);
    assert_eq!(worst_error("sqrt(x + (y - y))", &points, |x, y| (x + y * 0.0).sqrt()), 0);
}

#[test]
fn two_steps_in_one_instruction_round_as_they_would_apart() {
    let steps: [(char, Reference); 4] =
        [('+', |a, b| a + b), ('-', |a, b| a - b), ('*', |a, b| a * b), ('/', |a, b| a / b)];
    let points = ordinary_points(333);
    for (first, inner) in steps {
        for (second, outer) in steps {
            assert_eq!(worst_error(&format!("(x {first} y) {second} 0.7"), &points, |x, y| outer(inner(x, y), 0.7)), 0);
            assert_eq!(worst_error(&format!("0.7 {second} (x {first} y)"), &points, |x, y| outer(0.7, inner(x, y))), 0);
        }
    }
}

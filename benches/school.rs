//! The time for problems of school size, and for Katsura's system in six unknowns.

use std::time::Duration;

use criterion::Criterion;
use grasp_engine::{Domain, Expr, SolveOptions, Workspace};

const EQUATIONS: [&str; 15] = [
    "x^2 - 3x + 1 = 0",
    "(1 + r)^30 = 1.5",
    "sqrt(2x - 1) - sqrt(x - 4) = 2",
    "4^x + 6^x = 9^x",
    "2^x = x^2",
    "2cos(x)^2 + 3sin(x) = 3",
    "sin(x) + sin(2x) + sin(3x) = 0",
    "2^x + 3^x = 5^x",
    "x^log10(x) = 100x",
    "asin(sin(x)) = x",
    "log(x^2) = 2log(x)",
    "(x - 1)/(x + 2) >= 0",
    "abs(x - 1) + abs(x - 3) = 2",
    "cos(x) >= 1/2",
    "x^2 + y^2 = 25; x + y = 7",
];

const FORMULAS: [&str; 6] = [
    "(tan(x) + tan(y))/(1 - tan(x)*tan(y))",
    "(sin(x) + sin(3x))/(cos(x) + cos(3x))",
    "(exp(x) - 1)/(exp(x) + 1)",
    "binomial(n, k) + binomial(n, k + 1)",
    "cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5))",
    "(x - 8)/(x^(2/3) + 2x^(1/3) + 4)",
];

fn katsura(last: i32) -> String {
    let products = |m: i32| {
        let terms = (m - last..=last).map(|j| format!("u{}*u{}", j.abs(), (m - j).abs()));
        format!("{} = u{m}; ", Vec::from_iter(terms).join(" + "))
    };
    let total = Vec::from_iter((-last..=last).map(|j| format!("u{}", j.abs()))).join(" + ");
    (0..last).map(products).collect::<String>() + &total + " = 1"
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .configure_from_args();
    let mut workspace = Workspace::new();
    let real = SolveOptions::default().within(Domain::Real);
    let rounded = SolveOptions::default().approximately();
    let system = katsura(5);
    let exact = EQUATIONS.map(|text| (text, text, &real));
    for (name, text, options) in
        exact.into_iter().chain([("cos(x) = x", "cos(x) = x", &rounded), ("Katsura", &system, &rounded)])
    {
        let parts = workspace.parse_equations(text).unwrap();
        let unknowns = Expr::variables_of(&parts);
        criterion
            .bench_function(name, |bencher| bencher.iter(|| workspace.solve_with(&parts, &unknowns, options).unwrap()));
    }
    for text in FORMULAS {
        let formula = workspace.parse(text).unwrap();
        criterion.bench_function(text, |bencher| bencher.iter(|| workspace.simplify(&formula).unwrap()));
    }
    criterion.final_summary();
}

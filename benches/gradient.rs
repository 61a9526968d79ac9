//! The cost of a value with its whole gradient, beside that of the value alone, for Rosenbrock's function.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion};
use grasp_engine::Workspace;

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut workspace = Workspace::new();
    for count in [2, 100, 10_000] {
        let names: Vec<String> = (0..count).map(|k| format!("x{k}")).collect();
        let terms: Vec<_> =
            names.windows(2).map(|pair| format!("100*({1} - {0}^2)^2 + (1 - {0})^2", pair[0], pair[1])).collect();
        let (expr, names) =
            (workspace.parse(&terms.join("+")).unwrap(), names.iter().map(String::as_str).collect::<Vec<_>>());
        let (point, mut values) = (vec![0.7; count], vec![0.0; count + 1]);
        let (mut gradient, mut value) =
            (workspace.compile_gradient(&expr, &names).unwrap(), workspace.compile(&[expr], &names).unwrap());
        let mut group = criterion.benchmark_group("rosenbrock");
        group.bench_function(BenchmarkId::new("value", count), |bencher| bencher.iter(|| value.eval(&point)));
        group.bench_function(BenchmarkId::new("gradient", count), |bencher| {
            bencher.iter(|| gradient.eval_into(&point, &mut values))
        });
    }
    criterion.final_summary();
}

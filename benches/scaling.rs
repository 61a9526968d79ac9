//! Time per token to parse, differentiate and print, which should not grow with the width or the depth of the input.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use grasp_engine::{Expr, Format, Workspace};

/// Makes a formula of about so many tokens.
type Shape = fn(usize) -> String;

const SHAPES: [(&str, Shape); 3] = [
    ("wide", |tokens| {
        (0..tokens / 7).map(|k| format!("{}*sin(x)^{}", k % 97 + 2, k % 5 + 2)).collect::<Vec<_>>().join("+")
    }),
    ("deep sum", |tokens| "x+(".repeat(tokens / 2) + "x" + &")".repeat(tokens / 2)),
    ("deep nest", |tokens| "x*".to_owned() + &"sin(1+a*".repeat(tokens / 5) + "a" + &")".repeat(tokens / 5)),
];

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for (name, shape) in SHAPES {
        let mut group = criterion.benchmark_group(name);
        for size in [10_000, 100_000, 1_000_000] {
            let (text, mut workspace) = (shape(size), Workspace::new());
            let (mut expr, mut derivative, mut out) = (workspace.parse(&text).unwrap(), Expr::default(), String::new());
            group.throughput(Throughput::Elements(expr.tokens().len() as u64));
            group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
                bencher.iter(|| {
                    out.clear();
                    workspace.parse_into(&text, &mut expr).unwrap();
                    workspace.diff_into(&expr, &["x"], 1, &mut derivative).unwrap();
                    workspace.write(&derivative, Format::Text, &mut out);
                });
            });
        }
    }
    criterion.final_summary();
}

//! For each formula on standard input, prints the nanoseconds a point of grasp's block evaluator, and then of grasp,
//! exmex and symb_anafis at one point at a time. A line has the formula, and then `name low high` for each variable,
//! with tabs between.

use std::collections::HashSet;
use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use exmex::Express;
use grasp_engine::Workspace;

const POINTS: usize = 100_000;

fn best(tries: usize, mut work: impl FnMut()) -> f64 {
    let once = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64() * 1e9 / POINTS as f64
    };
    (0..tries).map(once).fold(f64::INFINITY, f64::min)
}

/// Checks the values against those of the block evaluator, so that all do the same work.
fn by_points(rows: &[f64], wanted: &[f64], mut eval: impl FnMut(&[f64]) -> f64) -> f64 {
    let rows = rows.chunks(rows.len() / POINTS);
    assert!(rows.clone().zip(wanted).take(100).all(|(row, want)| (eval(row) - want).abs() <= 1e-8 * want.abs()));
    best(1, || rows.clone().for_each(|row| _ = black_box(eval(row))))
}

fn main() -> Result<(), Box<dyn Error>> {
    for line in std::io::stdin().lines() {
        let line = line?;
        let (formula, ranges) = line.split_once('\t').ok_or("expected a formula and its ranges")?;
        let (mut names, mut columns) = (Vec::new(), Vec::new());
        for (range, step) in ranges.split('\t').zip(2..) {
            let [name, low, high] = range.split(' ').collect::<Vec<_>>()[..] else {
                return Err("expected a range".into());
            };
            let (low, high, stride): (f64, f64, _) = (low.parse()?, high.parse()?, f64::from(step).ln());
            names.push(name);
            columns.push(Vec::from_iter((1..=POINTS).map(|k| low + (high - low) * (k as f64 * stride).fract())));
        }
        let rows: Vec<f64> = (0..POINTS).flat_map(|k| columns.iter().map(move |column| column[k])).collect();
        let (inputs, mut values) = (columns.iter().map(Vec::as_slice).collect::<Vec<_>>(), vec![0.0; POINTS]);

        let mut ours = Workspace::new().compile(&[formula.parse()?], &names)?;
        let block = best(20, || ours.eval_columns(&inputs, &mut [&mut values]).unwrap());
        let flat = exmex::parse::<f64>(formula)?;
        let parsed =
            symb_anafis::parse(formula, &names.iter().map(ToString::to_string).collect(), &HashSet::new(), None)?;
        let compiled = symb_anafis::CompiledEvaluator::compile(&parsed, &names, None)?;
        // They take turns, so that a busy spell of the machine falls on all.
        let [mut point, mut exmex, mut anafis] = [f64::INFINITY; 3];
        for _ in 0..8 {
            point = point.min(by_points(&rows, &values, |row| ours.eval(row).unwrap()));
            exmex = exmex.min(by_points(&rows, &values, |row| flat.eval(row).unwrap()));
            anafis = anafis.min(by_points(&rows, &values, |row| compiled.evaluate(row)));
        }
        println!("{block} {point} {exmex} {anafis}");
    }
    Ok(())
}

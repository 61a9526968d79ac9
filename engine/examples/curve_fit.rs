//! Fits a decay to data by Gauss and Newton's method, with the Jacobian evaluated a column at a time.

use grasp_engine::{Error, Workspace};

const POINTS: usize = 1000;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn main() -> Result<(), Error> {
    let times: Vec<f64> = (0..POINTS).map(|k| k as f64 / 200.0).collect();
    let data: Vec<f64> = times.iter().map(|t| 2.5 * (-1.3 * t).exp() + 0.01 * (997.0 * t).sin()).collect();

    let mut workspace = Workspace::new();
    let residual = workspace.parse("a*exp(-k*t) - y")?;
    let mut outputs = workspace.gradient(&residual, &["a", "k"])?;
    outputs.push(residual);
    let mut evaluator = workspace.compile(&outputs, &["a", "k", "t", "y"])?;

    let (mut a, mut k) = (1.0, 1.0);
    let [mut by_a, mut by_k, mut errors] = [[0.0; POINTS]; 3];
    for _ in 0..10 {
        evaluator
            .eval_columns(&[&[a; POINTS], &[k; POINTS], &times, &data], &mut [&mut by_a, &mut by_k, &mut errors])?;
        // The normal equations, by Cramer's rule.
        let (aa, ak, kk) = (dot(&by_a, &by_a), dot(&by_a, &by_k), dot(&by_k, &by_k));
        let (ae, ke, determinant) = (dot(&by_a, &errors), dot(&by_k, &errors), aa * kk - ak * ak);
        a -= (kk * ae - ak * ke) / determinant;
        k -= (aa * ke - ak * ae) / determinant;
    }
    println!("a = {a:.3}, k = {k:.3}");
    Ok(())
}

//! Solves Kepler's equation by Newton's method, with the value and the slope from one compiled tape.

use grasp_engine::{Error, Workspace};

fn main() -> Result<(), Error> {
    let mut workspace = Workspace::new();
    let residual = workspace.parse("anomaly - 0.3*sin(anomaly) - 1")?;
    let mut evaluator = workspace.compile_gradient(&residual, &["anomaly"])?;

    let (mut anomaly, mut results) = (1.0, [0.0; 2]);
    for _ in 0..6 {
        evaluator.eval_into(&[anomaly], &mut results)?;
        let [value, slope] = results;
        anomaly -= value / slope;
    }
    println!("{residual} is zero at {anomaly}");
    Ok(())
}

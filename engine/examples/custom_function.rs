//! Registers a function with its derivative, and uses it in formulas.

use grasp_engine::{Error, Function, Workspace};

fn main() -> Result<(), Error> {
    let softplus = Function::new(1, |v| v[0].exp().ln_1p()).with_partial(0, |v| 1.0 / (1.0 + (-v[0]).exp()));
    let mut workspace = Workspace::new();
    workspace.define_function("softplus", softplus)?;

    let loss = workspace.parse("softplus(3*x)^2")?;
    let slope = workspace.diff(&loss, "x")?;
    println!("{slope}");
    println!("is {} at 0.5", workspace.compile(&[slope], &["x"])?.eval(&[0.5])?);
    Ok(())
}

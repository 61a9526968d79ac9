//! `sum`.

use clap::Args;

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::options::{Options, Style};
use crate::session;

#[derive(Debug, Args)]
#[command(override_usage = "grasp sum [OPTIONS] <EXPR> <INDEX> <FIRST> <LAST>")]
pub struct Sum {
    #[command(flatten)]
    input: Input,
    /// The index, its first value and its last, which may be inf
    #[arg(value_name = "INDEX FIRST LAST")]
    range: Vec<String>,
}

impl Sum {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS])?;
        let [index, first, last] = self.input.rest(&self.range)[..] else {
            return Err(Failure::usage("give the term, the index, and its first and last values, as in: k^2 k 1 n"));
        };
        let first = options.point("FIRST", first)?;
        let last = options.point("LAST", last)?;
        session::run(&self.input, options, &[index], |session, text| {
            // A term may well be free of its index.
            session.expects_variables = false;
            session.read(text)?;
            let sum = session.workspace.sum(&session.formula, index, &first, &last)?;
            session.report();
            session.put_extended(&sum);
            Ok(())
        })
    }
}

//! `diff`.

use clap::Args;

use crate::args::{Input, Options, Style, count};
use crate::failure::Outcome;
use crate::session::{self, Session};

#[derive(Debug, Args)]
pub struct Diff {
    #[command(flatten)]
    input: Input,
    /// The variables to differentiate by, in turn [default: the only one]
    #[arg(value_name = "VAR")]
    variables: Vec<String>,
    /// How many times to differentiate by each
    #[arg(long, value_name = "N", value_parser = count, default_value = "1")]
    order: u64,
}

impl Diff {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS, Style::PICTURES, Style::CODE])?;
        let named = self.input.rest(&self.variables);
        session::run(&self.input, options, &named, |session, text| {
            session.read(text)?;
            let formula = std::slice::from_ref(&session.formula);
            let variables = if named.is_empty() { &[Session::only_variable(None, formula)?] } else { &named[..] };
            session.workspace.diff_into(&session.formula, variables, self.order, &mut session.result)?;
            session.put_result();
            Ok(())
        })
    }
}

//! `diff`, `gradient`, `jacobian` and `hessian`.

use clap::Args;

use crate::args::{Input, Options, Style, count};
use crate::failure::{Failure, Outcome};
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
            session.report();
            session.put_result_or_code(&named)
        })
    }
}

/// The derivatives of one expression or of a list.
#[derive(Debug, Args)]
pub struct Derivatives {
    #[command(flatten)]
    input: Input,
    /// The variables [default: all, in the order of their names]
    #[arg(value_name = "VAR")]
    variables: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Array {
    Gradient,
    Jacobian,
    Hessian,
}

impl Derivatives {
    pub fn run(&self, options: &Options, array: Array) -> Outcome {
        options.allow(&[Style::FORMULAS, &[Style::Csv], Style::CODE])?;
        let named = self.input.rest(&self.variables);
        session::run(&self.input, options, &named, |session, text| {
            let workspace = &mut session.workspace;
            let formulas =
                if array == Array::Jacobian { workspace.parse_list(text)? } else { vec![workspace.parse(text)?] };
            let variables = Session::variables(&named, &formulas);
            if variables.is_empty() {
                return Err(Failure::usage("name a variable: the input has none"));
            }
            let matrix = if array == Array::Hessian {
                workspace.hessian(&formulas[0], &variables)?
            } else {
                workspace.jacobian(&formulas, &variables)?
            };
            session.warn_of_doubts();
            session.report();
            let shape = [matrix.rows().len(), variables.len()];
            match array {
                _ if session.language().is_some() => {
                    let shape = &shape[usize::from(array == Array::Gradient)..];
                    session.put_code(matrix.entries(), &variables, &formulas, shape)?;
                }
                Array::Gradient => session.put_list(matrix.entries()),
                _ => session.put_matrix(&matrix),
            }
            Ok(())
        })
    }
}

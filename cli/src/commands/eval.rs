//! `eval`.

use std::path::PathBuf;

use clap::Args;
use grasp_engine::Reason;

use crate::bindings::Bindings;
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::options::{Options, Style, digits};
use crate::session;
use crate::table::{Evaluation, TableOptions};

#[derive(Debug, Args)]
pub struct Eval {
    #[command(flatten)]
    input: Input,
    /// Values for the variables; each value is an expression
    #[arg(value_name = "NAME=VALUE")]
    bindings: Vec<String>,
    /// Give the nearest double in place of the exact value
    #[arg(long)]
    float: bool,
    /// Give this many significant digits, all of them correct
    #[arg(long, value_name = "N", value_parser = digits, conflicts_with = "csv")]
    digits: Option<usize>,
    /// Give a value that is not real as a + b*I, in doubles or with --digits
    #[arg(long, conflicts_with = "csv")]
    complex: bool,
    /// Add the value for each row to a table whose headers name the variables; `-` is standard input
    #[arg(long, value_name = "PATH", conflicts_with = "file")]
    csv: Option<PathBuf>,
    /// The name of the new column
    #[arg(long = "as", value_name = "NAME", default_value = "result", requires = "csv", value_parser = column_name)]
    result: String,
    /// The column of a variable, by its header or its number from 1; may be repeated
    #[arg(long = "column", value_name = "NAME=COLUMN", requires = "csv", value_parser = assignment)]
    columns: Vec<(String, String)>,
    #[command(flatten)]
    table: TableOptions,
}

fn assignment(text: &str) -> Result<(String, String), String> {
    let (name, column) = text.split_once('=').ok_or("expected a variable and its column, as in w=Petal.Width")?;
    Ok((name.trim().to_owned(), column.trim().to_owned()))
}

fn column_name(text: &str) -> Result<String, String> {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { Err("a spreadsheet would run this name as a formula".into()) } else { Ok(text.to_owned()) }
}

impl Eval {
    pub fn run(&self, options: &Options) -> Outcome {
        let bindings = Bindings::parse(&self.input.rest(&self.bindings), options)?;
        if let Some(path) = &self.csv {
            options.allow(&[&[Style::Text, Style::Csv]])?;
            if path.as_os_str() == "-" && self.input.model() == Some(path) {
                return Err(Failure::usage("standard input cannot give both the model and the table"));
            }
            let job =
                Evaluation { input: &self.input, bindings: &bindings, columns: &self.columns, result: &self.result };
            return job.run(path, &self.table, options);
        }
        let pairs = bindings.pairs();
        options.allow(&[Style::FORMULAS])?;
        session::run(&self.input, options, &bindings.names(), |session, text| {
            let model = &session.read_model(text)?;
            let workspace = &mut session.workspace;
            if let Some(digits) = self.digits {
                let value = workspace.eval_model_digits(model, &pairs, digits)?;
                if value.im().is_some() && !self.complex {
                    return Err(Failure::input("the value is not real; --complex prints it"));
                }
                session.report();
                session.put_decimal(&value);
            } else if self.complex {
                let value = workspace.eval_model_complex(model, &pairs)?;
                session.report();
                session.put_complex(value);
            } else if self.float {
                let value = workspace.eval_model_f64(model, &pairs).map_err(|error| {
                    let is_complex = error.reason() == Some(Reason::NotReal);
                    let mut failure = Failure::from(error);
                    failure.message += if is_complex { "; --complex prints it" } else { "" };
                    failure
                })?;
                session.report();
                session.put_double(value);
            } else {
                session.result = workspace.eval_model(model, &pairs)?;
                session.report();
                session.put_result();
            }
            Ok(())
        })
    }
}

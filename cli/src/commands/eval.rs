//! `eval`.

use std::path::PathBuf;

use clap::Args;
use grasp_engine::{ErrorKind, Expr};

use crate::args::{Options, Style, digits};
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::session::{self, Session};
use crate::table::{self, TableOptions};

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
    column: String,
    #[command(flatten)]
    table: TableOptions,
}

fn column_name(text: &str) -> Result<String, String> {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { Err("a spreadsheet would run this name as a formula".into()) } else { Ok(text.to_owned()) }
}

/// The `NAME=VALUE` arguments of a command.
pub struct Bindings<'a>(Vec<(&'a str, Expr)>);

impl<'a> Bindings<'a> {
    pub fn parse(arguments: &[&'a str], options: &Options) -> Outcome<Self> {
        let (mut session, mut bindings) = (Session::new(options, &[])?, Vec::<(&str, Expr)>::new());
        for argument in arguments {
            let (name, value) = argument
                .split_once('=')
                .ok_or_else(|| Failure::usage(format!("expected NAME=VALUE, but found `{argument}`")))?;
            let name = if name.trim() == "π" { "pi" } else { name.trim() };
            if bindings.iter().any(|binding| binding.0 == name) {
                return Err(Failure::usage(format!("`{name}` is given two values")));
            }
            session.read_plain(value).map_err(|failure| failure.in_text(value))?;
            bindings.push((name, session.formula.clone()));
        }
        session.finish();
        Ok(Self(bindings))
    }

    pub fn names(&self) -> Vec<&'a str> {
        self.0.iter().map(|binding| binding.0).collect()
    }

    pub fn pairs(&self) -> Vec<(&'a str, &Expr)> {
        self.0.iter().map(|(name, value)| (*name, value)).collect()
    }
}

impl Eval {
    pub fn run(&self, options: &Options) -> Outcome {
        let bindings = Bindings::parse(&self.input.rest(&self.bindings), options)?;
        if let Some(path) = &self.csv {
            options.allow(&[&[Style::Text, Style::Csv]])?;
            if path.as_os_str() == "-" && self.input.model() == Some(path) {
                return Err(Failure::usage("standard input cannot give both the model and the table"));
            }
            return table::evaluate::run(path, &self.input, &bindings, &self.column, &self.table, options);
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
                    let is_complex =
                        error.kind() == ErrorKind::Undefined && workspace.eval_model_complex(model, &pairs).is_ok();
                    if is_complex { Failure::input(format!("{error}; --complex prints it")) } else { error.into() }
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

//! `rsolve` and `series`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use grasp_engine::{Expr, Method, Recurrence, Workspace};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::options::{Options, Style, size};
use crate::session::{self, Session};

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("result").args(["terms", "nth", "gf", "steps"])))]
pub struct Rsolve {
    /// The recurrence and its start values, in one argument with `;` between them or in several. `-` is standard input
    #[arg(value_name = "RECURRENCE", required_unless_present = "file", conflicts_with = "file")]
    parts: Vec<String>,
    /// Read one problem per line from a file, or from standard input for `-`
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
    /// Print this many terms, from the first start value
    #[arg(long, value_name = "N", value_parser = size)]
    terms: Option<usize>,
    /// Print the term of this index, which may be written as 10^18
    #[arg(long, value_name = "N")]
    nth: Option<String>,
    /// Give that term modulo this number
    #[arg(long = "mod", value_name = "M", requires = "nth")]
    modulus: Option<String>,
    /// Print the generating function in z
    #[arg(long)]
    gf: bool,
    /// Show the worked solution; with --format latex, a whole document
    #[arg(long)]
    steps: bool,
    /// The way to solve it [default with --steps: characteristic]
    #[arg(long, value_enum, conflicts_with_all = ["terms", "nth", "gf"])]
    method: Option<Way>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Way {
    Characteristic,
    Series,
}

impl Rsolve {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[if self.steps { Style::STEPS } else { Style::FORMULAS }])?;
        let read = |text: &Option<String>| {
            text.as_deref().map(|text| text.parse().map_err(|error| Failure::from(error).in_text(text))).transpose()
        };
        let (index, modulus): (Option<Expr>, Option<Expr>) = (read(&self.nth)?, read(&self.modulus)?);
        session::run_either(
            self.file.as_deref(),
            &self.parts.join("; "),
            options,
            || Session::new(options, &[]),
            |session, text| {
                let recurrence = session.read_with(text, Workspace::parse_recurrence)?;
                session.result = match (self.terms, &index, &modulus) {
                    (Some(count), ..) => {
                        let terms = session.workspace.terms(&recurrence, count)?;
                        session.report();
                        session.put_all(&terms, ", ");
                        return Ok(());
                    }
                    (_, Some(index), Some(modulus)) => {
                        session.workspace.nth_term_modulo(&recurrence, index, modulus)?
                    }
                    (_, Some(index), None) => session.workspace.nth_term(&recurrence, index)?,
                    _ if self.gf => session.workspace.generating_function(&recurrence)?,
                    _ => return self.closed_form(session, &recurrence),
                };
                session.report();
                session.put_result();
                Ok(())
            },
        )
    }

    fn closed_form(&self, session: &mut Session, recurrence: &Recurrence) -> Outcome {
        let form = match (self.method, self.steps) {
            (None, false) => session.workspace.closed_form(recurrence),
            (Some(Way::Series), _) => session.workspace.explain_closed_form(recurrence, Method::Series),
            _ => session.workspace.explain_closed_form(recurrence, Method::Characteristic),
        }?;
        session.report_warnings();
        form.notes().iter().for_each(|note| session.note(note));
        match session.style {
            _ if self.steps => session.put_explanation(form.explanation()),
            Style::Json => session.put_json(
                &json!({ "term": form.term().to_string(), "value": session.json(form.value()), "notes": form.notes() }),
            ),
            _ => session.put_equation(form.term(), form.value()),
        }
        Ok(())
    }
}

#[derive(Debug, Args)]
pub struct Series {
    #[command(flatten)]
    input: Input,
    /// The variable [default: the only one]
    #[arg(value_name = "VAR")]
    variable: Option<String>,
    /// How many coefficients to print
    #[arg(long, value_name = "N", value_parser = size, default_value = "10")]
    terms: usize,
}

impl Series {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS])?;
        let named = self.input.variable(&self.variable)?;
        session::run(&self.input, options, named.as_slice(), |session, text| {
            session.read(text)?;
            let variable = Session::only_variable(named, std::slice::from_ref(&session.formula))?;
            let coefficients = session.workspace.series(&session.formula, variable, self.terms)?;
            session.report();
            session.put_all(&coefficients, ", ");
            Ok(())
        })
    }
}

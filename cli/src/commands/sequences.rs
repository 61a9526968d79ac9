//! `rsolve`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use grasp_engine::{ClosedForm, Explanation, Expr, Method, Recurrence, Workspace};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::options::{Options, Style, size};
use crate::session::{self, Session};

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("result").args(["terms", "nth", "gf", "steps"])))]
pub struct Rsolve {
    /// The recurrence, or a system of them, and the start values, in one argument with `;` between them or in several. `-` is standard input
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
                let system = session.read_with(text, Workspace::parse_recurrences)?;
                match (self.terms, &index) {
                    (None, None) if !self.gf => self.closed_forms(session, &system),
                    _ => put_each(session, &system, |session, recurrence| {
                        self.values(session, recurrence, &index, &modulus)
                    }),
                }
            },
        )
    }

    /// The terms, one term or the generating function.
    fn values(
        &self,
        session: &mut Session,
        recurrence: &Recurrence,
        index: &Option<Expr>,
        modulus: &Option<Expr>,
    ) -> Outcome {
        session.result = match (self.terms, index, modulus) {
            (Some(count), ..) => {
                let terms = session.workspace.terms(recurrence, count)?;
                session.report();
                if let Some(ratio) = recurrence.index_ratio() {
                    session.note(format_args!(
                        "each index is {ratio} times the one before; with `floor` or `ceil` there is a term at each"
                    ));
                }
                session.put_all(&terms, ", ");
                return Ok(());
            }
            (_, Some(index), Some(modulus)) => session.workspace.nth_term_modulo(recurrence, index, modulus)?,
            (_, Some(index), None) => session.workspace.nth_term(recurrence, index)?,
            _ => session.workspace.generating_function(recurrence)?,
        };
        session.report();
        session.put_result();
        Ok(())
    }

    fn closed_forms(&self, session: &mut Session, system: &[Recurrence]) -> Outcome {
        let mut forms = Vec::new();
        for recurrence in system {
            forms.push(match (self.method, self.steps) {
                (None, false) => session.workspace.closed_form(recurrence),
                (Some(Way::Series), _) => session.workspace.explain_closed_form(recurrence, Method::Series),
                _ => session.workspace.explain_closed_form(recurrence, Method::Characteristic),
            }?);
            session.report_warnings();
        }
        let agree = forms.iter().all(|form| form.notes() == forms[0].notes());
        for form in &forms[..if agree { 1 } else { forms.len() }] {
            let subject = if agree { String::new() } else { format!("{}: ", form.term()) };
            form.notes().iter().for_each(|note| session.note(format_args!("{subject}{note}")));
        }
        if self.steps {
            let all = forms.iter().map(|form| form.explanation().clone()).reduce(Explanation::followed_by);
            session.put_explanation(&all.unwrap_or_default());
        } else if session.style == Style::Json {
            let entry = |form: &ClosedForm| json!({ "term": form.term().to_string(), "value": session.json(form.value()), "notes": form.notes() });
            let value = if let [only] = &forms[..] { entry(only) } else { forms.iter().map(entry).collect() };
            session.put_json(&value);
        } else {
            for (position, form) in forms.iter().enumerate() {
                session.out += if position == 0 { "" } else { session.separator() };
                session.put_equation(form.term(), form.value());
            }
        }
        Ok(())
    }
}

/// The result for one recurrence, or for each of a system after its name: on a line of its own, or under a key in JSON.
fn put_each(
    session: &mut Session,
    system: &[Recurrence],
    put: impl Fn(&mut Session, &Recurrence) -> Outcome,
) -> Outcome {
    if let [only] = system {
        return put(session, only);
    }
    let is_json = session.style == Style::Json;
    for (position, recurrence) in system.iter().enumerate() {
        if is_json {
            session.out += &format!("{}{}:", if position == 0 { '{' } else { ',' }, json!(recurrence.name()));
        } else {
            session.out += if position == 0 { "" } else { session.separator() };
            session.put_name(recurrence.name());
            session.out += ": ";
        }
        put(session, recurrence)?;
    }
    session.out += if is_json { "}" } else { "" };
    Ok(())
}

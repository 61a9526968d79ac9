//! `rsolve`, `series` and `guess`.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};
use grasp_engine::{ErrorKind, Expr, Method, Recurrence};
use serde_json::json;

use crate::args::{Options, Style, size};
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::io::source::Source;
use crate::render::expr_json;
use crate::session::{self, Session};

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("result").args(["terms", "nth", "gf", "steps"])))]
pub struct Rsolve {
    /// The recurrence and its start values, in one argument with `;` between them or in several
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
                let recurrence = session.workspace.parse_recurrence(text)?;
                session.warn_of_doubts();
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
        let outcome = match (self.method, self.steps) {
            (None, false) => session.workspace.closed_form(recurrence),
            (Some(Way::Series), _) => session.workspace.explain_closed_form(recurrence, Method::Series),
            _ => session.workspace.explain_closed_form(recurrence, Method::Characteristic),
        };
        let form = outcome.map_err(|error| match error.kind() {
            ErrorKind::Unsupported if error.to_string().contains("closed form") => {
                Failure::input(format!("{error}; --terms lists its terms"))
            }
            _ => error.into(),
        })?;
        session.report_warnings();
        form.notes().iter().for_each(|note| session.note(note));
        match session.style {
            _ if self.steps => session.put_explanation(form.explanation()),
            Style::Json => session.put_json(
                &json!({ "term": form.term().to_string(), "value": expr_json(form.value()), "notes": form.notes() }),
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

#[derive(Debug, Args)]
pub struct Guess {
    /// The terms, with commas or spaces between them
    #[arg(value_name = "TERMS", required_unless_present = "file", conflicts_with = "file")]
    terms: Vec<String>,
    /// Read an OEIS b-file, a column of terms, or one list of terms per line; `-` is standard input
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
}

impl Guess {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS])?;
        let start = || Session::new(options, &[]);
        let Some(path) = &self.file else {
            return start()?.answer(&self.terms.join(" "), |session, text| guess(session, text, 0));
        };
        Self::from_file(path, options, start)
    }

    /// The first two rows tell a file with one sequence from a file with one on each line.
    fn from_file(path: &Path, options: &Options, start: impl Fn() -> Outcome<Session>) -> Outcome {
        let mut source = Source::open(path, options)?;
        let opening = source.peek(|text| rows(text).nth(1).is_some())?;
        if !rows(&opening).take(2).all(|(_, cells)| cells.len() <= 2) {
            return session::run_source(source, options, start, |session, text| guess(session, text, 0));
        }
        let (text, mut first, mut terms) = (source.read_to_end()?, None, Vec::new());
        for (line, cells) in rows(&text) {
            let index = if let [index, _] = cells[..] {
                index.parse::<i64>().ok()
            } else {
                (cells.len() == 1).then_some(terms.len() as i64)
            };
            if index.is_none()
                || first.get_or_insert(index).and_then(|first| first.checked_add(terms.len() as i64)) != index
            {
                return Err(Failure::input(format!(
                    "line {line}: expected the next index and its term, as in an OEIS b-file"
                )));
            }
            terms.push(cells[cells.len() - 1]);
        }
        start()?.answer(&terms.join(", "), |session, text| guess(session, text, first.flatten().unwrap_or(0)))
    }
}

/// The lines that hold something, with their numbers, cut at commas and spaces.
fn rows(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let cells = text.lines().map(|line| {
        session::uncommented(line)
            .split(|c: char| c.is_whitespace() || ",;".contains(c))
            .filter(|cell| !cell.is_empty())
            .collect::<Vec<_>>()
    });
    (1..).zip(cells).filter(|row| !row.1.is_empty())
}

fn guess(session: &mut Session, text: &str, first: i64) -> Outcome {
    let text = text.trim_end_matches(['.', '…', ',', ' ']);
    let list = if text.contains([',', ';']) {
        text.replace(';', ",")
    } else {
        text.split_whitespace().collect::<Vec<_>>().join(",")
    };
    let terms = session.workspace.parse_list(&list).map_err(|error| Failure::from(error).in_text(&list))?;
    let guess = session.workspace.guess(&terms, first)?;
    session.report();
    let (count, from) = (guess.confirmations(), guess.recurrence().first_index());
    session.note(format_args!(
        "confirmed by {count} {} beyond those that fix it",
        if count == 1 { "term" } else { "terms" }
    ));
    if from > first {
        session.note(format_args!("the terms before a({from}) do not follow it"));
    }
    match session.style {
        Style::Json => {
            session.put_json(&json!({ "recurrence": guess.recurrence().to_string(), "confirmations": count }))
        }
        _ => session.put_recurrence(guess.recurrence()),
    }
    Ok(())
}

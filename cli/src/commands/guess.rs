//! `guess`.

use std::path::PathBuf;

use clap::Args;
use grasp_engine::{Expr, Workspace};
use serde_json::json;

use crate::failure::Outcome;
use crate::io::source::Source;
use crate::options::{Options, Style};
use crate::session::{self, Session};
use crate::table::{self, TableOptions};

#[derive(Debug, Args)]
pub struct Guess {
    /// The terms, with commas or spaces between them. `-` is standard input
    #[arg(value_name = "TERMS", required_unless_present = "csv", conflicts_with = "csv")]
    terms: Vec<String>,
    /// Read an OEIS b-file, a table with a column of terms, or one list of terms per line; `-` is standard input
    #[arg(id = "csv", long = "file", alias = "csv", value_name = "PATH")]
    file: Option<PathBuf>,
    /// The table's column of terms, by its header or its number from 1 [default: the last of two]
    #[arg(long, value_name = "COLUMN", requires = "csv")]
    column: Option<String>,
    #[command(flatten)]
    table: TableOptions,
}

impl Guess {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS])?;
        let start = || Session::new(options, &[]);
        let from_list = |session: &mut Session, text: &str| from_list(session, text, &self.table);
        let Some(path) = self.file.clone().or((self.terms == ["-"]).then(|| "-".into())) else {
            return start()?.answer(&self.terms.join(" "), from_list);
        };
        let mut source = Source::open(&path, options)?;
        if self.column.is_none() && table::has_lists(&mut source, &self.table)? {
            return session::run_source(source, options, start, from_list);
        }
        start()?.answer(&source.read_to_end()?, |session, text| {
            let (first, terms) = table::read_sequence(text, self.column.as_deref(), &self.table, session)?;
            guess(session, &terms, first)
        })
    }
}

fn from_list(session: &mut Session, text: &str, table: &TableOptions) -> Outcome {
    let mut text = text.trim_end_matches(['.', '…', ',', ' ']).to_owned();
    match table.has_decimal_comma() {
        Some(true) => text = table::with_points(&text),
        None if text.contains(';') && table::with_points(&text) != text => {
            session.warn("both `;` and `,` are read as separators; write decimals with a point, or see --decimal");
        }
        _ => {}
    }
    let list = if text.contains([',', ';']) {
        text.replace(';', ",")
    } else {
        text.split_whitespace().collect::<Vec<_>>().join(",")
    };
    let terms = session.read_with(&list, Workspace::parse_list).map_err(|failure| failure.in_text(&list))?;
    guess(session, &terms, 0)
}

fn guess(session: &mut Session, terms: &[Expr], first: i64) -> Outcome {
    let guess = session.workspace.guess(terms, first)?;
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

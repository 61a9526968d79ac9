//! `pinv` and `drazin`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use grasp_engine::{Expr, Inverse, Matrix, Workspace};

use crate::bindings::Bindings;
use crate::failure::{Failure, Outcome};
use crate::options::{Options, Style};
use crate::session::{self, Session};
use crate::table::{self, TableOptions};

type Method = fn(&mut Workspace, &Matrix) -> grasp_engine::Result<Inverse>;

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("source").args(["matrix", "file", "csv"]).required(true)))]
pub struct Invert {
    /// The matrix, as '[[a, b], [c, d]]', '[a, b; c, d]', '[1 2; 3 4]' or in LaTeX. `-` is standard input
    matrix: Option<String>,
    /// Read one matrix per line from a file, or from standard input for `-`
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
    /// Read the matrix from a table with no header
    #[arg(long, value_name = "PATH")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    table: TableOptions,
    /// Invert at this value of a parameter, where the rank may differ
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',')]
    at: Vec<String>,
    /// Show the samples taken and the degrees found
    #[arg(long)]
    steps: bool,
}

impl Invert {
    pub fn run(&self, options: &Options, method: Method) -> Outcome {
        options.allow(if self.steps { &[&[Style::Text, Style::Json]] } else { &[Style::FORMULAS, &[Style::Csv]] })?;
        let bindings = Bindings::parse(&self.at.iter().map(String::as_str).collect::<Vec<_>>(), options)?;
        let start = || {
            let mut session = Session::new(options, &bindings.names())?;
            // With a file, the lines already keep all the threads busy.
            session.workspace.set_threads(
                NonZeroUsize::new(options.jobs()).filter(|_| self.file.is_none()).unwrap_or(NonZeroUsize::MIN),
            );
            Ok(session)
        };
        session::run_either(
            self.file.as_deref(),
            self.matrix.as_deref().unwrap_or_default(),
            options,
            start,
            |session, text| {
                let matrix = match &self.csv {
                    Some(path) => table::read_matrix(path, &self.table, options, session)?,
                    None => session.read_with(text, Workspace::parse_matrix)?,
                };
                let matrix = at_values(session, matrix, &bindings)?;
                let inverse = method(&mut session.workspace, &matrix)?;
                session.report_warnings();
                self.put(session, &inverse, &Session::variables(&[], matrix.entries()));
                Ok(())
            },
        )
    }

    fn put(&self, session: &mut Session, inverse: &Inverse, parameters: &[&str]) {
        session.note(format_args!(
            "rank {}{}",
            inverse.rank(),
            inverse.index().map(|index| format!(", index {index}")).unwrap_or_default()
        ));
        let names = parameters.join(", ");
        match inverse.exceptions() {
            Some(polynomial) if polynomial.variables().is_empty() => {
                session.note(format_args!("holds for generic {names}, with no exception"))
            }
            Some(polynomial) => {
                session.note(format_args!("holds for generic {names}: the exceptions are the roots of {polynomial}"))
            }
            None if !parameters.is_empty() => {
                session.note(format_args!("holds for generic {names}: wherever no denominator is zero"))
            }
            None => {}
        }
        let is_json = session.style == Style::Json;
        if self.steps {
            session.put_explanation(inverse.explanation());
            if is_json {
                session.out.pop();
            }
            session.out += if is_json { ",\"inverse\":" } else { session.separator() };
        }
        session.put_matrix(inverse.matrix());
        session.out += if self.steps && is_json { "}" } else { "" };
    }
}

fn at_values(session: &mut Session, matrix: Matrix, bindings: &Bindings<'_>) -> Outcome<Matrix> {
    let (pairs, parameters) = (bindings.pairs(), Session::variables(&[], matrix.entries()));
    if let Some((name, _)) = pairs.iter().find(|pair| !parameters.contains(&pair.0)) {
        return Err(Failure::input(format!("--at gives a value to `{name}`, which the matrix does not hold")));
    } else if pairs.is_empty() {
        return Ok(matrix);
    }
    let row = |(row, entries): (usize, &[Expr])| {
        let entry = |(column, entry): (usize, &Expr)| {
            let place = format_args!("row {}, column {}", row + 1, column + 1);
            session.workspace.eval(entry, &pairs).map_err(|error| Failure::from(error).within(place))
        };
        entries.iter().enumerate().map(entry).collect()
    };
    Ok(Matrix::new(matrix.rows().enumerate().map(row).collect::<Outcome<_>>()?)?)
}

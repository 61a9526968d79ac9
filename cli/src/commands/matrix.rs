//! The commands on matrices.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use grasp_engine::{Condition, Expr, Inverse, Matrix, Relation, Workspace};

use crate::bindings::Bindings;
use crate::failure::{Failure, Outcome};
use crate::options::{Options, Style, digits};
use crate::render::complex;
use crate::session::{self, Session};
use crate::table::{self, TableOptions};

type Method<T> = fn(&mut Workspace, &Matrix) -> grasp_engine::Result<T>;

pub(super) const STYLES: &[&[Style]] = &[Style::FORMULAS, &[Style::Csv]];

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("source").args(["matrix", "file", "csv"]).required(true)))]
pub struct OnMatrix {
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
    /// Work at this value of a parameter, where the rank may differ
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',')]
    at: Vec<String>,
    /// Give doubles in place of exact values
    #[arg(long)]
    float: bool,
    /// Give this many significant digits, all of them correct
    #[arg(long, value_name = "N", value_parser = digits)]
    digits: Option<usize>,
}

impl OnMatrix {
    pub(super) fn run(&self, options: &Options, job: impl Fn(&mut Session, &Matrix) -> Outcome + Sync) -> Outcome {
        let bindings = Bindings::parse(&self.at.iter().map(String::as_str).collect::<Vec<_>>(), options)?;
        let start = || {
            let mut session = Session::new(options, &bindings.names())?;
            // With a file, the lines already keep all the threads busy.
            session.workspace.set_threads(
                NonZeroUsize::new(options.jobs()).filter(|_| self.file.is_none()).unwrap_or(NonZeroUsize::MIN),
            );
            Ok(session)
        };
        let answer = |session: &mut Session, text: &str| {
            let matrix = match &self.csv {
                Some(path) => table::read_matrix(path, &self.table, options, session)?,
                None => session.read_with(text, Workspace::parse_matrix)?,
            };
            let matrix = at_values(session, matrix, &bindings)?;
            job(session, &matrix)
        };
        session::run_either(self.file.as_deref(), self.matrix.as_deref().unwrap_or_default(), options, start, answer)
    }

    pub fn determinant(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS])?;
        self.run(options, |session, matrix| {
            let value = session.workspace.determinant(matrix)?;
            session.report();
            let rows = self.rounded(session, vec![vec![value]])?;
            session.put(&rows[0][0]);
            Ok(())
        })
    }

    pub fn transform(&self, options: &Options, method: Method<Matrix>) -> Outcome {
        options.allow(STYLES)?;
        self.run(options, |session, matrix| {
            let result = method(&mut session.workspace, matrix)?;
            session.report();
            self.put_matrix(session, &result)
        })
    }

    pub fn nullspace(&self, options: &Options) -> Outcome {
        options.allow(STYLES)?;
        self.run(options, |session, matrix| {
            let basis = session.workspace.nullspace(matrix)?;
            session.report();
            if basis.is_empty() {
                session.note("the columns are independent, so the basis has no vector");
            }
            let basis = self.rounded(session, basis)?;
            if session.style == Style::Json {
                session.put_rows(&Vec::from_iter(basis.iter().map(Vec::as_slice)));
                return Ok(());
            }
            for (position, vector) in basis.iter().enumerate() {
                session.out += if position == 0 { "" } else { session.separator() };
                session.put_list(vector);
            }
            Ok(())
        })
    }

    fn put_matrix(&self, session: &mut Session, matrix: &Matrix) -> Outcome {
        if !self.is_numeric() {
            session.put_matrix(matrix);
            return Ok(());
        }
        let rows = self.rounded(session, matrix.rows().map(<[Expr]>::to_vec).collect())?;
        session.put_matrix(&Matrix::new(rows)?);
        Ok(())
    }

    fn is_numeric(&self) -> bool {
        self.float || self.digits.is_some()
    }

    /// With decimals for the entries, if they were asked for.
    pub(super) fn rounded(&self, session: &mut Session, mut rows: Vec<Vec<Expr>>) -> Outcome<Vec<Vec<Expr>>> {
        if !self.is_numeric() {
            return Ok(rows);
        } else if let Some(name) = rows.iter().flatten().find_map(|entry| entry.variables().first().copied()) {
            return Err(Failure::input(format!("the result depends on `{name}`; give it a value with --at")));
        }
        let (workspace, entries) = (&mut session.workspace, rows.iter().flatten());
        let texts: Vec<String> = match self.digits {
            Some(digits) => workspace.eval_all_digits(entries, digits)?.iter().map(ToString::to_string).collect(),
            None => workspace.eval_all_complex(entries)?.into_iter().map(|(re, im)| complex(re, im)).collect(),
        };
        session.report_warnings();
        for (entry, text) in rows.iter_mut().flatten().zip(texts) {
            *entry = text.parse()?;
        }
        Ok(rows)
    }
}

#[derive(Debug, Args)]
pub struct Invert {
    #[command(flatten)]
    input: OnMatrix,
    /// Show the samples taken and the degrees found
    #[arg(long)]
    steps: bool,
}

impl Invert {
    pub fn run(&self, options: &Options, method: Method<Inverse>) -> Outcome {
        options.allow(if self.steps { &[&[Style::Text, Style::Json]] } else { STYLES })?;
        self.input.run(options, |session, matrix| {
            let inverse = method(&mut session.workspace, matrix)?;
            session.report_warnings();
            self.put(session, &inverse, &Session::variables(&[], matrix.entries()))
        })
    }

    fn put(&self, session: &mut Session, inverse: &Inverse, parameters: &[&str]) -> Outcome {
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
        let is_untold = |condition: &&Condition| {
            condition.relation() != Relation::NotZero || condition.expr().variables().is_empty()
        };
        for condition in inverse.conditions().iter().filter(is_untold) {
            session.note(format_args!("assuming {condition}"));
        }
        let is_json = session.style == Style::Json;
        if self.steps {
            session.put_explanation(inverse.explanation());
            if is_json {
                session.out.pop();
            }
            session.out += if is_json { ",\"inverse\":" } else { session.separator() };
        }
        self.input.put_matrix(session, inverse.matrix())?;
        session.out += if self.steps && is_json { "}" } else { "" };
        Ok(())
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

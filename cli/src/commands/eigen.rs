//! `eigen`.

use clap::Args;
use grasp_engine::{Eigenspace, Expr, Matrix};
use serde_json::{Value, json};

use super::matrix::{OnMatrix, STYLES};
use crate::failure::{Failure, Outcome};
use crate::options::{Options, Style};
use crate::session::Session;

#[derive(Debug, Args)]
pub struct Eigen {
    #[command(flatten)]
    input: OnMatrix,
    /// Only the eigenvalues, each as often as its multiplicity
    #[arg(long)]
    values: bool,
    /// Only the characteristic polynomial, monic and in x
    #[arg(long, conflicts_with_all = ["values", "float", "digits"])]
    polynomial: bool,
}

impl Eigen {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(if self.values || self.polynomial { &[Style::FORMULAS] } else { STYLES })?;
        self.input.run(options, |session, matrix| {
            if self.polynomial {
                return put_polynomial(session, matrix);
            } else if self.values {
                let values = session.workspace.eigenvalues(matrix)?;
                session.report();
                let values = self.input.rounded(session, vec![values])?;
                session.put_all(&values[0], session.separator());
                return Ok(());
            }
            let spaces = session.workspace.eigenspaces(matrix)?;
            session.report();
            self.put_spaces(session, &spaces)
        })
    }

    fn put_spaces(&self, session: &mut Session, spaces: &[Eigenspace]) -> Outcome {
        // Each has a value, and then a vector of it.
        let line = |space: &Eigenspace, vector: &[Expr]| [std::slice::from_ref(space.value()), vector].concat();
        let lines = spaces.iter().flat_map(|space| space.vectors().iter().map(move |vector| line(space, vector)));
        let lines = self.input.rounded(session, lines.collect())?;
        let mut rest = &lines[..];
        let mut objects = Vec::new();
        for space in spaces {
            let own;
            (own, rest) = rest.split_at(space.vectors().len());
            let (value, multiplicity) = (&own[0][0], space.multiplicity());
            if own.len() < multiplicity {
                let vectors = if own.len() == 1 { "1 vector".to_owned() } else { format!("{} vectors", own.len()) };
                session.note(format_args!("{value} has multiplicity {multiplicity}, but only {vectors}"));
            }
            if session.style == Style::Json {
                let vector = |line: &Vec<Expr>| line[1..].iter().map(|entry| session.json(entry)).collect::<Value>();
                let vectors: Value = own.iter().map(vector).collect();
                objects.push(json!({ "value": session.json(value), "multiplicity": multiplicity, "vectors": vectors }));
            }
        }
        match session.style {
            Style::Json => session.put_json(&objects.into()),
            Style::Csv => session.put_rows(&Vec::from_iter(lines.iter().map(Vec::as_slice))),
            _ => {
                for (position, line) in lines.iter().enumerate() {
                    session.out += if position == 0 { "" } else { session.separator() };
                    session.put(&line[0]);
                    session.out += ": ";
                    session.put_list(&line[1..]);
                }
            }
        }
        Ok(())
    }
}

fn put_polynomial(session: &mut Session, matrix: &Matrix) -> Outcome {
    let parameters = Session::variables(&[], matrix.entries());
    let name = ["x", "lambda", "t", "z"].into_iter().find(|name| !parameters.contains(name));
    let name = name.ok_or_else(|| Failure::input("the matrix holds x, lambda, t and z; rename one of them"))?;
    if name != "x" {
        session.note(format_args!("the matrix holds x, so the polynomial is in {name}"));
    }
    session.result = session.workspace.characteristic_polynomial(matrix, name)?;
    session.report();
    session.put_result();
    Ok(())
}

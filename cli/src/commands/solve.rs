//! `solve`.

use clap::Args;
use grasp_engine::{Decimal, Domain, Expr, Root, Solution};
use serde_json::{Value, json};

use crate::args::{Options, Style, digits};
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::render::{complex, conditions_json, expr_json};
use crate::session::{self, Session};

#[derive(Debug, Args)]
pub struct Solve {
    #[command(flatten)]
    input: Input,
    /// The unknown, or the unknowns of a linear system [default: all that there are]
    #[arg(value_name = "VAR")]
    unknowns: Vec<String>,
    /// Only the real roots
    #[arg(long)]
    real: bool,
    /// Give doubles in place of exact values
    #[arg(long, conflicts_with = "steps")]
    float: bool,
    /// Give this many significant digits, all of them correct
    #[arg(long, value_name = "N", value_parser = digits, conflicts_with = "steps")]
    digits: Option<usize>,
    /// Show the worked solution
    #[arg(long)]
    steps: bool,
}

impl Solve {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[if self.steps { Style::STEPS } else { Style::FORMULAS }])?;
        let named = self.input.rest(&self.unknowns);
        session::run(&self.input, options, &named, |session, text| {
            let equations =
                if session.is_model { read_lines(session, text)? } else { session.workspace.parse_equations(text)? };
            session.warn_of_doubts();
            let domain = if self.real { Domain::Real } else { Domain::Complex };
            let solution = if equations.len() == 1 && named.len() <= 1 {
                let unknown = Session::only_variable(named.first().copied(), &equations)?;
                session.workspace.solve(&equations[0], unknown, domain)?
            } else {
                session.workspace.solve_system(&equations, &Session::variables(&named, &equations), domain)?
            };
            session.report_warnings();
            solution.notes().iter().for_each(|note| session.note(note));
            if self.steps {
                session.put_explanation(solution.explanation());
                return Ok(());
            }
            self.put(session, &solution)
        })
    }

    fn put(&self, session: &mut Session, solution: &Solution) -> Outcome {
        let roots = solution.roots().iter().zip(self.values(session, solution)?);
        if session.style == Style::Json {
            let root_json = |(root, value): (&Root, Expr)| {
                let mut entry = json!({ "variable": root.variable(), "value": expr_json(&value) });
                if !root.conditions().is_empty() {
                    entry["conditions"] = conditions_json(root.conditions());
                }
                entry
            };
            let roots: Value = roots.map(root_json).collect();
            session.put_json(&json!({ "roots": roots, "every": solution.identity(), "notes": solution.notes() }));
        } else if solution.roots().is_empty() {
            let verdict = solution.identity().map_or("no solution".to_owned(), |names| format!("every {names}"));
            session.out += &if session.style == Style::Latex {
                format!("\\text{{{}}}", verdict.replace('_', "\\_"))
            } else {
                verdict
            };
        } else {
            for (position, (root, value)) in roots.enumerate() {
                session.out += if position == 0 { "" } else { session.separator() };
                let unknown = session.workspace.parse(root.variable())?;
                session.put_equation(&unknown, &value);
            }
        }
        Ok(())
    }

    /// The values of the roots: exact, or with their parts as decimals.
    fn values(&self, session: &mut Session, solution: &Solution) -> Outcome<Vec<Expr>> {
        let roots = solution.roots();
        if !self.float && self.digits.is_none() {
            return Ok(roots.iter().map(|root| root.value().clone()).collect());
        } else if let Some(name) = roots.iter().find_map(|root| root.value().variables().first().copied()) {
            let flag = if self.digits.is_some() { "--digits" } else { "--float" };
            return Err(Failure::input(format!("a root depends on `{name}`; leave out {flag}")));
        }
        let texts = match self.digits {
            Some(digits) => session.workspace.root_digits(solution, digits)?.iter().map(Decimal::to_string).collect(),
            None => roots.iter().map(|root| in_doubles(session, root)).collect::<Outcome<Vec<_>>>()?,
        };
        session.report_warnings();
        texts.iter().map(|text| Ok(text.parse()?)).collect()
    }
}

/// A file has an equation on each line.
fn read_lines(session: &mut Session, text: &str) -> Outcome<Vec<Expr>> {
    let blanked = |line: &str| {
        let code = line.split('#').next().unwrap_or_default();
        let end = if code.trim().is_empty() { ' ' } else { ';' };
        format!("{code}{}{end}", " ".repeat(line.len() - code.len()))
    };
    Ok(session.workspace.parse_equations(&text.lines().map(blanked).collect::<String>())?)
}

fn in_doubles(session: &mut Session, root: &Root) -> Outcome<String> {
    let (re, im) = match root.approximation() {
        Some((re, im)) if re.is_infinite() || im.is_infinite() => {
            return Err(Failure::input("a root is too large for a double; leave out --float, or use --digits"));
        }
        Some(value) if value != (0.0, 0.0) => value,
        // This tells of an underflow, or of why there is no value.
        _ => session.workspace.eval_complex(root.value(), &[])?,
    };
    session.report_warnings();
    Ok(complex(re, im))
}

//! `solve`.

use clap::Args;
use grasp_engine::{Decimal, Domain, Expr, Root, Solution, Workspace};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::options::{Options, Style, digits};
use crate::render::{complex, conditions_json};
use crate::session::{self, Session};

#[derive(Debug, Args)]
pub struct Solve {
    #[command(flatten)]
    input: Input,
    /// More equations of a linear system, and then the unknowns [default: all that there are]
    #[arg(value_name = "EQUATION or VAR")]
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
        let is_equation =
            |argument: &&str| self.input.file.is_none() && argument.contains(['=', '+', '-', '*', '/', '^', '(']);
        let (more, named): (Vec<_>, Vec<_>) = self.input.rest(&self.unknowns).into_iter().partition(is_equation);
        let first = self.input.text(options)?;
        let system = [&[&*first], &more[..]].concat().join(if self.input.model().is_some() { "\n" } else { "; " });
        session::run_on(&self.input, &system, options, &named, |session, text| {
            let equations = session.read_with(text, Workspace::parse_equations)?;
            let domain = if self.real { Domain::Real } else { Domain::Complex };
            let solution = if equations.len() == 1 && named.len() <= 1 {
                let unknown = Session::only_variable(named.first().copied(), &equations)?;
                let solve = if self.is_numeric() { Workspace::solve_numerically } else { Workspace::solve };
                solve(&mut session.workspace, &equations[0], unknown, domain)?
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

    fn is_numeric(&self) -> bool {
        self.float || self.digits.is_some()
    }

    fn put(&self, session: &mut Session, solution: &Solution) -> Outcome {
        let roots = solution.roots().iter().zip(self.values(session, solution)?);
        if session.style == Style::Json {
            let root_json = |(root, value): (&Root, Expr)| {
                let mut entry = json!({ "variable": root.variable(), "value": session.json(&value) });
                if !root.conditions().is_empty() {
                    entry["conditions"] = conditions_json(root.conditions());
                }
                entry
            };
            let roots: Value = roots.map(root_json).collect();
            session.put_json(&json!({ "roots": roots, "every": solution.identity(), "notes": solution.notes() }));
        } else if solution.roots().is_empty() {
            put_verdict(session, solution.identity());
        } else {
            for (position, (root, value)) in roots.enumerate() {
                session.out += if position == 0 { "" } else { session.separator() };
                session.put_name(root.variable());
                session.out += " = ";
                session.put(&value);
            }
        }
        Ok(())
    }

    /// The values of the roots: exact, or with their parts as decimals.
    fn values(&self, session: &mut Session, solution: &Solution) -> Outcome<Vec<Expr>> {
        let roots = solution.roots();
        if !self.is_numeric() {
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

/// For a solution with no roots to list. `free` has the unknowns, if every value of them is one.
fn put_verdict(session: &mut Session, free: Option<&str>) {
    let is_latex = session.style == Style::Latex;
    let words = if free.is_some() { "every " } else { "no solution" };
    session.out.extend(if is_latex { ["\\text{", words, "}"] } else { ["", words, ""] });
    for (position, name) in free.iter().flat_map(|names| names.split(", ")).enumerate() {
        session.out += if position == 0 { "" } else { ", " };
        session.put_name(name);
    }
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

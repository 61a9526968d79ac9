//! `solve`.

use clap::Args;
use grasp_engine::{Domain, Expr, Root, Solution};
use serde_json::{Value, json};

use crate::args::{Input, Options, Style};
use crate::failure::{Failure, Outcome};
use crate::render::{double, expr_json};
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
    /// Show the worked solution
    #[arg(long)]
    steps: bool,
}

impl Solve {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[if self.steps { Style::STEPS } else { Style::FORMULAS }])?;
        let named = self.input.rest(&self.unknowns);
        session::run(&self.input, options, &named, |session, text| {
            let equations = session.workspace.parse_equations(text)?;
            session.warn_of_doubts();
            let solution = if equations.len() == 1 && named.len() <= 1 {
                let unknown = Session::only_variable(named.first().copied(), &equations)?;
                session.workspace.solve(
                    &equations[0],
                    unknown,
                    if self.real { Domain::Real } else { Domain::Complex },
                )?
            } else {
                let solution = session.workspace.solve_linear(&equations, &Session::variables(&named, &equations))?;
                if self.real && solution.roots().iter().any(|root| root.approximation().is_some_and(|z| z.1 != 0.0)) {
                    return Err(Failure::input("the solution of this system is not real; leave out --real to see it"));
                }
                solution
            };
            solution.notes().iter().for_each(|note| session.note(note));
            if self.steps {
                session.put_explanation(solution.explanation());
                return Ok(());
            }
            self.put(session, &solution)
        })
    }

    fn put(&self, session: &mut Session, solution: &Solution) -> Outcome {
        let values =
            solution.roots().iter().map(|root| if self.float { approximate(root) } else { Ok(root.value().clone()) });
        let roots = solution.roots().iter().map(Root::variable).zip(values.collect::<Outcome<Vec<_>>>()?);
        if session.style == Style::Json {
            let roots: Value =
                roots.map(|(name, value)| json!({ "variable": name, "value": expr_json(&value) })).collect();
            session.put_json(&json!({ "roots": roots, "every": solution.identity(), "notes": solution.notes() }));
        } else if solution.roots().is_empty() {
            let verdict = solution.identity().map_or("no solution".to_owned(), |names| format!("every {names}"));
            session.out += &if session.style == Style::Latex {
                format!("\\text{{{}}}", verdict.replace('_', "\\_"))
            } else {
                verdict
            };
        } else {
            for (position, (name, value)) in roots.enumerate() {
                session.out += if position == 0 { "" } else { session.separator() };
                let unknown = session.workspace.parse(name)?;
                session.put_equation(&unknown, &value);
            }
        }
        Ok(())
    }
}

/// The root as `a + b*I`, with the parts as decimals.
fn approximate(root: &Root) -> Outcome<Expr> {
    let Some((re, im)) = root.approximation().filter(|(re, im)| re.is_finite() && im.is_finite()) else {
        let cause = match root.value().variables().first() {
            Some(name) => format!("depends on `{name}`"),
            None => "is too large for a double".to_owned(),
        };
        return Err(Failure::input(format!("a root {cause}; leave out --float")));
    };
    let text = |part: f64| double(part, &mut zmij::Buffer::new()).to_owned();
    Ok(match (re == 0.0, im == 0.0) {
        (_, true) => text(re),
        (true, false) => format!("{}*I", text(im)),
        _ => format!("{} {} {}*I", text(re), if im < 0.0 { '-' } else { '+' }, text(im.abs())),
    }
    .parse()?)
}

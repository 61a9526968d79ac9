//! `solve`.

use std::collections::VecDeque;

use clap::Args;
use grasp_engine::{Bound, Decimal, Domain, Expr, Interval, Root, Solution, SolveOptions, Workspace};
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
    /// More equations or inequalities, and then the unknowns [default: all that there are]
    #[arg(value_name = "EQUATION or VAR")]
    unknowns: Vec<String>,
    /// Only the real roots
    #[arg(long)]
    real: bool,
    /// Only the real roots from A to B, both included; those with no exact form are rounded
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    between: Option<String>,
    /// Give doubles in place of exact values, and also the roots that have no exact form
    #[arg(long, conflicts_with = "steps")]
    float: bool,
    /// The same to this many significant digits, all of them correct
    #[arg(long, value_name = "N", value_parser = digits, conflicts_with = "steps")]
    digits: Option<usize>,
    /// Show the worked solution
    #[arg(long)]
    steps: bool,
}

/// The value to show for each root of a solution, in the order of [`all_roots`].
struct Values(VecDeque<Expr>);

impl Solve {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[if self.steps { Style::STEPS } else { Style::FORMULAS }])?;
        let is_equation = |argument: &&str| {
            self.input.file.is_none() && argument.contains(['=', '<', '>', '≤', '≥', '≠', '+', '-', '*', '/', '^', '('])
        };
        let (more, named): (Vec<_>, Vec<_>) = self.input.rest(&self.unknowns).into_iter().partition(is_equation);
        let first = self.input.text(options)?;
        let system = [&[&*first], &more[..]].concat().join(if self.input.model().is_some() { "\n" } else { "; " });
        let wanted = self.solve_options(options)?;
        session::run_on(&self.input, &system, options, &named, |session, text| {
            let solution = self.solve(session, text, &named, &wanted)?;
            session.report_warnings();
            solution.notes().iter().for_each(|note| session.note(note));
            if self.steps {
                session.put_explanation(solution.explanation());
                return Ok(());
            }
            let mut values = self.values(session, &solution)?;
            match session.style {
                Style::Json => session.put_json(&values.json(session, &solution)),
                _ => values.put(session, &solution),
            }
            Ok(())
        })
    }

    fn solve(&self, session: &mut Session, text: &str, named: &[&str], wanted: &SolveOptions) -> Outcome<Solution> {
        if self.between.is_none()
            && !self.steps
            && let Some(solution) = session.workspace.solve_linear_text(text, named)?
        {
            session.warn_of_slips();
            return Ok(solution);
        }
        let mut parts = session.read_with(text, Workspace::parse_equations)?;
        if self.steps && !text.contains(['=', '<', '>', '≤', '≥', '≠', '\\', '$', ',']) {
            // The steps take a difference for the two sides of an equation.
            parts = parts.into_iter().map(|part| part - 0).collect();
        }
        let unknowns = match parts.len() == 1 && named.len() <= 1 {
            true => vec![Session::only_variable(named.first().copied(), &parts)?],
            false => Session::variables(named, &parts),
        };
        Ok(session.workspace.solve_with(&parts, &unknowns, wanted)?)
    }

    fn is_numeric(&self) -> bool {
        self.float || self.digits.is_some()
    }

    fn solve_options(&self, options: &Options) -> Outcome<SolveOptions> {
        let mut wanted = SolveOptions::default().within(if self.real { Domain::Real } else { Domain::Complex });
        if let Some(text) = &self.between {
            let ends = options.points("--between", text)?;
            let [low, high] =
                <[_; 2]>::try_from(ends).map_err(|_| Failure::usage("--between takes two ends, as in 0,2*pi"))?;
            wanted = wanted.between_points(low, high)?;
        }
        Ok(match self {
            Self { steps: true, .. } => wanted.with_steps(),
            _ if self.is_numeric() => wanted.approximately(),
            _ => wanted,
        })
    }

    /// Exact, or with their numbers as decimals.
    fn values(&self, session: &mut Session, solution: &Solution) -> Outcome<Values> {
        let is_rounded = |root: &&Root| self.is_numeric() || !root.is_exact();
        let parts = |root| Root::progression(root).map_or(vec![root], |(first, step)| vec![first, step]);
        let numbers = Vec::from_iter(all_roots(solution).filter(is_rounded).flat_map(parts));
        if let Some(name) = numbers.iter().find_map(|root| root.value().variables().first().copied()) {
            let flag = if self.digits.is_some() { "--digits" } else { "--float" };
            let other_way =
                if solution.counter() == Some(name) { ", or give an interval with --between A,B" } else { "" };
            return Err(Failure::input(format!("a root depends on `{name}`; leave out {flag}{other_way}")));
        } else if !self.is_numeric() && !numbers.is_empty() {
            session.note("the values in decimals are rounded, since no exact form was found");
        }
        let texts = match self.digits {
            Some(digits) => session.workspace.root_digits(numbers, digits)?.iter().map(Decimal::to_string).collect(),
            None => numbers.into_iter().map(|root| in_doubles(session, root)).collect::<Outcome<Vec<_>>>()?,
        };
        session.report_warnings();
        let mut texts = texts.into_iter();
        let value = |root: &Root| {
            if !is_rounded(&root) {
                return Ok(root.value().clone());
            }
            let first = texts.next().unwrap_or_default();
            let text = match solution.counter().filter(|_| root.progression().is_some()) {
                Some(counter) => {
                    format!("{first} + {}*{counter}", texts.next().unwrap_or_default()).replace("+ -", "- ")
                }
                None => first,
            };
            Ok(text.strip_prefix("0 + ").filter(|_| root.progression().is_some()).unwrap_or(&text).parse()?)
        };
        all_roots(solution).map(value).collect::<Outcome<_>>().map(Values)
    }
}

fn all_roots(solution: &Solution) -> impl Iterator<Item = &Root> {
    let ends =
        solution.intervals().iter().flat_map(|interval| [interval.low(), interval.high()]).flatten().map(Bound::at);
    solution.roots().iter().chain(ends).chain(solution.tuples().iter().flatten())
}

impl Values {
    fn next(&mut self) -> Expr {
        self.0.pop_front().unwrap_or_default()
    }

    fn json(&mut self, session: &Session, solution: &Solution) -> Value {
        let mut entry = |root: &Root| {
            let mut entry = json!({ "variable": root.variable(), "value": session.json(&self.next()) });
            if !root.conditions().is_empty() {
                entry["conditions"] = conditions_json(root.conditions());
            }
            if !root.is_exact() {
                entry["exact"] = false.into();
            }
            entry
        };
        let roots: Value = solution.roots().iter().map(&mut entry).collect();
        let mut end = |bound: &Bound| {
            let mut end = entry(bound.at());
            end["included"] = bound.is_included().into();
            end
        };
        let interval =
            |interval: &Interval| json!({ "low": interval.low().map(&mut end), "high": interval.high().map(&mut end) });
        let intervals: Value = solution.intervals().iter().map(interval).collect();
        let tuples: Value =
            solution.tuples().iter().map(|tuple| Value::from_iter(tuple.iter().map(&mut entry))).collect();
        let mut all = json!({ "roots": roots, "every": solution.identity(), "notes": solution.notes() });
        let more = [
            ("intervals", intervals),
            ("solutions", tuples),
            ("free", solution.free_unknowns().into()),
            ("counter", solution.counter().into()),
        ];
        for (key, value) in more.into_iter().filter(|(_, value)| !value.is_null() && *value != json!([])) {
            all[key] = value;
        }
        all
    }

    fn put(&mut self, session: &mut Session, solution: &Solution) {
        if self.0.is_empty() {
            return put_verdict(session, solution);
        }
        let start = session.out.len();
        let next_line =
            |session: &mut Session| session.out += if session.out.len() == start { "" } else { session.separator() };
        for root in solution.roots() {
            next_line(session);
            self.put_root(session, root);
        }
        for interval in solution.intervals() {
            next_line(session);
            self.put_interval(session, interval);
        }
        for tuple in solution.tuples() {
            next_line(session);
            for (position, root) in tuple.iter().enumerate() {
                session.out += if position == 0 { "" } else { ", " };
                self.put_root(session, root);
            }
        }
    }

    fn put_root(&mut self, session: &mut Session, root: &Root) {
        session.put_name(root.variable());
        session.out += " = ";
        session.put(&self.next());
    }

    fn put_interval(&mut self, session: &mut Session, interval: &Interval) {
        const SIGNS: [[&str; 4]; 2] = [[" < ", " <= ", " > ", " >= "], [" < ", " \\le ", " > ", " \\ge "]];
        let signs = SIGNS[usize::from(session.style == Style::Latex)];
        if let Some(point) = interval.as_point() {
            self.next();
            return self.put_root(session, point);
        }
        let (last, is_above) = match (interval.low(), interval.high()) {
            (Some(low), Some(high)) => {
                session.put(&self.next());
                session.out += signs[usize::from(low.is_included())];
                (high, false)
            }
            (Some(low), None) => (low, true),
            (None, Some(high)) => (high, false),
            (None, None) => return,
        };
        session.put_name(last.at().variable());
        session.out += signs[2 * usize::from(is_above) + usize::from(last.is_included())];
        session.put(&self.next());
    }
}

/// For a solution with no values to list.
fn put_verdict(session: &mut Session, solution: &Solution) {
    let words = match (solution.identity(), solution.free_unknowns()) {
        (Some(_), _) => "every ",
        (None, []) => "no solution",
        (None, _) => "infinitely many solutions",
    };
    session.out.extend(if session.style == Style::Latex { ["\\text{", words, "}"] } else { ["", words, ""] });
    for (position, name) in solution.identity().iter().flat_map(|names| names.split(", ")).enumerate() {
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

//! `simplify`, and the polynomial commands.

use std::path::PathBuf;

use clap::Args;
use grasp_engine::{Expr, Workspace};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::options::{Options, Style};
use crate::session::{self, Session};

#[derive(Debug, Args)]
pub struct Simplify {
    #[command(flatten)]
    input: Input,
    /// Show each rule with the expression after it; --format tikz draws each stage
    #[arg(long)]
    steps: bool,
}

impl Simplify {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(if self.steps {
            &[Style::STEPS, &[Style::Tikz]]
        } else {
            &[Style::FORMULAS, Style::PICTURES]
        })?;
        session::run(self.input.alone()?, options, &[], |session, text| {
            let sides = session.read_sides(text)?;
            if !self.steps {
                return reform(session, &sides, Workspace::simplify);
            }
            for (position, side) in sides.iter().enumerate() {
                if position > 0 && session.style != Style::Text {
                    return Err(Failure::input(
                        "the steps in this format are of one formula; give each side on its own",
                    ));
                }
                session.out += if position == 0 { "" } else { session.separator() };
                let explanation = session.workspace.explain_simplify(side)?;
                session.report();
                session.put_explanation(&explanation);
            }
            Ok(())
        })
    }
}

/// Puts a formula, or each side of an equation, in another form.
fn reform(
    session: &mut Session,
    sides: &[Expr],
    form: impl Fn(&mut Workspace, &Expr) -> grasp_engine::Result<Expr>,
) -> Outcome {
    let mut results = Vec::new();
    for side in sides {
        results.push(form(&mut session.workspace, side)?);
        session.report_warnings();
    }
    session.report();
    session.put_sides(&results)
}

// An expression that is to be put in another form.
#[derive(Debug, Args)]
pub struct Form {
    #[command(flatten)]
    input: Input,
    /// The variable, which matters only if it is named `e`, `I` or `pi`, or stands before a bracket
    #[arg(value_name = "VAR")]
    variable: Option<String>,
}

impl Form {
    pub fn run(&self, options: &Options, form: fn(&mut Workspace, &Expr) -> grasp_engine::Result<Expr>) -> Outcome {
        options.allow(&[Style::FORMULAS, Style::PICTURES])?;
        session::run(&self.input, options, self.input.variable(&self.variable)?.as_slice(), |session, text| {
            let sides = session.read_sides(text)?;
            reform(session, &sides, form)
        })
    }
}

#[derive(Debug, Args)]
pub struct Expand {
    #[command(flatten)]
    form: Form,
    /// Also multiply out sums and multiples of angles
    #[arg(long)]
    trig: bool,
}

impl Expand {
    pub fn run(&self, options: &Options) -> Outcome {
        let Form { input, variable } = &self.form;
        options.allow(&[Style::FORMULAS, Style::PICTURES])?;
        session::run(input, options, input.variable(variable)?.as_slice(), |session, text| {
            match &session.read_sides(text)?[..] {
                sides if self.trig => reform(session, sides, Workspace::expand_angles),
                [formula] if session.style == Style::Text && !session.decimals => {
                    session.workspace.write_expanded(formula, &mut session.out)?;
                    session.report();
                    Ok(())
                }
                sides => reform(session, sides, Workspace::expand),
            }
        })
    }
}

#[derive(Debug, Args)]
pub struct Factor {
    #[command(flatten)]
    form: Form,
    /// Factor a number into primes
    #[arg(long)]
    primes: bool,
}

impl Factor {
    pub fn run(&self, options: &Options) -> Outcome {
        if !self.primes {
            return self.form.run(options, Workspace::factor);
        }
        options.allow(&[Style::FORMULAS, Style::PICTURES])?;
        session::run(&self.form.input, options, &[], |session, text| {
            session.read(text)?;
            let primes = session.workspace.factor_number(&session.formula)?;
            session.report();
            let probable: Vec<String> = primes.probable().map(ToString::to_string).collect();
            for prime in &probable {
                session.note(format_args!("{prime} is a probable prime; that is not proved"));
            }
            if session.style == Style::Json {
                let mut result = session.json(primes.product());
                result["primes"] =
                    primes.powers().iter().map(|(prime, times)| json!([prime.to_string(), times])).collect();
                result["probable"] = probable.into();
                session.put_json(&result);
            } else {
                session.put(primes.product());
            }
            Ok(())
        })
    }
}

#[derive(Debug, Args)]
pub struct Apart {
    #[command(flatten)]
    input: Input,
    /// The variable [default: the only one]
    #[arg(value_name = "VAR")]
    variable: Option<String>,
}

impl Apart {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS, Style::PICTURES])?;
        let named = self.input.variable(&self.variable)?;
        session::run(&self.input, options, named.as_slice(), |session, text| {
            let sides = session.read_sides(text)?;
            let variable = Session::only_variable(named, &sides[sides.len() - 1..])?;
            reform(session, &sides, |workspace, side| workspace.apart(side, variable))
        })
    }
}

#[derive(Debug, Args)]
pub struct TwoPolynomials {
    /// The two polynomials, and for `divide` the variable if there are several. `-` reads both from standard input
    #[arg(value_name = "A B [VAR]", num_args = 1..=3, required_unless_present = "file")]
    arguments: Vec<String>,
    /// Read `A; B` from each line of a file, or of standard input for `-`
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
}

impl TwoPolynomials {
    pub fn gcd(&self, options: &Options) -> Outcome {
        self.run(options, |session, [a, b], _| {
            session.result = session.workspace.gcd(a, b)?;
            session.report();
            session.put_result();
            Ok(())
        })
    }

    pub fn divide(&self, options: &Options) -> Outcome {
        self.run(options, |session, both @ [a, b], named| {
            let (quotient, remainder) = session.workspace.divide(a, b, Session::only_variable(named, both)?)?;
            session.report();
            match session.style {
                Style::Json => session
                    .put_json(&json!({ "quotient": session.json(&quotient), "remainder": session.json(&remainder) })),
                _ => session.put_all(&[quotient, remainder], session.separator()),
            }
            Ok(())
        })
    }

    fn run(
        &self,
        options: &Options,
        job: impl Fn(&mut Session, &[Expr; 2], Option<&str>) -> Outcome + Sync,
    ) -> Outcome {
        options.allow(&[Style::FORMULAS])?;
        let (polynomials, named) = match (&self.file, &self.arguments[..]) {
            (Some(_), named @ ([] | [_])) => (&[][..], named.first()),
            (None, all @ [piped, ..]) if piped == "-" && all.len() < 3 => (&all[..1], all.get(1)),
            (None, all @ [_, _, ..]) => (&all[..2], all.get(2)),
            _ => return Err(Failure::usage("give either two polynomials or --file")),
        };
        let named = named.map(String::as_str);
        let start = || Session::new(options, named.as_slice());
        let answer = |session: &mut Session, text: &str| {
            let both = session.read_with(&text.trim_end().replace([';', '\n'], ","), Workspace::parse_list)?;
            job(session, &both.try_into().map_err(|_| Failure::input("expected two polynomials, as in `A; B`"))?, named)
        };
        session::run_either(self.file.as_deref(), &polynomials.join("; "), options, start, answer)
    }
}

//! `simplify`, and the polynomial commands.

use std::path::PathBuf;

use clap::Args;
use grasp_engine::{Expr, Workspace};
use serde_json::json;

use crate::args::{Options, Style};
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::render::expr_json;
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
            session.read(text)?;
            if self.steps {
                let explanation = session.workspace.explain_simplify(&session.formula)?;
                session.report();
                session.put_explanation(&explanation);
            } else {
                session.result = session.workspace.simplify(&session.formula)?;
                session.report();
                session.put_result();
            }
            Ok(())
        })
    }
}

/// An expression that is to be put in another form.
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
            session.read(text)?;
            session.result = form(&mut session.workspace, &session.formula)?;
            session.report();
            session.put_result();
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
            session.read(text)?;
            let variable = Session::only_variable(named, std::slice::from_ref(&session.formula))?;
            session.result = session.workspace.apart(&session.formula, variable)?;
            session.report();
            session.put_result();
            Ok(())
        })
    }
}

#[derive(Debug, Args)]
pub struct TwoPolynomials {
    /// The two polynomials, and for `divide` the variable if there are several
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
                Style::Json => {
                    session.put_json(&json!({ "quotient": expr_json(&quotient), "remainder": expr_json(&remainder) }))
                }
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
            (None, all @ [_, _, ..]) => (&all[..2], all.get(2)),
            _ => return Err(Failure::usage("give either two polynomials or --file")),
        };
        let named = named.map(String::as_str);
        let start = || Session::new(options, named.as_slice());
        let answer = |session: &mut Session, text: &str| {
            let both = session.workspace.parse_list(&text.replace(';', ","))?;
            session.warn_of_doubts();
            job(session, &both.try_into().map_err(|_| Failure::input("expected two polynomials, as in `A; B`"))?, named)
        };
        session::run_either(self.file.as_deref(), &polynomials.join("; "), options, start, answer)
    }
}

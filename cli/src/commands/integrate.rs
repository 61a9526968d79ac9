//! `integrate`.

use clap::Args;
use grasp_engine::{Expr, Extended};

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::options::{Options, Style, digits};
use crate::session::{self, Session};

#[derive(Debug, Args)]
pub struct Integrate {
    #[command(flatten)]
    input: Input,
    /// The variable [default: the only one]
    #[arg(value_name = "VAR")]
    variable: Option<String>,
    /// Give the definite integral from A to B, which may be inf or -inf
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    between: Option<String>,
    /// Give its value as a double, also where there is no closed form
    #[arg(long, requires = "between", conflicts_with = "steps")]
    float: bool,
    /// The same to this many significant digits
    #[arg(long, value_name = "N", value_parser = digits, requires = "between", conflicts_with_all = ["steps", "float"])]
    digits: Option<usize>,
    /// Show the method, a step at a time
    #[arg(long)]
    steps: bool,
}

impl Integrate {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[if self.steps { Style::STEPS } else { Style::FORMULAS }])?;
        let named = self.input.variable(&self.variable)?;
        let ends = self.between.as_ref().map(|text| ends(options, text)).transpose()?;
        session::run(&self.input, options, named.as_slice(), |session, text| {
            session.read(text)?;
            let integrand = std::mem::take(&mut session.formula);
            let variable = Session::only_variable(named, std::slice::from_ref(&integrand))?;
            match &ends {
                Some(ends) => self.definite(session, &integrand, variable, ends),
                None => self.indefinite(session, &integrand, variable),
            }
        })
    }

    fn indefinite(&self, session: &mut Session, integrand: &Expr, variable: &str) -> Outcome {
        if self.steps {
            let explanation = session.workspace.explain_integral(integrand, variable)?;
            session.report();
            session.put_explanation(&explanation);
        } else {
            session.result = session.workspace.integrate(integrand, variable)?;
            session.report();
            session.put_result();
        }
        Ok(())
    }

    fn definite(&self, session: &mut Session, integrand: &Expr, variable: &str, [from, to]: &[Extended; 2]) -> Outcome {
        let workspace = &mut session.workspace;
        if self.steps {
            let explanation = workspace.explain_integral_between(integrand, variable, from, to)?;
            session.report();
            session.put_explanation(&explanation);
        } else if let Some(digits) = self.digits {
            let value = workspace.integrate_digits(integrand, variable, from, to, digits)?;
            session.report();
            session.put_decimal(&value);
        } else if self.float {
            let value = workspace.integrate_f64(integrand, variable, from, to)?;
            session.report();
            match value.is_infinite() {
                true => {
                    session.put_extended(&if value > 0.0 { Extended::Infinity } else { Extended::NegativeInfinity })
                }
                false => session.put_double(value),
            }
        } else {
            let value = workspace.integrate_between(integrand, variable, from, to)?;
            session.report();
            session.put_extended(&value);
        }
        Ok(())
    }
}

fn ends(options: &Options, text: &str) -> Outcome<[Extended; 2]> {
    options.points("--between", text)?.try_into().map_err(|_| Failure::usage("--between takes two ends, as in 0,2*pi"))
}

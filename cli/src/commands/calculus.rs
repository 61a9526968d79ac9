//! `diff`, `gradient`, `jacobian` and `hessian`.

use clap::Args;
use grasp_engine::{Error, ErrorKind, Expr, Model, Resource, Sharing};

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::models::others;
use crate::options::{Options, Style, count};
use crate::session::{self, Session};

#[derive(Debug, Args)]
pub struct Diff {
    #[command(flatten)]
    input: Input,
    /// The variables to differentiate by, in turn [default: the only one]
    #[arg(value_name = "VAR")]
    variables: Vec<String>,
    /// How many times to differentiate by each
    #[arg(long, value_name = "N", value_parser = count, default_value = "1")]
    order: u64,
    /// Give the simplest form
    #[arg(long)]
    simplify: bool,
    /// Name what is repeated: a line for each part, and then the result
    #[arg(long)]
    cse: bool,
    /// Show the worked derivative, a rule at a time
    #[arg(long, conflicts_with = "cse")]
    steps: bool,
}

impl Diff {
    pub fn run(&self, options: &Options) -> Outcome {
        let named = self.input.rest(&self.variables);
        if self.steps {
            options.allow(&[Style::STEPS])?;
            return session::run(&self.input, options, &named, |session, text| self.explain(session, text, &named));
        }
        options.allow(&[Style::FORMULAS, if self.cse { &[] } else { Style::PICTURES }, Style::CODE])?;
        let is_plain = options.format == Style::Text && !self.cse && !self.simplify && !options.decimals;
        session::run(&self.input, options, &named, |session, text| {
            if is_plain && !session.has_parts(text) {
                self.write_text(session, text, &named)
            } else {
                self.write_any(session, text, &named)
            }
        })
    }

    fn explain(&self, session: &mut Session, text: &str, named: &[&str]) -> Outcome {
        let model = session.read_model(text)?;
        let all = model.variables();
        let variables = if named.is_empty() { &[Session::only_one(&parameters_or(&model, &all))?] } else { named };
        let formula = session.workspace.inline(&model)?.remove(0);
        let mut explanation = session.workspace.explain_diff(&formula, variables, self.order)?;
        if self.simplify {
            session.workspace.diff_into(&formula, variables, self.order, &mut session.result)?;
            session.report_warnings();
            explanation = explanation.followed_by(session.workspace.explain_simplify(&session.result)?);
        }
        session.report();
        session.put_explanation(&explanation);
        Ok(())
    }

    /// The common case, in which the session's buffers are all that is needed.
    fn write_text(&self, session: &mut Session, text: &str, named: &[&str]) -> Outcome {
        let outcome = if named.is_empty() {
            session.read_plain(text)?;
            let variable = Session::only_variable(None, std::slice::from_ref(&session.formula))?;
            session.workspace.write_diff(&session.formula, &[variable], self.order, &mut session.out)
        } else {
            let outcome = session.workspace.diff_text(text, named, self.order, &mut session.out);
            session.after_reading(outcome)
        };
        outcome.map_err(|error| with_hint(error, Sharing::Inline))?;
        session.report();
        Ok(())
    }

    fn write_any(&self, session: &mut Session, text: &str, named: &[&str]) -> Outcome {
        let model = session.read_model(text)?;
        let all = model.variables();
        let variables = if named.is_empty() { &[Session::only_one(&parameters_or(&model, &all))?] } else { named };
        let sharing = if self.simplify { Sharing::Inline } else { session.sharing(self.cse) };
        let outcome = session.workspace.diff_model(&model, variables, self.order, sharing);
        let mut result = outcome.map_err(|error| with_hint(error, sharing))?;
        if self.simplify {
            session.report_warnings();
            result = session.workspace.simplify(&result.results()[0])?.into();
        }
        session.report();
        if self.simplify && self.cse {
            result = session.workspace.share(&result)?;
        }
        if let Some(language) = session.language() {
            let evaluator = session.compile(&result, &parameters_or(&model, named), &all)?;
            session.put_code(&evaluator, language, &[])?;
        } else if self.cse {
            session.put_with_parts(&result, |session| session.put(&result.results()[0]));
        } else {
            session.put(&result.results()[0]);
        }
        Ok(())
    }
}

// The derivatives of one expression or of a list.
#[derive(Debug, Args)]
pub struct Derivatives {
    #[command(flatten)]
    input: Input,
    /// The variables [default: all, in the order of their names]
    #[arg(value_name = "VAR")]
    variables: Vec<String>,
    /// Give only the entries that are not zero, each with its place, counted from 0
    #[arg(long)]
    sparse: bool,
    /// Name what is repeated: a line for each part, and then the result
    #[arg(long)]
    cse: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Array {
    Gradient,
    Jacobian,
    Hessian,
}

impl Derivatives {
    pub fn run(&self, options: &Options, array: Array) -> Outcome {
        options.allow(&[Style::FORMULAS, if self.cse { &[] } else { &[Style::Csv] }, Style::CODE])?;
        let named = self.input.rest(&self.variables);
        session::run(&self.input, options, &named, |session, text| {
            // A pattern is of all the variables of a problem, which need not all occur.
            session.expects_variables &= !self.sparse;
            let model = if array == Array::Jacobian { session.read_models(text)? } else { session.read_model(text)? };
            self.write(session, &model, &named, array)
        })
    }

    fn write(&self, session: &mut Session, model: &Model, named: &[&str], array: Array) -> Outcome {
        let all = model.variables();
        let variables = if named.is_empty() { &parameters_or(model, &all) } else { named };
        if variables.is_empty() {
            return Err(Failure::usage("name a variable: the input has none"));
        }
        if self.sparse
            && let Some(language) = session.language()
        {
            let parameters = others(&all, variables);
            let (pattern, evaluator) = match array {
                Array::Hessian => session.workspace.compile_sparse_hessian(model, variables, &parameters)?,
                _ => session.workspace.compile_sparse_jacobian(model, variables, &parameters)?,
            };
            session.report();
            note_order(session, variables);
            session.put_text(evaluator.to_sparse_source(language, &pattern)?);
            return Ok(());
        }
        let sharing = session.sharing(self.cse);
        let outcome = match array {
            Array::Hessian => session.workspace.sparse_hessian(model, variables, sharing),
            _ => session.workspace.sparse_jacobian(model, variables, sharing),
        };
        let matrix = outcome.map_err(|error| with_hint(error, sharing))?;
        session.report();
        let is_gradient = array == Array::Gradient;
        if self.sparse {
            note_order(session, variables);
            self.put(session, matrix.entries(), |session| session.put_sparse(&matrix, variables, is_gradient));
            return Ok(());
        }
        let (rows, columns) = matrix.shape();
        let dense = session.workspace.dense(matrix).map_err(|error| Failure::from(error).or_use("--sparse"))?;
        if let Some(language) = session.language() {
            let evaluator = session.compile(&dense, &parameters_or(model, variables), &all)?;
            return session.put_code(&evaluator, language, &[rows, columns][usize::from(is_gradient)..]);
        }
        self.put(session, &dense, |session| match is_gradient {
            true => session.put_list(dense.results()),
            false => session.put_rows(&dense.results().chunks(columns).collect::<Vec<&[Expr]>>()),
        });
        Ok(())
    }

    fn put(&self, session: &mut Session, result: &Model, put_entries: impl FnOnce(&mut Session)) {
        if self.cse { session.put_with_parts(result, put_entries) } else { put_entries(session) }
    }
}

fn note_order(session: &mut Session, variables: &[&str]) {
    session.note(format_args!("the variables, from 0: {}", variables.join(", ")));
}

/// The parameters of `f(x, y) = ...`, or else the given names.
fn parameters_or<'a>(model: &'a Model, names: &[&'a str]) -> Vec<&'a str> {
    match model.parameters() {
        [] => names.to_vec(),
        parameters => parameters.iter().map(String::as_str).collect(),
    }
}

/// A result that is too long to write out may be short with named parts.
fn with_hint(error: Error, sharing: Sharing) -> Failure {
    let is_too_long = error.kind() == ErrorKind::Limit(Resource::Tokens) && sharing == Sharing::Inline;
    if is_too_long { Failure::from(error).or_use("--cse") } else { error.into() }
}

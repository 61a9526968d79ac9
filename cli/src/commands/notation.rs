//! `print` and `rpn`.

use clap::{Args, ValueEnum};
use grasp_engine::{Format, View};
use serde_json::json;

use crate::args::{Input, Options, Style};
use crate::failure::Outcome;
use crate::{render, session};

#[derive(Debug, Args)]
pub struct Print {
    #[command(flatten)]
    input: Input,
    /// The notation of the input
    #[arg(long, value_enum, default_value = "infix")]
    from: Notation,
    /// Keep the brackets that fix the order of a+(b+c)
    #[arg(long)]
    keep_grouping: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Notation {
    Infix,
    Rpn,
}

impl Print {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS, Style::PICTURES, Style::CODE])?;
        session::run(self.input.alone()?, options, &[], |session, text| {
            session.workspace.allow_any_function(true);
            match self.from {
                Notation::Infix => session.read(text)?,
                Notation::Rpn => session.formula = session.workspace.parse_rpn(text)?,
            }
            std::mem::swap(&mut session.formula, &mut session.result);
            if session.language().is_some() {
                session.formula = session.result.clone();
            }
            match session.style {
                Style::Text if self.keep_grouping => session.out += &session.result.format(Format::GroupedText),
                Style::Latex if self.keep_grouping => session.out += &session.result.format(Format::GroupedLatex),
                _ => session.put_result_or_code(&[])?,
            }
            Ok(())
        })
    }
}

#[derive(Debug, Args)]
pub struct Rpn {
    #[command(flatten)]
    input: Input,
    /// Add the index, the grasp and the left bound of each token
    #[arg(long)]
    table: bool,
}

impl Rpn {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[&[Style::Text, Style::Rpn, Style::Json]])?;
        session::run(self.input.alone()?, options, &[], |session, text| {
            session.workspace.allow_any_function(true);
            session.read(text)?;
            let formula = &session.formula;
            if session.style == Style::Json {
                let tokens: Vec<_> = formula.tokens().map(View::spelling).collect();
                session.put_json(
                    &json!({ "tokens": tokens, "grasps": formula.grasps(), "left_bounds": formula.left_bounds() }),
                );
            } else if self.table {
                let row = |token: View<'_>| {
                    let [index, grasp, left] =
                        [token.index(), token.grasp(), token.left_bound()].map(|n| n.to_string());
                    vec![index, token.spelling().into_owned(), grasp, left]
                };
                let header = ["index", "token", "grasp", "left bound"].map(String::from).to_vec();
                session.out +=
                    &render::aligned(&[header].into_iter().chain(formula.tokens().map(row)).collect::<Vec<_>>());
            } else {
                session.workspace.write(formula, Format::Rpn, &mut session.out);
            }
            Ok(())
        })
    }
}

//! `print` and `rpn`.

use clap::Args;
use grasp_engine::{Expr, Format, View};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::options::{Options, Origin, Style};
use crate::render;
use crate::session::{self, Session};

#[derive(Debug, Args)]
pub struct Print {
    #[command(flatten)]
    input: Input,
    /// Keep the brackets that fix the order of a+(b+c)
    #[arg(long)]
    keep_grouping: bool,
    /// Name what is repeated: a line for each part, and then the result
    #[arg(long, conflicts_with = "keep_grouping")]
    cse: bool,
}

impl Print {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS, if self.cse { &[] } else { Style::PICTURES }, Style::CODE])?;
        session::run(self.input.alone()?, options, &[], |session, text| {
            session.workspace.allow_any_function(true);
            let is_rpn = options.is_from(Origin::Rpn);
            if self.cse || session.language().is_some() {
                return self.write_shared(session, text, is_rpn);
            }
            let sides = match is_rpn {
                true => vec![session.workspace.parse_rpn(text)?],
                false => session.read_sides(text).or_else(|failure| pair_terms(session, text, failure))?,
            };
            let format = match session.style {
                Style::Text if self.keep_grouping => Format::GroupedText,
                Style::Latex if self.keep_grouping => Format::GroupedLatex,
                _ => return session.put_sides(&sides),
            };
            session.out += &sides.iter().map(|side| session.shown(side).format(format)).collect::<Vec<_>>().join(" = ");
            Ok(())
        })
    }

    /// As code or with named parts, for neither of which the input's parts are written out.
    fn write_shared(&self, session: &mut Session, text: &str, is_rpn: bool) -> Outcome {
        let model = if is_rpn { session.workspace.parse_rpn(text)?.into() } else { session.read_model(text)? };
        if let Some(language) = session.language() {
            let parameters: Vec<_> = model.parameters().iter().map(String::as_str).collect();
            let evaluator = session.compile(&model, &parameters, &model.variables())?;
            return session.put_code(&evaluator, language, &[]);
        }
        let shared = session.workspace.share(&model)?;
        session.put_with_parts(&shared, |session| session.put(&shared.results()[0]));
        Ok(())
    }
}

/// A text that is no formula may be a pair term, whose `<` and `>` are brackets, or an equation between such.
fn pair_terms(session: &mut Session, text: &str, as_formula: Failure) -> Outcome<Vec<Expr>> {
    if !text.contains(['<', '⟨']) {
        return Err(as_formula);
    }
    let terms = text.split('=').map(|side| session.workspace.parse_pair_term(side)).collect::<Result<_, _>>();
    // No formula starts so, and then the fault of the term says more.
    let is_term = text.trim_start().starts_with(['<', '⟨']) && !text.contains('=');
    terms.map_err(|error| if is_term { error.into() } else { as_formula })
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
            if let Err(failure) = session.read(text) {
                session.formula =
                    if text.contains('=') { Err(failure) } else { pair_terms(session, text, failure) }?.remove(0);
            }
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

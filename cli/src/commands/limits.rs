//! `limit` and `series`.

use clap::Args;
use grasp_engine::Format;
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::input::Input;
use crate::options::{Options, Style, size};
use crate::session::{self, Session};

/// The order of an expansion for which only the point is given.
const USUAL_ORDER: i64 = 6;

#[derive(Debug, Args)]
pub struct Limit {
    #[command(flatten)]
    input: Input,
    /// The variable [default: the only one]
    #[arg(value_name = "VAR")]
    variable: Option<String>,
    /// The point, which may be inf or -inf. With --from left or --from right, it is approached from that side alone
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    at: String,
}

impl Limit {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS])?;
        let named = self.input.variable(&self.variable)?;
        let point = options.point("--at", &self.at)?;
        session::run(&self.input, options, named.as_slice(), |session, text| {
            session.read(text)?;
            let variable = Session::only_variable(named, std::slice::from_ref(&session.formula))?;
            let limit = session.workspace.limit(&session.formula, variable, &point, options.side()?)?;
            session.report();
            session.put_extended(&limit);
            Ok(())
        })
    }
}

#[derive(Debug, Args)]
pub struct Series {
    #[command(flatten)]
    input: Input,
    /// The variable [default: the only one]
    #[arg(value_name = "VAR")]
    variable: Option<String>,
    /// Give the terms below this order, and then the order of the rest [default with --at or a side: 6]
    #[arg(long, value_name = "N", value_parser = |text: &str| text.trim().parse::<i32>())]
    order: Option<i32>,
    /// The point, which may be inf or -inf. With --from left or --from right, only that side counts [default: 0]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    at: Option<String>,
    /// How many Taylor coefficients at zero to print, if no expansion is asked for
    #[arg(long, value_name = "N", value_parser = size, default_value = "10", conflicts_with_all = ["order", "at"])]
    terms: usize,
}

impl Series {
    pub fn run(&self, options: &Options) -> Outcome {
        options.allow(&[Style::FORMULAS])?;
        let named = self.input.variable(&self.variable)?;
        let side = options.side()?;
        let point = options.point("--at", self.at.as_deref().unwrap_or("0"))?;
        let order = self.order.map(i64::from).or((self.at.is_some() || side.is_some()).then_some(USUAL_ORDER));
        session::run(&self.input, options, named.as_slice(), |session, text| {
            session.read(text)?;
            let variable = Session::only_variable(named, std::slice::from_ref(&session.formula))?;
            let Some(order) = order else {
                let coefficients = session.workspace.series(&session.formula, variable, self.terms)?;
                session.report();
                session.put_all(&coefficients, ", ");
                return Ok(());
            };
            let mut expansion = session.workspace.expansion(&session.formula, variable, &point, order, side)?;
            session.report();
            if session.decimals {
                expansion = expansion.with_decimals();
            }
            match session.style {
                Style::Json => session.put_json(&json!({
                    "text": expansion.to_string(),
                    "latex": expansion.format(Format::Latex),
                    "terms": expansion.terms().iter().map(|term| session.json(term)).collect::<Value>(),
                    "remainder": session.json(expansion.remainder()),
                })),
                _ => session.out += &expansion.format(session.notation()),
            }
            Ok(())
        })
    }
}

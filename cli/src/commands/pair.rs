//! `pair` and its subcommands.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use serde_json::json;

use super::examples;
use crate::failure::{Failure, Outcome};
use crate::options::{Options, Style};
use crate::session::{self, Session};

#[derive(Debug, Args)]
pub struct Pair {
    #[command(subcommand)]
    action: Action,
    /// Add or replace a letter, as in 'X = <Rx,Lx>'
    #[arg(long, global = true, value_name = "DEFINITION")]
    define: Vec<String>,
}

// One input, or a file of them.
#[derive(Debug, Args)]
struct Terms {
    /// The input
    #[arg(value_name = "EXPR", required_unless_present = "file", conflicts_with = "file")]
    text: Option<String>,
    /// Read one input per line from a file, or from standard input for `-`
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
}

#[derive(Debug, Subcommand)]
enum Action {
    /// Print the normal form of a term
    #[command(after_help = examples!("pair reduce 'B(<a,<b,c>>)'", "pair reduce SBSx"))]
    Reduce(Terms),
    /// Print the value of a term under the pairing <x,y> = 2^x*(2*y + 1) - 1
    #[command(after_help = examples!("pair eval 'R(<2,7>) + L(87)'"))]
    Eval(Terms),
    /// Decide an equation between two words; the exit status is 0 either way
    #[command(after_help = examples!("pair check 'A = SBSBS'", "pair check 'SB = BS' --steps"))]
    Check {
        #[command(flatten)]
        input: Terms,
        /// Show both normal forms where the sides differ
        #[arg(long)]
        steps: bool,
    },
    /// Print the number of a pair
    #[command(after_help = examples!("pair encode 3 5"))]
    Encode {
        /// The two parts
        #[arg(num_args = 2, value_names = ["X", "Y"], required_unless_present = "file", conflicts_with = "file")]
        parts: Vec<String>,
        /// Read `X, Y` from each line of a file, or of standard input for `-`
        #[arg(long, value_name = "PATH")]
        file: Option<PathBuf>,
    },
    /// Print the pair of a number
    #[command(after_help = examples!("pair decode 87"))]
    Decode(Terms),
    /// List the equations between words that follow from no shorter one
    #[command(after_help = examples!("pair identities --max-length 5 --letters ABS"))]
    Identities {
        /// The most letters in a word
        #[arg(long, value_name = "N")]
        max_length: usize,
        /// The letters to use [default: all]
        #[arg(long)]
        letters: Option<String>,
    },
}

impl Pair {
    pub fn run(&self, options: &Options) -> Outcome {
        let is_equations = matches!(self.action, Action::Check { .. } | Action::Identities { .. });
        options.allow(&[if is_equations { &[Style::Text, Style::Json] } else { Style::FORMULAS }])?;
        let start = || {
            let mut session = Session::new(options, &[])?;
            for text in &self.define {
                session.workspace.define_pair_letter(text).map_err(|error| Failure::from(error).in_text(text))?;
            }
            Ok(session)
        };
        let job = |session: &mut Session, text: &str| self.action.answer(session, text);
        let (file, text) = match &self.action {
            Action::Reduce(input) | Action::Eval(input) | Action::Decode(input) | Action::Check { input, .. } => {
                (input.file.as_deref(), input.text.clone().unwrap_or_default())
            }
            Action::Encode { parts, file } => (file.as_deref(), parts.join(", ")),
            Action::Identities { .. } => (None, String::new()),
        };
        session::run_either(file, &text, options, start, job)
    }
}

impl Action {
    fn answer(&self, session: &mut Session, text: &str) -> Outcome {
        let workspace = &mut session.workspace;
        session.result = match self {
            Self::Reduce(_) => workspace.pair_reduce(text)?,
            Self::Eval(_) => workspace.pair_eval(text)?,
            Self::Decode(_) => workspace.parse(text).and_then(|number| workspace.pair_decode(&number))?,
            Self::Encode { .. } => {
                let parts = if text.contains(',') { text.to_owned() } else { text.replacen([' ', '\t'], ",", 1) };
                let [x, y] = &workspace.parse_list(&parts)?[..] else {
                    return Err(Failure::input("expected two numbers"));
                };
                workspace.pair_encode(x, y)?
            }
            Self::Check { steps, .. } => return check(session, text, *steps),
            Self::Identities { max_length, letters } => {
                let found = workspace.pair_identities(letters.as_deref(), *max_length)?;
                let line = |(left, right): &(String, String)| match session.style {
                    Style::Json => json!({ "left": left, "right": right }).to_string(),
                    _ => format!("{left} = {right}"),
                };
                session.out += &found.iter().map(line).collect::<Vec<_>>().join("\n");
                return Ok(());
            }
        };
        session.put_result();
        Ok(())
    }
}

fn check(session: &mut Session, text: &str, steps: bool) -> Outcome {
    let equal = session.workspace.pair_check(text)?;
    let (left, right) = text.split_once('=').unwrap_or_default();
    let sides = [left.trim(), right.trim_start_matches('=').trim()];
    let shown = if steps && !equal { &sides[..] } else { &[] };
    let forms = shown.iter().map(|side| session.workspace.pair_reduce(side)).collect::<Result<Vec<_>, _>>()?;
    if session.style == Style::Json {
        let forms: Vec<_> = forms.iter().map(|form| session.json(form)).collect();
        session.put_json(&json!({ "left": sides[0], "right": sides[1], "equal": equal, "normal_forms": forms }));
        return Ok(());
    }
    session.out.extend([sides[0], if equal { " == " } else { " != " }, sides[1]]);
    for (side, form) in sides.iter().zip(forms) {
        session.out += &format!("{}{side}: {form}", session.separator());
    }
    Ok(())
}

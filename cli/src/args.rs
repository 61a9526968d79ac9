//! The arguments that every command takes.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum};
use grasp_engine::{Limits, Resource, Workspace};

use crate::commands::Command;
use crate::failure::{Failure, Outcome};

/// Symbolic mathematics on flat postfix arrays
#[derive(Debug, Parser)]
#[command(name = "grasp", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

const AFTER_HELP: &str = "\
Examples:
  grasp diff 'x^2*sin(x)'
  grasp solve 'x^2 = 2x + 1'
  grasp rsolve 'a(n) = 2a(n-1) + 1; a(0) = 0'

Exit status: 0 done; 1 malformed, undefined or unsupported input; 2 wrong usage; 3 a limit was reached.";

#[derive(Debug, Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// How to write the result; a command names those it has when given another
    #[arg(long, global = true, value_enum, default_value = "text")]
    pub format: Style,
    /// Declare a function, which then obeys the chain rule
    #[arg(long = "fn", global = true, value_name = "NAME", value_delimiter = ',')]
    pub functions: Vec<String>,
    /// Work under a condition on the variables, such as 'x > 0' or '0 <= t < pi'; may be repeated
    #[arg(long = "assume", global = true, value_name = "CONDITION")]
    assumptions: Vec<String>,
    /// Threads to use [default: one per core]
    #[arg(long, global = true, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Give up after this time, with exit status 3
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The most tokens in an expression or a working form
    #[arg(long, global = true, value_name = "N", value_parser = count, default_value_t = default(Resource::Tokens))]
    pub max_tokens: u64,
    /// The most bits in an integer
    #[arg(long, global = true, value_name = "N", value_parser = count, default_value_t = default(Resource::Bits))]
    max_bits: u64,
    /// The most work for one input, in steps of about a nanosecond
    #[arg(long, global = true, value_name = "N", value_parser = count, default_value_t = default(Resource::Steps))]
    max_steps: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Style {
    Text,
    Latex,
    Rpn,
    Json,
    Csv,
    Dot,
    Tikz,
    Svg,
    Rust,
    C,
    Python,
}

impl Style {
    /// The formats of any result that is made of expressions.
    pub const FORMULAS: &[Self] = &[Self::Text, Self::Latex, Self::Rpn, Self::Json];
    pub const PICTURES: &[Self] = &[Self::Dot, Self::Tikz];
    pub const CODE: &[Self] = &[Self::Rust, Self::C, Self::Python];
    /// The formats of worked steps.
    pub const STEPS: &[Self] = &[Self::Text, Self::Latex, Self::Json];

    fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Options {
    pub fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, |jobs| jobs.get().min(256))
    }

    /// A workspace with the limits, the functions and the assumptions of the command line, in which `variables` are declared.
    pub fn workspace(&self, variables: &[&str]) -> Outcome<Workspace> {
        let limits = Limits::default().with_tokens(self.max_tokens).with_bits(self.max_bits).with_steps(self.max_steps);
        let mut workspace = Workspace::with_limits(limits);
        self.functions.iter().try_for_each(|name| workspace.declare_function(name)).map_err(Failure::usage)?;
        variables.iter().try_for_each(|name| workspace.declare_variable(name)).map_err(Failure::usage)?;
        for text in &self.assumptions {
            let misuse = |error| Failure::from(error).in_text(text).into_misuse();
            for condition in workspace.parse_conditions(text).map_err(misuse)? {
                workspace.assume(&condition).map_err(misuse)?;
            }
        }
        Ok(workspace)
    }

    /// Refuses a format that is in none of the groups.
    pub fn allow(&self, groups: &[&[Style]]) -> Outcome {
        if groups.iter().any(|group| group.contains(&self.format)) {
            return Ok(());
        }
        let names: Vec<_> = groups.concat().into_iter().map(Style::name).collect();
        Err(Failure::usage(format!(
            "there is no --format {} for this result; use {}",
            self.format.name(),
            names.join(", ")
        )))
    }
}

fn default(resource: Resource) -> u64 {
    Limits::default().get(resource)
}

/// A whole number, which may be written as `1e9` or `1_000_000`.
pub fn count(text: &str) -> Result<u64, String> {
    let text = text.trim().replace('_', "");
    let scientific = || text.parse::<f64>().ok().filter(|value| *value >= 0.0 && value.fract() == 0.0);
    text.parse()
        .ok()
        .or_else(|| scientific().map(|value| value as u64))
        .ok_or("expected a whole number from 0 up".into())
}

/// The same, as a length.
pub fn size(text: &str) -> Result<usize, String> {
    count(text).map(|count| usize::try_from(count).unwrap_or(usize::MAX))
}

/// The same, for a number of digits.
pub fn digits(text: &str) -> Result<usize, String> {
    size(text).ok().filter(|&digits| digits > 0).ok_or("expected a whole number from 1 up".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let positive = text.parse().ok().filter(|&seconds| seconds > 0.0);
    positive.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("expected a positive number".into())
}

fn is_flag(argument: &str) -> bool {
    let name = argument.strip_prefix("--").map(|rest| rest.split('=').next().unwrap_or(rest));
    matches!(argument, "-" | "--" | "-h" | "-V")
        || name.is_some_and(|name| name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-'))
}

/// An expression that starts with a minus sign gets a space in front, so that it is not taken for a flag.
pub fn parse() -> Cli {
    let mut is_path = false;
    Cli::parse_from(std::env::args_os().map(|argument| {
        let follows_flag =
            std::mem::replace(&mut is_path, ["--file", "--csv", "--model"].iter().any(|flag| argument == *flag));
        match argument.to_str() {
            Some(text) if text.starts_with('-') && !follows_flag && !is_flag(text) => {
                OsString::from(format!(" {text}"))
            }
            _ => argument,
        }
    }))
}

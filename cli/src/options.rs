//! The options that every command takes, and the parsers of values that several do.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;
use grasp_engine::{Extended, Limits, Resource, Side, Workspace};

use crate::failure::{Failure, Outcome};

#[derive(Debug, Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// How to write the result; a command names those it has when given another
    #[arg(long, global = true, value_enum, default_value = "text")]
    pub format: Style,
    /// Write a number as a decimal where it has a finite one: 3.14, not 157/50
    #[arg(long, global = true)]
    pub decimals: bool,
    /// The notation of the input [default: latex if it holds a backslash or $, or else infix], or the side of a limit or
    /// a series
    #[arg(long, global = true, value_enum, value_name = "NOTATION|SIDE")]
    from: Vec<Origin>,
    /// The encoding of input files, such as windows-1251 [default: UTF-8 or UTF-16, or else Windows-1252]
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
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
pub enum Origin {
    Infix,
    Latex,
    // Only `print` takes it.
    Rpn,
    Left,
    Right,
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

    pub fn is_from(&self, origin: Origin) -> bool {
        self.from.contains(&origin)
    }

    /// The side that `--from` names. It may name one side and one notation.
    pub fn side(&self) -> Outcome<Option<Side>> {
        let side = |origin: &Origin| match origin {
            Origin::Left => Some(Side::Left),
            Origin::Right => Some(Side::Right),
            _ => None,
        };
        let sides = Vec::from_iter(self.from.iter().filter_map(side));
        if sides.len() > 1 || self.from.len() > sides.len() + 1 {
            return Err(Failure::usage("--from takes one notation and one side at the most"));
        }
        Ok(sides.first().copied())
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
        workspace.always_read_latex(self.is_from(Origin::Latex));
        Ok(workspace)
    }

    /// The list of points that an argument gives, of which any may be infinite.
    pub fn points(&self, argument: &str, text: &str) -> Outcome<Vec<Extended>> {
        self.workspace(&[])?
            .parse_points(text)
            .map_err(|error| Failure::from(error).in_text(text).within(argument).into_misuse())
    }

    pub fn point(&self, argument: &str, text: &str) -> Outcome<Extended> {
        let [point] = self
            .points(argument, text)?
            .try_into()
            .map_err(|_| Failure::usage(format!("{argument} takes one value")))?;
        Ok(point)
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

/// The labels of the WHATWG standard, also as Python and Windows spell them.
fn encoding(text: &str) -> Result<&'static Encoding, String> {
    let label = text.to_lowercase().replace('_', "-");
    let label = match label.trim_end_matches("-sig") {
        "cp932" => "shift-jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "mac-roman" | "macroman" => "macintosh",
        "utf-16-le" => "utf-16le",
        "utf-16-be" => "utf-16be",
        label => label,
    };
    let labels = [label.to_owned(), label.replace('-', ""), format!("windows-{}", label.trim_start_matches("cp"))];
    let found = labels.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    found.ok_or("expected a name such as utf-8, utf-16, windows-1251, iso-8859-2, shift_jis or gbk".into())
}

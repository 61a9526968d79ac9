//! Where a command's formula comes from.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::failure::{Failure, Outcome};
use crate::io::source::Source;
use crate::options::Options;

// One input, or a file of them.
#[derive(Debug, Args)]
pub struct Input {
    /// The input, which may start with a minus sign and have named parts: 'r = x^2 + y^2; 1/r'. `-` is standard input
    #[arg(value_name = "EXPR", required_unless_present_any = ["file", "model"])]
    first: Option<String>,
    /// Read one input per line from a file, or from standard input for `-`
    #[arg(long, value_name = "PATH")]
    pub file: Option<PathBuf>,
    /// Read the one input from a file with a part on each line and `#` comments, or from standard input for `-`
    #[arg(long, value_name = "PATH", conflicts_with = "file")]
    model: Option<PathBuf>,
}

impl Input {
    /// The file that holds the one input, if it is not an argument.
    pub fn model(&self) -> Option<&Path> {
        let is_piped = self.file.is_none() && self.first.as_deref() == Some("-");
        self.model.as_deref().or(is_piped.then(|| Path::new("-")))
    }

    /// The one input.
    pub fn text(&self, options: &Options) -> Outcome<Cow<'_, str>> {
        Ok(match self.model() {
            Some(path) => Source::open(path, options)?.read_to_end()?.into(),
            None => self.first.as_deref().unwrap_or_default().trim_start().into(),
        })
    }

    /// The arguments after the input. With `--file` or `--model`, the first argument is one of them.
    pub fn rest<'a>(&'a self, others: impl IntoIterator<Item = &'a String>) -> Vec<&'a str> {
        let first = self.first.iter().filter(|_| self.file.is_some() || self.model.is_some());
        first.chain(others).map(|argument| argument.trim()).collect()
    }

    /// The same, for a command that takes at most one.
    pub fn variable<'a>(&'a self, named: &'a Option<String>) -> Outcome<Option<&'a str>> {
        match self.rest(named)[..] {
            [_, extra] => Err(Failure::usage(format!(
                "unexpected argument `{extra}`: {} takes the place of the input",
                self.flag()
            ))),
            ref rest => Ok(rest.first().copied()),
        }
    }

    /// For a command that takes no other argument.
    pub fn alone(&self) -> Outcome<&Self> {
        match self.rest(None)[..] {
            [] => Ok(self),
            _ => Err(Failure::usage(format!("give either an input or {}, not both", self.flag()))),
        }
    }

    fn flag(&self) -> &'static str {
        if self.model.is_some() { "--model" } else { "--file" }
    }
}

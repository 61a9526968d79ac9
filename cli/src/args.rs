//! From the process's arguments to a task and its options.

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;

use crate::commands::{Command, SUBJECTS, examples};
use crate::options::Options;

/// Symbolic mathematics on flat postfix arrays
#[derive(Debug, Parser)]
#[command(name = "grasp", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub task: Task,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Debug, Subcommand)]
pub enum Task {
    #[command(flatten)]
    Compute(Command),
    /// Print the completion script for a shell
    #[command(after_help = examples!("completions bash > ~/.local/share/bash-completion/completions/grasp"))]
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Print the manual page
    #[command(after_help = examples!("man | man -l -"))]
    Man,
}

const AFTER_HELP: &str = "\
Examples:
  grasp '2 + 3/4'
  grasp diff 'x^2*sin(x)'
  grasp solve 'x^2 = 2x + 1'
  grasp rsolve 'a(n) = 2a(n-1) + 1; a(0) = 0'

`grasp COMMAND --help` describes a command.
Exit status: 0 done; 1 malformed, undefined or unsupported input; 2 wrong usage; 3 a limit was reached.";

/// The definition of the arguments, with a help that lists the commands by subject.
pub fn definition() -> clap::Command {
    let root = Cli::command();
    let template = format!(
        "{{about}}\n\nUsage: grasp COMMAND [ARGUMENTS] [OPTIONS]\n       grasp FORMULA, for grasp eval FORMULA\n\n{}\
         Options:\n{{options}}{{after-help}}",
        list_of_commands(&root)
    );
    root.help_template(template)
}

pub fn list_of_commands(root: &clap::Command) -> String {
    let mut list = String::new();
    for (subject, names) in SUBJECTS.into_iter().chain([("Documentation", &["completions", "man"][..])]) {
        list.extend([subject, ":\n"]);
        for command in names.iter().filter_map(|name| root.find_subcommand(name)) {
            list += &format!("  {:<13}{}\n", command.get_name(), command.get_about().unwrap_or_default());
        }
        list.push('\n');
    }
    list
}

/// Reads the process's arguments, or ends it with their fault or the help. A formula in place of a command is evaluated.
pub fn parse() -> Cli {
    let mut arguments = arguments();
    let mut outcome = Cli::try_parse_from(&arguments);
    if outcome.is_err() && lacks_command(&arguments) {
        arguments.insert(1, "eval".into());
        outcome = Cli::try_parse_from(&arguments);
    }
    // The list of commands is made only when something is to be shown.
    outcome.unwrap_or_else(|_| {
        Cli::from_arg_matches(&definition().get_matches_from(arguments)).unwrap_or_else(|error| error.exit())
    })
}

/// Whether the first argument that is no option is a formula. A word is a command, even a misspelt one.
fn lacks_command(arguments: &[OsString]) -> bool {
    let root = Cli::command();
    let takes_value = |flag: &str| {
        root.get_arguments()
            .any(|option| option.get_long() == flag.strip_prefix("--") && option.get_action().takes_values())
    };
    let mut texts = arguments.iter().skip(1).map(|argument| argument.to_str().unwrap_or_default());
    while let Some(text) = texts.next() {
        if !is_flag(text) {
            let starts_with_command =
                text.split_once(' ').is_some_and(|(word, _)| root.find_subcommand(word).is_some());
            return !starts_with_command && !text.bytes().all(|byte| byte.is_ascii_alphabetic());
        } else if takes_value(text) {
            texts.next();
        }
    }
    false
}

fn is_flag(argument: &str) -> bool {
    let name = argument.strip_prefix("--").map(|rest| rest.split('=').next().unwrap_or(rest));
    matches!(argument, "-" | "--" | "-h" | "-V")
        || name.is_some_and(|name| name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-'))
}

/// An expression that starts with a minus sign gets a space in front, so that it is not taken for a flag.
fn arguments() -> Vec<OsString> {
    let mut is_path = false;
    let guarded = |argument: OsString| {
        let follows_flag =
            std::mem::replace(&mut is_path, ["--file", "--csv", "--model"].iter().any(|flag| argument == *flag));
        match argument.to_str() {
            Some(text) if text.starts_with('-') && !follows_flag && !is_flag(text) => format!(" {text}").into(),
            _ => argument,
        }
    };
    std::env::args_os().map(guarded).collect()
}

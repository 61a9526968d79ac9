//! The `grasp` command: arguments, files and the terminal. All mathematics is in `grasp-engine`.

mod args;
mod bindings;
mod commands;
mod failure;
mod input;
mod io;
mod manual;
mod models;
mod options;
mod render;
mod session;
mod table;

use std::process::ExitCode;

use args::{Cli, Task};
use options::Style;

#[cfg(fuzzing)]
pub use table::fuzz::check_rows_are_kept;

/// Runs the command that the process's arguments name. This is the whole library; it exists for the tests' sake.
pub fn run() -> ExitCode {
    let Cli { task, options } = args::parse();
    if let Some(timeout) = options.timeout {
        io::output::exit_after(timeout, options.format == Style::Json);
    }
    let outcome = match task {
        Task::Compute(command) => command.run(&options),
        Task::Completions { shell } => manual::completions(shell),
        Task::Man => manual::man_page(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => io::output::report(&failure, options.format == Style::Json).into(),
    }
}

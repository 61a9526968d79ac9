//! The `grasp` command: arguments, files and the terminal. All mathematics is in `grasp-engine`.

mod args;
mod commands;
mod failure;
mod input;
mod io;
mod models;
mod render;
mod session;
mod table;

use std::process::ExitCode;

#[cfg(fuzzing)]
pub use table::evaluate::check_rows_are_kept;

/// Runs the command that the process's arguments name. This is the whole library; it exists for the tests' sake.
pub fn run() -> ExitCode {
    let cli = args::parse();
    if let Some(timeout) = cli.options.timeout {
        io::output::exit_after(timeout);
    }
    match cli.command.run(&cli.options) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report().into(),
    }
}

//! The command line, run as a process.

mod cases;
mod contract;
mod manual;
mod outside;
mod tables;

use std::io::Write;
use std::process::{Command, Stdio};

const GRASP: &str = env!("CARGO_BIN_EXE_grasp-under-test");

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

/// Runs a command line, written as for a shell, on this standard input.
fn feed(arguments: &str, input: impl Into<Vec<u8>>) -> Run {
    let mut command = Command::new(GRASP);
    command.args(shlex::split(arguments).unwrap()).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.into());
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn grasp(arguments: &str) -> Run {
    feed(arguments, "")
}

/// The commands in the help, with their summaries.
fn listed_commands() -> Vec<(String, String)> {
    let help = grasp("--help").out;
    let lines = help.split("\nOptions:").next().unwrap().lines().filter_map(|line| line.strip_prefix("  "));
    let entries = lines.filter_map(|line| line.split_once("  ").filter(|(name, _)| !name.is_empty()));
    entries.map(|(name, summary)| (name.to_owned(), summary.trim().to_owned())).collect()
}

/// The same text in each encoding and with each line end that grasp reads.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let [little, big] =
        [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| marked.encode_utf16().flat_map(bytes).collect::<Vec<u8>>());
    let legacy = text.chars().map(|c| c as u8).collect();
    vec![
        text.into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.replace('\n', "\n\n").into(),
        marked.into(),
        little,
        big,
        legacy,
    ]
}

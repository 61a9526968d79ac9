//! The cases in `tests/cases`, one to a line: `ARGUMENTS [<<< 'standard input with \n'] => EXPECTED`.
//!
//! `ARGUMENTS` are split as by a shell. `EXPECTED` is the whole of standard output and then standard error, with ` | `
//! between the lines, and the status must be 0. Or it is `exit N: TEXT`: that status, with `TEXT` somewhere in standard
//! error. Blank lines and lines that start with `#` are skipped.

use std::collections::BTreeSet;
use std::{fs, panic};

use crate::{Run, feed, listed_commands};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/cases");

/// A test for each file.
macro_rules! subjects {
    ($($subject:ident)*) => {
        const SUBJECTS: &[&str] = &[$(stringify!($subject)),*];
        $(
            #[test]
            fn $subject() {
                check_file(stringify!($subject));
            }
        )*
    };
}

subjects! {
    apart arrays cancel certainty diff divide doubles eigen elimination eval expand factor float formats functions gcd
    guess identities inequalities integrate latex lattice limit matrices models notations pair print rpn rsolve series simplify slips solve
    steps sum systems tables transcendental triangulate usage waves
}

#[test]
fn every_file_is_listed_and_every_command_has_cases() {
    let files: BTreeSet<_> =
        fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    assert_eq!(files, SUBJECTS.iter().map(|subject| format!("{subject}.txt")).collect());

    let lines: Vec<_> = SUBJECTS.iter().flat_map(|subject| cases(subject)).collect();
    let covered: BTreeSet<_> = lines.iter().filter_map(|(_, line)| line.split_whitespace().next()).collect();
    let missing: Vec<_> = listed_commands().into_iter().filter(|(name, _)| !covered.contains(&**name)).collect();
    assert!(missing.is_empty(), "no cases for {missing:?}");
}

/// The cases of a file, with their line numbers.
fn cases(subject: &str) -> Vec<(usize, String)> {
    let text = fs::read_to_string(format!("{FOLDER}/{subject}.txt")).unwrap();
    let lines = (1..).zip(text.lines().map(str::to_owned));
    lines.filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with('#')).collect()
}

fn check_file(subject: &str) {
    let cases = cases(subject);
    let failures: Vec<_> = cases
        .iter()
        .filter_map(|(number, line)| {
            check(line).err().map(|fault| format!("tests/cases/{subject}.txt:{number}: {fault}"))
        })
        .collect();
    assert!(!cases.is_empty(), "{subject}.txt has no cases");
    assert!(failures.is_empty(), "{} of {} cases failed\n\n{}\n", failures.len(), cases.len(), failures.join("\n\n"));
}

fn check(line: &str) -> Result<(), String> {
    let case = Case::parse(line).ok_or_else(|| format!("{line}\n  is not `ARGUMENTS [<<< 'INPUT'] => EXPECTED`"))?;
    // `feed` panics if a signal ends the process, and the other lines must still be reported.
    let got = match panic::catch_unwind(|| feed(case.arguments, case.input.as_str())) {
        Ok(run) if case.accepts(&run) => return Ok(()),
        Ok(run) => one_line(&run),
        Err(_) => "a crash".to_owned(),
    };
    Err(format!("{}\n  wanted: {}\n     got: {got}", case.command, case.wanted))
}

struct Case<'a> {
    /// The arguments and the input, as written.
    command: &'a str,
    arguments: &'a str,
    input: String,
    wanted: &'a str,
}

impl<'a> Case<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (command, wanted) = line.split_once(" =>")?;
        let (arguments, quoted) = command.split_once(" <<< ").unwrap_or((command, "''"));
        shlex::split(arguments)?;
        let [input] = <[String; 1]>::try_from(shlex::split(quoted)?).ok()?;
        let wanted = wanted.strip_prefix(' ').unwrap_or(wanted);
        Some(Self { command, arguments, input: input.replace("\\n", "\n"), wanted })
    }

    /// The status and the text of `exit N: TEXT`.
    fn exit(&self) -> Option<(i32, &str)> {
        let (status, text) = self.wanted.strip_prefix("exit ")?.split_once(": ")?;
        Some((status.parse().ok()?, text))
    }

    fn accepts(&self, run: &Run) -> bool {
        match self.exit() {
            Some((status, text)) => run.status == status && joined(&[&run.err]).contains(text),
            None => run.status == 0 && one_line(run) == self.wanted,
        }
    }
}

/// A run as a case would state it.
fn one_line(run: &Run) -> String {
    match run.status {
        0 => joined(&[&run.out, &run.err]),
        status => format!("exit {status}: {}", joined(&[&run.err])),
    }
}

fn joined(streams: &[&str]) -> String {
    streams.iter().flat_map(|stream| stream.split_terminator('\n')).collect::<Vec<_>>().join(" | ")
}

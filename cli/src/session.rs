//! Runs a command's job on its one input, or on each line of a file.

use std::collections::VecDeque;
use std::fmt::{Display, Write};
use std::path::Path;

use grasp_engine::{Condition, ErrorKind, Expr, Slip, SlipKind, Warning, Workspace};

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::io::source::{Chunk, Source};
use crate::io::{output, pipeline, progress};
use crate::options::{Options, Style};

/// Lines are dealt out in batches of this many, so that a short file of hard problems still uses every core.
const BATCH: usize = 16;

/// What one thread needs to answer inputs.
pub struct Session {
    pub workspace: Workspace,
    pub style: Style,
    pub decimals: bool,
    /// The result so far.
    pub out: String,
    /// The last formula read and the last result, whose buffers are used again.
    pub formula: Expr,
    pub result: Expr,
    /// What comes with the result in hand.
    pub conditions: Vec<Condition>,
    pub warnings: Vec<Warning>,
    pub slips: Vec<Slip>,
    /// Whether a declared variable is expected in each input. In a file, each line may use only some.
    pub expects_variables: bool,
    /// Whether the input is a whole file, which has lines and comments.
    pub is_model: bool,
    messages: String,
    /// The line of the file in hand, if the input is a file.
    line: Option<usize>,
}

impl Session {
    pub fn new(options: &Options, variables: &[&str]) -> Outcome<Self> {
        Ok(Self {
            workspace: options.workspace(variables)?,
            style: options.format,
            decimals: options.decimals,
            out: String::new(),
            formula: Expr::default(),
            result: Expr::default(),
            conditions: Vec::new(),
            warnings: Vec::new(),
            slips: Vec::new(),
            expects_variables: true,
            is_model: false,
            messages: String::new(),
            line: None,
        })
    }

    /// Reads `text` into `formula`, with its named parts written out.
    pub fn read(&mut self, text: &str) -> Outcome {
        if self.is_model || (self.has_parts(text) && text.contains([';', '\n'])) {
            let model = self.read_model(text)?;
            self.formula = self.workspace.inline(&model)?.remove(0);
            return Ok(());
        }
        self.read_plain(text)
    }

    /// Reads a formula that has no named parts.
    pub fn read_plain(&mut self, text: &str) -> Outcome {
        self.workspace.parse_into(text, &mut self.formula)?;
        self.warn_of_slips();
        Ok(())
    }

    /// Reads `text` by one of the workspace's methods.
    pub fn read_with<T>(
        &mut self,
        text: &str,
        read: fn(&mut Workspace, &str) -> grasp_engine::Result<T>,
    ) -> Outcome<T> {
        let outcome = read(&mut self.workspace, text);
        Ok(self.after_reading(outcome)?)
    }

    /// Passes on the outcome of work that read a text. A slip may explain any fault but one of syntax.
    pub fn after_reading<T>(&mut self, outcome: grasp_engine::Result<T>) -> grasp_engine::Result<T> {
        if !outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Syntax) {
            self.warn_of_slips();
        }
        outcome
    }

    /// Reads the sides of an equation, or else one formula. With steps before it, `=` names a part.
    pub fn read_sides(&mut self, text: &str) -> Outcome<Vec<Expr>> {
        if text.contains('=') && !text.trim().contains([';', '\n', '#']) {
            // In LaTeX, `\\` may part two steps or the lines of one.
            match self.read_with(text, Workspace::parse_sides) {
                Err(_) if text.contains("\\\\") => {}
                outcome => return outcome,
            }
        }
        self.read(text)?;
        Ok(vec![std::mem::take(&mut self.formula)])
    }

    /// Tells of the likely slips in the text that was read last.
    pub fn warn_of_slips(&mut self) {
        for slip in self.workspace.slips() {
            if self.expects_variables || slip.kind() != SlipKind::AbsentVariable {
                self.warn(&slip);
                self.slips.push(slip);
            }
        }
    }

    /// Takes up the conditions and the warnings of the last operation, and tells of both.
    pub fn report(&mut self) {
        self.report_warnings();
        for condition in self.conditions.clone() {
            self.note(format_args!("assuming {condition}"));
        }
    }

    /// The same for a result that has its own notes on its conditions.
    pub fn report_warnings(&mut self) {
        for condition in self.workspace.conditions() {
            if !self.conditions.contains(&condition) {
                self.conditions.push(condition);
            }
        }
        for warning in self.workspace.warnings() {
            if !self.warnings.contains(&warning) {
                self.warn(&warning);
                self.warnings.push(warning);
            }
        }
    }

    pub fn note(&mut self, text: impl Display) {
        self.tell("note", text);
    }

    pub fn warn(&mut self, text: impl Display) {
        self.tell("warning", text);
    }

    fn tell(&mut self, level: &str, text: impl Display) {
        let place = self.line.map(|line| format!("line {line}: ")).unwrap_or_default();
        let _ = writeln!(self.messages, "{level}: {place}{text}");
    }

    /// What stands between the parts of a result, which in a file must share a line.
    pub fn separator(&self) -> &'static str {
        if self.line.is_some() { "; " } else { "\n" }
    }

    /// The named variables, or else all those of `formulas`.
    pub fn variables<'a>(named: &[&'a str], formulas: &'a [Expr]) -> Vec<&'a str> {
        if named.is_empty() { Expr::variables_of(formulas) } else { named.to_vec() }
    }

    /// The named variable, or else the only one of `formulas`.
    pub fn only_variable<'a>(named: Option<&'a str>, formulas: &'a [Expr]) -> Outcome<&'a str> {
        Self::only_one(&Self::variables(named.as_slice(), formulas))
    }

    /// The only one of the variables.
    pub fn only_one<'a>(names: &[&'a str]) -> Outcome<&'a str> {
        match names[..] {
            [] => Ok("x"),
            [name] => Ok(name),
            _ => Err(Failure::usage(format!(
                "name the variable: the input has {}",
                names[..names.len().min(12)].join(", ")
            ))),
        }
    }

    /// Runs a job once, and writes its result.
    pub fn answer(mut self, text: &str, job: impl FnOnce(&mut Self, &str) -> Outcome) -> Outcome {
        let meter = self.workspace.interrupt();
        let outcome = progress::watch("steps", None, move || meter.steps(), || job(&mut self, text));
        if outcome.is_ok() && !self.out.is_empty() {
            self.out.push('\n');
            output::emit(&self.out);
        } else if outcome.is_err() {
            self.report_warnings();
        }
        self.finish();
        outcome.map_err(|failure| failure.in_text(text))
    }

    /// Writes the notes and warnings.
    pub fn finish(self) {
        output::tell(&self.messages);
    }

    /// Gives the results, the messages and the worst status.
    fn answer_lines(&mut self, chunk: &Chunk, job: &impl Fn(&mut Self, &str) -> Outcome) -> (String, String, u8) {
        let mut status = 0;
        self.out.reserve(2 * chunk.text.len());
        let mut next = 0;
        for (line, end) in (chunk.first_line..).zip(memchr::memchr_iter(b'\n', chunk.text.as_bytes())) {
            let text = uncommented(&chunk.text[std::mem::replace(&mut next, end + 1)..end]);
            if text.is_empty() {
                continue;
            }
            let start = self.out.len();
            self.line = Some(line);
            self.conditions.clear();
            self.warnings.clear();
            self.slips.clear();
            if let Err(failure) = job(self, text) {
                self.out.truncate(start);
                let _ = match self.style {
                    Style::Json => write!(self.out, "{}", failure.to_json(self.line)),
                    _ => write!(self.out, "error: {}", failure.message),
                };
                status = status.max(failure.status | 1);
                self.messages += &failure.in_text(text).diagnostic(self.line);
            }
            self.out.push('\n');
        }
        (std::mem::take(&mut self.out), std::mem::take(&mut self.messages), status)
    }
}

/// Runs `job`, which appends one result to the session's `out`, on each input.
pub fn run(
    input: &Input,
    options: &Options,
    variables: &[&str],
    job: impl Fn(&mut Session, &str) -> Outcome + Sync,
) -> Outcome {
    run_on(input, &input.text(options)?, options, variables, job)
}

/// The same, where the one input is `text`.
pub fn run_on(
    input: &Input,
    text: &str,
    options: &Options,
    variables: &[&str],
    job: impl Fn(&mut Session, &str) -> Outcome + Sync,
) -> Outcome {
    let is_model = input.model().is_some();
    let expects_variables = input.file.is_none() || variables.len() == 1;
    let start = || Ok(Session { is_model, expects_variables, ..Session::new(options, variables)? });
    run_either(input.file.as_deref(), text, options, start, job)
}

/// The same, on each line of `file` if there is one, and otherwise on `text`, where `-` is standard input.
/// `start` makes each thread's session.
pub fn run_either(
    file: Option<&Path>,
    text: &str,
    options: &Options,
    start: impl Fn() -> Outcome<Session>,
    job: impl Fn(&mut Session, &str) -> Outcome + Sync,
) -> Outcome {
    match file {
        Some(path) => run_source(Source::open(path, options)?, options, start, job),
        None if text == "-" => start()?.answer(&Source::open(Path::new("-"), options)?.read_to_end()?, job),
        None => start()?.answer(text.trim_start_matches(' '), job),
    }
}

pub fn run_source(
    mut source: Source,
    options: &Options,
    start: impl Fn() -> Outcome<Session>,
    job: impl Fn(&mut Session, &str) -> Outcome + Sync,
) -> Outcome {
    let jobs = options.jobs();
    let sessions = (0..jobs).map(|_| start()).collect::<Outcome<Vec<_>>>()?;
    let (mut batches, mut worst) = (VecDeque::new(), 0);
    let next = move || {
        if batches.is_empty() {
            batches = source.next_chunk()?.map(|chunk| split(chunk, jobs)).unwrap_or_default();
        }
        Ok(batches.pop_front())
    };
    pipeline::run(
        sessions,
        next,
        |session, chunk| session.answer_lines(&chunk, &job),
        |(results, messages, status)| {
            output::emit(results);
            output::tell(&messages);
            worst = worst.max(status);
        },
    )?;
    Failure::after_reports(worst)
}

/// A line without its comment and the spaces around it.
pub fn uncommented(line: &str) -> &str {
    line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())].trim()
}

fn split(chunk: Chunk, jobs: usize) -> VecDeque<Chunk> {
    let ends: Vec<_> = memchr::memchr_iter(b'\n', chunk.text.as_bytes()).collect();
    if ends.len() == 1 {
        return [chunk].into();
    }
    let size = if ends.len() < 4 * BATCH { 1 } else { BATCH.max(ends.len() / (4 * jobs)) };
    let mut start = 0;
    let batch = |(index, ends): (usize, &[usize])| {
        let text = chunk.text[start..=ends[ends.len() - 1]].to_owned();
        start += text.len();
        Chunk { text, first_line: chunk.first_line + index * size }
    };
    ends.chunks(size).enumerate().map(batch).collect()
}

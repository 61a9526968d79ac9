//! Reads the rows of one chunk into columns, evaluates them, and writes each row back with its result.

use std::ops::Range;

use grasp_engine::Evaluator;

use super::marks::{Cell, Marks};
use super::numbers::Decimal;
use super::record::{Record, Separator, Splitter};
use crate::io::source::Chunk;
use crate::render::double;

/// The most characters of a cell that a message quotes.
const QUOTED: usize = 60;

/// How the rows are read.
pub(super) struct Layout {
    pub separator: Separator,
    pub marks: Marks,
    /// For each column, the input that it feeds.
    pub inputs: Vec<Option<usize>>,
    pub names: Vec<String>,
}

/// What is wrong with a row. After a warning it may still have a result.
pub(super) struct Report {
    pub line: usize,
    pub message: String,
    pub is_error: bool,
}

struct Row {
    text: Range<usize>,
    line: usize,
    /// The separators that a short row lacks.
    padding: usize,
    is_complete: bool,
}

pub(super) struct Worker<'a> {
    layout: &'a Layout,
    evaluator: Evaluator,
    splitter: Splitter,
    columns: Vec<Vec<f64>>,
    rows: Vec<Row>,
    results: Vec<f64>,
    reports: Vec<Report>,
}

impl<'a> Worker<'a> {
    pub fn new(evaluator: &Evaluator, layout: &'a Layout) -> Self {
        Self {
            layout,
            evaluator: evaluator.clone(),
            splitter: Splitter::new(layout.separator),
            columns: vec![Vec::new(); layout.inputs.iter().flatten().count()],
            rows: Vec::new(),
            results: Vec::new(),
            reports: Vec::new(),
        }
    }

    /// Gives the rows with their results, and the reports in the order of their lines.
    pub fn run(&mut self, chunk: &Chunk) -> (Vec<u8>, Vec<Report>) {
        self.read(chunk);
        self.results.resize(self.rows.len(), 0.0);
        let columns: Vec<&[f64]> = self.columns.iter().map(Vec::as_slice).collect();
        if let Err(error) = self.evaluator.eval_columns(&columns, &mut [&mut self.results]) {
            self.reports.push(Report { line: chunk.first_line, message: error.to_string(), is_error: true });
        }
        let text = self.write(chunk.text.as_bytes());
        self.reports.sort_by_key(|report| report.line);
        (text, std::mem::take(&mut self.reports))
    }

    fn read(&mut self, chunk: &Chunk) {
        let bytes = chunk.text.as_bytes();
        let mut at = 0;
        let mut line = chunk.first_line;
        self.rows.clear();
        self.columns.iter_mut().for_each(Vec::clear);
        while at < bytes.len() {
            if let Some(end) = self.plain_row(bytes, at) {
                self.rows.push(Row { text: at..end, line, padding: 0, is_complete: true });
                (at, line) = (end + 1, line + 1);
                continue;
            }
            self.columns.iter_mut().for_each(|column| column.truncate(self.rows.len()));
            let mut record = self.splitter.record(&chunk.text[at..], line);
            let end = at + record.raw.len();
            // Some programs end each row with a separator, and not the header.
            let has_last_separator = record.cells.len() == self.layout.inputs.len() + 1
                && record.raw.bytes().last().is_some_and(|last| Separator::Mark(last) == self.layout.separator);
            record.cells.truncate(record.cells.len() - usize::from(has_last_separator));
            if !record.is_empty_line() {
                let outcome = self.any_row(&record);
                let is_complete = outcome == Ok(true);
                self.reports.extend(outcome.err().map(|message| Report { line, message, is_error: true }));
                self.columns.iter_mut().for_each(|column| column.resize(self.rows.len() + 1, 1.0));
                let padding = self.layout.inputs.len().saturating_sub(record.cells.len());
                self.rows.push(Row { text: at..end - usize::from(has_last_separator), line, padding, is_complete });
            } else if self.layout.inputs.len() == 1 && !chunk.text[end..].trim_start().is_empty() {
                let message = "the line is empty, and is left out; a missing value is `\"\"` or NA".to_owned();
                self.reports.push(Report { line, message, is_error: false });
            }
            (at, line) = (end + 1, record.next_line());
        }
    }

    /// Reads a row with no quotes, spaces or decimal commas, and gives its end.
    #[inline]
    fn plain_row(&mut self, bytes: &[u8], start: usize) -> Option<usize> {
        let Layout { separator: Separator::Mark(separator), marks, ref inputs, .. } = *self.layout else { return None };
        let mut at = start;
        for (column, input) in inputs.iter().enumerate() {
            let rest = bytes.get(at..)?;
            let length = match *input {
                Some(input) => {
                    let (value, length) =
                        fast_float2::parse_partial::<f64, _>(rest).ok().filter(|parsed| parsed.0.is_finite())?;
                    self.columns[input].push(value);
                    Some(length).filter(|&length| marks.decimal == Decimal::Point || !rest[..length].contains(&b'.'))?
                }
                None => memchr::memchr3(separator, b'\n', b'"', rest)?,
            };
            let wanted = if column + 1 == inputs.len() { b'\n' } else { separator };
            at += Some(length + 1).filter(|_| rest.get(length) == Some(&wanted))?;
        }
        Some(at - 1).filter(|&end| end > start)
    }

    /// Says whether the row has all its inputs.
    fn any_row(&mut self, record: &Record<'_>) -> Result<bool, String> {
        let Layout { separator, marks, inputs, names } = self.layout;
        let widths = || format!("the row has {} cells, but the header has {}", record.cells.len(), inputs.len());
        if record.raw.starts_with("# ") && (separator.is_aligned() || record.cells.len() == 1) {
            return Ok(false);
        } else if record.is_unfinished {
            return Err("a quote is never closed".to_owned());
        } else if record.cells.len() > inputs.len() {
            return Err(format!("{}; see --separator", widths()));
        } else if record.cells.len() < inputs.len() && separator.is_aligned() {
            return Err(format!("{}; write NA for a missing one", widths()));
        }
        let mut is_complete = true;
        for (column, input) in inputs.iter().enumerate().filter_map(|(column, input)| Some((column, (*input)?))) {
            let name = &names[column];
            let cell = record.cells.get(column).ok_or_else(|| format!("the row ends before the column `{name}`"))?;
            let fault = |fault: &str| {
                format!("`{}` in the column `{name}` {fault}", cell.chars().take(QUOTED).collect::<String>())
            };
            match marks.read(cell)? {
                Cell::Missing => is_complete = false,
                Cell::Text => return Err(fault("is not a number")),
                Cell::Number(plain) => {
                    let value = fast_float2::parse::<f64, _>(plain).ok().filter(|value| value.is_finite());
                    self.columns[input].push(value.ok_or_else(|| fault("is too large for a double"))?);
                }
            }
        }
        if record.cells.len() < inputs.len() {
            self.reports.push(Report { line: record.line, message: widths(), is_error: false });
        }
        Ok(is_complete)
    }

    fn write(&mut self, bytes: &[u8]) -> Vec<u8> {
        /// The most bytes of a double, with a separator and a line end.
        const RESULT_BYTES: usize = 26;
        let Layout { separator, marks, .. } = *self.layout;
        let mut out = Vec::with_capacity(bytes.len() + RESULT_BYTES * self.rows.len());
        let mut buffer = zmij::Buffer::new();
        for (row, &value) in self.rows.iter().zip(&self.results) {
            out.extend_from_slice(&bytes[row.text.clone()]);
            (0..=row.padding).for_each(|_| separator.put(&mut out));
            // Adding 0 drops the sign of a zero.
            let value = value + 0.0;
            match marks.decimal {
                _ if !row.is_complete => out.extend_from_slice(if separator.is_aligned() { b"NA" } else { b"" }),
                _ if !value.is_finite() => {
                    out.extend_from_slice(b"NaN");
                    let message = "the result is undefined, not real, or too large for a double".to_owned();
                    self.reports.push(Report { line: row.line, message, is_error: true });
                }
                Decimal::Point => out.extend_from_slice(double(value, &mut buffer).as_bytes()),
                Decimal::Comma => {
                    let quote = (separator == Separator::COMMA).then_some(b'"');
                    let digits = double(value, &mut buffer).bytes().map(|byte| if byte == b'.' { b',' } else { byte });
                    out.extend(quote.into_iter().chain(digits).chain(quote));
                }
            }
            out.push(b'\n');
        }
        out
    }
}

//! Tables as people save them. `eval --csv` and the matrix commands share this reader.

pub mod evaluate;
mod header;
pub mod matrix;
mod numbers;

use clap::{Args, ValueEnum};
use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// The separators that are recognised, the likeliest last.
const SEPARATORS: [u8; 4] = [b'|', b',', b';', b'\t'];

/// What settles a table that could be read in two ways.
#[derive(Clone, Copy, Debug, Args)]
pub struct TableOptions {
    /// The separator of the table's cells [default: detected]
    #[arg(long, value_name = "CHAR", value_parser = separator, requires = "csv")]
    separator: Option<u8>,
    /// The decimal mark of the table's numbers [default: detected]
    #[arg(long, value_enum, requires = "csv")]
    decimal: Option<Decimal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Decimal {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

fn separator(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] if !byte.is_ascii_alphanumeric() && !b"\"\n.-".contains(&byte) => Ok(byte),
        _ => Err("expected one character such as `;`, or `tab`".into()),
    }
}

/// One row of the text.
#[derive(Debug, Default)]
struct Record<'a> {
    /// Without its line end.
    raw: &'a str,
    cells: Vec<String>,
    line: usize,
    /// Whether the text ends within quotes.
    is_unfinished: bool,
}

impl Record<'_> {
    fn is_blank(&self) -> bool {
        self.cells.iter().all(String::is_empty)
    }
}

/// Cuts text into records, and takes the quotes and the spaces off their cells.
struct Splitter {
    reader: Reader,
    separator: u8,
    buffer: Vec<u8>,
}

impl Splitter {
    fn new(separator: u8) -> Self {
        Self { reader: ReaderBuilder::new().delimiter(separator).build(), separator, buffer: Vec::new() }
    }

    /// The record with which `text` starts. `text` ends with a line end.
    fn record<'a>(&mut self, text: &'a str, line: usize) -> Record<'a> {
        let first = &text[..memchr::memchr(b'\n', text.as_bytes()).unwrap_or(text.len())];
        if !first.contains('"') {
            let cells = first.split(char::from(self.separator)).map(|cell| cell.trim().to_owned()).collect();
            return Record { raw: first, cells, line, is_unfinished: false };
        }
        self.reader.reset();
        self.buffer.resize(self.buffer.len().max(text.len()), 0);
        let (mut cells, mut at) = (Vec::new(), 0);
        loop {
            let (result, read, written) = self.reader.read_field(&text.as_bytes()[at..], &mut self.buffer);
            let cell = String::from_utf8_lossy(&self.buffer[..written]);
            // A space before the opening quote hides it from the reader.
            cells.push(
                cell.trim()
                    .strip_prefix('"')
                    .and_then(|cell| cell.strip_suffix('"'))
                    .unwrap_or(&cell)
                    .trim()
                    .to_owned(),
            );
            at += read;
            if result != (ReadFieldResult::Field { record_end: false }) {
                let is_unfinished = result != ReadFieldResult::Field { record_end: true };
                return Record {
                    raw: text[..at].strip_suffix('\n').unwrap_or(&text[..at]),
                    cells,
                    line,
                    is_unfinished,
                };
            }
        }
    }

    fn records<'a>(&mut self, mut text: &'a str, mut line: usize) -> impl Iterator<Item = Record<'a>> {
        std::iter::from_fn(move || {
            let record = (!text.is_empty()).then(|| self.record(text, line))?;
            (text, line) =
                (text.get(record.raw.len() + 1..).unwrap_or_default(), line + 1 + record.raw.matches('\n').count());
            Some(record)
        })
    }
}

impl TableOptions {
    /// The separators to try, and the length of the `sep=` line that names one.
    fn separators(&self, opening: &str) -> (Vec<u8>, usize) {
        let first = opening.lines().next().unwrap_or_default();
        let declared = match first.trim_matches('"').as_bytes() {
            [s, e, p, b'=', separator, ..] if [*s, *e, *p].eq_ignore_ascii_case(b"sep") && separator.is_ascii() => {
                Some(*separator)
            }
            _ => None,
        };
        (
            self.separator.or(declared).map_or(SEPARATORS.to_vec(), |separator| vec![separator]),
            declared.map_or(0, |_| first.len() + 1),
        )
    }
}

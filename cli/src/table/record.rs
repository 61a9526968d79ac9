//! Cuts text into records and cells.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Mark(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// Two spaces or more, so that a cell may have one in it.
    Gaps,
}

impl Separator {
    pub const COMMA: Self = Self::Mark(b',');
    pub const SEMICOLON: Self = Self::Mark(b';');
    /// The marks that are recognised. A comma may also be a decimal mark, and a bar part of a formula, so they come last.
    pub const MARKS: [Self; 4] = [Self::Mark(b'\t'), Self::SEMICOLON, Self::COMMA, Self::Mark(b'|')];

    pub fn is_aligned(self) -> bool {
        !matches!(self, Self::Mark(_))
    }

    /// Writes what stands before a new cell.
    pub fn put(self, out: &mut Vec<u8>) {
        match self {
            Self::Mark(mark) => out.push(mark),
            _ => out.extend_from_slice(b"  "),
        }
    }
}

/// One row of the text.
#[derive(Debug, Default)]
pub(super) struct Record<'a> {
    /// Without its line end.
    pub raw: &'a str,
    /// Without the quotes and the spaces around them.
    pub cells: Vec<String>,
    pub line: usize,
    /// Whether the text ends within quotes.
    pub is_unfinished: bool,
}

impl Record<'_> {
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(String::is_empty)
    }

    /// Whether it is no row at all, as `""` and `,,` are.
    pub fn is_empty_line(&self) -> bool {
        self.cells.len() <= 1 && self.raw.trim().is_empty()
    }

    /// The number of the line after it.
    pub fn next_line(&self) -> usize {
        self.line + 1 + self.raw.matches('\n').count()
    }

    /// Where it starts in the text that it was cut from.
    pub fn start_in(&self, text: &str) -> usize {
        self.raw.as_ptr().addr() - text.as_ptr().addr()
    }

    /// What follows it in that text.
    pub fn rest_of<'t>(&self, text: &'t str) -> &'t str {
        text.get(self.start_in(text) + self.raw.len() + 1..).unwrap_or_default()
    }
}

pub(super) struct Splitter {
    reader: Reader,
    separator: Separator,
    buffer: Vec<u8>,
}

impl Splitter {
    pub fn new(separator: Separator) -> Self {
        let delimiter = if let Separator::Mark(mark) = separator { mark } else { b' ' };
        Self { reader: ReaderBuilder::new().delimiter(delimiter).build(), separator, buffer: Vec::new() }
    }

    /// The record with which `text` starts. `text` ends with a line end.
    pub fn record<'a>(&mut self, text: &'a str, line: usize) -> Record<'a> {
        let raw = &text[..memchr::memchr(b'\n', text.as_bytes()).unwrap_or(text.len())];
        let cells = match self.separator {
            Separator::Mark(mark) if raw.contains('"') => return self.quoted_record(text, mark, line),
            Separator::Mark(mark) => raw.split(char::from(mark)).map(|cell| cell.trim().to_owned()).collect(),
            _ => aligned_cells(raw, self.separator),
        };
        Record { raw, cells, line, is_unfinished: false }
    }

    fn quoted_record<'a>(&mut self, text: &'a str, mark: u8, line: usize) -> Record<'a> {
        self.reader.reset();
        self.buffer.resize(self.buffer.len().max(text.len()), 0);
        let mut cells = Vec::new();
        let mut at = 0;
        loop {
            // A space before the opening quote would hide it from the reader.
            let padding = text[at..].bytes().take_while(|&byte| byte != mark && matches!(byte, b' ' | b'\t')).count();
            at += if text[at + padding..].starts_with('"') { padding } else { 0 };
            let (result, read, written) = self.reader.read_field(&text.as_bytes()[at..], &mut self.buffer);
            cells.push(String::from_utf8_lossy(&self.buffer[..written]).trim().to_owned());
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

    pub fn records<'a>(mut self, mut text: &'a str, mut line: usize) -> impl Iterator<Item = Record<'a>> {
        std::iter::from_fn(move || {
            let record = (!text.is_empty()).then(|| self.record(text, line))?;
            (text, line) = (record.rest_of(text), record.next_line());
            Some(record)
        })
    }
}

fn aligned_cells(line: &str, separator: Separator) -> Vec<String> {
    const BLANKS: [char; 2] = [' ', '\t'];
    let mut cells = Vec::new();
    let mut rest = line.trim_matches(BLANKS);
    while !rest.is_empty() {
        let ends_cell = |&(at, blank): &(usize, &str)| {
            separator == Separator::Spaces || blank == "\t" || rest[at + 1..].starts_with(BLANKS)
        };
        let (cell, after) = match rest.strip_prefix('"').and_then(|inner| inner.split_once('"')) {
            Some(quoted) => quoted,
            None => rest.split_at(rest.match_indices(BLANKS).find(ends_cell).map_or(rest.len(), |blank| blank.0)),
        };
        cells.push(cell.trim().to_owned());
        rest = after.trim_start_matches(BLANKS);
    }
    cells
}

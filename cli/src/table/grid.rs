//! A whole table whose cells are read exactly, as numbers or formulas.

use grasp_engine::Expr;

use super::header::{join_units, without_unit};
use super::marks::{Cell, Marks, Sample};
use super::numbers::{Decimal, is_missing, is_number};
use super::record::{Record, Separator, Splitter};
use super::{Body, TableOptions};
use crate::failure::{Failure, Outcome};
use crate::session::Session;

pub(super) struct Grid<'a> {
    /// Without the blank ones and the comments, and with no empty cells at their ends.
    pub records: Vec<Record<'a>>,
    /// The last comment above them, which may be a header.
    pub comment: Option<Record<'a>>,
    /// `None` if there is one column.
    pub separator: Option<Separator>,
    /// The most cells in a record, with the empty ones.
    pub full_width: usize,
}

/// Whether a cell has a word that is no function's name, as a title or a header has.
pub(super) fn is_prose(cell: &str) -> bool {
    let is_long_word = |word: &str| word.chars().count() > 3 && Expr::variable(word).is_ok();
    !is_missing(cell) && cell.split(|c: char| !c.is_alphabetic()).any(is_long_word)
}

/// Whether every cell is a name, with or without a unit, or prose.
pub(super) fn is_labels(record: &Record<'_>) -> bool {
    let is_label = |cell: &String| is_prose(cell) || Expr::variable(without_unit(cell)).is_ok();
    !record.is_blank() && record.cells.iter().all(|cell| cell.is_empty() || (is_label(cell) && !is_missing(cell)))
}

pub(super) fn is_data(record: &Record<'_>) -> bool {
    record.cells.iter().all(|cell| is_number(cell) || is_missing(cell) || is_fraction(cell))
}

fn is_fraction(cell: &str) -> bool {
    cell.split_once('/').is_some_and(|(top, bottom)| is_number(top) && is_number(bottom))
}

/// A spreadsheet's errors start with `#` too, as `#REF!`, `#N/D` and `####` do. They are short and have no small letters.
fn is_comment(record: &Record<'_>, follows_rows: bool) -> bool {
    let Some(first) = record.cells.first().filter(|_| record.raw.trim_start().starts_with('#')) else { return false };
    let may_be_error = (2..=20).contains(&first.len()) && !first.contains(|c: char| c.is_lowercase() || c == ' ');
    let is_in_row = follows_rows || record.cells.get(1).is_some_and(|cell| is_number(cell));
    !(is_missing(first) || (may_be_error && (is_in_row || first.contains(['!', '?', '/']))))
}

impl<'a> Grid<'a> {
    /// Unless it is named, the separator is the first that splits the last row. Spaces do so only between numbers.
    pub fn new(text: &'a str, table: &TableOptions) -> Self {
        let body = &table.body(text);
        let split = |separator| Self::split(body, separator);
        if let Some(separator) = body.separator {
            return split(separator);
        }
        let [tab, semicolon, comma, bar] = Separator::MARKS;
        let has_decimal_commas = table.decimal == Some(Decimal::Comma);
        let fits = |grid: &Self| {
            let Some(last) = grid.records.last() else { return false };
            match grid.separator {
                Some(Separator::Spaces) => {
                    last.cells.len() > 1
                        && is_data(last)
                        && !last.cells.iter().any(|cell| cell.ends_with(',') || cell.starts_with(',') || cell == "-")
                }
                Some(Separator::COMMA) if has_decimal_commas && !last.raw.contains('"') => false,
                separator => separator.is_some_and(|separator| {
                    Splitter::new(separator).record(&format!("{}\n", last.raw), 0).cells.len() > 1
                }),
            }
        };
        let found = [tab, semicolon, Separator::Spaces, comma, bar].into_iter().map(split).find(fits);
        found.unwrap_or_else(|| Self { separator: None, ..split(if has_decimal_commas { semicolon } else { comma }) })
    }

    fn split(body: &Body<'a>, separator: Separator) -> Self {
        let mut grid = Self { records: Vec::new(), comment: None, separator: Some(separator), full_width: 0 };
        for mut record in Splitter::new(separator).records(body.text, body.first_line) {
            if is_comment(&record, !grid.records.is_empty()) {
                grid.comment = if grid.records.is_empty() { Some(record) } else { grid.comment };
                continue;
            }
            if let Some(at) = record.raw.find(" # ").filter(|_| !record.raw.contains('"')) {
                record = Splitter::new(separator).record(&record.raw[..at], record.line);
            }
            if separator.is_aligned()
                && record.cells.first().is_some_and(|first| Expr::variable(first).is_ok())
                && !grid.records.last().is_some_and(is_data)
            {
                join_units(&mut record.cells);
            }
            let is_lone_cell = record.cells.len() == 1 && !record.is_empty_line();
            grid.full_width = grid.full_width.max(record.cells.len());
            while record.cells.pop_if(|cell| cell.is_empty()).is_some() {}
            if !record.cells.is_empty() || is_lone_cell {
                grid.records.push(record);
            }
        }
        grid
    }

    pub fn width(&self) -> usize {
        self.records.iter().map(|record| record.cells.len()).max().unwrap_or(0)
    }

    /// Finds the decimal mark for reading the columns of which `is_read` holds.
    pub fn reader(
        &self,
        is_read: impl Fn(usize) -> bool,
        table: &TableOptions,
        session: &mut Session,
    ) -> Outcome<CellReader> {
        let mut samples = Vec::new();
        for record in &self.records {
            if record.is_unfinished {
                return Err(Failure::input(format!("line {}: a quote is never closed", record.line)));
            }
            let cells = record.cells.iter().enumerate();
            samples.extend(cells.map(|(column, text)| Sample { text, line: record.line, is_read: is_read(column) }));
        }
        if let Some(cell) =
            samples.iter().find(|cell| cell.is_read && cell.text.starts_with('(') && is_number(cell.text))
        {
            session.note(format_args!("`{}` on line {} is read as negative, as in accounts", cell.text, cell.line));
        }
        Marks::find(table.decimal, self.separator, &samples, session).map(CellReader)
    }
}

pub(super) struct CellReader(Marks);

impl CellReader {
    /// A cell that the record lacks is empty.
    pub fn read(&self, record: &Record<'_>, column: usize, session: &mut Session) -> Outcome<Expr> {
        let cell = record.cells.get(column).map_or("", String::as_str);
        let expr = self.formula(cell).map_err(Failure::input).and_then(|text| {
            session.read_plain(&text).map_err(|failure| failure.in_text(&text))?;
            Ok(session.formula.clone())
        });
        expr.map_err(|failure| failure.within(format_args!("line {}, column {}", record.line, column + 1)))
    }

    /// A whole number, which may be written as `1.0` or `1e3`.
    pub fn integer(&self, cell: &str) -> Option<i64> {
        let Ok(Cell::Number(plain)) = self.0.read(cell) else { return None };
        let is_whole = |value: &f64| value.fract() == 0.0 && value.abs() < 1e15;
        plain.parse().ok().or_else(|| plain.parse().ok().filter(is_whole).map(|value| value as i64))
    }

    fn formula(&self, cell: &str) -> Result<String, String> {
        let is_infinite =
            ["inf", "infinity"].iter().any(|word| word.eq_ignore_ascii_case(cell.trim_start_matches(['-', '+'])));
        match self.0.read(cell)? {
            Cell::Number(plain) => Ok(plain),
            Cell::Missing if cell.is_empty() => Err("the cell is empty".to_owned()),
            Cell::Text if !is_infinite && !cell.starts_with('#') => match self.0.decimal {
                Decimal::Comma => Ok(with_points(cell)),
                Decimal::Point => Ok(cell.to_owned()),
            },
            _ => Err(format!("`{cell}` marks a missing or infinite value; put it in brackets if it is a formula")),
        }
    }
}

/// Turns each comma between digits into a point.
pub fn with_points(cell: &str) -> String {
    let is_digit = |at: Option<usize>| at.and_then(|at| cell.as_bytes().get(at)).is_some_and(u8::is_ascii_digit);
    cell.char_indices()
        .map(|(at, c)| if c == ',' && is_digit(at.checked_sub(1)) && is_digit(Some(at + 1)) { '.' } else { c })
        .collect()
}

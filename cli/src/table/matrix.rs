//! A table of expressions, with no header.

use std::path::Path;

use grasp_engine::Matrix;

use super::{Decimal, Record, Splitter, TableOptions};
use crate::args::Options;
use crate::failure::{Failure, Outcome};
use crate::io::source::Source;
use crate::session::Session;

pub fn read(path: &Path, table: &TableOptions, options: &Options, session: &mut Session) -> Outcome<Matrix> {
    let text = Source::open(path, options)?.read_to_end()?;
    let (separators, start) = table.separators(&text);
    let split = |separator| {
        Splitter::new(separator)
            .records(&text[start..], 1 + usize::from(start > 0))
            .filter(|record| !record.is_blank())
            .collect::<Vec<_>>()
    };
    // A comma may be a decimal mark, so any other separator that splits the last row comes before it.
    let separator =
        separators.iter().copied().rfind(|&separator| split(separator).last().is_some_and(|row| row.cells.len() > 1));
    let separator = separator.unwrap_or(separators[separators.len() / 4]);
    let mut records = split(separator);
    let filled =
        |record: &Record<'_>| record.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
    let width = records.iter().map(filled).max().unwrap_or(0);
    let is_title = |record: &&Record<'_>| {
        width > 1
            && filled(record) == 1
            && record.cells[0].split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 3)
    };
    let titles = records.iter().take_while(is_title).count();
    if let Some(first) = records.get(titles).filter(|_| titles > 0) {
        session.note(format_args!("the matrix starts on line {}; what stands above it is left out", first.line));
    }
    records.drain(..titles);
    if records.iter().any(|record| record.cells.len() > width) {
        session.note(format_args!("the columns after column {width} are empty, and are left out"));
    }
    let cells = records.iter().flat_map(|record| record.cells.iter().map(|cell| (record.line, &**cell)));
    let decimal = table.decimal.map_or_else(|| Decimal::detect(separator, cells), Ok)?;
    let mut rows = Vec::new();
    for record in &records {
        if record.cells.len() < width {
            return Err(Failure::input(format!(
                "line {}: this row has length {}, but another has length {width}",
                record.line,
                record.cells.len()
            )));
        }
        let read = |(column, cell): (usize, &String)| {
            let text = if decimal == Decimal::Comma { with_points(cell) } else { cell.clone() };
            let outcome = match &*text.to_lowercase() {
                "" => Err(Failure::input("the cell is empty")),
                "nan" | "n/a" | "na" | "null" | "inf" | "-inf" | "infinity" | "-infinity" => Err(Failure::input(
                    format!("`{text}` marks a missing or infinite value; put it in brackets if it is a formula"),
                )),
                _ => session.read(&text),
            };
            outcome.map(|()| session.formula.clone()).map_err(|mut failure| {
                failure.message = format!("line {}, column {}: {}", record.line, column + 1, failure.message);
                failure.in_text(&text)
            })
        };
        rows.push(record.cells[..width].iter().enumerate().map(read).collect::<Outcome<_>>()?);
    }
    Ok(Matrix::new(rows)?)
}

/// Turns each comma between digits into a point.
fn with_points(cell: &str) -> String {
    let is_digit = |at: Option<usize>| at.and_then(|at| cell.as_bytes().get(at)).is_some_and(u8::is_ascii_digit);
    cell.char_indices()
        .map(|(at, c)| if c == ',' && is_digit(at.checked_sub(1)) && is_digit(Some(at + 1)) { '.' } else { c })
        .collect()
}

//! A matrix from a table of numbers and formulas.

use std::path::Path;

use grasp_engine::Matrix;

use super::TableOptions;
use super::grid::{Grid, is_data, is_labels, is_prose};
use super::record::Record;
use crate::failure::{Failure, Outcome};
use crate::io::source::Source;
use crate::options::Options;
use crate::session::Session;

pub fn read_matrix(path: &Path, table: &TableOptions, options: &Options, session: &mut Session) -> Outcome<Matrix> {
    let text = Source::open(path, options)?.read_to_end()?;
    let mut grid = Grid::new(&text, table);
    drop_title(&mut grid, session);
    if grid.separator.is_none() && grid.records.iter().all(has_spaced_entries) && !grid.records.is_empty() {
        return Err(Failure::input(
            "a space may part two entries or two factors; give --separator spaces, or put `*` between the factors",
        ));
    }
    let width = grid.width();
    if grid.full_width > width && grid.separator.is_some_and(|separator| !separator.is_aligned()) {
        session.note(format_args!("the columns after column {width} are empty, and are left out"));
    }
    session.expects_variables = false;
    let reader = grid.reader(|_| true, table, session)?;
    let mut rows = Vec::new();
    for record in &grid.records {
        if record.cells.len() < width {
            let (line, length) = (record.line, record.cells.len());
            return Err(Failure::input(format!(
                "line {line}: this row has length {length}, but another has length {width}"
            )));
        }
        rows.push((0..width).map(|column| reader.read(record, column, session)).collect::<Outcome<_>>()?);
    }
    Ok(Matrix::new(rows)?)
}

/// Drops the rows above the matrix that cannot be part of it. A row of plain names can be, so it gets only a warning.
fn drop_title(grid: &mut Grid<'_>, session: &mut Session) {
    let width = grid.records.last().map_or(0, |last| last.cells.len());
    let has_unit = |cell: &String| cell.contains(" (") || cell.contains('[');
    let is_title = |record: &&Record<'_>| match &record.cells[..] {
        cells if width > 1 && cells.len() != width => {
            cells.len() == 1 && is_prose(&cells[0]) || is_spaced_prose(grid, record)
        }
        cells => is_labels(record) && cells.iter().any(has_unit),
    };
    let titles = grid.records.iter().take_while(is_title).count();
    if let Some(first) = grid.records.get(titles).filter(|_| titles > 0) {
        session.note(format_args!("the matrix starts on line {}; what stands above it is left out", first.line));
        grid.records.drain(..titles);
    }
    if let [first, rest @ ..] = &grid.records[..]
        && is_labels(first)
        && !rest.is_empty()
        && rest.iter().all(is_data)
        && (rest.len() >= width || first.cells.iter().any(|cell| is_prose(cell)))
    {
        session.warn(format_args!(
            "line {} is read as a row of variables; if it is a header, start it with `#`",
            first.line
        ));
    }
}

fn is_spaced_prose(grid: &Grid<'_>, record: &Record<'_>) -> bool {
    grid.separator.is_some_and(|separator| separator.is_aligned()) && is_prose(record.raw)
}

/// Whether the one cell of a row is such as `a b` or `s -1`, and not such as `a - b`.
fn has_spaced_entries(record: &Record<'_>) -> bool {
    let is_operand =
        |word: &str| word.contains(char::is_alphanumeric) && !word.ends_with(['+', '-', '*', '/', '^', ',']);
    record.cells.iter().any(|cell| cell.contains(' ') && cell.split_whitespace().all(is_operand))
}

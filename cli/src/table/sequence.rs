//! A sequence from a table: a column of terms, with or without a header and a column of indices before it.

use grasp_engine::Expr;

use super::TableOptions;
use super::grid::{CellReader, Grid, is_data, is_labels, is_prose};
use super::header::{self, Header};
use super::numbers::{is_missing, is_number};
use super::record::{Record, Separator};
use crate::failure::{Failure, Outcome};
use crate::io::source::Source;
use crate::session::{Session, uncommented};

/// Whether a file has a list of terms on each line, which its first two rows tell.
pub fn has_lists(source: &mut Source, table: &TableOptions) -> Outcome<bool> {
    let opening = source.peek(|text| rows(text).nth(1).is_some())?;
    let mut is_list = false;
    for (position, line) in rows(&opening).take(2).enumerate() {
        let line = format!("{line}\n");
        let grid = Grid::new(&line, table);
        if position == 0 && grid.records.iter().all(is_heading) {
            return Ok(false);
        }
        is_list |= grid.width() > 2 || (grid.separator.is_none() && line.split_whitespace().count() > 2);
    }
    Ok(is_list)
}

fn rows(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(uncommented).filter(|line| !line.is_empty())
}

fn is_heading(record: &Record<'_>) -> bool {
    let has_value = record.cells.iter().any(|cell| is_number(cell) || is_missing(cell) && !cell.is_empty());
    // pandas leaves the header of its index empty, and numbers the others.
    let is_numbered =
        record.cells.first().is_some_and(String::is_empty) && record.cells.get(1).is_some_and(|cell| cell == "0");
    is_numbered || is_labels(record) || (is_prose(record.raw) && !has_value)
}

/// The first index and the terms. `column` names the column of the terms.
pub fn read_sequence(
    text: &str,
    column: Option<&str>,
    table: &TableOptions,
    session: &mut Session,
) -> Outcome<(i64, Vec<Expr>)> {
    let mut grid = Grid::new(text, table);
    let heading = take_heading(&mut grid, column.is_some(), session);
    let headings = heading.as_ref().filter(|heading| is_labels(heading)).map_or(0, |heading| heading.cells.len());
    let width = if grid.separator.is_some() && grid.full_width >= headings {
        grid.width().max(headings.min(2))
    } else {
        grid.width()
    };
    let is_split_number = |record: &Record<'_>| record.cells.len() == 2 && is_number(record.raw);
    if headings == 1
        && !heading.iter().any(|heading| heading.raw.contains(' '))
        && table.decimal.is_none()
        && grid.separator == Some(Separator::COMMA)
        && grid.records.iter().all(is_split_number)
    {
        return Err(Failure::input(
            "the header has one cell and the rows have a comma; name the decimal mark with --decimal",
        ));
    }
    let terms = match (column, heading.or(grid.comment.take())) {
        (Some(name), heading) => {
            let separator = grid.separator.unwrap_or(Separator::COMMA);
            let mut record =
                heading.unwrap_or_else(|| Record { cells: vec![String::new(); width], line: 1, ..Record::default() });
            header::tidy(&mut record.cells, separator, Some(width));
            record.cells.resize(record.cells.len().max(width), String::new());
            Header::new(record, separator).column(name, &[], "")?
        }
        (None, _) if width <= 2 => width.saturating_sub(1),
        (None, _) => {
            return Err(Failure::input(format!("the table has {width} columns; name that of the terms with --column")));
        }
    };
    let reader = grid.reader(|column| column == terms, table, session)?;
    let first = match first_index(&grid.records, &reader) {
        _ if terms == 0 => 0,
        Ok(first) => first,
        Err(_) if column.is_some() => 0,
        Err(line) => {
            let remedy = "as in an OEIS b-file; for another table, see --column";
            return Err(Failure::input(format!("line {line}: expected the next index and its term, {remedy}")));
        }
    };
    let before_last = grid.records.split_last().map_or(&[][..], |split| split.1);
    if let Some(record) = before_last.iter().find(|record| width == 1 && record.rest_of(text).starts_with('\n')) {
        session.warn(format_args!("line {} is empty, and is not counted as a term", record.next_line()));
    }
    Ok((first, grid.records.iter().map(|record| reader.read(record, terms, session)).collect::<Outcome<_>>()?))
}

/// Takes the rows of words above the terms, and gives the last. Among terms that have variables, a name is a term too.
fn take_heading<'a>(grid: &mut Grid<'a>, is_expected: bool, session: &mut Session) -> Option<Record<'a>> {
    let count = grid.records.iter().take_while(|record| is_heading(record)).count();
    let (above, below) = grid.records.split_at(count);
    let has_number = |record: &Record<'_>| record.cells.last().is_some_and(|cell| is_number(cell));
    let is_numeric = 2 * below.iter().filter(|record| has_number(record) || is_data(record)).count() >= below.len();
    if count == 0 || below.is_empty() || !(is_expected || is_numeric || above.iter().any(|record| is_prose(record.raw)))
    {
        return None;
    }
    session.note(format_args!("the terms start on line {}; what stands above is a header", below[0].line));
    grid.records.drain(..count).next_back()
}

/// The first of the indices in the first column, or else the line at which they fail to count up.
fn first_index(records: &[Record<'_>], reader: &CellReader) -> Result<i64, usize> {
    let index_of = |record: &Record<'_>| reader.integer(record.cells.first()?);
    let first = records.first().and_then(index_of).unwrap_or(0);
    let stray = (0..)
        .zip(records)
        .find(|&(count, record)| index_of(record).is_none() || index_of(record) != first.checked_add(count));
    stray.map_or(Ok(first), |(_, record)| Err(record.line))
}

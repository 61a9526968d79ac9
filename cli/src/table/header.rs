//! Finds the header, under any title, and the column of each variable.

use std::cmp::Reverse;

use super::Body;
use super::numbers::{is_missing, is_number};
use super::record::{Record, Separator, Splitter};
use crate::failure::{Failure, Outcome};

/// The header is looked for among this many first rows that are not blank.
const SEARCHED_ROWS: usize = 30;

pub(super) struct Header<'a> {
    pub record: Record<'a>,
    pub separator: Separator,
    /// How many rows of a title stand above it.
    pub title_rows: usize,
    /// Whether each row starts with a label that has no header, as R and pandas print them.
    pub has_row_labels: bool,
    /// How many of the next rows have its width.
    fitting_rows: usize,
}

/// A header's cell without a unit after it: `mass` for `mass (kg)`, `mass [kg]` or `mass / kg`.
pub(super) fn without_unit(cell: &str) -> &str {
    let unit = if cell.ends_with([')', ']']) { cell.find(['(', '[']) } else { cell.find(" / ") };
    cell[..unit.unwrap_or(cell.len())].trim_end()
}

fn loosely(name: &str) -> String {
    name.to_lowercase().replace(' ', "_")
}

/// The first row that has a column for each of `names`. If there is none, it is the row with the most of them, of which
/// the fault is then told. Spaces part columns only if no mark does, since any title is parted by them.
pub(super) fn find<'a>(body: &Body<'a>, names: &[&str]) -> Outcome<Header<'a>> {
    let separators = body
        .separator
        .map_or([&Separator::MARKS[..], &[Separator::Gaps, Separator::Spaces]].concat(), |named| vec![named]);
    let candidates: Vec<_> = separators.into_iter().rev().flat_map(|separator| candidates(body, separator)).collect();
    let has_labels = candidates.iter().any(|header| header.has_row_labels);
    let rank = |header: &Header<'_>| {
        let named = names.iter().filter(|name| !header.columns(name, &[]).is_empty()).count();
        let is_aligned = header.separator.is_aligned();
        // With no name to go by, a header is a row of words.
        let words = header.record.cells.iter().filter(|cell| cell.starts_with(char::is_alphabetic)).count();
        let fits = if is_aligned { header.fitting_rows > 0 } else { header.record.cells.len() > 1 || !has_labels };
        let is_split = names.is_empty() && header.record.cells.len() > 1 && header.fitting_rows > 0;
        let place = (if named == 0 { words } else { 0 }, Reverse(header.title_rows));
        (
            named,
            fits,
            is_split,
            !is_aligned,
            place,
            header.record.cells.len() > 1,
            header.fitting_rows,
            header.record.cells.len(),
        )
    };
    candidates.into_iter().max_by_key(rank).ok_or_else(|| Failure::input("the table is empty"))
}

fn candidates<'a>(body: &Body<'a>, separator: Separator) -> Vec<Header<'a>> {
    let records = Splitter::new(separator).records(body.text, body.first_line).filter(|record| !record.is_blank());
    let records: Vec<_> = records.take(SEARCHED_ROWS + 1).collect();
    let is_data = |record: &Record<'_>| record.cells.iter().any(|cell| is_number(cell) || is_missing(cell));
    let widths: Vec<_> = records.iter().map(|record| is_data(record).then_some(record.cells.len())).collect();
    let labels: Vec<_> = records.iter().map(|record| label_of(record).filter(|_| separator.is_aligned())).collect();
    let header = |(title_rows, mut record): (usize, Record<'a>)| {
        let below = &widths[title_rows + 1..];
        tidy(&mut record.cells, separator, below.iter().flatten().next().copied());
        let is_labelled =
            |(row, label): (u64, &Option<Label>)| *label == Some(Label::Quoted) || *label == Some(Label::Index(row));
        let has_row_labels = !below.is_empty()
            && below.iter().all(|&width| width == Some(record.cells.len() + 1))
            && (0..).zip(&labels[title_rows + 1..]).all(is_labelled);
        if has_row_labels {
            record.cells.insert(0, String::new());
        }
        // A title may have as many words as the rows have cells, but then the header stands between.
        let is_adjacent = !separator.is_aligned() || below.first().is_some_and(Option::is_some);
        let fitting_rows = below.iter().filter(|&&width| is_adjacent && width == Some(record.cells.len())).count();
        Header { record, separator, title_rows, has_row_labels, fitting_rows }
    };
    records.into_iter().enumerate().take(SEARCHED_ROWS).map(header).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    Quoted,
    Index(u64),
}

fn label_of(record: &Record<'_>) -> Option<Label> {
    if record.raw.starts_with('"') { Some(Label::Quoted) } else { record.cells.first()?.parse().ok().map(Label::Index) }
}

/// Among spaces, a unit is a cell of its own at first.
pub(super) fn join_units(cells: &mut Vec<String>) {
    cells.dedup_by(|unit, name| {
        let is_unit = unit.starts_with(['(', '[']);
        name.extend([" ", unit].into_iter().filter(|_| is_unit));
        is_unit
    });
}

/// Takes off the `#` of a header that is a comment, and among spaces joins each unit to its name.
pub(super) fn tidy(cells: &mut Vec<String>, separator: Separator, width: Option<usize>) {
    if separator.is_aligned() {
        join_units(cells);
        if cells.first().is_some_and(|first| first == "#") && width != Some(cells.len()) {
            cells.remove(0);
        }
    }
    if let Some(first) = cells.first_mut().filter(|first| first.len() > 1) {
        *first = first.trim_start_matches(['#', ' ']).trim_matches('"').to_owned();
    }
}

impl<'a> Header<'a> {
    pub fn new(record: Record<'a>, separator: Separator) -> Self {
        Self { record, separator, title_rows: 0, has_row_labels: false, fitting_rows: 0 }
    }

    /// The columns that match best. An exact match wins, then one in another letter case or with spaces for `_`, and then
    /// one with a unit. A column that is exactly one of `others` is no loose match.
    fn columns(&self, name: &str, others: &[&str]) -> Vec<usize> {
        let cells = &self.record.cells;
        let is_loose = |cell: &str| loosely(cell) == loosely(name) && !others.contains(&cell);
        let tests: [&dyn Fn(&str) -> bool; 4] =
            [&|cell| cell == name, &is_loose, &|cell| without_unit(cell) == name, &|cell| is_loose(without_unit(cell))];
        let matching =
            |test: &dyn Fn(&str) -> bool| (0..cells.len()).filter(|&at| test(&cells[at])).collect::<Vec<_>>();
        tests.into_iter().map(matching).find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// The column of this name or number. `remedy` ends the message if there is none.
    pub fn column(&self, name: &str, others: &[&str], remedy: &str) -> Outcome<usize> {
        let cells = &self.record.cells;
        let numbered = name.parse::<usize>().ok().filter(|number| (1..=cells.len()).contains(number));
        let message = match (&self.columns(name, others)[..], numbered) {
            (&[column], _) => return Ok(column),
            ([], Some(number)) => return Ok(number - 1),
            ([], None) => {
                let listed = cells.iter().take(30).map(|cell| format!("`{cell}`")).collect::<Vec<_>>().join(", ");
                format!("no column is named `{name}`; the header has {listed}{remedy}")
            }
            ([first, second, ..], _) => {
                format!(
                    "columns {} and {} are both named `{name}`; choose one by its number with --column",
                    first + 1,
                    second + 1
                )
            }
        };
        Err(Failure::input(message).within(format_args!("line {}", self.record.line)))
    }
}

//! Finds the header, under any title, and the column of each variable.

use super::{Record, Splitter, TableOptions};
use crate::failure::{Failure, Outcome};

/// The header is looked for among this many first rows that are not blank.
const SEARCHED_ROWS: usize = 30;

pub struct Header<'a> {
    pub record: Record<'a>,
    pub separator: u8,
    /// Where the rows after it start in the opening text.
    pub end: usize,
    /// How many rows of a title stand above it.
    pub title_rows: usize,
}

/// The row and the separator that name the most of `variables`. Of equals, it is the widest and then the first.
pub fn find<'a>(opening: &'a str, variables: &[&str], options: &TableOptions) -> Outcome<Header<'a>> {
    let ((separators, start), mut candidates) = (options.separators(opening), Vec::new());
    let is_settled = separators.len() == 1;
    for separator in separators {
        let mut splitter = Splitter::new(separator);
        let rows = splitter.records(&opening[start..], 1 + usize::from(start > 0)).filter(|record| !record.is_blank());
        for (title_rows, record) in rows.take(SEARCHED_ROWS).enumerate() {
            let named = variables
                .iter()
                .filter(|name| record.cells.iter().any(|cell| cell.to_lowercase() == name.to_lowercase()))
                .count();
            let words = record.cells.iter().filter(|cell| cell.starts_with(char::is_alphabetic)).count();
            let end = record.raw.as_ptr().addr() - opening.as_ptr().addr() + record.raw.len() + 1;
            candidates.push((
                (named, words, std::cmp::Reverse(title_rows), record.cells.len()),
                Header { record, separator, end, title_rows },
            ));
        }
    }
    let (_, mut header) = candidates
        .into_iter()
        .max_by_key(|candidate| candidate.0)
        .ok_or_else(|| Failure::input("the table is empty"))?;
    // One column shows no separator. A comma in its rows is then a decimal mark.
    if header.record.cells.len() == 1 && !is_settled {
        header.separator = if opening[header.end.min(opening.len())..].contains(',') { b';' } else { b',' };
    }
    Ok(header)
}

impl Header<'_> {
    /// An exact match wins. Another letter case will do, if that column is not exactly another variable's.
    pub fn column(&self, name: &str, variables: &[&str]) -> Outcome<usize> {
        let (cells, line) = (&self.record.cells, self.record.line);
        let matching =
            |test: &dyn Fn(&str) -> bool| (0..cells.len()).filter(|&at| test(&cells[at])).collect::<Vec<_>>();
        let mut found = matching(&|cell| cell == name);
        if found.is_empty() {
            found = matching(&|cell| cell.to_lowercase() == name.to_lowercase() && !variables.contains(&cell));
        }
        match found[..] {
            [column] => Ok(column),
            [] => {
                let listed = cells.iter().take(30).map(|cell| format!("`{cell}`")).collect::<Vec<_>>().join(", ");
                Err(Failure::input(format!(
                    "line {line}: no column is named `{name}`; the header has {listed} (give {name}=VALUE, or see --separator)"
                )))
            }
            [first, second, ..] => Err(Failure::input(format!(
                "line {line}: columns {} and {} are both named `{name}`; rename one",
                first + 1,
                second + 1
            ))),
        }
    }
}

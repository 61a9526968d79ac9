//! Cuts the text of a matrix into its cells.

use crate::error::{Error, Result};
use crate::parse::{Part, check_name, is_reserved};

const SIGNS: [char; 3] = ['+', '-', '−'];
const OPERATORS: [char; 10] = ['+', '-', '−', '*', '/', '^', '×', '·', '÷', '√'];

/// The rows of `[[a, b], [c, d]]`, `[a, b; c, d]`, `{{a, b}, {c, d}}`, `[1 2; 3 4]` or `[[1 2] [3 4]]`.
pub(crate) fn split_cells(whole: Part<'_>) -> Result<Vec<Vec<Part<'_>>>> {
    let rows = split_rows(unwrapped(whole))?;
    if rows.iter().all(|row| row.split(b",").len() == 1) {
        let spaced: Vec<_> = rows.iter().map(|&row| split_at_spaces(row)).collect();
        if spaced.iter().flatten().all(|cell| is_number(cell.text)) {
            return Ok(spaced);
        }
        // With a row of one entry it can only be a column, and the spaces elsewhere are products.
        if spaced.iter().all(|row| row.len() > 1) {
            return Err(rows[0].error("a space may part two entries or two factors; put commas between the entries, or `*` between the factors"));
        }
    }
    let width = rows.iter().map(|row| row.split(b",").len()).max().unwrap_or(0);
    let cells = |row| match (Part::split(row, b","), split_at_spaces(row)) {
        (cells, spaced) if cells.len() == 1 && (spaced.is_empty() || width > 1) => spaced,
        (cells, _) => cells,
    };
    Ok(rows.into_iter().map(cells).collect())
}

/// Without a name and `=` before it, and without the call in `np.array([[1, 2]])` or `Matrix([[1, 2]])`.
fn unwrapped(whole: Part<'_>) -> Part<'_> {
    let value = match whole.split(b"=")[..] {
        [name, value] if check_name(name.text).is_ok() => value,
        _ => whole,
    };
    let call =
        ["np.array", "numpy.array", "array", "Matrix", "matrix"].iter().find(|call| value.text.starts_with(*call));
    call.and_then(|call| value.slice(call.len()..value.text.len()).inside(b'(', b')')).unwrap_or(value)
}

fn malformed(part: Part<'_>) -> Error {
    part.error("expected a matrix such as `[[a, b], [c, d]]` or `[a, b; c, d]`, with matching brackets")
}

fn split_rows(whole: Part<'_>) -> Result<Vec<Part<'_>>> {
    let (open, close) = if whole.text.starts_with('{') { (b'{', b'}') } else { (b'[', b']') };
    let inner = whole.inside(open, close).ok_or_else(|| malformed(whole))?;
    if inner.text.starts_with(char::from(open)) {
        return inner
            .items(b",; \t\n")
            .into_iter()
            .map(|row| row.inside(open, close).ok_or_else(|| malformed(row)))
            .collect();
    }
    // A line end parts two rows, unless a comma or an operator beside it shows that the row goes on.
    let lines = inner.items(b"\n");
    let goes_on =
        |line: &Part<'_>| line.text.ends_with(OPERATORS) || line.text.ends_with(',') || line.text.starts_with(',');
    let has_rows = inner.split(b";").len() > 1 || lines.iter().any(goes_on);
    Ok(if has_rows { inner.items(b";") } else { lines })
}

/// As in MATLAB, a space parts two entries unless it stands beside a binary operator. So `1 -2` is two and `1 - 2` one.
fn split_at_spaces(row: Part<'_>) -> Vec<Part<'_>> {
    let mut cells: Vec<Part<'_>> = Vec::new();
    for word in row.items(b" \t\n") {
        let has_sign = word.text.strip_prefix(SIGNS).is_some_and(|rest| !rest.is_empty());
        let is_joined = |last: &&mut Part<'_>| {
            last.text.ends_with(OPERATORS)
                || last.text.rsplit(|c: char| !c.is_alphanumeric()).next().is_some_and(is_reserved)
                || (word.text.starts_with(OPERATORS) && !has_sign && !word.text.starts_with('√'))
        };
        match cells.last_mut().filter(is_joined) {
            Some(last) => *last = row.slice(last.offset - row.offset..word.span().end - row.offset),
            None => cells.push(word),
        }
    }
    cells
}

/// Whether it has digits, and no name but the `e` of `1e-3` or the `I` of `2I`.
fn is_number(cell: &str) -> bool {
    let is_suffix = |at: usize, letter: char| {
        "eEI".contains(letter) && cell[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.')
    };
    cell.contains(|c: char| c.is_ascii_digit())
        && cell.char_indices().all(|(at, c)| !(c.is_alphabetic() || c == '_') || is_suffix(at, c))
}

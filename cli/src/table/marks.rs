//! Which of `.` and `,` is a table's decimal mark. `1,200` reads either way, so other cells must tell.

use super::numbers::{Decimal, is_missing};
use super::record::Separator;
use crate::failure::{Failure, Outcome};
use crate::session::Session;

#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    pub decimal: Decimal,
    /// If not, the mark is only the usual one, and a cell that needs the other to be a separator is refused.
    is_settled: bool,
}

/// A cell among those from which the marks are found.
#[derive(Clone, Copy)]
pub(super) struct Sample<'a> {
    pub text: &'a str,
    pub line: usize,
    /// Whether its value is needed. The others are only evidence.
    pub is_read: bool,
}

/// What the cells of some columns show.
#[derive(Default)]
struct Evidence<'a> {
    /// The mark of the first cell that reads only one way.
    mark: Option<Decimal>,
    is_mixed: bool,
    /// The first cells that read both ways, by their mark as a decimal one.
    doubtful: [Option<Sample<'a>>; 2],
}

impl<'a> Evidence<'a> {
    fn of(cells: impl Iterator<Item = Sample<'a>>) -> Self {
        let mut evidence = Self::default();
        for cell in cells.filter(|cell| cell.text.contains(['.', ','])) {
            let mark = match (Decimal::Point.plain(cell.text), Decimal::Comma.plain(cell.text)) {
                (Some(_), None) => Decimal::Point,
                (None, Some(_)) => Decimal::Comma,
                (Some(_), Some(_)) => {
                    evidence.doubtful[usize::from(cell.text.contains(','))].get_or_insert(cell);
                    continue;
                }
                (None, None) => continue,
            };
            evidence.is_mixed |= *evidence.mark.get_or_insert(mark) != mark;
        }
        evidence
    }

    fn doubtful(&self, mark: Decimal) -> Option<Sample<'a>> {
        self.doubtful[usize::from(mark == Decimal::Comma)]
    }
}

fn ambiguity(cell: &str) -> String {
    format!("`{cell}` may have a decimal mark or a thousands separator; name the decimal mark with --decimal")
}

impl Marks {
    /// The columns that are read tell first, and then the others. Failing that, semicolons go with decimal commas, and
    /// other separators with points. `separator` is `None` for a single column, which shows none.
    pub fn find(
        named: Option<Decimal>,
        separator: Option<Separator>,
        cells: &[Sample<'_>],
        session: &mut Session,
    ) -> Outcome<Self> {
        if let Some(decimal) = named {
            return Ok(Self { decimal, is_settled: true });
        }
        let [read, others] =
            [true, false].map(|is_read| Evidence::of(cells.iter().copied().filter(|cell| cell.is_read == is_read)));
        let usual = if separator == Some(Separator::SEMICOLON) { Decimal::Comma } else { Decimal::Point };
        // Between commas, a quoted `1,2` in another column is as likely a list as a number.
        let is_telling = |&mark: &Decimal| {
            !others.is_mixed
                && (mark == Decimal::Point
                    || separator != Some(Separator::COMMA)
                    || read.doubtful(Decimal::Comma).is_some())
        };
        let shown = read.mark.or(others.mark.filter(is_telling));
        let marks = Self { decimal: shown.unwrap_or(usual), is_settled: shown.is_some() && !read.is_mixed };
        match (read.doubtful(marks.decimal.other()), read.doubtful(marks.decimal)) {
            (Some(cell), _) if !marks.is_settled => {
                return Err(Failure::input(ambiguity(cell.text)).within(format_args!("line {}", cell.line)));
            }
            (Some(cell), _) if read.mark.is_none() => {
                session.note(format_args!("{}, since another column has that decimal mark", marks.reading(cell)));
            }
            (_, Some(cell))
                if !marks.is_settled && (marks.decimal == Decimal::Comma || others.mark == Some(Decimal::Comma)) =>
            {
                session.warn(format_args!("{}; if it has a thousands separator, see --decimal", marks.reading(cell)));
            }
            _ => {}
        }
        Ok(marks)
    }

    fn reading(self, cell: Sample<'_>) -> String {
        format!(
            "`{}` on line {} is read as {}",
            cell.text,
            cell.line,
            self.decimal.plain(cell.text).unwrap_or_default()
        )
    }

    /// What a cell holds. The error says why it is not read, though it is a number.
    pub fn read(self, cell: &str) -> Result<Cell, String> {
        let other = self.decimal.other();
        match self.decimal.plain(cell) {
            Some(_) if !self.is_settled && cell.contains(other.mark()) && other.plain(cell).is_some() => {
                Err(ambiguity(cell))
            }
            Some(plain) => Ok(Cell::Number(plain)),
            None if is_missing(cell) => Ok(Cell::Missing),
            None if other.plain(cell).is_some() => {
                Err(format!("`{cell}` is not a number with this table's decimal mark; see --decimal"))
            }
            None => Ok(Cell::Text),
        }
    }
}

pub(super) enum Cell {
    /// As a formula has it.
    Number(String),
    Missing,
    Text,
}

//! Numbers in cells, and their decimal mark.

use super::Decimal;
use crate::failure::{Failure, Outcome};

impl Decimal {
    fn mark(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    pub fn read(self, cell: &str) -> Option<f64> {
        let plain = cell.replace(self.mark(), ".").replace('−', "-");
        fast_float2::parse(plain).ok().filter(|value: &f64| value.is_finite() && !cell.contains(self.other().mark()))
    }

    /// Whether the mark in a number could also group its thousands, as in `1,234`.
    fn may_group(self, cell: &str) -> bool {
        let parts = cell.trim_start_matches(['-', '+', '−']).split_once(self.mark());
        parts.is_some_and(|(head, tail)| {
            (1..=3).contains(&head.len())
                && !head.starts_with('0')
                && tail.len() == 3
                && tail.bytes().all(|byte| byte.is_ascii_digit())
        })
    }

    /// The mark that the first telling cell has. Semicolons usually go with commas, and other separators with points.
    pub fn detect<'a>(separator: u8, cells: impl Iterator<Item = (usize, &'a str)>) -> Outcome<Self> {
        let (usual, mut doubtful) = (if separator == b';' { Self::Comma } else { Self::Point }, None);
        for (line, cell) in cells {
            match [Self::Point, Self::Comma]
                .into_iter()
                .find(|decimal| cell.contains(decimal.mark()) && decimal.read(cell).is_some())
            {
                Some(decimal) if !decimal.may_group(cell) => return Ok(decimal),
                Some(decimal) if decimal != usual => doubtful = doubtful.or(Some((line, cell))),
                _ => {}
            }
        }
        let ambiguity = |(line, cell)| {
            format!(
                "line {line}: `{cell}` may have a decimal mark or a thousands separator; name the mark with --decimal"
            )
        };
        doubtful.map_or(Ok(usual), |place| Err(Failure::input(ambiguity(place))))
    }
}

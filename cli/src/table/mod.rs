//! Tables as people save them. `eval --csv`, the matrix commands and `guess` share the reading of records and numbers.

mod evaluate;
#[cfg(fuzzing)]
pub mod fuzz;
mod grid;
mod header;
mod marks;
mod matrix;
mod numbers;
mod record;
mod rows;
mod sequence;
mod stream;

use clap::Args;
pub use evaluate::Evaluation;
pub use grid::with_points;
pub use matrix::read_matrix;
use numbers::Decimal;
use record::Separator;
pub use sequence::{has_lists, read_sequence};

// What settles a table that could be read in two ways.
#[derive(Clone, Copy, Debug, Default, Args)]
pub struct TableOptions {
    /// The separator of the table's cells: a character, `tab`, or `spaces` for aligned columns [default: detected]
    #[arg(long, value_name = "CHAR", value_parser = separator, requires = "csv")]
    separator: Option<Separator>,
    /// The decimal mark of the table's numbers; the other mark then parts their thousands [default: detected]
    #[arg(long, value_enum, requires = "csv")]
    decimal: Option<Decimal>,
}

fn separator(text: &str) -> Result<Separator, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(Separator::Mark(b'\t')),
        b"space" | b"spaces" => Ok(Separator::Spaces),
        &[byte] if !byte.is_ascii_alphanumeric() && !b"\"\n.-".contains(&byte) => Ok(Separator::Mark(byte)),
        _ => Err("expected one character such as `;`, or `tab` or `spaces`".into()),
    }
}

/// A text without its `sep=` line.
struct Body<'a> {
    text: &'a str,
    first_line: usize,
    /// The separator that the user or that line named.
    separator: Option<Separator>,
}

impl TableOptions {
    /// Whether the user has said if a comma is the decimal mark.
    pub fn has_decimal_comma(&self) -> Option<bool> {
        self.decimal.map(|decimal| decimal == Decimal::Comma)
    }

    fn body<'a>(&self, text: &'a str) -> Body<'a> {
        let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
        match *first.trim_matches('"').as_bytes() {
            [s, e, p, b'=', mark, ..] if [s, e, p].eq_ignore_ascii_case(b"sep") && mark.is_ascii() => {
                Body { text: rest, first_line: 2, separator: self.separator.or(Some(Separator::Mark(mark))) }
            }
            _ => Body { text, first_line: 1, separator: self.separator },
        }
    }
}

//! Tests of the whole layer, from text to digits.

mod enclosure;
mod results;
mod roots;
mod values;
mod zeros;

use super::{Arithmetic, Complex, Memo, refine};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::Expr;

const DIGITS: usize = 20;
const EFFORT: u64 = 200_000_000;

fn parse(text: &str) -> Expr {
    crate::parse::lenient(text).unwrap_or_else(|| panic!("`{text}` does not parse"))
}

fn enclose(text: &str, precision: usize) -> Result<Complex> {
    Arithmetic::new(precision, &Budget::default(), &Memo::default()).enclose(parse(text).view())
}

/// The digits of the parts, or a word for why there are none.
fn digits(text: &str, count: usize) -> String {
    let mut shown = None;
    let accept = |z: &Complex, work: &Arithmetic<'_>| {
        let parts = z.re.to_digits(count, work)?.zip(z.im.to_digits(count, work)?);
        shown = parts.map(|(re, im)| if z.is_real() { re } else { format!("{re}, {im}") });
        Ok(shown.is_some())
    };
    match refine(|work| work.enclose(parse(text).view()), &Budget::default(), &Memo::default(), 64, EFFORT, accept) {
        Ok((z, _)) => shown.unwrap_or_else(|| if z.is_finite() { "undecided" } else { "infinite" }.to_owned()),
        Err(error) => format!("{:?}", error.kind()),
    }
}

/// Each line is `expression => digits`.
fn check(cases: &str) {
    let wrong = |line: &str| {
        let (text, expected) = line.trim().split_once(" => ").unwrap();
        let found = digits(text, DIGITS);
        (found != expected).then(|| format!("{text} gave {found}, not {expected}"))
    };
    let faults: Vec<_> = cases.lines().filter_map(wrong).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

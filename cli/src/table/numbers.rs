//! A cell as a number, in the forms that spreadsheets and statistics programs write.

use clap::ValueEnum;

/// What marks a missing value, in any letter case.
const MISSING: [&str; 22] = [
    "", "na", "n/a", "#n/a", "#na", "n.a.", "<na>", "#nv", "#n/d", "#n/b", "#Н/Д", "nan", "-nan", "null", "none",
    "missing", "\\n", "-", "--", "—", ".", "?",
];

const CURRENCIES: [char; 6] = ['$', '€', '£', '¥', '₹', '₽'];

/// What parts thousands whatever the decimal mark is.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Decimal {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

pub(super) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// Whether it is a number with one decimal mark or the other.
pub(super) fn is_number(cell: &str) -> bool {
    Decimal::Point.plain(cell).is_some() || Decimal::Comma.plain(cell).is_some()
}

impl Decimal {
    pub fn mark(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The number as a formula has it, with its exact value: `-1200.5` for `($1,200.5)`, and `21e-2` for `21%`.
    pub fn plain(self, cell: &str) -> Option<String> {
        let bare = |text| str::trim_matches(text, |c: char| c.is_whitespace() || CURRENCIES.contains(&c));
        if bare(cell) == "-" && cell.contains(CURRENCIES) {
            return Some("0".to_owned());
        }
        let cell = bare(cell);
        let (is_negative, cell) = match cell.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')) {
            Some(inner) => (true, inner),
            None => cell
                .strip_prefix(['-', '−'])
                .map_or((false, cell.strip_prefix('+').unwrap_or(cell)), |rest| (true, rest)),
        };
        let (shift, cell) = bare(cell).strip_suffix('%').map_or((0, bare(cell)), |rest| (2, rest.trim_end()));
        let (digits, exponent) = match cell.split_once(['e', 'E']).or_else(|| cell.split_once('D').filter(is_fortran)) {
            Some((digits, exponent)) => (digits, exponent.replace('−', "-").parse::<i32>().ok()?.checked_sub(shift)?),
            None => (cell, -shift),
        };
        let (whole, fraction) = digits.split_once(self.mark()).unwrap_or((digits, ""));
        if whole.len() + fraction.len() == 0 || !is_digits(fraction) {
            return None;
        }
        let mut plain = if is_negative { "-".to_owned() } else { String::new() };
        plain += &self.ungrouped(whole)?;
        if !fraction.is_empty() {
            plain.extend([".", fraction]);
        }
        if exponent != 0 {
            plain += &format!("e{exponent}");
        }
        Some(plain)
    }

    /// The digits of `1200`, `1,200` or the Indian `1,20,000`.
    fn ungrouped(self, whole: &str) -> Option<String> {
        let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else { return Some(whole.to_owned()) };
        let groups: Vec<_> = whole.split(mark).collect();
        let [first, middle @ .., last] = &groups[..] else { return None };
        let has_width = |width| first.len() <= width && middle.iter().all(|group| group.len() == width);
        let is_sound = (mark == self.other().mark() || GROUP_MARKS.contains(&mark))
            && groups.iter().all(|group| is_digits(group))
            && first.starts_with(|c| c != '0')
            && last.len() == 3
            && (has_width(3) || (has_width(2) && mark == ','));
        is_sound.then(|| groups.concat())
    }
}

/// Whether these are the two sides of the `D` in `1.5D+03`.
fn is_fortran((digits, exponent): &(&str, &str)) -> bool {
    digits.contains('.') && exponent.len() == 3 && exponent.starts_with(['+', '-'])
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

//! What the parser notes of a text, from which its slips are found.

use std::ops::Range;

use super::{Slip, SlipKind, joined};
use crate::expr::Tables;
use crate::parse::names::Scope;

/// No more slips than this are kept or told of one text.
const MOST_SLIPS: usize = 8;

#[derive(Debug, Default)]
pub(crate) struct Notes {
    /// The places where an unwritten product follows a division, as in `1/2x`.
    pub doubtful: Vec<Range<usize>>,
    /// Where the formula in hand starts in the whole text.
    pub offset: usize,
    /// Whether the left side of the recurrence in hand has no bracket. Then `a_n-1` is hardly meant as it is read.
    pub has_bare_left_side: bool,
    slips: Vec<Slip>,
    /// A bit for each ASCII letter that is a variable of the text.
    letters: u64,
    /// The other variables, each with its first use at the same index.
    words: Tables,
    uses: Vec<Use>,
}

#[derive(Debug)]
pub(super) struct Use {
    pub place: Range<usize>,
    pub is_declared: bool,
    /// Whether a power follows whose exponent is more than a number.
    pub is_raised: bool,
}

fn bit_of(name: &str) -> Option<u64> {
    if let &[letter @ 64..128] = name.as_bytes() { Some(1 << (letter & 63)) } else { None }
}

impl Notes {
    pub fn clear(&mut self) {
        self.doubtful.clear();
        self.offset = 0;
        self.slips.clear();
        self.letters = 0;
        self.words.clear();
        self.uses.clear();
    }

    /// Adds a slip whose place is in the formula in hand, unless it repeats one.
    pub fn add(&mut self, mut slip: Slip) {
        slip.span = slip.span.map(|span| span.start + self.offset..span.end + self.offset);
        if self.slips.len() < MOST_SLIPS && self.slips.iter().all(|known| known.typed != slip.typed) {
            self.slips.push(slip);
        }
    }

    /// Notes a use of a variable, which `rest` follows.
    #[inline]
    pub fn variable(&mut self, name: &str, place: Range<usize>, rest: &str, scope: &Scope) {
        match bit_of(name) {
            Some(bit) if name != "E" => self.letters |= bit,
            _ => self.word(name, place, rest, scope),
        }
    }

    fn word(&mut self, name: &str, place: Range<usize>, rest: &str, scope: &Scope) {
        if self.words.intern(name) as usize == self.uses.len() {
            let exponent = rest.strip_prefix('^').or_else(|| rest.strip_prefix("**"));
            let first = exponent.map(|exponent| exponent.trim_start_matches(['(', '{', '-', ' ']));
            let after_number =
                first.and_then(|first| first.trim_start_matches(|c: char| c.is_ascii_digit()).chars().next());
            let is_bracketed = exponent.is_some_and(|exponent| exponent.starts_with(['(', '{']));
            self.uses.push(Use {
                place: place.start + self.offset..place.end + self.offset,
                is_declared: scope.has_variable(name),
                is_raised: after_number.is_some_and(|c| c.is_alphabetic() || (is_bracketed && c == '*')),
            });
        }
    }

    pub fn move_places(&mut self, moved: impl Fn(Range<usize>) -> Range<usize>) {
        let of_slips = self.slips.iter_mut().filter_map(|slip| slip.span.as_mut());
        let of_words = self.uses.iter_mut().map(|first| &mut first.place);
        self.doubtful.iter_mut().chain(of_slips).chain(of_words).for_each(|place| *place = moved(place.clone()));
    }

    pub(super) fn occurs(&self, name: &str) -> bool {
        bit_of(name).is_some_and(|bit| self.letters & bit != 0) || self.words.find(name).is_some()
    }

    fn words(&self) -> impl Iterator<Item = (&str, &Use)> {
        (0..).zip(&self.uses).map(|(id, first)| (self.words.name(id), first))
    }

    /// All the slips of the text. Those of names are found last, since every other name is evidence.
    pub fn slips(&self, scope: &Scope) -> Vec<Slip> {
        let mut slips = self.slips.clone();
        if let Some(place) = self.doubtful.first() {
            let kind = SlipKind::ProductAfterDivision;
            slips.push(Slip { kind, span: Some(place.clone()), typed: String::new(), suggestion: None });
        }
        let undeclared = self.words().filter(|(_, first)| !first.is_declared);
        slips.extend(undeclared.filter_map(|(name, first)| joined::slip(name, first, self, scope)).take(MOST_SLIPS));
        if self.letters != 0 || !self.uses.is_empty() {
            for name in scope.variables.iter().filter(|name| !self.occurs(name)).take(MOST_SLIPS) {
                if !slips.iter().any(|slip| explains_absence(slip, name)) {
                    slips.push(self.absence(name, scope));
                }
            }
        }
        slips
    }

    /// It suggests a variable that differs only in its case or its underscores.
    fn absence(&self, name: &str, scope: &Scope) -> Slip {
        let bare = |name: &str| name.replace('_', "").to_lowercase();
        let letters = ('A'..='z').map(String::from).filter(|letter| self.occurs(letter));
        let mut others = letters.chain(self.words().map(|(word, _)| word.to_owned()));
        let suggestion = others.find(|other| bare(other) == bare(name) && !scope.has_variable(other));
        Slip { kind: SlipKind::AbsentVariable, span: None, typed: name.to_owned(), suggestion }
    }
}

fn explains_absence(slip: &Slip, name: &str) -> bool {
    let has_name = |suggestion: &str| suggestion.split(['*', '(', ')']).any(|piece| piece == name);
    slip.kind == SlipKind::JoinedNames && slip.suggestion().is_some_and(has_name)
}

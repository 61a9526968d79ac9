//! Triangulations of a convex polygon, as postfix words.

mod blocks;
mod picture;
pub(crate) mod rank;
mod walk;

use std::fmt;
use std::str::FromStr;

use rand::RngExt;
pub use walk::{Listing, Triangulations};

use crate::error::{Error, Result};

/// A triangulation of a convex polygon whose vertices are numbered from 1.
///
/// It is a postfix word: the k-th `b` is the side from vertex k to k + 1, and a `+` that joins the chords i-j and j-k
/// is the triangle i-j-k. `FromStr` and `Display` read and write the word.
///
/// ```
/// let pentagon: grasp_engine::Triangulation = "bbb+b++".parse()?;
/// assert_eq!(pentagon.triangles().collect::<Vec<_>>(), [[2, 3, 4], [2, 4, 5], [1, 2, 5]]);
/// assert_eq!(pentagon.diagonals().collect::<Vec<_>>(), [[2, 4], [2, 5]]);
/// assert_eq!(pentagon.decomposition(), "1 ⊕ (3 ⊕ 1)₊");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Triangulation {
    word: Vec<u8>,
    grasps: Vec<u32>,
    /// For each letter, the vertex at which its chord ends.
    ends: Vec<u32>,
}

impl Triangulation {
    /// The number of sides of the polygon.
    pub fn sides(&self) -> usize {
        (self.word.len() + 3) / 2
    }

    /// For each letter, the number of letters that its operands take up.
    pub fn grasps(&self) -> &[u32] {
        &self.grasps
    }

    /// The triangles, with ascending corners, in the order of the signs.
    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.triangles_before(self.word.len())
    }

    /// The chords that are no sides, with ascending ends, in the order of the signs.
    pub fn diagonals(&self) -> impl Iterator<Item = [u32; 2]> {
        self.triangles_before(self.word.len() - 1).map(|[first, _, last]| [first, last])
    }

    /// The multilevel decomposition: the lengths of the head's two operands, each length above 3 split again.
    pub fn decomposition(&self) -> String {
        let mut text = Vec::new();
        self.write_decomposition(&mut text, &mut Vec::new());
        String::from_utf8_lossy(&text).into_owned()
    }

    /// `word` must be valid.
    fn from_word(word: Vec<u8>) -> Self {
        let mut triangulation = Self { grasps: vec![0; word.len()], ends: vec![0; word.len()], word };
        triangulation.refresh(0);
        triangulation
    }

    /// The first in the order: all the letters, then all the signs.
    fn first(sides: usize) -> Self {
        Self::from_word([vec![b'b'; sides - 1], vec![b'+'; sides - 2]].concat())
    }

    /// Uniform by the cycle lemma: of the rotations of any arrangement of the letters, exactly one is a valid word.
    pub(crate) fn random(sides: usize, random: &mut impl RngExt) -> Self {
        let (length, mut letters) = (2 * sides as u32 - 3, sides as u32 - 1);
        let (mut word, mut height, mut lowest) = (Vec::with_capacity(length as usize), 0i64, (0, 0));
        for at in 0..length {
            lowest = if height <= lowest.0 { (height, at) } else { lowest };
            let is_letter = random.random_range(0..length - at) < letters;
            word.push(if is_letter { b'b' } else { b'+' });
            (letters, height) = (letters - u32::from(is_letter), height + if is_letter { 1 } else { -1 });
        }
        word.rotate_left(lowest.1 as usize);
        Self::from_word(word)
    }

    /// Brings the index arrays up to date from `start` on.
    #[inline]
    fn refresh(&mut self, start: usize) {
        let mut end = start.checked_sub(1).map_or(1, |before| self.ends[before]);
        for at in start..self.word.len() {
            let is_letter = self.word[at] == b'b';
            end += u32::from(is_letter);
            self.ends[at] = end;
            self.grasps[at] = if is_letter { 0 } else { 2 + self.grasps[at - 1] + self.grasps[self.left(at - 1) - 1] };
        }
    }

    #[inline]
    fn left(&self, head: usize) -> usize {
        head - self.grasps[head] as usize
    }

    /// The vertex at which a chord starts. A chord with a grasp of `2*s` spans `s + 1` sides.
    #[inline]
    fn start(&self, head: usize) -> u32 {
        self.ends[head] - self.grasps[head] / 2 - 1
    }

    #[inline]
    fn triangles_before(&self, end: usize) -> impl Iterator<Item = [u32; 3]> {
        (0..end).filter(|&at| self.word[at] == b'+').map(|at| [self.start(at), self.start(at - 1), self.ends[at]])
    }

    /// Moves to the next word in descending order, in constant amortised time. Says whether there was one.
    #[inline]
    fn advance(&mut self) -> bool {
        // The word ends in `b+...+` and some `b+`. That `b` becomes a sign, and the letters after it close up.
        let (mut end, mut letters) = (self.word.len(), 1);
        while end >= 2 && self.word[end - 2] == b'b' {
            (end, letters) = (end - 2, letters + 1);
        }
        let Some(at) = self.word[..end].iter().rposition(|&letter| letter == b'b').filter(|&at| at > 0) else {
            return false;
        };
        self.word[at..].fill(b'+');
        self.word[at + 1..=at + letters].fill(b'b');
        self.refresh(at);
        true
    }

    fn write_decomposition(&self, out: &mut Vec<u8>, pending: &mut Vec<Option<u32>>) {
        let root = self.word.len() - 1;
        let mut head = root;
        loop {
            while head == root || self.grasps[head] > 2 {
                if head != root {
                    out.push(b'(');
                    pending.push(None);
                }
                pending.push(Some(head as u32 - 1));
                head = self.left(head - 1) - 1;
            }
            out.push(b'1' + self.grasps[head] as u8);
            head = loop {
                match pending.pop() {
                    None => return,
                    Some(None) => out.extend(")₊".bytes()),
                    Some(Some(right)) => break right as usize,
                }
            };
            out.extend(" ⊕ ".bytes());
        }
    }
}

impl FromStr for Triangulation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (mut word, mut height) = (Vec::new(), 0usize);
        for (at, c) in text.char_indices().filter(|(_, c)| !c.is_whitespace()) {
            let fault = |message| Err(Error::syntax(at..at + c.len_utf8(), message));
            match c {
                'b' => height += 1,
                '+' if height > 1 => height -= 1,
                '+' => return fault("every prefix of a word must have more `b` than `+`"),
                _ => return fault("a word has only the letter `b` and the sign `+`"),
            }
            word.push(c as u8);
        }
        if height != 1 || word.len() < 3 || word.len() > u32::MAX as usize {
            return Err(Error::syntax(
                text.len()..text.len(),
                "the word of an n-gon has n - 1 letters `b` and n - 2 signs `+`, for n from 3 up",
            ));
        }
        Ok(Self::from_word(word))
    }
}

impl fmt::Display for Triangulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.word))
    }
}

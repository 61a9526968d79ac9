//! Runs of triangulations, and their lines of text.

use rand_pcg::Pcg64;

use super::Triangulation;
use super::blocks::Blocks;

/// What a line of a listing shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Listing {
    /// `1-2-3 1-3-4`
    #[default]
    Triangles,
    /// `1-3`
    Diagonals,
    /// `bb+b+`
    Word,
    /// `3 ⊕ 1`
    Decomposition,
}

/// A lending iterator over triangulations. In order, it updates one word in place and allocates nothing.
///
/// ```
/// let mut pentagons = grasp_engine::Workspace::new().triangulations(5)?;
/// let mut words = Vec::new();
/// while let Some(pentagon) = pentagons.advance() {
///     words.push(pentagon.to_string());
/// }
/// assert_eq!(words, ["bbbb+++", "bbb+b++", "bbb++b+", "bb+bb++", "bb+b+b+"]);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Triangulations {
    current: Triangulation,
    /// Whether `current` has been given out.
    used: bool,
    /// `None` is more than a word can count.
    remaining: Option<u64>,
    random: Option<Pcg64>,
    blocks: Option<Blocks>,
    pending: Vec<Option<u32>>,
}

impl Triangulations {
    pub(crate) fn from(first: Triangulation, count: Option<u64>, random: Option<Pcg64>) -> Self {
        Self { current: first, used: false, remaining: count, random, blocks: None, pending: Vec::new() }
    }

    pub(crate) fn all(sides: usize, count: Option<u64>) -> Self {
        Self::from(Triangulation::first(sides), count, None)
    }

    /// How many are yet to come, if that is below 2⁶⁴.
    pub fn remaining(&self) -> Option<u64> {
        self.remaining
    }

    /// The next triangulation.
    #[inline]
    pub fn advance(&mut self) -> Option<&Triangulation> {
        if self.remaining == Some(0) {
            return None;
        }
        if std::mem::replace(&mut self.used, true) {
            match &mut self.random {
                Some(random) => self.current = Triangulation::random(self.current.sides(), random),
                None => self.current.advance().then_some(())?,
            }
        }
        self.remaining = self.remaining.map(|count| count - 1);
        Some(&self.current)
    }

    /// Appends a line of UTF-8 for each next triangulation until `out` holds at least `bytes`, and says how many.
    /// This is several times as fast as formatting each one.
    pub fn write_lines(&mut self, listing: Listing, out: &mut Vec<u8>, bytes: usize) -> u64 {
        let mut lines = 0;
        while out.len() < bytes && self.advance().is_some() {
            let mut written = 0;
            if self.random.is_none() && Blocks::suit(&self.current, listing) {
                let most = self.remaining.map_or(u64::MAX, |count| count + 1);
                written = self.blocks.get_or_insert_with(Blocks::new).write(&mut self.current, listing, most, out);
            }
            if written == 0 {
                self.write_line(listing, out);
                written = 1;
            }
            self.remaining = self.remaining.map(|count| count + 1 - written);
            lines += written;
        }
        lines
    }

    fn write_line(&mut self, listing: Listing, out: &mut Vec<u8>) {
        let start = out.len();
        match listing {
            Listing::Triangles => self.current.triangles().for_each(|corners| write_vertices(&corners, out)),
            Listing::Diagonals => self.current.diagonals().for_each(|ends| write_vertices(&ends, out)),
            Listing::Word => out.extend(&self.current.word),
            Listing::Decomposition => self.current.write_decomposition(out, &mut self.pending),
        }
        if out[start..].ends_with(b" ") {
            out.pop();
        }
        out.push(b'\n');
    }
}

/// Writes `1-2-3` and a space.
#[inline]
pub(super) fn write_vertices(vertices: &[u32], out: &mut Vec<u8>) {
    for (position, &vertex) in vertices.iter().enumerate() {
        let after = if position + 1 < vertices.len() { b'-' } else { b' ' };
        match vertex {
            0..10 => out.extend_from_slice(&[b'0' + vertex as u8, after]),
            10..100 => out.extend_from_slice(&[b'0' + vertex as u8 / 10, b'0' + vertex as u8 % 10, after]),
            _ => out.extend(itoa::Buffer::new().format(vertex).bytes().chain([after])),
        }
    }
}

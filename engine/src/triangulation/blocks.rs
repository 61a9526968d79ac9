//! Lists, at the speed of copying, a block of words that differ only in their last letters.
//!
//! What may follow a prefix depends only on how many chords it leaves open. So the endings are tabled once, with
//! their triangles in the vertices of the smaller polygon that those chords cut off.

use arrayvec::ArrayVec;

use super::walk::write_vertices;
use super::{Listing, Triangulation};
use crate::hash::IndexSet;

/// The letters in an ending. With an odd length of word, a prefix leaves an odd number of chords open.
const ENDING: usize = 12;

/// Text is copied in pieces of this size, which may overshoot into room that is then cut off.
const PIECE: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Blocks {
    /// Indexed by the number of letters `b` in the ending.
    blocks: Vec<Block>,
    prefix: Vec<u8>,
    texts: Vec<u8>,
}

#[derive(Clone, Debug, Default)]
struct Block {
    /// Each with its line end.
    endings: Vec<[u8; PIECE]>,
    /// For each ending in turn, its triangles, as indices into `triangles`.
    choices: Vec<u8>,
    triangles: IndexSet<[u32; 3]>,
}

impl Block {
    fn new(letters: usize) -> Self {
        let open = ENDING + 1 - 2 * letters;
        let (mut block, mut polygon) = (Self::default(), Triangulation::first(open + letters + 1));
        loop {
            let mut ending = [b'\n'; PIECE];
            ending[..ENDING].copy_from_slice(&polygon.word[open..]);
            block.endings.push(ending);
            block.choices.extend(polygon.triangles().map(|corners| block.triangles.insert_full(corners).0 as u8));
            if !polygon.advance() || polygon.word[..open].contains(&b'+') {
                return block;
            }
        }
    }
}

impl Blocks {
    pub fn new() -> Self {
        Self { blocks: (0..=ENDING / 2).map(Block::new).collect(), prefix: Vec::new(), texts: Vec::new() }
    }

    /// Whether `current` starts a block, and each triangle's text fits a piece.
    pub fn suit(current: &Triangulation, listing: Listing) -> bool {
        matches!(listing, Listing::Triangles | Listing::Word)
            && (ENDING..100).contains(&current.sides())
            && current.word[current.word.len() - ENDING..].is_sorted_by(|a, b| a >= b)
    }

    /// Writes the block that `current` starts and moves it to the last word, unless that takes over `most` lines.
    pub fn write(&mut self, current: &mut Triangulation, listing: Listing, most: u64, out: &mut Vec<u8>) -> u64 {
        let cut = current.word.len() - ENDING;
        let block = &self.blocks[current.sides() - current.ends[cut - 1] as usize];
        let count = block.endings.len();
        if count as u64 > most {
            return 0;
        }
        self.prefix.clear();
        if listing == Listing::Word {
            self.prefix.extend(&current.word[..cut]);
            write_words(&mut self.prefix, block, out);
        } else {
            current.triangles_before(cut).for_each(|corners| write_vertices(&corners, &mut self.prefix));
            let open = std::iter::successors(Some(cut - 1), |&head| current.left(head).checked_sub(1));
            let mut vertices: ArrayVec<u32, { ENDING + 2 }> = open.map(|head| current.start(head)).collect();
            vertices.reverse();
            vertices.extend(current.ends[cut - 1]..=current.sides() as u32);
            let mut texts = [([0; PIECE], 0); 256];
            for (corners, (text, length)) in block.triangles.iter().zip(&mut texts) {
                self.texts.clear();
                write_vertices(&corners.map(|corner| vertices[corner as usize - 1]), &mut self.texts);
                *length = self.texts.len() as u8;
                self.texts.extend([0; PIECE]);
                text.copy_from_slice(&self.texts[..PIECE]);
            }
            write_triangles(&mut self.prefix, block, &texts, out);
        }
        current.word[cut..].copy_from_slice(&block.endings[count - 1][..ENDING]);
        current.refresh(cut);
        count as u64
    }
}

/// Pads the prefix to whole pieces of `N` bytes.
fn pieces<const N: usize>(prefix: &mut Vec<u8>) -> &[[u8; N]] {
    prefix.resize(prefix.len().next_multiple_of(N), 0);
    prefix.as_chunks().0
}

#[inline(always)]
fn copy<const N: usize>(pieces: &[[u8; N]], room: &mut [u8]) {
    match pieces {
        [only] => room[..N].copy_from_slice(only),
        _ => room[..pieces.len() * N].copy_from_slice(pieces.as_flattened()),
    }
}

fn write_words(prefix: &mut Vec<u8>, block: &Block, out: &mut Vec<u8>) {
    let (mut at, cut) = (out.len(), prefix.len());
    out.resize(at + block.endings.len() * (cut + ENDING + 1) + 2 * PIECE, 0);
    let (prefix, room) = (pieces::<{ 2 * PIECE }>(prefix), &mut out[..]);
    for ending in &block.endings {
        copy(prefix, &mut room[at..]);
        room[at + cut..][..PIECE].copy_from_slice(ending);
        at += cut + ENDING + 1;
    }
    out.truncate(at);
}

fn write_triangles(prefix: &mut Vec<u8>, block: &Block, texts: &[([u8; PIECE], u8); 256], out: &mut Vec<u8>) {
    let (mut at, cut, each) = (out.len(), prefix.len(), block.choices.len() / block.endings.len());
    out.resize(at + block.endings.len() * (cut + "97-98-99 ".len() * each) + 5 * PIECE, 0);
    let (prefix, room) = (pieces::<{ 5 * PIECE }>(prefix), &mut out[..]);
    for choices in block.choices.chunks_exact(each) {
        copy(prefix, &mut room[at..]);
        at += cut;
        for &choice in choices {
            let (text, length) = &texts[usize::from(choice)];
            room[at..at + PIECE].copy_from_slice(text);
            at += usize::from(*length);
        }
        room[at - 1] = b'\n';
    }
    out.truncate(at);
}

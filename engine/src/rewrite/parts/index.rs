//! Finds a part by its hash: open addressing with linear probing, at most half full.
//!
//! Most formulas have a few dozen parts and most searches are for a new one. A search then costs one load. With
//! `hashbrown` in its place, a derivative takes 5% more instructions.

use super::Id;

const FEWEST_SLOTS: usize = 256;

/// [`Id::ONE`] is never looked up, and marks a slot that is free.
#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    id: Id,
}

const FREE: Slot = Slot { hash: 0, id: Id::ONE };

#[derive(Debug, Default)]
pub(super) struct HashIndex {
    /// A power of two of them, once it has been cleared.
    slots: Vec<Slot>,
    len: usize,
    /// Where the slots are put while they grow, so that a warm index allocates nothing.
    spare: Vec<Slot>,
}

/// The free slot at which a search ended.
pub(super) struct Vacancy(usize);

impl HashIndex {
    /// Takes a fixed time, however large the last input was.
    pub fn clear(&mut self) {
        self.slots.clear();
        self.slots.resize(FEWEST_SLOTS, FREE);
        self.len = 0;
    }

    #[inline(always)]
    pub fn find(&self, hash: u32, is_same: impl Fn(Id) -> bool) -> Result<Id, Vacancy> {
        let mut at = hash as usize;
        loop {
            at &= self.slots.len() - 1;
            let slot = self.slots[at];
            if slot.id == Id::ONE {
                return Err(Vacancy(at));
            } else if slot.hash == hash && is_same(slot.id) {
                return Ok(slot.id);
            }
            at += 1;
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, vacancy: Vacancy, hash: u32, id: Id) {
        self.slots[vacancy.0] = Slot { hash, id };
        self.len += 1;
        if 2 * self.len > self.slots.len() {
            self.reserve(self.len);
        }
    }

    /// Makes room for so many more.
    #[cold]
    pub fn reserve(&mut self, count: usize) {
        self.spare.clear();
        self.spare.extend(self.slots.iter().filter(|slot| slot.id != Id::ONE));
        let size = (3 * (self.len + count) / 2).next_power_of_two().max(self.slots.len());
        self.slots.clear();
        self.slots.resize(size, FREE);
        for &slot in &self.spare {
            if let Err(Vacancy(at)) = self.find(slot.hash, |_| false) {
                self.slots[at] = slot;
            }
        }
    }
}

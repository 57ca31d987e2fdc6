//! Numbering rows of bits, such as packed states.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

/// Bits, 64 to a word.
pub(super) type Row = Vec<u64>;

/// Distinct rows of one width, numbered in order of arrival.
#[derive(Debug)]
pub(super) struct Rows {
    width: usize,
    words: Vec<u64>,
    ids: HashTable<u32>,
}

impl Rows {
    /// For rows of `width` words.
    pub fn new(width: usize) -> Rows {
        Rows { width, words: Vec::new(), ids: HashTable::new() }
    }

    /// In words.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// The row with this number.
    pub fn get(&self, id: u32) -> &[u64] {
        &self.words[id as usize * self.width..][..self.width]
    }

    /// The row's number, and whether the row is new.
    pub fn intern(&mut self, row: &[u64]) -> (u32, bool) {
        let next = self.len() as u32;
        let stored = |id: &u32| &self.words[*id as usize * self.width..][..self.width];
        match self.ids.entry(hash(row), |id| stored(id).iter().eq(row), |id| hash(stored(id))) {
            Entry::Occupied(entry) => (*entry.get(), false),
            Entry::Vacant(entry) => {
                entry.insert(next);
                self.words.extend_from_slice(row);
                (next, true)
            }
        }
    }
}

fn hash(row: &[u64]) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    for &word in row {
        // Multiplying alone would let only a word's low bits reach the bucket's number.
        hasher.write_u64(word ^ (word >> 32));
    }
    hasher.finish()
}

/// Bit 0 is the lowest of the first word.
pub(super) fn set_bit(row: &mut [u64], bit: usize) {
    row[bit / 64] |= 1 << (bit % 64);
}

/// Counts as [`set_bit`] does.
pub(super) fn has_bit(row: &[u64], bit: usize) -> bool {
    row[bit / 64] >> (bit % 64) & 1 == 1
}

/// The positions of the set bits, in order.
pub(super) fn ones(row: &[u64]) -> impl Iterator<Item = usize> {
    row.iter().enumerate().flat_map(|(index, &word)| {
        std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
            .take_while(|&rest| rest != 0)
            .map(move |rest| index * 64 + rest.trailing_zeros() as usize)
    })
}

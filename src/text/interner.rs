//! The table of all names. They live as long as the process, each at its text and some 70 bytes.
//!
//! With a million names, a lookup costs what its cache misses do. So a short text lies in its slot,
//! and the slots of a whole batch are fetched before the first is compared. There that takes 25 to
//! 70% of the time of `lasso` or `hashbrown`, while with 10,000 names it costs a millisecond more.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

pub(super) struct Interner {
    pub texts: Vec<&'static str>,
    /// Open addressing. A power of two of them, of which at most half are taken.
    slots: Vec<Slot>,
}

#[derive(Clone, Copy)]
struct Slot {
    tag: Tag,
    id: u32,
}

impl Slot {
    const FREE: Slot = Slot { tag: Tag([0; 3]), id: u32::MAX };

    fn is_free(self) -> bool {
        self.id == Slot::FREE.id
    }
}

/// A short text itself behind a leading 1, or else the hash of a long one behind all ones.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Tag([u32; 3]);

impl Tag {
    fn index(self, slot_count: usize) -> usize {
        let [low, middle, high] = self.0.map(u64::from);
        let product =
            u128::from((middle << 32 | low) ^ high.rotate_right(21)) * 0x9e37_79b9_7f4a_7c15;
        let mixed = (product as u64 ^ (product >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
        (mixed >> (u64::BITS - slot_count.trailing_zeros())) as usize
    }
}

/// A text prepared for lookup.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    text: &'a str,
    tag: Tag,
}

impl<'a> Key<'a> {
    pub fn new(text: &'a str) -> Self {
        let packed = if is_short(text) {
            text.bytes().fold(1_u128, |packed, byte| packed << 8 | u128::from(byte))
        } else {
            u128::MAX << 64 | u128::from(FxBuildHasher.hash_one(text))
        };
        Key { text, tag: Tag([0, 32, 64].map(|shift| (packed >> shift) as u32)) }
    }
}

fn is_short(text: &str) -> bool {
    text.len() < size_of::<Tag>()
}

impl Interner {
    pub fn new() -> Interner {
        Interner { texts: Vec::new(), slots: vec![Slot::FREE; 2] }
    }

    pub fn prefetch<'a>(&self, keys: impl Iterator<Item = Key<'a>>) {
        let slots = keys.map(|key| self.slots[key.tag.index(self.slots.len())]);
        std::hint::black_box(slots.fold(0, |all, slot| all ^ slot.id));
    }

    #[inline]
    pub fn intern(&mut self, key: Key<'_>) -> u32 {
        let is_key = |slot: Slot| {
            slot.tag == key.tag && (is_short(key.text) || self.texts[slot.id as usize] == key.text)
        };
        let index = self.find(key.tag, is_key);
        if self.slots[index].is_free() { self.insert(key, index) } else { self.slots[index].id }
    }

    /// The first slot for `tag` that is free or `is_wanted`.
    #[inline]
    fn find(&self, tag: Tag, is_wanted: impl Fn(Slot) -> bool) -> usize {
        let mut index = tag.index(self.slots.len());
        while !self.slots[index].is_free() && !is_wanted(self.slots[index]) {
            index = (index + 1) & (self.slots.len() - 1);
        }
        index
    }

    #[cold]
    fn insert(&mut self, key: Key<'_>, index: usize) -> u32 {
        let id = self.texts.len() as u32;
        self.texts.push(Box::leak(key.text.into()));
        self.slots[index] = Slot { tag: key.tag, id };
        if 2 * self.texts.len() > self.slots.len() {
            let larger = vec![Slot::FREE; 2 * self.slots.len()];
            for slot in std::mem::replace(&mut self.slots, larger)
                .into_iter()
                .filter(|slot| !slot.is_free())
            {
                let index = self.find(slot.tag, |_| false);
                self.slots[index] = slot;
            }
        }
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_texts_and_only_they_share_an_id() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut expected = std::collections::HashMap::new();
        let mut interner = Interner::new();
        for _ in 0..50_000 {
            let text: String =
                (0..rng.usize(..16)).map(|_| ['\0', '\u{1}'][rng.usize(..2)]).collect();
            let (id, next) = (interner.intern(Key::new(&text)), expected.len() as u32);
            assert_eq!(interner.texts[id as usize], text);
            assert_eq!(id, *expected.entry(text).or_insert(next));
        }
    }
}

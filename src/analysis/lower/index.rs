//! Numbers names in order of arrival.

use crate::syntax::Name;

const NONE: u32 = u32::MAX;

/// A chained hash table whose hash is the name's id. Names that were first seen together have
/// neighboring ids, so reading a declaration from top to bottom walks it nearly in order.
#[derive(Debug, Default)]
pub(super) struct NameIndex {
    /// A power of two of them, or none.
    heads: Vec<u32>,
    /// Each name, and the next in its chain.
    entries: Vec<(Name, u32)>,
}

impl NameIndex {
    pub fn with_capacity(capacity: usize) -> NameIndex {
        let heads = if capacity == 0 { 0 } else { capacity.next_power_of_two() };
        NameIndex { heads: vec![NONE; heads], entries: Vec::with_capacity(capacity) }
    }

    #[inline]
    pub fn get(&self, name: Name) -> Option<u32> {
        let mut number = *self.heads.get(self.slot(name))?;
        loop {
            let &(found, next) = self.entries.get(number as usize)?;
            if found == name {
                return Some(number);
            }
            number = next;
        }
    }

    /// The name's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, name: Name) -> (u32, bool) {
        if let Some(number) = self.get(name) {
            return (number, false);
        }
        if self.entries.len() == self.heads.len() {
            self.grow();
        }
        (self.push(name), true)
    }

    fn push(&mut self, name: Name) -> u32 {
        let (slot, number) = (self.slot(name), self.entries.len() as u32);
        self.entries.push((name, std::mem::replace(&mut self.heads[slot], number)));
        number
    }

    #[cold]
    fn grow(&mut self) {
        let larger = NameIndex::with_capacity((2 * self.entries.len()).max(4));
        for (name, _) in std::mem::replace(self, larger).entries {
            self.push(name);
        }
    }

    fn slot(&self, name: Name) -> usize {
        name.id() as usize & self.heads.len().wrapping_sub(1)
    }
}

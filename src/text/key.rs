//! Names as the symbols of a machine.

use std::cmp::Ordering;

use super::name::Name;

/// A name that can be sorted quickly, by its key in the interner.
///
/// That order depends on what else the process has read, so no answer may go by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NameKey(Name);

impl Name {
    /// The name as a symbol.
    pub fn key(self) -> NameKey {
        NameKey(self)
    }
}

impl NameKey {
    /// The inverse of [`Name::key`].
    pub fn name(self) -> Name {
        self.0
    }
}

impl Ord for NameKey {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.id().cmp(&other.0.id())
    }
}

impl PartialOrd for NameKey {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

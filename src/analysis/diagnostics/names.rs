//! Names in a message.

use std::fmt::{self, Display};

use crate::text::{Name, listing};

/// How many names a message lists before it counts the rest.
pub(in crate::analysis) const LISTED_NAMES: usize = 4;

pub(super) struct Ticked(pub Name);

impl Display for Ticked {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}`", self.0.display())
    }
}

pub(super) fn names(first: &[Name], total: usize) -> String {
    listing(first.iter().take(LISTED_NAMES).map(|&name| Ticked(name).to_string()), total)
}

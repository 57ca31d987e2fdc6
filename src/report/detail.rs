//! How much of a long report to show.

use index_vec::IndexVec;

use super::table::{self, Cell};
use crate::reduction::Symbol;
use crate::text::{Name, listing};

/// How much of a long witness to show. JSON always has all of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Brief,
    Full,
}

impl Detail {
    pub(super) fn most_lines(self) -> usize {
        if self == Detail::Brief { 10 } else { 200 }
    }

    pub(super) fn most_symbols(self) -> usize {
        if self == Detail::Brief { 8 } else { 100 }
    }

    pub(super) fn most_nodes(self) -> usize {
        if self == Detail::Brief { 4 } else { 12 }
    }
}

pub(super) struct SetNames<'a> {
    pub symbols: &'a IndexVec<Symbol, Name>,
    /// Sorted. These come first in a set that is cut.
    pub focus: &'a [Symbol],
    pub detail: Detail,
}

impl SetNames<'_> {
    /// `a, b and 7 more`
    pub fn list(&self, set: &[Symbol]) -> String {
        listing(self.shown(set), set.len())
    }

    /// The brackets keep the empty set apart from a symbol called `nothing`.
    pub fn cell(&self, set: &[Symbol]) -> Cell {
        match set {
            [] => table::text("(nothing)"),
            _ => table::list(self.shown(set).flat_map(table::text).collect(), set.len()),
        }
    }

    fn shown(&self, set: &[Symbol]) -> impl Iterator<Item = String> {
        let mut shown = set.to_vec();
        if shown.len() > self.detail.most_symbols() {
            shown.sort_by_key(|symbol| self.focus.binary_search(symbol).is_err());
            shown.truncate(self.detail.most_symbols());
        }
        shown.into_iter().map(|symbol| self.symbols[symbol].display())
    }
}

pub(super) fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("  {line}"))
}

//! Pairs an item's runs of statements with what was made of them before the edit.

use crate::syntax::{Chunk, Item, TextSize};

/// Each run with its offset, and its entry in `old` if it is among those that the item still
/// starts or ends with.
pub(super) fn with_earlier<'a, T>(
    item: Item<'a>,
    old: &'a [T],
    run_of: impl Fn(&T) -> &Chunk,
) -> impl Iterator<Item = (TextSize, Chunk, Option<&'a T>)> {
    let count = item.chunks().len();
    item.chunks().enumerate().map(move |(index, (start, run))| {
        let places = [index, (old.len() + index).wrapping_sub(count)];
        let earlier =
            places.into_iter().filter_map(|place| old.get(place)).find(|old| *run_of(old) == run);
        (start, run, earlier)
    })
}

//! Lists that stand for sets.

use smallvec::SmallVec;

/// In order, and each once.
pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// Like [`sorted`], but without an allocation for up to four items.
#[inline]
pub(crate) fn sorted_small<T: Ord>(items: impl IntoIterator<Item = T>) -> SmallVec<[T; 4]> {
    let mut items: SmallVec<[T; 4]> = items.into_iter().collect();
    if items.len() > 1 {
        items.sort_unstable();
        items.dedup();
    }
    items
}

/// The members of `set` that `other` lacks.
pub(crate) fn difference<T: Copy + Ord>(set: &[T], other: &[T]) -> impl Iterator<Item = T> {
    set.iter().copied().filter(|member| other.binary_search(member).is_err())
}

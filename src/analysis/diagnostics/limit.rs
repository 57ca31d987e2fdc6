//! Shares a file's limit on diagnostics among their codes.

use rustc_hash::FxHashMap;

use super::Code;
use crate::limits::MAX_DIAGNOSTICS;

/// Keeps as many as a file may show, in their order, and returns the first that it drops. The codes
/// take turns, so that many of one never hide the few of another.
pub(crate) fn limit_diagnostics<T>(list: &mut Vec<T>, code: impl Fn(&T) -> Code) -> Option<T> {
    if list.len() <= MAX_DIAGNOSTICS {
        return None;
    }
    let mut counts: FxHashMap<Code, usize> = FxHashMap::default();
    let mut turn = |item| *counts.entry(code(item)).and_modify(|count| *count += 1).or_default();
    let turns: Vec<(usize, usize)> = list.iter().map(&mut turn).zip(0..).collect();
    let first_dropped = *turns.clone().select_nth_unstable(MAX_DIAGNOSTICS).1;
    let mut turns = turns.into_iter();
    let dropped = list.extract_if(.., |_| turns.next() >= Some(first_dropped));
    dropped.reduce(|first, _| first)
}

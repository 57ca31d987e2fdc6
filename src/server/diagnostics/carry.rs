//! Keeps costly diagnostics on screen while their successors are computed.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use crate::analysis::{Diagnostic, File, Outcome, Problem, limit_diagnostics};
use crate::ide::decorations::AssertionKey;
use crate::limits::MAX_DIAGNOSTICS;

/// An edit, without its text.
#[derive(Clone, Copy)]
pub(crate) struct Splice {
    pub removed: TextRange,
    pub inserted: TextSize,
}

impl Splice {
    /// `None` if the edit changed the text of `range`.
    fn shift(self, range: TextRange) -> Option<TextRange> {
        if range.end() <= self.removed.start() {
            Some(range)
        } else if range.start() >= self.removed.end() {
            Some(range - self.removed.len() + self.inserted)
        } else {
            None
        }
    }
}

/// The old diagnostic of each of these assertions, at its new range.
pub(super) fn assertions(
    old_file: &File,
    old: &[Diagnostic],
    unchecked: &[(AssertionKey, TextRange)],
) -> Vec<Diagnostic> {
    let keyed = old.iter().filter_map(|old| {
        let text = old.problem.checked_assertion()?;
        Some(((old_file.arena_at(old.range.end())?.name(), text), old))
    });
    let keyed: FxHashMap<_, _> = keyed.collect();
    let carried = unchecked.iter().filter_map(|&((arena, ref text), range)| {
        Some(Diagnostic { range, ..Diagnostic::clone(keyed.get(&(arena, text.as_str()))?) })
    });
    carried.collect()
}

/// Adds those of `carried` that have no successor in `fresh`, within the limit on diagnostics.
pub(super) fn add(fresh: &mut Vec<Diagnostic>, mut carried: Vec<Diagnostic>) {
    if carried.is_empty() {
        return;
    }
    let is_count = |last: &mut Diagnostic| matches!(last.problem, Problem::TooManyDiagnostics(_));
    let (fresh_count, old_count) = (fresh.pop_if(is_count), carried.pop_if(is_count));
    let late = fresh.iter().filter(|it| it.code.needs_classes());
    let taken: FxHashSet<_> = late.map(|it| (it.code, it.range)).collect();
    fresh.extend(carried.into_iter().filter(|old| !taken.contains(&(old.code, old.range))));
    fresh.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.range.start()));
    limit_diagnostics(fresh, |diagnostic| diagnostic.code);
    // Only the old count includes the classes, so it is the closer of the two.
    fresh.extend(old_count.filter(|_| fresh.len() == MAX_DIAGNOSTICS).or(fresh_count));
}

/// The old diagnostic after the edits, unless they changed its text.
pub(super) fn moved(
    old: &Diagnostic,
    old_file: &File,
    splices: &[Splice],
    file: &File,
) -> Option<Diagnostic> {
    let shift = |range| splices.iter().try_fold(range, |range, splice| splice.shift(range));
    let mut new = Diagnostic { range: shift(old.range)?, ..old.clone() };
    new.related = new.related.and_then(|mut related| {
        if related.path.is_none() {
            related.range = shift(related.range)?;
        }
        Some(related)
    });
    if let Problem::Mergeable { outcome: outcome @ Outcome::Decided(_), .. } = &mut new.problem {
        // A verdict holds only for the very model that it was computed for.
        let old_model = old_file.arena_at(old.range.end())?.model()?;
        if !std::ptr::eq(old_model, file.arena_at(new.range.end())?.model()?) {
            *outcome = Outcome::Pending;
            (new.message, new.severity) = (new.problem.message(), new.problem.severity());
        }
    }
    Some(new)
}

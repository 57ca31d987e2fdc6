//! Keeps the diagnostics that need classes on screen while the new classes are computed.

use text_size::{TextRange, TextSize};

use crate::analysis::{Diagnostic, File, Outcome, Problem, limit_diagnostics};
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

pub(super) fn carry_over(
    old_file: &File,
    previous: &[Diagnostic],
    splices: &[Splice],
    file: &File,
    fresh: &mut Vec<Diagnostic>,
) {
    let is_count = |last: &Diagnostic| matches!(last.problem, Problem::TooManyDiagnostics(_));
    let carry = |old| carried(old, old_file, splices, file);
    let fresh_count = fresh.pop_if(|last| is_count(last));
    fresh.extend(previous.iter().filter(|old| old.code.needs_classes()).filter_map(carry));
    fresh.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.range.start()));
    limit_diagnostics(fresh, |diagnostic| diagnostic.code);
    // Only the previous count includes the classes, so it is the closer of the two.
    let previous_count = previous.last().filter(|last| is_count(last)).and_then(carry);
    fresh.extend(previous_count.filter(|_| fresh.len() == MAX_DIAGNOSTICS).or(fresh_count));
}

fn carried(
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
            new.message = new.problem.message();
        }
    }
    Some(new)
}

//! Two subjects compared by structure and by behavior.

use index_vec::IndexVec;

use super::Subject;
use crate::analysis::number_symbols;
use crate::behavior::{self, Budget, Cancelled, Evidence, Play, Stop, Verdict};
use crate::reduction::{Symbol, arena_classes};
use crate::text::Name;

/// Neither answer implies the other.
pub(crate) struct Comparison<'a> {
    pub subjects: [&'a Subject<'a>; 2],
    pub symbols: IndexVec<Symbol, Name>,
    pub is_compositional: bool,
    pub verdict: Verdict,
    /// The moves of both sides along a witness that is a run, if the budget allows.
    pub play: Option<Play>,
}

impl Subject<'_> {
    pub fn compare<'a>(
        &'a self,
        other: &'a Subject,
        budget: &Budget,
    ) -> Result<Comparison<'a>, Cancelled> {
        let ([first, second], symbols) = number_symbols([self.arena.clone(), other.arena.clone()]);
        let verdict = behavior::compare(&first, &second, budget)?;
        let play = match &verdict {
            Verdict::Changed(change) if matches!(change.witness.evidence, Evidence::Run(_)) => {
                match behavior::play([&first, &second], &change.witness, budget) {
                    Err(Stop::Cancelled) => return Err(Cancelled),
                    play => play.ok(),
                }
            }
            _ => None,
        };
        let is_compositional =
            arena_classes(vec![first.with_minima(), second.with_minima()]).count == 1;
        Ok(Comparison { subjects: [self, other], symbols, is_compositional, verdict, play })
    }
}

//! The budget of one class among all those of an arena.

use std::sync::Arc;

use super::meter::{Budget, Progress};

/// Few classes divide the budget. Of more, each gets this part of it.
const LEAST_SHARE: usize = 16;
/// Past this many classes, all but the first few divide what this many would get.
const MOST_FULL_SHARES: usize = 256;
/// A share of fewer states would decide nothing.
const FEW_STATES: usize = 100;

impl Budget {
    /// What the class at `index` may spend when all `count` classes are checked. It depends on
    /// nothing else, so they can be checked in any order. Together they get about 17 budgets at most.
    pub fn for_class(&self, index: usize, count: usize) -> Budget {
        let shares = if index < LEAST_SHARE || count <= MOST_FULL_SHARES {
            count.clamp(1, LEAST_SHARE)
        } else {
            (count * LEAST_SHARE).div_ceil(MOST_FULL_SHARES)
        };
        let progress = self.progress.clone().map(|report| {
            Arc::new(move |own: Progress| {
                report(Progress { spent: (index as f32 + own.spent) / count as f32, ..own })
            }) as Arc<dyn Fn(Progress) + Send + Sync>
        });
        let max_states = (self.max_states / shares).max(self.max_states.min(FEW_STATES));
        Budget { max_states, cancel: Arc::clone(&self.cancel), progress }
    }
}

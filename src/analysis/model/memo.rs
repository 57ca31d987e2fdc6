//! Remembers the results of computations that can be cancelled.

use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::behavior::{Budget, Cancelled, Once};

/// What a caller will spend on an answer that is costly.
#[derive(Clone, Copy)]
pub(crate) enum Effort<'a> {
    /// Nothing: it takes what a budget of this size has given before, and never waits.
    Cached {
        max_states: usize,
    },
    Compute(&'a Budget),
}

impl Effort<'_> {
    /// The size of the budget.
    pub fn max_states(self) -> usize {
        let (Effort::Cached { max_states } | Effort::Compute(&Budget { max_states, .. })) = self;
        max_states
    }

    /// Takes only what a budget of this size has given before.
    pub fn cached(self) -> Effort<'static> {
        Effort::Cached { max_states: self.max_states() }
    }
}

impl<'a> From<&'a Budget> for Effort<'a> {
    fn from(budget: &'a Budget) -> Self {
        Effort::Compute(budget)
    }
}

/// There is no answer yet: none is cached, or its computation was cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pending;

/// Under [`Effort::Compute`] that is the only cause.
impl From<Pending> for Cancelled {
    fn from(_: Pending) -> Self {
        Cancelled
    }
}

/// Results are kept apart by the size of the budget, since a larger one may decide more.
type Slots<K, V> = FxHashMap<(K, usize), Arc<Once<V>>>;

#[derive(Debug)]
pub(super) struct Memo<K, V> {
    slots: Mutex<Slots<K, V>>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo { slots: Mutex::default() }
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    /// Before it computes, it waits for a thread that computes the same.
    pub fn get(
        &self,
        key: K,
        effort: Effort<'_>,
        compute: impl FnOnce(&Budget) -> Result<V, Cancelled>,
    ) -> Result<V, Pending> {
        let Effort::Compute(budget) = effort else {
            return self.cached(key, effort).ok_or(Pending);
        };
        let slot = Arc::clone(self.slots().entry((key, budget.max_states)).or_default());
        slot.get_or_compute(budget, || compute(budget)).cloned().map_err(|Cancelled| Pending)
    }

    pub fn cached(&self, key: K, effort: Effort<'_>) -> Option<V> {
        self.slots().get(&(key, effort.max_states()))?.get().cloned()
    }

    /// How many questions it has been asked.
    pub fn len(&self) -> usize {
        self.slots().len()
    }

    pub fn retain(&self, is_kept: impl Fn(&K) -> bool) {
        self.slots().retain(|(key, _), _| is_kept(key));
    }

    fn slots(&self) -> MutexGuard<'_, Slots<K, V>> {
        self.slots.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

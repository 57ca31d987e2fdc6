//! Remembers the results of computations that can be cancelled.

use std::hash::Hash;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::behavior::{Budget, Cancelled};

#[derive(Debug)]
struct Slot<V> {
    value: OnceLock<V>,
    /// Held while the value is computed.
    turn: Mutex<()>,
}

/// Results are kept apart by the size of the budget, since a larger one may decide more.
type Slots<K, V> = FxHashMap<(K, usize), Arc<Slot<V>>>;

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
    /// Waits for a thread that computes the same. With a cancelled budget it never waits or computes.
    pub fn get(
        &self,
        key: K,
        budget: &Budget,
        compute: impl FnOnce() -> Result<V, Cancelled>,
    ) -> Result<V, Cancelled> {
        if budget.cancel.load(Ordering::Relaxed) {
            return self.known(key, budget).ok_or(Cancelled);
        }
        let slot = self.slot(key, budget);
        let _turn = slot.turn.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = slot.value.get() {
            return Ok(value.clone());
        }
        let value = compute()?;
        Ok(slot.value.get_or_init(|| value).clone())
    }

    pub fn known(&self, key: K, budget: &Budget) -> Option<V> {
        self.slot(key, budget).value.get().cloned()
    }

    fn slot(&self, key: K, budget: &Budget) -> Arc<Slot<V>> {
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let empty = || Arc::new(Slot { value: OnceLock::new(), turn: Mutex::new(()) });
        Arc::clone(slots.entry((key, budget.max_states)).or_insert_with(empty))
    }
}

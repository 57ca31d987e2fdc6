//! Remembers state spaces, so that a second question about them explores nothing.
//!
//! Each exploration has an allowance of its own, so no answer depends on what was asked before.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::space::{Engines, StateSpace};
use super::system::{ComponentId, System};
use crate::behavior::budget::{Budget, Cancelled, Meter, Once, Stop};

/// About a millisecond, which is enough for most models that are written by hand.
const QUICK_WORK: u64 = 300_000;
/// A short attempt gets this part of the budget.
pub(super) const SHORT_SHARES: usize = 32;
/// Of the spaces of single cones. Those of the whole system always stay.
const MOST_KEPT: usize = 8;

/// How much work an exploration gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Attempt {
    /// The explicit engine alone, whatever the budget.
    Quick,
    Short,
    Full,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Key {
    cone: Vec<ComponentId>,
    attempt: Attempt,
    engines: Engines,
    max_states: usize,
}

/// `None` inside if the exploration ran out of work.
type Slot = Arc<Once<Option<Arc<StateSpace>>>>;

#[derive(Debug, Default)]
pub(super) struct Spaces {
    slots: Mutex<IndexMap<Key, Slot, FxBuildHasher>>,
    explorations: AtomicUsize,
}

/// A cone of one system, and the means to explore it.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub whole: &'a System,
    pub cone: &'a [ComponentId],
    pub engines: Engines,
    pub budget: &'a Budget,
}

impl Spaces {
    /// How many explorations have been made.
    #[cfg(test)]
    pub fn explorations(&self) -> usize {
        self.explorations.load(Ordering::Relaxed)
    }

    /// `None` if the attempt does not find the space, and else the answer of `question`, which has the
    /// whole budget. What is too much for a listed space is asked again of a symbolic one.
    pub fn ask<T>(
        &self,
        request: Request,
        attempt: Attempt,
        question: impl Fn(&StateSpace, &mut Meter) -> Result<T, Stop>,
    ) -> Result<Option<Option<T>>, Cancelled> {
        let Some(space) = self.get(request, attempt)? else { return Ok(None) };
        let answer = Meter::new(request.budget).share(1, |meter| question(&space, meter))?;
        if answer.is_some() || !space.is_listed() || !request.engines.bdd {
            return Ok(Some(answer));
        }
        let engines = Engines { explicit: false, ..request.engines };
        let Some(space) = self.get(Request { engines, ..request }, Attempt::Full)? else {
            return Ok(Some(None));
        };
        Meter::new(request.budget).share(1, |meter| question(&space, meter)).map(Some)
    }

    /// Waits for a thread that explores the same.
    pub fn get(
        &self,
        request: Request,
        attempt: Attempt,
    ) -> Result<Option<Arc<StateSpace>>, Cancelled> {
        let Request { whole, cone, mut engines, budget } = request;
        engines.bdd &= attempt != Attempt::Quick;
        let key = Key { cone: cone.to_vec(), attempt, engines, max_states: budget.max_states };
        let slot = {
            let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
            let slot = slots.shift_remove(&key).unwrap_or_default();
            let is_part = |key: &Key| key.cone.len() < whole.components.len();
            if slots.keys().filter(|key| is_part(key)).count() >= MOST_KEPT
                && let Some(oldest) = slots.keys().position(is_part)
            {
                slots.shift_remove_index(oldest);
            }
            Arc::clone(slots.entry(key).or_insert(slot))
        };
        let space = slot.get_or_compute(budget, || {
            self.explorations.fetch_add(1, Ordering::Relaxed);
            let meter = &mut Meter::new(budget);
            let allowance = match attempt {
                Attempt::Quick => QUICK_WORK,
                Attempt::Short => meter.remaining() / SHORT_SHARES as u64,
                Attempt::Full => meter.remaining(),
            };
            let explore =
                |meter: &mut Meter| StateSpace::explore(whole.restrict(cone), engines, meter);
            Ok(meter.within(allowance, explore)?.map(Arc::new))
        });
        space.cloned()
    }
}

//! A budget, and the meter that counts work against it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The budget of a user who has set none.
pub(crate) const DEFAULT_MAX_STATES: usize = 1_000_000;

/// In the units of `weights`.
const WORK_PER_STATE: u64 = 128;
/// Lets a budget of a few states reach them.
const LEAST_WORK: u64 = 20_000;
/// States and transitions are numbered in 32 bits.
const MOST_WORK: u64 = 1 << 35;
/// A buffer may take a word for this much of the remaining work.
const WORK_PER_SCRATCH_WORD: u64 = 8;
const WORK_BETWEEN_POLLS: u64 = 1 << 16;

/// How much one question may cost. Work is counted, never timed, so answers are reproducible.
#[derive(Clone)]
pub(crate) struct Budget {
    /// The most states of one expansion. The allowance for all other work grows with it.
    pub max_states: usize,
    /// Set it from any thread to stop the work.
    pub cancel: Arc<AtomicBool>,
    /// Called about once a millisecond, and when the states run out.
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Budget {
    /// Without reports of progress.
    pub fn new(max_states: usize) -> Budget {
        Budget { max_states, cancel: Arc::default(), progress: None }
    }

    /// Whether the work may go on.
    pub(in crate::behavior) fn check(&self) -> Result<(), Cancelled> {
        if self.cancel.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::new(DEFAULT_MAX_STATES)
    }
}

/// How far a question has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Progress {
    /// The states found so far, in all expansions together.
    pub states: u64,
    /// The share of the allowance that is used, from 0 to 1.
    pub spent: f32,
    /// Whether an expansion has just turned out to have more states than the budget allows.
    pub is_out_of_states: bool,
}

/// Why work ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Exhausted,
    Cancelled,
}

/// Says nothing about the model, and so must not be cached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cancelled;

impl From<Cancelled> for Stop {
    fn from(_: Cancelled) -> Stop {
        Stop::Cancelled
    }
}

/// Counts work against a budget. Work is paid for before it is done.
pub(in crate::behavior) struct Meter<'a> {
    budget: &'a Budget,
    total: u64,
    /// Where the innermost [`Meter::within`] ends.
    limit: u64,
    spent: u64,
    next_poll: u64,
    states: u64,
    has_failed_replay: bool,
}

impl<'a> Meter<'a> {
    /// With the whole allowance of `budget`.
    pub fn new(budget: &'a Budget) -> Meter<'a> {
        Meter::for_states(budget, budget.max_states)
    }

    /// A user who allows just as many states as there are expects to get their transitions too.
    pub fn for_expansion(budget: &'a Budget) -> Meter<'a> {
        Meter::for_states(budget, budget.max_states.max(DEFAULT_MAX_STATES).saturating_mul(4))
    }

    /// For work that only cancellation stops.
    pub fn unlimited(budget: &'a Budget) -> Meter<'a> {
        Meter { total: u64::MAX, limit: u64::MAX, ..Meter::new(budget) }
    }

    fn for_states(budget: &'a Budget, states: usize) -> Meter<'a> {
        let total = (states as u64).saturating_mul(WORK_PER_STATE).clamp(LEAST_WORK, MOST_WORK);
        Meter {
            budget,
            total,
            limit: total,
            spent: 0,
            next_poll: 0,
            states: 0,
            has_failed_replay: false,
        }
    }

    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// The most states of one expansion.
    pub fn most_states(&self) -> usize {
        self.budget.max_states
    }

    /// The work done so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The work that the innermost allowance has left.
    pub fn remaining(&self) -> u64 {
        self.limit - self.spent
    }

    /// Refused work costs nothing.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        if work as u64 > self.remaining() {
            return Err(Stop::Exhausted);
        }
        self.spent += work as u64;
        #[cfg(test)]
        WORK.set(WORK.get() + work as u64);
        if self.spent >= self.next_poll {
            self.poll()?;
        }
        Ok(())
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Cancelled> {
        self.budget.check()?;
        self.next_poll = self.spent + WORK_BETWEEN_POLLS;
        self.report(false);
        Ok(())
    }

    #[cold]
    fn report(&self, is_out_of_states: bool) {
        if let Some(report) = &self.budget.progress {
            let spent = self.spent as f32 / self.total as f32;
            report(Progress { states: self.states, spent, is_out_of_states });
        }
    }

    /// Whether one expansion may have this many states.
    pub fn allow_states(&self, states: usize) -> Result<(), Stop> {
        if states <= self.budget.max_states {
            return Ok(());
        }
        self.report(true);
        Err(Stop::Exhausted)
    }

    /// Whether a buffer that is used again and again may hold this many 64-bit words.
    pub fn allow_scratch(&self, words: usize) -> Result<(), Stop> {
        if words as u64 > self.remaining() / WORK_PER_SCRATCH_WORD {
            Err(Stop::Exhausted)
        } else {
            Ok(())
        }
    }

    /// Takes the result of a replay. A failure is a bug of ours, so no other engine gets to cover it
    /// up: all further work is refused.
    pub fn confirm_replay(&mut self, has_passed: bool) -> Result<(), Stop> {
        #[cfg(test)]
        let has_passed = has_passed && !REPLAYS_FAIL.get();
        if !has_passed {
            (self.has_failed_replay, self.limit) = (true, self.spent);
        }
        if has_passed { Ok(()) } else { Err(Stop::Exhausted) }
    }

    /// Whether it is that, and not the budget, which has stopped the work.
    pub fn has_failed_replay(&self) -> bool {
        self.has_failed_replay
    }

    /// Adds a state to the reports of progress.
    pub fn count_state(&mut self) {
        self.states += 1;
    }

    /// Gives `task` at most `allowance` of what remains. `None` if that was not enough.
    pub fn within<T>(
        &mut self,
        allowance: u64,
        task: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Cancelled> {
        let outer = self.limit;
        self.limit = self.spent + allowance.min(self.remaining());
        let result = task(self);
        self.limit = if self.has_failed_replay { self.spent } else { outer };
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Exhausted) => Ok(None),
            Err(Stop::Cancelled) => Err(Cancelled),
        }
    }

    /// Gives `task` one of `shares` equal shares of what remains.
    pub fn share<T>(
        &mut self,
        shares: usize,
        task: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Cancelled> {
        self.within(self.remaining() / shares.max(1) as u64, task)
    }
}

#[cfg(test)]
thread_local! {
    static WORK: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
    static REPLAYS_FAIL: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Stands in for an engine with a bug.
#[cfg(test)]
pub(crate) fn with_failing_replays<T>(test: impl FnOnce() -> T) -> T {
    REPLAYS_FAIL.set(true);
    let result = test();
    REPLAYS_FAIL.set(false);
    result
}

/// With all the work that any meter of this thread has counted for it.
#[cfg(test)]
pub(crate) fn with_work<T>(task: impl FnOnce() -> T) -> (T, u64) {
    let before = WORK.get();
    (task(), WORK.get() - before)
}

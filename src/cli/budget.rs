//! The budget of an expansion or a verdict, tied to the progress line.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::arguments;
use super::exit::{Failure, Outcome, Status};
use super::terminal::progress;
use crate::behavior::{Budget, DEFAULT_MAX_STATES, Progress, Stop};
use crate::text::{plural, thousands};

impl arguments::Budget {
    pub fn for_activity(&self, activity: String) -> Budget {
        self.watched(activity, Arc::default())
    }

    /// Runs an expansion. If the budget runs out, the failure says on what, and what would help.
    pub fn expand<T>(
        &self,
        activity: String,
        expand: impl FnOnce(&Budget) -> Result<T, Stop>,
    ) -> Outcome<T> {
        let is_out_of_states = Arc::default();
        expand(&self.watched(activity, Arc::clone(&is_out_of_states))).map_err(|_| {
            let states = thousands(self.max_states);
            Status::OutOfBudget.because(if is_out_of_states.load(Ordering::Relaxed) {
                format!(
                    "the expansion has more states than the budget of {states}.\n{}",
                    self.advice()
                )
            } else {
                // An expansion always gets at least the work of the default budget.
                let more = self.max_states.max(DEFAULT_MAX_STATES).saturating_mul(10);
                format!(
                    "the transitions take more work than a budget of {} allows.\n\
                     The allowance for work grows with it: try --max-states {more}.",
                    plural(self.max_states, "state")
                )
            })
        })
    }

    fn watched(&self, activity: String, ran_out: Arc<AtomicBool>) -> Budget {
        progress::set(activity.clone());
        let show = move |Progress { states, spent, is_out_of_states }| {
            ran_out.store(is_out_of_states, Ordering::Relaxed);
            let (states, percent) = (thousands(states), 100.0 * spent);
            progress::set(format!("{activity}: {states} states, {percent:.0}% of the budget"));
        };
        Budget { progress: Some(Arc::new(show)), ..Budget::new(self.max_states) }
    }

    pub fn advice(&self) -> String {
        format!("Raise the budget with --max-states (now {}).", self.max_states)
    }

    /// Nothing cancels work on the command line, so this is the only way for it to stop early.
    pub fn exhausted(&self) -> Failure {
        Status::OutOfBudget.because(format!("the budget ran out. {}", self.advice()))
    }
}

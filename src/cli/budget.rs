//! The budget of an expansion or a verdict, tied to the progress line.

use std::sync::Arc;

use super::exit::{Failure, Status};
use super::{arguments, progress};
use crate::behavior::{Budget, Progress};
use crate::text::thousands;

impl arguments::Budget {
    pub fn for_activity(&self, activity: String) -> Budget {
        progress::set(activity.clone());
        let show = move |Progress { states, spent }| {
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

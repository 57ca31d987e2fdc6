//! Pays for the questions about guards, such as whether a state always has a transition.
//!
//! Nearly all take work linear in the guards, which is part of reading the model. Only what a hard
//! one takes beyond that comes out of a budget.

use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::weights;

/// Hard questions together get this part of what a meter has left.
const SHARES: u64 = 32;

pub(crate) struct GuardQuestions<'a> {
    budget: &'a Budget,
    allowed: u64,
    /// Beyond what is free.
    spent: u64,
    /// Whether each so far was answered with what is free, and so would be under any budget.
    pub(super) were_easy: bool,
}

impl<'a> GuardQuestions<'a> {
    /// Gives hard questions nothing.
    pub fn easy(budget: &'a Budget) -> Self {
        GuardQuestions { budget, allowed: 0, spent: 0, were_easy: true }
    }

    /// Lets `task` ask them at the meter's expense.
    pub fn on<T>(
        meter: &mut Meter<'a>,
        task: impl FnOnce(&mut Self, &mut Meter<'a>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let mut questions =
            GuardQuestions { allowed: meter.remaining() / SHARES, ..Self::easy(meter.budget()) };
        let result = task(&mut questions, meter);
        meter.spend(questions.spent as usize).and(result)
    }

    /// `solve` is a question about guards with this many `terms`, and tells its argument of the
    /// solver's assignments. `None` if it is too hard.
    pub fn ask<T>(
        &mut self,
        terms: usize,
        solve: impl FnOnce(&mut dyn FnMut(usize) -> Result<(), Stop>) -> Result<T, Stop>,
    ) -> Result<Option<T>, Cancelled> {
        let mut free = weights::EASY_GUARD_QUESTION.of(terms);
        let mut pay = |assignments| {
            self.budget.check()?;
            let work = weights::SAT_ASSIGNMENTS.of(assignments);
            let excess = work.saturating_sub(free) as u64;
            free = free.saturating_sub(work);
            self.were_easy &= excess == 0;
            if excess > self.allowed - self.spent {
                return Err(Stop::Exhausted);
            }
            self.spent += excess;
            Ok(())
        };
        match solve(&mut pay) {
            Ok(answer) => Ok(Some(answer)),
            Err(Stop::Exhausted) => Ok(None),
            Err(Stop::Cancelled) => Err(Cancelled),
        }
    }
}

//! A closed arena is compiled once, unless it has guards of which a larger budget may find out more.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::compile::Compiled;
use super::questions::GuardQuestions;
use crate::behavior::budget::{Budget, Cancelled, Once};
use crate::reduction::ClosedArena;

/// For one arena.
#[derive(Debug, Default)]
pub(crate) struct Compilations {
    /// `None` inside if it has a hard guard.
    for_any_budget: Once<Option<Arc<Compiled>>>,
    by_budget: Mutex<FxHashMap<usize, Arc<Once<Arc<Compiled>>>>>,
}

impl Compilations {
    pub fn get(&self, closed: &ClosedArena, budget: &Budget) -> Result<Arc<Compiled>, Cancelled> {
        let easy = self.for_any_budget.get_or_compute(budget, || {
            let questions = &mut GuardQuestions::easy(budget);
            let compiled = Compiled::asking(closed, questions, budget)?;
            Ok(questions.were_easy.then(|| Arc::new(compiled)))
        });
        if let Some(compiled) = easy? {
            return Ok(Arc::clone(compiled));
        }
        let mut cells = self.by_budget.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(cells.entry(budget.max_states).or_default());
        drop(cells);
        cell.get_or_compute(budget, || Compiled::whole(closed, budget).map(Arc::new)).cloned()
    }
}

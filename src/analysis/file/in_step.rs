//! Gives an arena's model the names of its states, by which nodes are in step.

use std::sync::Arc;

use super::ArenaDecl;
use crate::analysis::{Effort, InStep, InStepMerge, Pending};

impl ArenaDecl<'_> {
    /// It has no groups if the arena is open, or has an error.
    pub fn in_step<'e>(self, effort: impl Into<Effort<'e>>) -> Result<Arc<InStep>, Pending> {
        let Some(model) = self.model().filter(|it| self.is_closed() && it.node_count() > 1) else {
            return Ok(Arc::default());
        };
        let names = self.machines().map(|it| it.states().map(|state| state.name).collect());
        let machine_of = || self.lowered().instances.iter().map(|it| it.machine as usize).collect();
        model.in_step(names.collect(), machine_of, effort.into())
    }

    /// As [`InStep::minimization`].
    pub fn minimization_in_step<'e>(
        self,
        effort: impl Into<Effort<'e>>,
    ) -> Result<Option<Arc<InStepMerge>>, Pending> {
        let (Some(model), effort) = (self.model(), effort.into()) else { return Ok(None) };
        self.in_step(effort)?.minimization(model, effort)
    }

    /// Whether `after` is exactly what `merge` makes of this arena.
    pub fn becomes(self, merge: &InStepMerge, after: ArenaDecl<'_>) -> bool {
        let closed = after.model().and_then(|model| model.closed());
        closed.is_some_and(|it| merge.results_in(it, |node| after.node_id(self.node(node).name)))
    }
}

//! An arena, in three parts that outlive different edits: its structure with its classes, what it
//! does if it is closed, and the verdicts on its merges.

mod closed;
mod in_step;
mod required;
mod searches;
mod structure;
mod verdicts;

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

pub(in crate::analysis) use self::closed::Alphabets;
pub(crate) use self::closed::ClosedModel;
pub(crate) use self::in_step::{InStep, InStepMerge, KeptNode, UnmergedGroup};
use self::searches::Searches;
pub(crate) use self::structure::Structure;
pub(in crate::analysis) use self::structure::Topology;
pub(crate) use self::verdicts::Listed;
use super::RankedArena;
use crate::reduction::{ClosedArena, sorted};
use crate::text::NameKey;

/// Nodes are numbered as declared.
#[derive(Debug)]
pub(crate) struct ArenaModel {
    pub(in crate::analysis) structure: Arc<Structure>,
    closed: Option<Arc<ClosedModel>>,
    /// The symbols that assertions name and that some node emits, sorted.
    asserted: Vec<NameKey>,
    /// A closed model has its own.
    ranked: OnceLock<RankedArena>,
    searches: Arc<Searches>,
    in_step: Arc<in_step::InStepMemo>,
}

impl Deref for ArenaModel {
    type Target = Structure;

    fn deref(&self) -> &Structure {
        &self.structure
    }
}

impl ArenaModel {
    /// `previous` itself if nothing changed. An arena without `alphabets` is open, and none of its
    /// machines may have guards.
    pub(in crate::analysis) fn new(
        structure: Arc<Structure>,
        alphabets: Option<Alphabets>,
        asserted: Vec<NameKey>,
        previous: Option<&Arc<ArenaModel>>,
    ) -> Arc<ArenaModel> {
        let previous = previous.filter(|old| {
            Arc::ptr_eq(&old.structure, &structure)
                && old.closed().map(|closed| &closed.alphabets) == alphabets.as_ref()
        });
        if let Some(old) = previous.filter(|old| old.asserted == asserted) {
            return Arc::clone(old);
        }
        let closed = match previous {
            Some(old) => old.closed.clone(),
            None => alphabets.map(|it| Arc::new(ClosedModel::new(Arc::clone(&structure), it))),
        };
        let (ranked, searches, in_step) = Default::default();
        let mut model = ArenaModel { structure, closed, asserted, ranked, searches, in_step };
        if let Some(old) = previous.filter(|old| old.visible() == model.visible()) {
            model.searches = Arc::clone(&old.searches);
            model.in_step = Arc::clone(&old.in_step);
        }
        Arc::new(model)
    }

    /// None for an open arena.
    pub fn closed(&self) -> Option<&ClosedModel> {
        self.closed.as_deref()
    }

    /// What expansions and verdicts are computed on.
    pub fn ranked(&self) -> &RankedArena {
        match self.closed() {
            Some(closed) => closed.ranked(),
            None => self.ranked.get_or_init(|| RankedArena::new(self.to_arena())),
        }
    }

    /// The closed arena that verdicts are about: the symbols that assertions name are visible too.
    pub fn observed(&self) -> Option<ClosedArena> {
        let closed = self.closed()?;
        let asserted = self.asserted.iter().filter_map(|key| closed.symbol(key.name()));
        Some(closed.arena().clone().showing(asserted))
    }

    /// None if all symbols are.
    fn visible(&self) -> Option<Vec<NameKey>> {
        let outputs = self.closed()?.alphabets.outputs.as_ref()?;
        Some(sorted(outputs.iter().chain(&self.asserted).copied()))
    }
}

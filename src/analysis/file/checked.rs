//! Binds each arena of a file to its machines, and gives it a model if it is sound.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Declaration, File};
use crate::analysis::bind::{Binding, BoundArena};
use crate::analysis::lower::LoweredArena;
use crate::analysis::model::{Alphabets, ArenaModel, MachineModel, Structure};
use crate::analysis::module::Declared;
use crate::limits::MAX_INSTANTIATED_SIZE;
use crate::reduction::sorted;
use crate::text::Name;

#[derive(Debug)]
pub(in crate::analysis) struct CheckedArena {
    pub bound: Arc<BoundArena>,
    /// The models of those of its machines that have one.
    templates: Arc<[Arc<MachineModel>]>,
    /// None if the arena is not sound, or too large.
    pub model: Option<Arc<ArenaModel>>,
    /// Or else the last that it had, since typing a statement passes through errors.
    last_model: Option<Arc<ArenaModel>>,
}

impl File {
    pub(super) fn check_arenas(
        &self,
        previous: Option<&File>,
        has_same_machines: bool,
    ) -> Vec<CheckedArena> {
        let old_arenas: FxHashMap<Name, &CheckedArena> = (previous.iter())
            .flat_map(|old| old.arenas.iter().map(|arena| (arena.bound.lowered.name.name, arena)))
            .collect();
        let mut allowance = MAX_INSTANTIATED_SIZE;
        let check = |Declared { name, lowered, .. }: &Declared<LoweredArena>| {
            let old = old_arenas.get(name);
            let (bindings, templates) = match old {
                Some(old)
                    if has_same_machines && old.bound.lowered.machines == lowered.machines =>
                {
                    (Arc::clone(&old.bound.bindings), Arc::clone(&old.templates))
                }
                _ => self.bind(&lowered.machines),
            };
            let starts = self.bind_starts(lowered);
            let bound = BoundArena::new(lowered, bindings, starts, old.map(|old| &old.bound));
            let old_model = old.and_then(|old| old.last_model.as_ref());
            let model = (bound.is_sound.then(|| arena_model(&bound, &templates, old_model)))
                .filter(|model| model.instantiated_size() <= allowance);
            let last_model = model.as_ref().or(old_model).cloned();
            allowance -= model.as_ref().map_or(0, |model| model.instantiated_size());
            CheckedArena { bound, templates, model, last_model }
        };
        self.module.arenas.iter().map(check).collect()
    }

    fn bind(&self, names: &[Name]) -> (Arc<[Binding]>, Arc<[Arc<MachineModel>]>) {
        let mut templates = Vec::with_capacity(names.len());
        let bindings = (names.iter())
            .map(|&name| match self.scope.meaning(name).map(|meaning| self.declaration(meaning)) {
                _ if self.scope.is_in_doubt(name) => Binding::InDoubt,
                Some(Declaration::Machine(machine)) => {
                    templates.extend(machine.shared_model().cloned());
                    Binding::Machine(machine.lowered().interface.clone())
                }
                Some(Declaration::Arena(_)) => Binding::Arena,
                None => Binding::Undeclared,
            })
            .collect();
        (bindings, templates.into())
    }
}

/// `previous` itself if nothing changed.
fn arena_model(
    bound: &BoundArena,
    templates: &Arc<[Arc<MachineModel>]>,
    previous: Option<&Arc<ArenaModel>>,
) -> Arc<ArenaModel> {
    let LoweredArena { topology, instances, specification, .. } = &*bound.lowered;
    let old_structure = previous.map(|old| &old.structure);
    let structure = Structure::new(topology, instances, &bound.start_of, templates, old_structure);
    let alphabets = specification.inputs.as_deref().map(|inputs| Alphabets {
        inputs: inputs.into(),
        outputs: specification.outputs.as_deref().map(Into::into),
    });
    let asserted = specification.asserted_tokens.iter().map(|token| token.name);
    let asserted = asserted.chain(specification.half_asserted.iter().copied());
    let emitted = asserted.filter(|&symbol| alphabets.is_some() && bound.emits(symbol));
    let emitted = sorted(emitted.map(Name::key));
    let model = ArenaModel::new(structure, alphabets, emitted, previous);
    if let Some(closed) = model.closed() {
        closed.forget_all_but(specification.assertions.iter().map(|it| it.formula.as_deref()));
    }
    model
}

//! A file together with what it imports: the snapshot that every feature reads.

use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bind::{Binding, BoundArena};
use super::lower::LoweredArena;
use super::model::{ArenaModel, Peers};
use super::scope::{Meaning, Scope};
use super::{ArenaDecl, Import, MachineDecl, MachineModel, Module};
use crate::limits::MAX_INSTANTIATED_SIZE;
use crate::syntax::{Name, TextSize};

/// Immutable, and cheap to share between threads. Classes and verdicts fill in on demand.
#[derive(Debug)]
pub(crate) struct File {
    module: Arc<Module>,
    imports: Vec<Import>,
    pub(super) scope: Scope,
    /// One for each of the module's arenas.
    pub(super) arenas: Vec<CheckedArena>,
    machine_peers: Arc<Peers<MachineModel>>,
    arena_peers: Arc<Peers<ArenaModel>>,
}

#[derive(Debug)]
pub(super) struct CheckedArena {
    pub bound: Arc<BoundArena>,
    /// None if the arena is not sound, or too large.
    pub model: Option<Arc<ArenaModel>>,
}

pub(super) enum Declaration<'a> {
    Machine(MachineDecl<'a>),
    Arena(ArenaDecl<'a>),
}

impl Deref for File {
    type Target = Module;

    fn deref(&self) -> &Module {
        &self.module
    }
}

impl File {
    pub(super) fn new(module: Arc<Module>, imports: Vec<Import>, previous: Option<&File>) -> File {
        let mut file = File {
            scope: Scope::new(&module, &imports),
            module,
            imports,
            arenas: Vec::new(),
            machine_peers: Arc::default(),
            arena_peers: Arc::default(),
        };
        let old_arenas: FxHashMap<Name, &CheckedArena> = (previous.iter())
            .flat_map(|old| old.arenas.iter().map(|arena| (arena.bound.lowered.name.name, arena)))
            .collect();
        let mut allowance = MAX_INSTANTIATED_SIZE;
        file.arenas = (file.module.arenas.iter())
            .map(|arena| file.check_arena(&arena.lowered, old_arenas.get(&arena.name).copied()))
            .map(|mut arena| {
                let size = arena.model.as_ref().map_or(0, |model| model.instantiated_size());
                match allowance.checked_sub(size) {
                    Some(rest) => allowance = rest,
                    None => arena.model = None,
                }
                arena
            })
            .collect();

        let machines = file.visible_machines().map(|machine| {
            machine.shared_model().filter(|_| !file.scope.is_in_doubt(machine.name()))
        });
        file.machine_peers = Peers::new(machines, previous.map(|old| &old.machine_peers));
        let arenas = file.arenas.iter().map(|arena| arena.model.as_ref());
        file.arena_peers = Peers::new(arenas, previous.map(|old| &old.arena_peers));
        file
    }

    fn check_arena(&self, lowered: &Arc<LoweredArena>, old: Option<&CheckedArena>) -> CheckedArena {
        let mut templates = Vec::with_capacity(lowered.machines.len());
        let bindings: Vec<Binding> = (lowered.machines.iter())
            .map(|&name| match self.scope.meaning(name).map(|meaning| self.declaration(meaning)) {
                _ if self.scope.is_in_doubt(name) => Binding::InDoubt,
                Some(Declaration::Machine(machine)) => {
                    templates.extend(machine.shared_model().cloned());
                    Binding::Machine(Arc::clone(&machine.lowered().interface))
                }
                Some(Declaration::Arena(_)) => Binding::Arena,
                None => Binding::Undeclared,
            })
            .collect();
        let bound = match old.map(|old| &old.bound) {
            Some(old) if Arc::ptr_eq(&old.lowered, lowered) && old.bindings == bindings => {
                Arc::clone(old)
            }
            _ => Arc::new(BoundArena::new(Arc::clone(lowered), bindings)),
        };
        let old_model = old.and_then(|old| old.model.as_ref());
        let model = bound.is_sound.then(|| ArenaModel::new(lowered, templates, old_model));
        CheckedArena { bound, model }
    }

    pub(super) fn is_made_of(&self, module: &Arc<Module>, imports: &[Import]) -> bool {
        Arc::ptr_eq(&self.module, module)
            && self.imports.iter().zip(imports).all(|(old, new)| old.has_same_outcome(new))
    }

    /// Every import without a syntax error, resolved or not, in order.
    pub fn imports(&self) -> &[Import] {
        &self.imports
    }

    /// The other files that it imports, each once.
    pub fn imported_modules(&self) -> impl Iterator<Item = &Module> + Clone {
        self.scope.imported.iter().map(|(_, module)| &**module)
    }

    /// The imported machines, and then its own.
    pub fn visible_machines(&self) -> impl Iterator<Item = MachineDecl<'_>> + Clone {
        self.imported_modules().flat_map(Module::machines).chain(self.machines())
    }

    pub fn arenas(&self) -> impl ExactSizeIterator<Item = ArenaDecl<'_>> + Clone {
        (0..self.arenas.len()).map(|index| ArenaDecl::new(self, index))
    }

    pub fn machine_named(&self, name: Name) -> Option<MachineDecl<'_>> {
        match self.declaration(self.scope.meaning(name)?) {
            Declaration::Machine(machine) => Some(machine),
            Declaration::Arena(_) => None,
        }
    }

    pub fn arena_named(&self, name: Name) -> Option<ArenaDecl<'_>> {
        match self.declaration(self.scope.meaning(name)?) {
            Declaration::Arena(arena) => Some(arena),
            Declaration::Machine(_) => None,
        }
    }

    /// The machine whose text, or the comments and white space before it, holds `offset`.
    pub fn machine_at(&self, offset: TextSize) -> Option<MachineDecl<'_>> {
        let index = self.module.machines.binary_search_by_key(&self.item_at(offset), |m| m.item);
        Some(self.module.machine(index.ok()?))
    }

    /// The arena whose text, or the comments and white space before it, holds `offset`.
    pub fn arena_at(&self, offset: TextSize) -> Option<ArenaDecl<'_>> {
        let index = self.module.arenas.binary_search_by_key(&self.item_at(offset), |a| a.item);
        Some(ArenaDecl::new(self, index.ok()?))
    }

    fn item_at(&self, offset: TextSize) -> usize {
        self.tree().item_index_at(offset)
    }

    pub(super) fn declaration(&self, meaning: Meaning) -> Declaration<'_> {
        match meaning {
            Meaning::Machine(index) => Declaration::Machine(self.module.machine(index as usize)),
            Meaning::Imported { module, machine } => Declaration::Machine(
                self.scope.imported[module as usize].1.machine(machine as usize),
            ),
            Meaning::Arena(index) => Declaration::Arena(ArenaDecl::new(self, index as usize)),
        }
    }

    /// The classes of two or more visible machines that are bisimilar whatever their arguments.
    pub fn bisimilar_machines(&self) -> Vec<Vec<MachineDecl<'_>>> {
        select(self.machine_peers.groups(), self.visible_machines())
    }

    /// The classes of two or more compositionally bisimilar arenas.
    pub fn bisimilar_arenas(&self) -> Vec<Vec<ArenaDecl<'_>>> {
        select(self.arena_peers.groups(), self.arenas())
    }

    /// Whether [`Stage::Classes`](super::Stage) has nothing left to compute.
    pub fn has_classes(&self) -> bool {
        self.machine_peers.is_classified()
            && self.arenas.iter().flat_map(|arena| &arena.model).all(|model| model.is_classified())
    }
}

fn select<T: Copy>(groups: &[Vec<u32>], all: impl Iterator<Item = T>) -> Vec<Vec<T>> {
    if groups.is_empty() {
        return Vec::new();
    }
    let all: Vec<T> = all.collect();
    groups.iter().map(|group| group.iter().map(|&index| all[index as usize]).collect()).collect()
}

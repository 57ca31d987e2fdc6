//! A file together with what it imports: the snapshot that every feature reads.

mod arena;
mod assertion;
mod checked;
mod in_step;
mod scope;
mod starts;
mod target;
mod uses;

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

pub(crate) use self::arena::ArenaDecl;
pub(crate) use self::assertion::AssertionDecl;
use self::checked::CheckedArena;
pub(super) use self::scope::Meaning;
use self::scope::Scope;
use self::starts::StartStates;
pub(crate) use self::target::Target;
use self::uses::MachineUses;
use super::model::{Equivalents, Structure};
use super::{FileSystem, Import, MachineDecl, MachineModel, Module};
use crate::syntax::TextSize;
use crate::text::Name;

/// Immutable, and cheap to share between threads. Classes and verdicts fill in on demand.
#[derive(Debug)]
pub(crate) struct File {
    module: Arc<Module>,
    imports: Vec<Import>,
    file_system: Arc<dyn FileSystem>,
    pub(super) scope: Arc<Scope>,
    /// One for each of the module's arenas.
    pub(super) arenas: Vec<CheckedArena>,
    equivalent_machines: Arc<Equivalents<MachineModel>>,
    equivalent_arenas: Arc<Equivalents<Structure>>,
    start_states: OnceLock<StartStates>,
    machine_uses: OnceLock<MachineUses>,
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
    pub(super) fn new(
        module: Arc<Module>,
        imports: Vec<Import>,
        file_system: Arc<dyn FileSystem>,
        previous: Option<&File>,
    ) -> File {
        // Typing in an arena leaves all that follows from the machines as it is.
        let unchanged = previous
            .filter(|old| old.module.declares_the_same(&module) && old.imports_the_same(&imports));
        let mut file = File {
            scope: unchanged.map_or_else(
                || Arc::new(Scope::new(&module, &imports)),
                |old| Arc::clone(&old.scope),
            ),
            module,
            imports,
            file_system,
            arenas: Vec::new(),
            equivalent_machines: Arc::default(),
            equivalent_arenas: Arc::default(),
            start_states: OnceLock::new(),
            machine_uses: OnceLock::new(),
        };
        file.arenas = file.check_arenas(previous, unchanged.is_some());

        let equivalent_machines = match unchanged {
            Some(old) => Arc::clone(&old.equivalent_machines),
            None => Equivalents::new(
                file.comparable_machines(),
                previous.map(|old| &old.equivalent_machines),
            ),
        };
        let arenas = file.arenas.iter().map(|arena| Some(&arena.model.as_ref()?.structure));
        let equivalent_arenas =
            Equivalents::new(arenas, previous.map(|old| &old.equivalent_arenas));
        File { equivalent_machines, equivalent_arenas, ..file }
    }

    fn comparable_machines(&self) -> impl Iterator<Item = Option<&Arc<MachineModel>>> + Clone {
        self.visible_machines().map(|machine| {
            machine.shared_model().filter(|_| !self.scope.is_in_doubt(machine.name()))
        })
    }

    pub(super) fn is_made_of(&self, module: &Arc<Module>, imports: &[Import]) -> bool {
        Arc::ptr_eq(&self.module, module) && self.imports_the_same(imports)
    }

    fn imports_the_same(&self, imports: &[Import]) -> bool {
        self.imports.len() == imports.len()
            && self.imports.iter().zip(imports).all(|(old, new)| old.has_same_outcome(new))
    }

    /// Where its imports come from.
    pub fn file_system(&self) -> &dyn FileSystem {
        &*self.file_system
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
        select(self.equivalent_machines.groups(), self.visible_machines())
    }

    /// The classes of two or more compositionally bisimilar arenas.
    pub fn bisimilar_arenas(&self) -> Vec<Vec<ArenaDecl<'_>>> {
        select(self.equivalent_arenas.groups(), self.arenas())
    }

    /// Whether [`Stage::Classes`](super::Stage) has nothing left to compute.
    pub fn has_classes(&self) -> bool {
        self.equivalent_machines.is_classified()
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

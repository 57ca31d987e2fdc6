//! A file together with what it imports: the snapshot that every feature reads.

mod arena;
mod assertion;
mod scope;
mod starts;
mod target;

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

pub(crate) use self::arena::ArenaDecl;
pub(crate) use self::assertion::AssertionDecl;
pub(super) use self::scope::Meaning;
use self::scope::Scope;
use self::starts::StartStates;
pub(crate) use self::target::Target;
use super::bind::{Binding, BoundArena};
use super::lower::LoweredArena;
use super::model::{Alphabets, ArenaModel, Equivalents, Structure};
use super::module::Declared;
use super::{FileSystem, Import, MachineDecl, MachineModel, Module};
use crate::limits::MAX_INSTANTIATED_SIZE;
use crate::reduction::sorted;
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
}

#[derive(Debug)]
pub(super) struct CheckedArena {
    pub bound: Arc<BoundArena>,
    /// The models of those of its machines that have one.
    templates: Arc<[Arc<MachineModel>]>,
    /// None if the arena is not sound, or too large.
    pub model: Option<Arc<ArenaModel>>,
    /// Or else the last that it had, since typing a statement passes through errors.
    last_model: Option<Arc<ArenaModel>>,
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

    fn check_arenas(&self, previous: Option<&File>, has_same_machines: bool) -> Vec<CheckedArena> {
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

fn select<T: Copy>(groups: &[Vec<u32>], all: impl Iterator<Item = T>) -> Vec<Vec<T>> {
    if groups.is_empty() {
        return Vec::new();
    }
    let all: Vec<T> = all.collect();
    groups.iter().map(|group| group.iter().map(|&index| all[index as usize]).collect()).collect()
}

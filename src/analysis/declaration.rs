//! Machines and arenas as features see them: with names, and at their places in a file.

use std::borrow::Cow;
use std::sync::Arc;

use super::file::CheckedArena;
use super::lower::{LoweredArena, LoweredMachine};
use super::module::Declared;
use super::{ArenaModel, File, MachineModel, Module, Symbols};
use crate::reduction::{Link, Machine, MachineId, NodeId, StateId, sorted};
use crate::syntax::{Item, TextSize, Token};
use crate::text::{Name, NameKey};

/// A machine with a name. All but [`MachineDecl::model`] work in spite of errors in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MachineDecl<'a> {
    module: &'a Module,
    declared: &'a Declared<LoweredMachine>,
}

impl PartialEq for MachineDecl<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.declared, other.declared)
    }
}

impl<'a> MachineDecl<'a> {
    pub(super) fn new(module: &'a Module, declared: &'a Declared<LoweredMachine>) -> Self {
        MachineDecl { module, declared }
    }

    /// The file that declares it, to which its ranges refer.
    pub fn module(self) -> &'a Module {
        self.module
    }

    pub fn item(self) -> Item<'a> {
        self.module.tree().item(self.declared.item)
    }

    pub fn name(self) -> Name {
        self.declared.name
    }

    pub fn name_token(self) -> Token {
        self.lowered().name.shifted(self.start())
    }

    pub fn parameters(self) -> impl ExactSizeIterator<Item = Token> + Clone {
        shifted(&self.lowered().parameters.tokens.raw, self.start())
    }

    pub fn parameter_index(self, name: Name) -> Option<usize> {
        self.lowered().parameters.id(name).map(|id| id.index())
    }

    /// Their declarations, in order of their ids.
    pub fn states(self) -> impl ExactSizeIterator<Item = Token> + Clone {
        shifted(&self.lowered().states.tokens.raw, self.start())
    }

    /// Like [`MachineDecl::states`], each with its id.
    pub fn states_with_ids(self) -> impl Iterator<Item = (StateId, Token)> + Clone {
        StateId::range(self.states().len()).zip(self.states())
    }

    pub fn state(self, state: StateId) -> Token {
        self.lowered().states.tokens[state].shifted(self.start())
    }

    pub fn state_id(self, name: Name) -> Option<StateId> {
        self.lowered().states.id(name)
    }

    /// Each parameter stands for itself.
    pub fn symbols(self) -> Symbols {
        self.lowered().interface.symbols.with_arguments(&self.parameter_names())
    }

    /// None if the machine has an error.
    pub fn model(self) -> Option<&'a MachineModel> {
        self.lowered().model.as_deref()
    }

    /// As declared. Each parameter stands for itself.
    pub fn machine(self) -> Option<Machine<NameKey>> {
        let parameters = self.parameter_names();
        Some(self.model()?.template().map_symbols(|symbol| symbol.name(&parameters).key()))
    }

    fn parameter_names(self) -> Vec<Name> {
        self.parameters().map(|parameter| parameter.name).collect()
    }

    pub(super) fn shared_model(self) -> Option<&'a Arc<MachineModel>> {
        self.lowered().model.as_ref()
    }

    pub(super) fn lowered(self) -> &'a LoweredMachine {
        &self.declared.lowered
    }

    pub(super) fn start(self) -> TextSize {
        self.item().full_range().start()
    }
}

/// An arena with a name. All but [`ArenaDecl::model`] work in spite of errors in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArenaDecl<'a> {
    file: &'a File,
    index: usize,
}

impl PartialEq for ArenaDecl<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.checked(), other.checked())
    }
}

impl<'a> ArenaDecl<'a> {
    pub(super) fn new(file: &'a File, index: usize) -> Self {
        ArenaDecl { file, index }
    }

    pub fn file(self) -> &'a File {
        self.file
    }

    pub fn item(self) -> Item<'a> {
        let module: &Module = self.file;
        module.tree().item(module.arenas[self.index].item)
    }

    pub fn name(self) -> Name {
        self.lowered().name.name
    }

    pub fn name_token(self) -> Token {
        self.lowered().name.shifted(self.start())
    }

    /// Their declarations, in order of their ids.
    pub fn nodes(self) -> impl ExactSizeIterator<Item = Token> + Clone {
        shifted(&self.lowered().nodes.tokens.raw, self.start())
    }

    /// Like [`ArenaDecl::nodes`], each with its id.
    pub fn nodes_with_ids(self) -> impl Iterator<Item = (NodeId, Token)> + Clone {
        NodeId::range(self.nodes().len()).zip(self.nodes())
    }

    pub fn node(self, node: NodeId) -> Token {
        self.lowered().nodes.tokens[node].shifted(self.start())
    }

    pub fn node_id(self, name: Name) -> Option<NodeId> {
        self.lowered().nodes.id(name)
    }

    pub fn machine_of(self, node: NodeId) -> Option<MachineDecl<'a>> {
        let instance = self.lowered().instances.get(self.instance_of(node))?;
        self.file.machine_named(self.lowered().machines[instance.machine as usize])
    }

    pub fn arguments_of(self, node: NodeId) -> &'a [Name] {
        let instance = self.lowered().instances.get(self.instance_of(node));
        instance.map_or(&[], |instance| &instance.arguments)
    }

    /// What the node emits and reads, with its arguments filled in.
    pub fn symbols_of(self, node: NodeId) -> Option<Cow<'a, Symbols>> {
        self.checked().bound.symbols(self.instance_of(node)).map(|(_, symbols)| symbols)
    }

    /// The machines that its nodes run, each once.
    pub fn machines(self) -> impl Iterator<Item = MachineDecl<'a>> {
        self.lowered().machines.iter().filter_map(move |&name| self.file.machine_named(name))
    }

    /// As written, with repeats. Self-loops, broken links and unknown ends are left out.
    pub fn written_links(self) -> &'a [Link] {
        &self.lowered().graph.links
    }

    /// The nodes that it hears, in order of declaration.
    pub fn predecessors(self, node: NodeId) -> Vec<NodeId> {
        let links = self.written_links();
        sorted(self.lowered().incoming().get(node).iter().map(|&link| links[link as usize].from))
    }

    /// The nodes that it talks to, in order of declaration. Takes a pass over all links.
    pub fn successors(self, node: NodeId) -> Vec<NodeId> {
        sorted(self.written_links().iter().filter(|link| link.from == node).map(|link| link.to))
    }

    /// None if the arena or one of its machines has an error.
    pub fn model(self) -> Option<&'a ArenaModel> {
        self.checked().model.as_deref()
    }

    /// Imported files with an error that leaves this arena without a model.
    pub fn broken_imports(self) -> Vec<&'a Module> {
        let in_doubt: Vec<Name> = (self.lowered().machines.iter().copied())
            .filter(|&name| self.file.scope.is_in_doubt(name))
            .collect();
        let is_at_fault = |module: &&Module| {
            self.machines()
                .any(|machine| std::ptr::eq(machine.module(), *module) && machine.model().is_none())
                || in_doubt.iter().any(|&name| {
                    module.stray_names.contains(&name)
                        || module.machines().filter(|machine| machine.name() == name).count() > 1
                })
        };
        self.file.imported_modules().filter(is_at_fault).collect()
    }

    fn instance_of(self, node: NodeId) -> MachineId {
        self.lowered().graph.instance_of[node]
    }

    pub(super) fn checked(self) -> &'a CheckedArena {
        &self.file.arenas[self.index]
    }

    pub(super) fn lowered(self) -> &'a LoweredArena {
        &self.checked().bound.lowered
    }

    pub(super) fn start(self) -> TextSize {
        self.item().full_range().start()
    }
}

fn shifted(tokens: &[Token], by: TextSize) -> impl ExactSizeIterator<Item = Token> + Clone {
    tokens.iter().map(move |token| token.shifted(by))
}

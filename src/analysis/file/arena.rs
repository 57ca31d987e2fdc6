//! An arena as features see it: with names, and at its place in a file.

use std::borrow::Cow;

use super::{CheckedArena, File};
use crate::analysis::diagnostics::NamedCause;
use crate::analysis::lower::LoweredArena;
use crate::analysis::{ArenaModel, MachineDecl, Module, Symbols};
use crate::behavior::Cause;
use crate::reduction::{Link, MachineId, NodeId, StateId, sorted};
use crate::syntax::{Item, TextSize, Token};
use crate::text::{Name, NameKey};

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
        self.lowered().body.names.shifted(self.start())
    }

    /// Like [`ArenaDecl::nodes`], each with its id.
    pub fn nodes_with_ids(self) -> impl Iterator<Item = (NodeId, Token)> + Clone {
        NodeId::range(self.nodes().len()).zip(self.nodes())
    }

    pub fn node(self, node: NodeId) -> Token {
        self.lowered().nodes()[node].shifted(self.start())
    }

    pub fn node_id(self, name: Name) -> Option<NodeId> {
        self.lowered().body.names.id(name)
    }

    pub fn machine_of(self, node: NodeId) -> Option<MachineDecl<'a>> {
        let instance = self.lowered().instances.get(self.instance_of(node))?;
        self.file.machine_named(self.lowered().machines[instance.machine as usize])
    }

    pub fn arguments_of(self, node: NodeId) -> &'a [Name] {
        let instance = self.lowered().instances.get(self.instance_of(node));
        instance.map_or(&[], |instance| &instance.arguments)
    }

    /// The state that its `starts` names.
    pub fn start_of(self, node: NodeId) -> Option<StateId> {
        *self.checked().bound.start_of.get(self.instance_of(node))?
    }

    /// Whether it declares its inputs.
    pub fn is_closed(self) -> bool {
        self.inputs().is_some()
    }

    /// Sorted by key, without repeats. None if it is open.
    pub fn inputs(self) -> Option<&'a [NameKey]> {
        self.lowered().specification.inputs.as_deref()
    }

    /// Sorted by key, without repeats. None if it declares none.
    pub fn outputs(self) -> Option<&'a [NameKey]> {
        self.lowered().specification.outputs.as_deref()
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
        &self.lowered().topology.links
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

    /// Why one of its merges changes behavior.
    pub fn named_cause(self, cause: Cause) -> NamedCause {
        match cause {
            Cause::Hearing { hearer, source, deaf } => {
                let [hearer, source, deaf] = [hearer, source, deaf].map(|it| self.node(it).name);
                NamedCause::Hearing { hearer, source, deaf }
            }
            Cause::Choice { node, state } => NamedCause::Choice(
                self.machine_of(node).zip(state).map(|(machine, state)| machine.state(state).name),
            ),
        }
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
        self.lowered().topology.instance_of[node]
    }

    pub(in crate::analysis) fn checked(self) -> &'a CheckedArena {
        &self.file.arenas[self.index]
    }

    pub(in crate::analysis) fn lowered(self) -> &'a LoweredArena {
        &self.checked().bound.lowered
    }

    pub(in crate::analysis) fn start(self) -> TextSize {
        self.item().full_range().start()
    }
}

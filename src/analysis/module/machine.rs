//! A machine as features see it: with names, and at its place in a file.

use std::sync::Arc;

use super::{Declared, Module};
use crate::analysis::lower::LoweredMachine;
use crate::analysis::{MachineModel, Symbols};
use crate::reduction::{Machine, StateId};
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
    pub(in crate::analysis) fn new(
        module: &'a Module,
        declared: &'a Declared<LoweredMachine>,
    ) -> Self {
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
        self.lowered().parameters.shifted(self.start())
    }

    pub fn parameter_index(self, name: Name) -> Option<usize> {
        self.lowered().parameters.id(name).map(|id| id.index())
    }

    /// Their declarations, in order of their ids.
    pub fn states(self) -> impl ExactSizeIterator<Item = Token> + Clone {
        self.lowered().body.names.shifted(self.start())
    }

    /// Like [`MachineDecl::states`], each with its id.
    pub fn states_with_ids(self) -> impl Iterator<Item = (StateId, Token)> + Clone {
        StateId::range(self.states().len()).zip(self.states())
    }

    pub fn state(self, state: StateId) -> Token {
        self.lowered().body.names.tokens[state].shifted(self.start())
    }

    pub fn state_id(self, name: Name) -> Option<StateId> {
        self.lowered().body.names.id(name)
    }

    /// Each parameter stands for itself.
    pub fn symbols(self) -> Symbols {
        self.lowered().interface.symbols.with_arguments(&self.lowered().parameters.names())
    }

    /// None if the machine has an error.
    pub fn model(self) -> Option<&'a MachineModel> {
        self.lowered().model.as_deref()
    }

    /// The model in which `starts` are initial too, unless they can be reached in any case.
    pub fn model_with_starts(self, starts: &[StateId]) -> Option<Arc<MachineModel>> {
        Some(self.shared_model()?.with_starts(starts))
    }

    /// Whether it says `when` or `otherwise`, and so runs only in a closed arena.
    pub fn has_guards(self) -> bool {
        self.lowered().interface.has_guards
    }

    /// As declared. Each parameter stands for itself.
    pub fn machine(self) -> Option<Machine<NameKey>> {
        let parameters = self.lowered().parameters.names();
        Some(self.model()?.template().map_symbols(|symbol| symbol.name(&parameters).key()))
    }

    pub(in crate::analysis) fn shared_model(self) -> Option<&'a Arc<MachineModel>> {
        self.lowered().model.as_ref()
    }

    pub(in crate::analysis) fn lowered(self) -> &'a LoweredMachine {
        &self.declared.lowered
    }

    pub(in crate::analysis) fn start(self) -> TextSize {
        self.item().full_range().start()
    }
}

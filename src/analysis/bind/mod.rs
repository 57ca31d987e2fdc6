//! Checks an arena against the interfaces of the machines that it names.

mod closed;
mod links;
mod symbol_use;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use self::closed::misplaced_feature;
use self::links::check_links;
use self::symbol_use::SymbolUse;
use super::diagnostics::{Findings, Problem};
use super::lower::{Interface, LoweredArena, Start, Symbols};
use super::work::Work;
use crate::reduction::{MachineId, StateId};
use crate::text::Name;

/// What a machine's name in an arena stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Binding {
    Machine(Interface),
    Arena,
    Undeclared,
    /// Because of an error that is reported elsewhere.
    InDoubt,
}

/// What the name after `starts` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StartBinding {
    State(StateId),
    Undeclared,
    /// Because of an error that is reported elsewhere.
    InDoubt,
}

impl StartBinding {
    pub fn state(self) -> Option<StateId> {
        if let StartBinding::State(state) = self { Some(state) } else { None }
    }
}

#[derive(Debug)]
pub(super) struct BoundArena {
    pub lowered: Arc<LoweredArena>,
    /// One for each of the arena's machine names.
    pub bindings: Arc<[Binding]>,
    /// One for each of the arena's starts.
    pub starts: Vec<StartBinding>,
    /// The start state of each instance, up to the last that has one.
    pub start_of: IndexVec<MachineId, Option<StateId>>,
    pub errors: Findings,
    /// The symbols in `assert` and `outputs` that are no inputs, and that no node emits.
    pub undeclared: FxHashSet<Name>,
    /// Whether neither the arena nor any of its machines has an error, assertions aside.
    pub is_sound: bool,
    /// Whether it is closed, or should be.
    is_meant_closed: bool,
    /// Outlives edits to links.
    symbol_use: Arc<OnceLock<SymbolUse>>,
    link_findings: OnceLock<Findings>,
}

impl BoundArena {
    /// `previous` itself if nothing changed.
    pub fn new(
        lowered: &Arc<LoweredArena>,
        bindings: Arc<[Binding]>,
        starts: Vec<StartBinding>,
        previous: Option<&Arc<BoundArena>>,
    ) -> Arc<BoundArena> {
        let previous = previous
            .filter(|old| Arc::ptr_eq(&old.bindings, &bindings) || old.bindings == bindings);
        if let Some(old) =
            previous.filter(|old| Arc::ptr_eq(&old.lowered, lowered) && old.starts == starts)
        {
            return Arc::clone(old);
        }
        Work::BindArena.record();
        let mut errors = Findings::default();
        for &(range, instance) in &lowered.uses {
            let instance = &lowered.instances[instance];
            let (machine, found) =
                (lowered.machines[instance.machine as usize], instance.arguments.len());
            match &bindings[instance.machine as usize] {
                Binding::Machine(interface) => {
                    if let Some(expected) =
                        interface.parameter_count.filter(|&count| count != found)
                    {
                        errors.add(range, Problem::ArgumentCount { machine, expected, found });
                    }
                }
                Binding::Arena => errors.add(range, Problem::ArenaAsMachine(machine)),
                Binding::Undeclared => errors.add(range, Problem::UndeclaredMachine(machine)),
                Binding::InDoubt => {}
            }
        }
        let mut start_of = IndexVec::new();
        for (&Start { machine, state, instance }, &binding) in lowered.starts.iter().zip(&starts) {
            let Some(instance) = instance else { continue };
            start_of.resize(start_of.len().max(instance.index() + 1), None);
            start_of[instance] = binding.state();
            if binding == StartBinding::Undeclared {
                errors.add(state.range, Problem::UndeclaredStart { state: state.name, machine });
            }
        }
        let misplaced = misplaced_feature(lowered, &bindings);
        let is_meant_closed = misplaced.is_some() || lowered.specification.inputs.is_some();
        let is_sound = !lowered.body.has_errors()
            && !errors.has_errors()
            && bindings
                .iter()
                .all(|b| matches!(b, Binding::Machine(machine) if !machine.has_errors));
        let has_same_nodes = |old: &&Arc<BoundArena>| {
            old.is_meant_closed == is_meant_closed
                && Arc::ptr_eq(&old.lowered.instances, &lowered.instances)
                && old.lowered.topology.instance_of == lowered.topology.instance_of
        };
        let symbol_use = previous
            .filter(has_same_nodes)
            .map(|old| Arc::clone(&old.symbol_use))
            .unwrap_or_default();
        let mut bound = BoundArena {
            lowered: Arc::clone(lowered),
            bindings,
            starts,
            start_of,
            errors,
            undeclared: FxHashSet::default(),
            is_sound,
            is_meant_closed,
            symbol_use,
            link_findings: OnceLock::new(),
        };
        match misplaced {
            _ if !is_sound => {}
            Some(feature) => bound.report_misplaced(feature),
            None => bound.check_symbols(),
        }
        Arc::new(bound)
    }

    /// The interface of an instance's machine, and its symbols with the arguments filled in.
    pub fn symbols(&self, instance: MachineId) -> Option<(&Interface, Cow<'_, Symbols>)> {
        let instance = self.lowered.instances.get(instance)?;
        let Binding::Machine(interface) = &self.bindings[instance.machine as usize] else {
            return None;
        };
        let symbols = match &instance.arguments[..] {
            arguments if interface.parameter_count != Some(arguments.len()) => return None,
            [] => Cow::Borrowed(&*interface.symbols),
            arguments => Cow::Owned(interface.symbols.with_arguments(arguments)),
        };
        Some((interface, symbols))
    }

    /// Repeated, dead and missing links. Commands that only want errors never pay for them.
    pub fn link_findings(&self) -> &Findings {
        self.link_findings.get_or_init(|| check_links(self))
    }

    /// Whether some node emits it, in a state that it can reach or not.
    pub fn emits(&self, symbol: Name) -> bool {
        self.symbol_use().is_emitted(symbol)
    }

    fn symbol_use(&self) -> &SymbolUse {
        self.symbol_use.get_or_init(|| SymbolUse::new(self))
    }
}

//! Checks an arena against the interfaces of the machines that it names.

mod links;
mod symbol_use;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use self::links::check_links;
use self::symbol_use::SymbolUse;
use super::diagnostics::{Findings, Problem};
use super::lower::{Interface, LoweredArena, Symbols};
use super::work::Work;
use crate::reduction::MachineId;

/// What a machine's name in an arena stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Binding {
    Machine(Interface),
    Arena,
    Undeclared,
    /// Because of an error that is reported elsewhere.
    InDoubt,
}

#[derive(Debug)]
pub(super) struct BoundArena {
    pub lowered: Arc<LoweredArena>,
    /// One for each of the arena's machine names.
    pub bindings: Arc<[Binding]>,
    pub errors: Findings,
    /// Whether neither the arena nor any of its machines has an error.
    pub is_sound: bool,
    /// Outlives edits to links.
    symbol_use: Arc<OnceLock<SymbolUse>>,
    link_findings: OnceLock<Findings>,
}

impl BoundArena {
    /// `previous` itself if nothing changed.
    pub fn new(
        lowered: &Arc<LoweredArena>,
        bindings: Arc<[Binding]>,
        previous: Option<&Arc<BoundArena>>,
    ) -> Arc<BoundArena> {
        let previous = previous
            .filter(|old| Arc::ptr_eq(&old.bindings, &bindings) || old.bindings == bindings);
        if let Some(old) = previous.filter(|old| Arc::ptr_eq(&old.lowered, lowered)) {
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
        let is_sound = !lowered.body.has_errors()
            && !errors.has_errors()
            && bindings
                .iter()
                .all(|b| matches!(b, Binding::Machine(machine) if !machine.has_errors));
        let has_same_nodes = |old: &&Arc<BoundArena>| {
            Arc::ptr_eq(&old.lowered.instances, &lowered.instances)
                && old.lowered.topology.instance_of == lowered.topology.instance_of
        };
        let symbol_use = previous
            .filter(has_same_nodes)
            .map(|old| Arc::clone(&old.symbol_use))
            .unwrap_or_default();
        let (lowered, link_findings) = (Arc::clone(lowered), OnceLock::new());
        Arc::new(BoundArena { lowered, bindings, errors, is_sound, symbol_use, link_findings })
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
        self.link_findings
            .get_or_init(|| check_links(self, self.symbol_use.get_or_init(|| SymbolUse::new(self))))
    }
}

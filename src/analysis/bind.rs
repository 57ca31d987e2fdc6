//! Checks an arena against the interfaces of the machines that it names.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::diagnostics::{Findings, Problem};
use super::lower::{Interface, LoweredArena, Symbols};
use super::work::Work;
use crate::reduction::{NodeId, Symbol};
use crate::syntax::Name;

/// What a machine's name in an arena stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Binding {
    Machine(Arc<Interface>),
    Arena,
    Undeclared,
    /// Because of an error that is reported elsewhere.
    InDoubt,
}

#[derive(Debug)]
pub(super) struct BoundArena {
    pub lowered: Arc<LoweredArena>,
    /// One for each of the arena's machine names.
    pub bindings: Vec<Binding>,
    pub errors: Findings,
    /// Whether neither the arena nor any of its machines has an error.
    pub is_sound: bool,
    link_findings: OnceLock<Findings>,
}

impl BoundArena {
    pub fn new(lowered: Arc<LoweredArena>, bindings: Vec<Binding>) -> BoundArena {
        Work::BindArena.record();
        let mut errors = Findings::default();
        for &(range, instance) in &lowered.uses {
            let instance = &lowered.instances[instance as usize];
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
        let is_sound = !lowered.has_errors
            && !errors.has_errors()
            && bindings
                .iter()
                .all(|b| matches!(b, Binding::Machine(machine) if !machine.has_errors));
        BoundArena { lowered, bindings, errors, is_sound, link_findings: OnceLock::new() }
    }

    /// The interface of an instance's machine, and its symbols with the arguments filled in.
    pub fn symbols(&self, instance: u32) -> Option<(&Interface, Cow<'_, Symbols>)> {
        let instance = self.lowered.instances.get(instance as usize)?;
        let Binding::Machine(interface) = &self.bindings[instance.machine as usize] else {
            return None;
        };
        let symbols = match &instance.arguments[..] {
            arguments if interface.parameter_count != Some(arguments.len()) => return None,
            [] => Cow::Borrowed(&interface.symbols),
            arguments => Cow::Owned(interface.symbols.with_arguments(arguments)),
        };
        Some((interface, symbols))
    }

    /// Repeated, dead and missing links. Commands that only want errors never pay for them.
    pub fn link_findings(&self) -> &Findings {
        self.link_findings.get_or_init(|| LinkCheck::new(self).run())
    }
}

struct LinkCheck<'a> {
    arena: &'a LoweredArena,
    /// For each instance. None if its machine is unknown or has an error.
    symbols: Vec<Option<Cow<'a, Symbols>>>,
    /// The first two nodes that emit each symbol, of which one is not the reader. Empty unless the
    /// arena is sound, since a broken statement may hold the link that seems to be missing.
    emitters: FxHashMap<Symbol, [NodeId; 2]>,
    findings: Findings,
}

impl<'a> LinkCheck<'a> {
    fn new(bound: &'a BoundArena) -> Self {
        let arena = &*bound.lowered;
        let symbols: Vec<_> = (0..arena.instances.len() as u32)
            .map(|instance| bound.symbols(instance).filter(|(machine, _)| !machine.has_errors))
            .map(|known| known.map(|(_, symbols)| symbols))
            .collect();
        let mut emitters: FxHashMap<Symbol, [NodeId; 2]> = FxHashMap::default();
        let mut nodes_seen = vec![0_u8; symbols.len()];
        for (node, &instance) in (0..).zip(&arena.graph.instance_of).filter(|_| bound.is_sound) {
            if let (seen @ ..2, Some(symbols)) =
                (&mut nodes_seen[instance as usize], &symbols[instance as usize])
            {
                *seen += 1;
                for &symbol in &symbols.emitted {
                    let [first, second] = emitters.entry(symbol).or_insert([node; 2]);
                    if first == second {
                        *second = node;
                    }
                }
            }
        }
        LinkCheck { arena, symbols, emitters, findings: Findings::default() }
    }

    fn run(mut self) -> Findings {
        let LoweredArena { graph, link_ranges, nodes, .. } = self.arena;
        let symbols = std::mem::take(&mut self.symbols);
        let symbols_of =
            |node: NodeId| symbols.get(graph.instance_of[node as usize] as usize)?.as_deref();
        let name = |node: NodeId| nodes.tokens[node as usize].name;
        let incoming = self.arena.incoming();
        // For each source: the target that it was last seen to link to, and with which link.
        let mut last_link = vec![(NodeId::MAX, 0); nodes.tokens.len()];
        let mut is_heard = Vec::new();
        for to in 0..nodes.tokens.len() as NodeId {
            let read = symbols_of(to).map(|symbols| &symbols.read[..]);
            is_heard.clear();
            is_heard.resize(read.map_or(0, <[Symbol]>::len), false);
            for &link in incoming.get(to) {
                let from = graph.links[link as usize].from;
                let range = |link: u32| link_ranges[link as usize];
                let (last_target, first) = last_link[from as usize];
                if last_target == to {
                    let problem = Problem::RepeatedLink { from: name(from), to: name(to) };
                    self.findings.add_related(range(link), problem, range(first));
                    continue;
                }
                last_link[from as usize] = (to, link);
                if let (Some(source), Some(read)) = (symbols_of(from), read)
                    && !mark_heard(&source.emitted, read, &mut is_heard)
                {
                    self.findings
                        .add(range(link), Problem::DeadLink { from: name(from), to: name(to) });
                }
            }
            if !self.emitters.is_empty() && is_heard.contains(&false) {
                let unheard =
                    read.unwrap_or_default().iter().zip(&is_heard).filter(|(_, heard)| !**heard);
                self.check_missing_links(to, unheard.map(|(&symbol, _)| symbol));
            }
        }
        self.findings
    }

    /// One finding for each link to add, however many symbols it would carry.
    fn check_missing_links(&mut self, to: NodeId, unheard: impl Iterator<Item = Symbol>) {
        let mut offers = Vec::new();
        for symbol in unheard {
            let others =
                self.emitters.get(&symbol).into_iter().flatten().filter(|&&node| node != to);
            if let Some(&from) = others.min() {
                offers.push((from, symbol));
            }
        }
        offers.sort_unstable();
        let nodes = &self.arena.nodes.tokens;
        for offer in offers.chunk_by(|a, b| a.0 == b.0) {
            let (source, target) = (nodes[offer[0].0 as usize], nodes[to as usize]);
            let symbols = offer.iter().map(|&(_, symbol)| Name::from_id(symbol)).collect();
            let problem = Problem::MissingLink { from: source.name, to: target.name, symbols };
            self.findings.add_related(target.range, problem, source.range);
        }
    }
}

/// Marks the members of `read` that are in `emitted`, and returns whether there is one.
fn mark_heard(emitted: &[Symbol], read: &[Symbol], is_heard: &mut [bool]) -> bool {
    let mut any = false;
    let mut mark = |index: usize| (is_heard[index], any) = (true, true);
    if emitted.len() <= read.len() {
        emitted.iter().filter_map(|symbol| read.binary_search(symbol).ok()).for_each(mark);
    } else {
        (0..read.len())
            .filter(|&index| emitted.binary_search(&read[index]).is_ok())
            .for_each(&mut mark);
    }
    any
}

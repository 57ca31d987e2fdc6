//! Finds an arena's repeated, dead and missing links.

use std::borrow::Cow;
use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::bind::BoundArena;
use super::diagnostics::{Findings, Problem};
use super::lower::{LoweredArena, NameIndex, Symbols};
use crate::limits::MAX_INSTANTIATED_SIZE;
use crate::reduction::{MachineId, NodeId};
use crate::text::Name;

pub(super) fn check_links(bound: &BoundArena, traffic: &Traffic) -> Findings {
    let arena = &*bound.lowered;
    let LoweredArena { graph, link_ranges, nodes, .. } = arena;
    let name = |node: NodeId| nodes.tokens[node].name;
    let range = |link: u32| link_ranges[link as usize];
    let (incoming, mut findings) = (arena.incoming(), Findings::default());
    let source = |&instance| Source { instance, last_target: NodeId::MAX, last_link: 0 };
    let mut sources: IndexVec<NodeId, Source> = graph.instance_of.iter().map(source).collect();
    let mut ear = Ear::new(traffic.symbols.len());
    for to in NodeId::range(nodes.tokens.len()) {
        let read = traffic.ports(graph.instance_of[to]).map(|ports| ports.read);
        ear.listen_for(read.unwrap_or_default());
        for &link in incoming.get(to) {
            let from = graph.links[link as usize].from;
            let source = &mut sources[from];
            if source.last_target == to {
                let problem = Problem::RepeatedLink { from: name(from), to: name(to) };
                findings.add_related(range(link), problem, range(source.last_link));
                continue;
            }
            (source.last_target, source.last_link) = (to, link);
            if read.is_some()
                && traffic.ports(source.instance).is_some_and(|ports| !ear.hear(ports.emitted))
            {
                findings.add(range(link), Problem::DeadLink { from: name(from), to: name(to) });
            }
        }
        // A broken statement may hold the link that seems to be missing.
        if bound.is_sound {
            report_missing_links(arena, traffic, to, ear.unheard(), &mut findings);
        }
    }
    findings
}

/// A node as the source of links, which are visited by target.
struct Source {
    instance: MachineId,
    last_target: NodeId,
    last_link: u32,
}

/// One finding for each link to add, however many symbols it would carry.
fn report_missing_links(
    arena: &LoweredArena,
    traffic: &Traffic,
    to: NodeId,
    unheard: impl Iterator<Item = u32>,
    findings: &mut Findings,
) {
    let mut offers = Vec::new();
    for symbol in unheard.map(|symbol| &traffic.symbols[symbol as usize]) {
        offers.extend(
            symbol.emitters.into_iter().find(|&from| from != to).map(|from| (from, symbol.name)),
        );
    }
    offers.sort_unstable_by_key(|&(from, _)| from);
    let nodes = &arena.nodes.tokens;
    for offer in offers.chunk_by(|a, b| a.0 == b.0) {
        let (source, target) = (nodes[offer[0].0], nodes[to]);
        let symbols = offer.iter().map(|&(_, symbol)| symbol).collect();
        let problem = Problem::MissingLink { from: source.name, to: target.name, symbols };
        findings.add_related(target.range, problem, source.range);
    }
}

/// The symbols that some node emits, numbered from zero, and who emits and reads them.
#[derive(Debug)]
pub(super) struct Traffic {
    symbols: Vec<Emitted>,
    /// For each instance, two parts of `lists`. None if its machine is unknown or has an error.
    instances: IndexVec<MachineId, Option<[Range<u32>; 2]>>,
    lists: Vec<u32>,
}

#[derive(Debug)]
struct Emitted {
    name: Name,
    /// The first two nodes that emit it, or the only one twice. One of two is not the reader.
    emitters: [NodeId; 2],
}

/// Both sorted.
#[derive(Clone, Copy)]
struct Ports<'a> {
    emitted: &'a [u32],
    read: &'a [u32],
}

impl Traffic {
    pub fn new(bound: &BoundArena) -> Traffic {
        let arena = &*bound.lowered;
        // Only an arena with an error gets here past the limit, under which a symbol that is both
        // emitted and read may count once. Its links are then checked in part.
        let mut size = 0;
        let known: IndexVec<MachineId, _> = arena
            .instances
            .indices()
            .map_while(|instance| {
                let known = bound.symbols(instance).filter(|(machine, _)| !machine.has_errors);
                if let Some((_, Cow::Owned(own))) = &known {
                    size += own.emitted().len() + own.read().len();
                }
                (size / 2 <= MAX_INSTANTIATED_SIZE).then_some(known)
            })
            .collect();
        let (mut numbers, mut symbols) = (NameIndex::with_capacity(known.len()), Vec::new());
        let mut nodes_seen: IndexVec<MachineId, u8> = index_vec![0_u8; known.len()];
        for (node, &instance) in arena.graph.instance_of.iter_enumerated() {
            let (Some(seen @ ..2), Some(Some((_, own)))) =
                (nodes_seen.get_mut(instance), known.get(instance))
            else {
                continue;
            };
            *seen += 1;
            for name in own.emitted() {
                let (number, is_new) = numbers.insert(name);
                symbols.extend(is_new.then_some(Emitted { name, emitters: [node; 2] }));
                let [first, second] = &mut symbols[number as usize].emitters;
                if first == second {
                    *second = node;
                }
            }
        }

        let mut lists = Vec::new();
        let mut ports = |own: &Symbols| {
            let start = lists.len();
            lists.extend(own.emitted().filter_map(|name| numbers.get(name)));
            let middle = lists.len();
            lists.extend(own.read().filter_map(|name| numbers.get(name)));
            [start..middle, middle..lists.len()].map(|part| {
                lists[part.clone()].sort_unstable();
                part.start as u32..part.end as u32
            })
        };
        let instances = known.iter().map(|known| Some(ports(&known.as_ref()?.1))).collect();
        Traffic { symbols, instances, lists }
    }

    #[inline]
    fn ports(&self, instance: MachineId) -> Option<Ports<'_>> {
        let [emitted, read] = self.instances.get(instance)?.as_ref()?;
        let list = |part: &Range<u32>| &self.lists[part.start as usize..part.end as usize];
        Some(Ports { emitted: list(emitted), read: list(read) })
    }
}

/// Tracks which of the symbols that one node reads have reached it.
struct Ear<'a> {
    read: &'a [u32],
    /// For each symbol, [`Ear::READ`] and [`Ear::HEARD`].
    marks: Vec<u8>,
}

impl<'a> Ear<'a> {
    const READ: u8 = 1;
    const HEARD: u8 = 2;

    fn new(symbol_count: usize) -> Self {
        Ear { read: &[], marks: vec![0; symbol_count] }
    }

    fn listen_for(&mut self, read: &'a [u32]) {
        self.read.iter().for_each(|&symbol| self.marks[symbol as usize] = 0);
        read.iter().for_each(|&symbol| self.marks[symbol as usize] = Ear::READ);
        self.read = read;
    }

    /// Whether it reads any of them.
    fn hear(&mut self, emitted: &[u32]) -> bool {
        let read = self.read;
        let hear = |any: u8, &symbol: &u32| {
            let mark = &mut self.marks[symbol as usize];
            *mark |= Ear::HEARD;
            any | *mark
        };
        // A source with a vast alphabet must not cost that much for each of its links.
        let marks = if emitted.len() <= 8 * read.len() {
            emitted.iter().fold(0, hear)
        } else {
            read.iter().filter(|symbol| emitted.binary_search(symbol).is_ok()).fold(0, hear)
        };
        marks & Ear::READ != 0
    }

    fn unheard(&self) -> impl Iterator<Item = u32> {
        self.read.iter().copied().filter(|&symbol| self.marks[symbol as usize] == Ear::READ)
    }
}

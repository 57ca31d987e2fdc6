//! Finds an arena's repeated, dead and missing links, and the symbols that never reach a node.

use index_vec::IndexVec;

use super::BoundArena;
use super::symbol_use::SymbolUse;
use crate::analysis::diagnostics::{Findings, Problem};
use crate::analysis::lower::LoweredArena;
use crate::reduction::{MachineId, NodeId};
use crate::text::Name;

pub(super) fn check_links(bound: &BoundArena) -> Findings {
    visit_links(bound, |to, reader, findings| {
        // A broken statement may hold the link that seems to be missing.
        if bound.is_sound {
            report_unheard(&bound.lowered, bound.symbol_use(), to, reader.unheard(), findings);
        }
    })
}

/// What some node reads and hears from nobody, in alphabetical order.
pub(super) fn unheard_symbols(bound: &BoundArena) -> Vec<Name> {
    let symbols = &bound.symbol_use().symbols;
    let mut is_unheard = vec![false; symbols.len()];
    visit_links(bound, |_, reader, _| {
        reader.unheard().for_each(|it| is_unheard[it as usize] = true)
    });
    let unheard = symbols.iter().zip(is_unheard).filter(|(_, is_unheard)| *is_unheard);
    let mut names: Vec<Name> = unheard.map(|(symbol, _)| symbol.name).collect();
    names.sort_by_cached_key(|name| name.as_str());
    names
}

/// Finds repeated and dead links, and calls `visit` with what each node has heard.
fn visit_links(
    bound: &BoundArena,
    mut visit: impl FnMut(NodeId, &Reader<'_>, &mut Findings),
) -> Findings {
    let (arena, usage) = (&*bound.lowered, bound.symbol_use());
    let (topology, nodes) = (&arena.topology, arena.nodes());
    let name = |node: NodeId| nodes[node].name;
    let range = |link: u32| arena.body.edge_ranges[link as usize];
    let (incoming, mut findings) = (arena.incoming(), Findings::default());
    let source = |&instance| Source { instance, last_target: NodeId::MAX, last_link: 0 };
    let mut sources: IndexVec<NodeId, Source> = topology.instance_of.iter().map(source).collect();
    let mut reader = Reader::new(usage.symbols.len());
    for to in NodeId::range(nodes.len()) {
        let read = usage.ports(topology.instance_of[to]).map(|ports| ports.read);
        reader.reset(read.unwrap_or_default());
        for &link in incoming.get(to) {
            let from = topology.links[link as usize].from;
            let source = &mut sources[from];
            if source.last_target == to {
                let problem = Problem::RepeatedLink { from: name(from), to: name(to) };
                findings.add_related(range(link), problem, range(source.last_link));
                continue;
            }
            (source.last_target, source.last_link) = (to, link);
            if read.is_some()
                && usage.ports(source.instance).is_some_and(|ports| !reader.hear(ports.emitted))
            {
                findings.add(range(link), Problem::DeadLink { from: name(from), to: name(to) });
            }
        }
        visit(to, &reader, &mut findings);
    }
    findings
}

/// A node as the source of links, which are visited by target.
struct Source {
    instance: MachineId,
    last_target: NodeId,
    last_link: u32,
}

/// A symbol that may come from outside only hints at a link, with one finding for each link to add.
/// Any other is a warning.
fn report_unheard(
    arena: &LoweredArena,
    usage: &SymbolUse,
    to: NodeId,
    unheard: impl Iterator<Item = u32>,
    findings: &mut Findings,
) {
    let (nodes, specification) = (arena.nodes(), &arena.specification);
    let (mut offers, mut absent) = (Vec::new(), Vec::new());
    for symbol in unheard.map(|symbol| &usage.symbols[symbol as usize]) {
        let from = symbol.emitter_for(to);
        if specification.inputs.is_none() || specification.has_input(symbol.name) {
            offers.extend(from.map(|from| (from, symbol.name)));
        } else {
            absent.push((symbol.name, from.map(|from| nodes[from].name)));
        }
    }
    absent.sort_by_cached_key(|(symbol, _)| symbol.as_str());
    for (symbol, emitter) in absent {
        findings
            .add(nodes[to].range, Problem::UnheardSymbol { node: nodes[to].name, symbol, emitter });
    }
    offers.sort_unstable_by_key(|&(from, _)| from);
    for offer in offers.chunk_by(|a, b| a.0 == b.0) {
        let (source, target) = (nodes[offer[0].0], nodes[to]);
        let symbols = offer.iter().map(|&(_, symbol)| symbol).collect();
        let problem = Problem::MissingLink { from: source.name, to: target.name, symbols };
        findings.add_related(target.range, problem, source.range);
    }
}

/// Tracks which of the symbols that one node reads have reached it.
struct Reader<'a> {
    read: &'a [u32],
    /// For each symbol, [`Reader::READ`] and [`Reader::HEARD`].
    marks: Vec<u8>,
}

impl<'a> Reader<'a> {
    const READ: u8 = 1;
    const HEARD: u8 = 2;

    fn new(symbol_count: usize) -> Self {
        Reader { read: &[], marks: vec![0; symbol_count] }
    }

    fn reset(&mut self, read: &'a [u32]) {
        self.read.iter().for_each(|&symbol| self.marks[symbol as usize] = 0);
        read.iter().for_each(|&symbol| self.marks[symbol as usize] = Reader::READ);
        self.read = read;
    }

    /// Whether it reads any of them.
    fn hear(&mut self, emitted: &[u32]) -> bool {
        let read = self.read;
        let hear = |any: u8, &symbol: &u32| {
            let mark = &mut self.marks[symbol as usize];
            *mark |= Reader::HEARD;
            any | *mark
        };
        // A source with a vast alphabet must not cost that much for each of its links.
        let marks = if emitted.len() <= 8 * read.len() {
            emitted.iter().fold(0, hear)
        } else {
            read.iter().filter(|symbol| emitted.binary_search(symbol).is_ok()).fold(0, hear)
        };
        marks & Reader::READ != 0
    }

    fn unheard(&self) -> impl Iterator<Item = u32> {
        self.read.iter().copied().filter(|&symbol| self.marks[symbol as usize] == Reader::READ)
    }
}

//! Lowers an arena, without looking at the machines that it names.
//!
//! A keystroke leaves most runs of statements as they were. Those that had no mistake are replayed
//! from the flat lists of the previous lowering, which is far quicker than reading their tokens.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::instances::{Instance, InstanceTable};
use super::keep_if_equal;
use super::names::Names;
use super::runs::with_earlier;
use crate::analysis::diagnostics::{Findings, Problem};
use crate::analysis::work::Work;
use crate::reduction::{Buckets, Link, MachineId, NodeId};
use crate::syntax::ast::{self, ArenaStatement};
use crate::syntax::{Chunk, Item, TextRange, TextSize, Token};
use crate::text::Name;

/// For a node whose statement is too broken to name its machine.
const NO_INSTANCE: MachineId = MachineId::MAX;

#[derive(Debug, Default, PartialEq, Eq)]
pub(in crate::analysis) struct Graph {
    /// For each node, an index into [`LoweredArena::instances`].
    pub instance_of: IndexVec<NodeId, MachineId>,
    /// As written, with repeats but without self-loops.
    pub links: Vec<Link>,
}

#[derive(Debug)]
pub(in crate::analysis) struct LoweredArena {
    pub name: Token,
    pub nodes: Names<NodeId>,
    /// The distinct machine names, in order of first use.
    pub machines: Vec<Name>,
    pub instances: Arc<IndexVec<MachineId, Instance>>,
    /// Each place that names an instance: the machine's name, and the instance.
    pub uses: Vec<(TextRange, MachineId)>,
    pub graph: Arc<Graph>,
    /// For each of the graph's links, the text that best tells it from the others.
    pub link_ranges: Vec<TextRange>,
    pub findings: Findings,
    pub has_errors: bool,
    pub has_too_many_links: bool,
    incoming: OnceLock<Buckets<NodeId>>,
    shares: Vec<Share>,
}

/// What one run of statements added to the arena's lists.
#[derive(Debug)]
struct Share {
    run: Chunk,
    start: TextSize,
    nodes: Range<usize>,
    uses: Range<usize>,
    links: Range<usize>,
    /// Whether the lists say all that the run does, because it has no mistake.
    is_complete: bool,
}

impl LoweredArena {
    /// `name` is from the header of `item`, which is at its origin.
    pub fn new(
        item: Item<'_>,
        name: Token,
        max_links: usize,
        previous: Option<&LoweredArena>,
    ) -> LoweredArena {
        Work::LowerArena.record();
        let mut lowering = Lowering::sized_like(previous);
        let old_shares = previous.map_or(&[][..], |old| &old.shares);
        let (mut shares, earlier): (Vec<_>, Vec<_>) =
            with_earlier(item, old_shares, |share| &share.run)
                .map(|(start, run, earlier)| {
                    let earlier = previous.zip(earlier.filter(|share| share.is_complete));
                    (lowering.declare(run, start, earlier), earlier)
                })
                .unzip();
        let is_broken = lowering.is_broken || item.is_unclosed();
        if lowering.nodes.tokens.is_empty() && !is_broken {
            lowering.findings.add(name.range, Problem::EmptyArena(name.name));
        }
        let old_nodes = previous.iter().flat_map(|old| &old.nodes.tokens);
        lowering.new_node_ids = old_nodes.map(|node| lowering.nodes.id(node.name)).collect();
        let has_too_many_links = (shares.iter_mut().zip(earlier))
            .any(|(share, earlier)| lowering.link(share, earlier, max_links).is_err());

        let Lowering { nodes, table, uses, graph, link_ranges, findings, .. } = lowering;
        LoweredArena {
            name,
            nodes,
            machines: table.machines,
            instances: keep_if_equal(previous.map(|old| &old.instances), table.instances),
            uses,
            graph: keep_if_equal(previous.map(|old| &old.graph), graph),
            link_ranges,
            has_errors: is_broken || findings.has_errors(),
            findings,
            has_too_many_links,
            incoming: OnceLock::new(),
            shares: if has_too_many_links { Vec::new() } else { shares },
        }
    }

    /// For each node, the positions in the graph's links of those that lead to it.
    pub fn incoming(&self) -> &Buckets<NodeId> {
        self.incoming.get_or_init(|| {
            Buckets::positions(self.nodes.tokens.len(), &self.graph.links, |link| link.to)
        })
    }
}

struct TooManyLinks;

type Earlier<'a> = (&'a LoweredArena, &'a Share);

#[derive(Default)]
struct Lowering {
    nodes: Names<NodeId>,
    table: InstanceTable,
    uses: Vec<(TextRange, MachineId)>,
    graph: Graph,
    link_ranges: Vec<TextRange>,
    findings: Findings,
    is_broken: bool,
    /// Links' ends that are not nodes, reported or not.
    unresolved_ends: usize,
    /// What the previous lowering's instances and nodes are called in this one.
    new_instance_ids: IndexVec<MachineId, Option<MachineId>>,
    new_node_ids: IndexVec<NodeId, Option<NodeId>>,
    sources: Vec<(NodeId, TextRange)>,
    targets: Vec<(NodeId, TextRange)>,
    /// Where each node stands in the list being read. Empty between lists.
    listed: IndexVec<NodeId, TextRange>,
}

impl Lowering {
    fn sized_like(previous: Option<&LoweredArena>) -> Lowering {
        let Some(previous) = previous else { return Lowering::default() };
        let (nodes, links) = (previous.nodes.tokens.len() + 16, previous.link_ranges.len() + 16);
        Lowering {
            nodes: Names::with_capacity(nodes),
            table: InstanceTable::with_capacity(previous.machines.len() + 16),
            new_instance_ids: index_vec![None; previous.instances.len()],
            uses: Vec::with_capacity(previous.uses.len() + 16),
            graph: Graph {
                instance_of: IndexVec::with_capacity(nodes),
                links: Vec::with_capacity(links),
            },
            link_ranges: Vec::with_capacity(links),
            ..Lowering::default()
        }
    }

    /// The first pass over a run, since a node may be used before it is declared.
    fn declare(&mut self, run: Chunk, start: TextSize, earlier: Option<Earlier<'_>>) -> Share {
        let (nodes, uses, findings) =
            (self.nodes.tokens.len(), self.uses.len(), self.findings.count());
        let mut is_broken = false;
        if let Some(earlier) = earlier {
            self.replay_nodes(earlier, start);
        } else {
            Work::ReadRun.record();
            for statement in run.statements(start) {
                if statement.is_broken() {
                    is_broken = true;
                    self.nodes.note_strays(statement);
                }
                match statement.in_arena() {
                    Some(ArenaStatement::Node(node)) => self.read_nodes(node),
                    Some(ArenaStatement::Link(_)) | None => {}
                }
            }
        }
        self.is_broken |= is_broken;
        let is_complete = !is_broken && self.findings.count() == findings;
        let (nodes, uses) = (nodes..self.nodes.tokens.len(), uses..self.uses.len());
        Share { run, start, nodes, uses, links: 0..0, is_complete }
    }

    fn read_nodes(&mut self, statement: ast::Node<'_>) {
        let shared = statement.machine().map(|machine| self.instance(statement, machine));
        for node in statement.nodes().iter() {
            let instance = shared.unwrap_or_else(|| self.instance(statement, node));
            self.add_node(node, instance, statement.is_broken());
        }
    }

    fn instance(&mut self, statement: ast::Node<'_>, machine: Token) -> MachineId {
        if statement.is_broken() {
            return NO_INSTANCE;
        }
        let arguments: SmallVec<[Name; 4]> = statement.arguments().names().collect();
        let id = self.table.id(machine.name, &arguments);
        self.uses.push((machine.range, id));
        id
    }

    fn replay_nodes(&mut self, (old, share): Earlier<'_>, start: TextSize) {
        let moved = |range: TextRange| range - share.start + start;
        for &(range, instance) in &old.uses[share.uses.clone()] {
            let id = *self.new_instance_ids[instance].get_or_insert_with(|| {
                let Instance { machine, arguments } = &old.instances[instance];
                self.table.id(old.machines[*machine as usize], arguments)
            });
            self.uses.push((moved(range), id));
        }
        for node in share.nodes.clone() {
            let token = old.nodes.tokens[node];
            let instance = self.new_instance_ids[old.graph.instance_of[node]];
            self.add_node(
                Token { range: moved(token.range), ..token },
                instance.unwrap_or(NO_INSTANCE),
                false,
            );
        }
    }

    #[inline]
    fn add_node(&mut self, name: Token, instance: MachineId, is_broken: bool) {
        if self.nodes.declare(name, is_broken, &mut self.findings).is_some() {
            self.graph.instance_of.push(instance);
        }
    }

    /// The second pass over a run.
    fn link(
        &mut self,
        share: &mut Share,
        earlier: Option<Earlier<'_>>,
        max_links: usize,
    ) -> Result<(), TooManyLinks> {
        let (first, mistakes) =
            (self.graph.links.len(), self.findings.count() + self.unresolved_ends);
        let fits = |(_, old): &Earlier<'_>| first + old.links.len() <= max_links;
        if earlier
            .filter(fits)
            .and_then(|earlier| self.replay_links(earlier, share.start))
            .is_none()
        {
            self.graph.links.truncate(first);
            for statement in share.run.statements(share.start) {
                if let Some(link) = statement.cast::<ast::Link>().filter(|link| !link.is_broken()) {
                    self.add_links(link, max_links)?;
                }
            }
        }
        share.links = first..self.graph.links.len();
        share.is_complete &= self.findings.count() + self.unresolved_ends == mistakes;
        Ok(())
    }

    /// Gives up at a node that is gone.
    fn replay_links(&mut self, (old, share): Earlier<'_>, start: TextSize) -> Option<()> {
        for link in &old.graph.links[share.links.clone()] {
            let (from, to) = (self.new_node_ids[link.from]?, self.new_node_ids[link.to]?);
            self.graph.links.push(Link { from, to });
        }
        let ranges = old.link_ranges[share.links.clone()].iter();
        self.link_ranges.extend(ranges.map(|&range| range - share.start + start));
        Some(())
    }

    #[inline]
    fn add_links(
        &mut self,
        statement: ast::Link<'_>,
        max_links: usize,
    ) -> Result<(), TooManyLinks> {
        if let Some(link) = self.lone_link(statement).filter(|_| self.graph.links.len() < max_links)
        {
            self.graph.links.push(link);
            self.link_ranges.push(statement.range());
            return Ok(());
        }
        self.add_listed_links(statement, max_links)
    }

    /// The common case, `A -> B` without a mistake, in few enough steps that lookups overlap.
    #[inline]
    fn lone_link(&self, statement: ast::Link<'_>) -> Option<Link> {
        let [from, to] = statement.single()?.map(|end| self.nodes.id(end.name));
        Some(Link { from: from?, to: to? }).filter(|link| link.from != link.to)
    }

    fn add_listed_links(
        &mut self,
        statement: ast::Link<'_>,
        max_links: usize,
    ) -> Result<(), TooManyLinks> {
        for (ends, list) in
            [(&mut self.sources, statement.sources()), (&mut self.targets, statement.targets())]
        {
            ends.clear();
            for token in list.iter() {
                let node = self.nodes.resolve(token, Problem::UndeclaredNode, &mut self.findings);
                self.unresolved_ends += usize::from(node.is_none());
                ends.extend(node.map(|node| (node, token.range)));
            }
        }
        if self.sources.len() > 1 || self.targets.len() > 1 {
            self.drop_repeated_ends();
        }
        let count = self.sources.len().saturating_mul(self.targets.len());
        if self.graph.links.len().saturating_add(count) > max_links {
            self.findings.add(statement.range(), Problem::TooManyLinks(count));
            return Err(TooManyLinks);
        }
        for &(from, source) in &self.sources {
            for &(to, target) in &self.targets {
                if from == to {
                    let problem = Problem::SelfLoop(self.nodes.tokens[to].name);
                    self.findings.add_related(target, problem, source);
                    continue;
                }
                self.graph.links.push(Link { from, to });
                self.link_ranges.push(match (self.sources.len(), self.targets.len()) {
                    (1, 1) => source.cover(target),
                    (_, 1) => source,
                    _ => target,
                });
            }
        }
        Ok(())
    }

    /// A name twice in one list is one mistake, however many links it repeats.
    fn drop_repeated_ends(&mut self) {
        self.listed.resize(self.nodes.tokens.len(), TextRange::default());
        for ends in [&mut self.sources, &mut self.targets] {
            ends.retain(|&(node, range)| {
                let first = &mut self.listed[node];
                if first.is_empty() {
                    *first = range;
                } else {
                    let problem = Problem::RepeatedMember(self.nodes.tokens[node].name);
                    self.findings.add_related(range, problem, *first);
                }
                *first == range
            });
            ends.iter().for_each(|&(node, _)| self.listed[node] = TextRange::default());
        }
    }
}

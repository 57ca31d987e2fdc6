//! Lowers an arena, without looking at the machines that it names.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::index::NameIndex;
use super::keep_if_equal;
use super::names::Names;
use crate::analysis::buckets::Buckets;
use crate::analysis::diagnostics::{Findings, Problem};
use crate::analysis::work::Work;
use crate::reduction::{Link, NodeId};
use crate::syntax::{Item, Name, Role, Statement, StatementKind, TextRange, Token};

/// For a node whose statement is too broken to name its machine.
const NO_INSTANCE: u32 = u32::MAX;

/// A machine with arguments, which any number of nodes may run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::analysis) struct Instance {
    /// An index into [`LoweredArena::machines`].
    pub machine: u32,
    pub arguments: SmallVec<[Name; 4]>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(in crate::analysis) struct Graph {
    /// For each node, an index into [`LoweredArena::instances`].
    pub instance_of: Vec<u32>,
    /// As written, with repeats but without self-loops.
    pub links: Vec<Link>,
}

#[derive(Debug)]
pub(in crate::analysis) struct LoweredArena {
    pub name: Token,
    pub nodes: Names,
    /// The distinct machine names, in order of first use.
    pub machines: Vec<Name>,
    pub instances: Arc<Vec<Instance>>,
    /// Each place that names an instance: the machine's name, and the instance.
    pub uses: Vec<(TextRange, u32)>,
    pub graph: Arc<Graph>,
    /// For each of the graph's links, the text that best tells it from the others.
    pub link_ranges: Vec<TextRange>,
    pub findings: Findings,
    pub has_errors: bool,
    pub has_too_many_links: bool,
    incoming: OnceLock<Buckets>,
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
        let mut is_broken = item.is_unclosed();
        for statement in item.statements() {
            if statement.is_broken() {
                is_broken = true;
                lowering.nodes.note_strays(statement);
            }
            if statement.kind() == StatementKind::Node {
                lowering.declare_nodes(statement);
            }
        }
        if lowering.nodes.tokens.is_empty() && !is_broken {
            lowering.findings.add(name.range, Problem::EmptyArena(name.name));
        }
        let has_too_many_links = (item.statements())
            .filter(|statement| statement.kind() == StatementKind::Link && !statement.is_broken())
            .any(|statement| lowering.add_links(statement, max_links).is_err());

        let Lowering { nodes, machines, instances, uses, graph, link_ranges, findings, .. } =
            lowering;
        LoweredArena {
            name,
            nodes,
            machines,
            instances: keep_if_equal(previous.map(|old| &old.instances), instances),
            uses,
            graph: keep_if_equal(previous.map(|old| &old.graph), graph),
            link_ranges,
            has_errors: is_broken || findings.has_errors(),
            findings,
            has_too_many_links,
            incoming: OnceLock::new(),
        }
    }

    /// For each node, the positions in the graph's links of those that lead to it.
    pub fn incoming(&self) -> &Buckets {
        let targets = self.graph.links.iter().map(|link| link.to);
        self.incoming.get_or_init(|| Buckets::new(self.nodes.tokens.len(), targets))
    }
}

struct TooManyLinks;

#[derive(Default)]
struct Lowering {
    nodes: Names,
    machines: Vec<Name>,
    machine_ids: NameIndex,
    /// For each machine, its instance without arguments, which needs no lookup.
    plain_instances: Vec<Option<u32>>,
    instances: Vec<Instance>,
    instance_ids: FxHashMap<Instance, u32>,
    uses: Vec<(TextRange, u32)>,
    graph: Graph,
    link_ranges: Vec<TextRange>,
    findings: Findings,
    sources: Vec<(NodeId, TextRange)>,
    targets: Vec<(NodeId, TextRange)>,
    /// Where each node stands in the list being read. Empty between lists.
    listed: Vec<TextRange>,
}

impl Lowering {
    fn sized_like(previous: Option<&LoweredArena>) -> Lowering {
        let Some(previous) = previous else { return Lowering::default() };
        let (nodes, links) = (previous.nodes.tokens.len() + 16, previous.link_ranges.len() + 16);
        Lowering {
            nodes: Names::with_capacity(nodes),
            uses: Vec::with_capacity(previous.uses.len() + 16),
            graph: Graph {
                instance_of: Vec::with_capacity(nodes),
                links: Vec::with_capacity(links),
            },
            link_ranges: Vec::with_capacity(links),
            ..Lowering::default()
        }
    }

    fn declare_nodes(&mut self, statement: Statement<'_>) {
        let shared =
            statement.first(Role::NodeMachine).map(|machine| self.instance(statement, machine));
        for node in statement.all(Role::NodeName) {
            if self.nodes.declare(node, statement.is_broken(), &mut self.findings).is_some() {
                let instance = shared.unwrap_or_else(|| self.instance(statement, node));
                self.graph.instance_of.push(instance);
            }
        }
    }

    fn instance(&mut self, statement: Statement<'_>, machine: Token) -> u32 {
        if statement.is_broken() {
            return NO_INSTANCE;
        }
        let (machine_id, is_new) = self.machine_ids.insert(machine.name);
        if is_new {
            self.machines.push(machine.name);
            self.plain_instances.push(None);
        }
        let mut add = |arguments| {
            self.instances.push(Instance { machine: machine_id, arguments });
            self.instances.len() as u32 - 1
        };
        let id = if machine.role == Role::NodeMachine && statement.first(Role::OpenParen).is_some()
        {
            let arguments = statement.all(Role::Argument).map(|token| token.name).collect();
            let entry = self.instance_ids.entry(Instance { machine: machine_id, arguments });
            *entry.or_insert_with_key(|instance| add(instance.arguments.clone()))
        } else {
            *self.plain_instances[machine_id as usize].get_or_insert_with(|| add(SmallVec::new()))
        };
        self.uses.push((machine.range, id));
        id
    }

    #[inline]
    fn add_links(
        &mut self,
        statement: Statement<'_>,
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
    fn lone_link(&self, statement: Statement<'_>) -> Option<Link> {
        let end = |index| self.nodes.id(statement.token(index).name);
        if statement.tokens().len() != 3 {
            return None;
        }
        Some(Link { from: end(0)?, to: end(2)? }).filter(|link| link.from != link.to)
    }

    fn add_listed_links(
        &mut self,
        statement: Statement<'_>,
        max_links: usize,
    ) -> Result<(), TooManyLinks> {
        self.sources.clear();
        self.targets.clear();
        for token in statement.tokens() {
            let ends = match token.role {
                Role::SourceNode => &mut self.sources,
                Role::TargetNode => &mut self.targets,
                _ => continue,
            };
            let node = self.nodes.resolve(token, Problem::UndeclaredNode, &mut self.findings);
            ends.extend(node.map(|node| (node, token.range)));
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
                    let problem = Problem::SelfLoop(self.nodes.tokens[to as usize].name);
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
                let first = &mut self.listed[node as usize];
                if first.is_empty() {
                    *first = range;
                } else {
                    let problem = Problem::RepeatedMember(self.nodes.tokens[node as usize].name);
                    self.findings.add_related(range, problem, *first);
                }
                *first == range
            });
            ends.iter().for_each(|&(node, _)| self.listed[node as usize] = TextRange::default());
        }
    }
}

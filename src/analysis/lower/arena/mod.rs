//! Lowers an arena, without looking at the machines that it names.

mod instances;
mod links;

use std::sync::{Arc, OnceLock};

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use self::instances::InstanceTable;
use super::chunks::{Body, Lowering, Replay};
use super::keep_if_equal;
use crate::analysis::diagnostics::Problem;
use crate::analysis::model::{Instance, Topology};
use crate::analysis::work::Work;
use crate::reduction::{Buckets, Link, MachineId, NodeId};
use crate::syntax::ast::{self, ArenaStatement};
use crate::syntax::{Item, Statement, TextRange, Token};
use crate::text::Name;

/// For a node whose statement is too broken to name its machine.
const NO_INSTANCE: MachineId = MachineId::MAX;

#[derive(Debug)]
pub(in crate::analysis) struct LoweredArena {
    pub name: Token,
    /// Its nodes and links.
    pub body: Body<NodeId>,
    /// The distinct machine names, in order of first use.
    pub machines: Vec<Name>,
    pub instances: Arc<IndexVec<MachineId, Instance>>,
    /// Each place that names an instance: the machine's name, and the instance.
    pub uses: Vec<(TextRange, MachineId)>,
    pub topology: Arc<Topology>,
    pub has_too_many_links: bool,
    incoming: OnceLock<Buckets<NodeId>>,
}

impl AsRef<Body<NodeId>> for LoweredArena {
    fn as_ref(&self) -> &Body<NodeId> {
        &self.body
    }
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
        let mut lowering = ArenaLowering { max_links, ..ArenaLowering::default() };
        if let Some(old) = previous {
            lowering.table = InstanceTable::with_capacity(old.machines.len() + 16);
            lowering.new_instance_ids = index_vec![None; old.instances.len()];
            lowering.uses.reserve(old.uses.len() + 16);
            lowering.topology.instance_of.reserve(old.topology.instance_of.len() + 16);
            lowering.topology.links.reserve(old.topology.links.len() + 16);
        }
        lowering.lower(item, previous.filter(|old| !old.has_too_many_links));

        let ArenaLowering { mut body, table, uses, topology, has_too_many_links, .. } = lowering;
        if body.names.tokens.is_empty() && !body.is_broken {
            body.findings.add(name.range, Problem::EmptyArena(name.name));
        }
        LoweredArena {
            name,
            body,
            machines: table.machines,
            instances: keep_if_equal(previous.map(|old| &old.instances), table.instances),
            uses,
            topology: keep_if_equal(previous.map(|old| &old.topology), topology),
            has_too_many_links,
            incoming: OnceLock::new(),
        }
    }

    /// The declaration of each node.
    pub fn nodes(&self) -> &IndexVec<NodeId, Token> {
        &self.body.names.tokens
    }

    /// For each node, the positions among the links of those that lead to it.
    pub fn incoming(&self) -> &Buckets<NodeId> {
        self.incoming.get_or_init(|| {
            Buckets::positions(self.nodes().len(), &self.topology.links, |link| link.to)
        })
    }
}

#[derive(Default)]
struct ArenaLowering {
    body: Body<NodeId>,
    table: InstanceTable,
    uses: Vec<(TextRange, MachineId)>,
    topology: Topology,
    max_links: usize,
    has_too_many_links: bool,
    /// What the previous lowering's instances are called in this one.
    new_instance_ids: IndexVec<MachineId, Option<MachineId>>,
    sources: Vec<(NodeId, TextRange)>,
    targets: Vec<(NodeId, TextRange)>,
    /// Where each node stands in the list being read. Empty between lists.
    listed: IndexVec<NodeId, TextRange>,
}

impl Lowering for ArenaLowering {
    type Id = NodeId;
    type Lowered = LoweredArena;

    fn body(&mut self) -> &mut Body<NodeId> {
        &mut self.body
    }

    fn declare(&mut self, statement: Statement<'_>) -> bool {
        match statement.in_arena() {
            Some(ArenaStatement::Node(node)) => self.read_nodes(node),
            Some(ArenaStatement::Inputs(_) | ArenaStatement::Outputs(_)) => {}
            Some(ArenaStatement::Link(_) | ArenaStatement::Assert(_)) | None => {}
        }
        true
    }

    fn replay_declarations(&mut self, replay: &Replay<'_, LoweredArena>) {
        let old = replay.old;
        for &(range, instance) in replay.select(&old.uses, |&(range, _)| range) {
            let id = *self.new_instance_ids[instance].get_or_insert_with(|| {
                let Instance { machine, arguments } = &old.instances[instance];
                self.table.id(old.machines[*machine as usize], arguments)
            });
            self.uses.push((replay.moved(range), id));
        }
        for node in replay.span.names.clone() {
            let token = old.nodes()[node];
            let instance = self.new_instance_ids[old.topology.instance_of[node]];
            let name = Token { range: replay.moved(token.range), ..token };
            self.add_node(name, instance.unwrap_or(NO_INSTANCE), false);
        }
    }

    #[inline]
    fn add_edges(&mut self, statement: Statement<'_>) {
        if let Some(link) = statement.cast().filter(|_| !self.has_too_many_links) {
            self.add_links(link);
        }
    }

    fn replay_edges(
        &mut self,
        &Replay { old, span, .. }: &Replay<'_, LoweredArena>,
        new_ids: &IndexVec<NodeId, Option<NodeId>>,
    ) -> Option<()> {
        let links = &mut self.topology.links;
        if self.has_too_many_links || links.len() + span.edges.len() > self.max_links {
            return None;
        }
        for link in &old.topology.links[span.edges.clone()] {
            let (Some(from), Some(to)) = (new_ids[link.from], new_ids[link.to]) else {
                links.truncate(self.body.edge_ranges.len());
                return None;
            };
            links.push(Link { from, to });
        }
        Some(())
    }
}

impl ArenaLowering {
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

    #[inline]
    fn add_node(&mut self, name: Token, instance: MachineId, is_broken: bool) {
        if self.body.names.declare(name, is_broken, &mut self.body.findings).is_some() {
            self.topology.instance_of.push(instance);
        }
    }
}

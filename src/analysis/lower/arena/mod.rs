//! Lowers an arena, without looking at the machines that it names.

mod instances;
mod links;
mod scope;
mod specification;

use std::sync::{Arc, OnceLock};

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use self::instances::InstanceTable;
pub(in crate::analysis) use self::specification::LoweredAssertion;
use self::specification::Specification;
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

/// What a `starts` says of one machine.
#[derive(Clone, Copy, Debug)]
pub(in crate::analysis) struct Start {
    pub machine: Name,
    pub state: Token,
    /// None if the statement is broken. Then any name that it skipped may be the state.
    pub instance: Option<MachineId>,
}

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
    pub starts: Vec<Start>,
    pub topology: Arc<Topology>,
    pub specification: Specification,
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

        lowering.specification.sort();
        let ArenaLowering { mut body, table, uses, starts, topology, has_too_many_links, .. } =
            lowering;
        body.is_broken |= lowering.skipped.iter().any(|&name| body.names.id(name).is_some());
        if body.names.tokens.is_empty() && !body.is_broken {
            body.findings.add(name.range, Problem::EmptyArena(name.name));
        }
        LoweredArena {
            name,
            body,
            machines: table.machines,
            instances: keep_if_equal(previous.map(|old| &old.instances), table.instances),
            uses,
            starts,
            specification: lowering.specification,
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
    starts: Vec<Start>,
    topology: Topology,
    specification: Specification,
    /// The names that broken assertions skipped.
    skipped: Vec<Name>,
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
            Some(ArenaStatement::Assert(assertion)) => self.read_assertion(assertion),
            Some(ArenaStatement::Inputs(alphabet) | ArenaStatement::Outputs(alphabet)) => {
                self.read_alphabet(alphabet);
                return false;
            }
            Some(ArenaStatement::Link(_)) | None => {}
        }
        true
    }

    fn tolerates(&mut self, broken: Statement<'_>) -> bool {
        broken.cast().is_some_and(|assertion| self.tolerates_assertion(assertion))
    }

    fn replay_declarations(&mut self, replay: &Replay<'_, LoweredArena>) {
        let old = replay.old;
        for &(range, instance) in replay.select(&old.uses, |&(range, _)| range) {
            let id = *self.new_instance_ids[instance].get_or_insert_with(|| {
                let Instance { machine, arguments, start } = &old.instances[instance];
                self.table.id(old.machines[*machine as usize], arguments, *start)
            });
            self.uses.push((replay.moved(range), id));
        }
        for node in replay.span.names.clone() {
            let instance = self.new_instance_ids[old.topology.instance_of[node]];
            let name = replay.moved_token(old.nodes()[node]);
            self.add_node(name, instance.unwrap_or(NO_INSTANCE), false);
        }
        for &start in replay.select(&old.starts, |start| start.state.range) {
            let instance = start.instance.and_then(|old| self.new_instance_ids[old]);
            self.starts.push(Start { state: replay.moved_token(start.state), instance, ..start });
        }
        self.replay_assertions(replay);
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
        let start = statement.start();
        let shared = statement.machine().map(|machine| self.instance(statement, machine, start));
        for node in statement.nodes().iter() {
            let instance = shared.unwrap_or_else(|| self.instance(statement, node, start));
            self.add_node(node, instance, statement.is_broken());
        }
        if statement.is_broken()
            && let Some(machine) = statement.machine().or(statement.nodes().iter().next())
        {
            let states = start.into_iter().chain(statement.stray_names());
            self.starts.extend(states.map(|state| Start {
                machine: machine.name,
                state,
                instance: None,
            }));
        }
    }

    fn instance(
        &mut self,
        statement: ast::Node<'_>,
        machine: Token,
        start: Option<Token>,
    ) -> MachineId {
        if statement.is_broken() {
            return NO_INSTANCE;
        }
        let arguments: SmallVec<[Name; 4]> = statement.arguments().names().collect();
        let id = self.table.id(machine.name, &arguments, start.map(|state| state.name));
        self.uses.push((machine.range, id));
        self.starts.extend(start.map(|state| Start {
            machine: machine.name,
            state,
            instance: Some(id),
        }));
        id
    }

    #[inline]
    fn add_node(&mut self, name: Token, instance: MachineId, is_broken: bool) {
        if self.body.names.declare(name, is_broken, &mut self.body.findings).is_some() {
            self.topology.instance_of.push(instance);
        }
    }
}

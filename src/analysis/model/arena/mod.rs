//! An arena and its classes.

mod verdicts;

use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;
use num_bigint::BigUint;

use self::verdicts::Verdicts;
use super::instances::{Instance, Instances};
use super::{MachineModel, RankedArena};
use crate::analysis::work::Work;
use crate::reduction::{
    Arena, ClassId, Link, MachineId, Merge, NodeId, Partition, refine, state_product,
};
use crate::text::NameKey;

/// An arena without its machines.
#[derive(Debug, Default, PartialEq, Eq)]
pub(in crate::analysis) struct Topology {
    /// For each node, an index into the arena's instances.
    pub instance_of: IndexVec<NodeId, MachineId>,
    /// As written, with repeats but without self-loops.
    pub links: Vec<Link>,
}

/// Nodes are numbered as declared.
#[derive(Debug)]
pub(crate) struct ArenaModel {
    pub(super) topology: Arc<Topology>,
    pub(super) instances: Arc<Instances>,
    links: OnceLock<Vec<Link>>,
    classes: OnceLock<Classes>,
    ranked: OnceLock<RankedArena>,
    verdicts: Verdicts,
}

#[derive(Debug)]
struct Classes {
    partition: Partition<NodeId>,
    groups: Vec<Vec<NodeId>>,
    quotient: Merge,
}

impl ArenaModel {
    /// `previous` itself if nothing changed.
    pub(in crate::analysis) fn new(
        topology: &Arc<Topology>,
        instances: &Arc<IndexVec<MachineId, Instance>>,
        templates: &Arc<[Arc<MachineModel>]>,
        previous: Option<&Arc<ArenaModel>>,
    ) -> Arc<ArenaModel> {
        let instances = Instances::new(instances, templates, previous.map(|old| &old.instances));
        let is_same = |old: &&Arc<ArenaModel>| {
            Arc::ptr_eq(&old.topology, topology) && Arc::ptr_eq(&old.instances, &instances)
        };
        previous.filter(is_same).cloned().unwrap_or_else(|| {
            Arc::new(ArenaModel {
                topology: Arc::clone(topology),
                instances,
                links: OnceLock::new(),
                classes: OnceLock::new(),
                ranked: OnceLock::new(),
                verdicts: Verdicts::default(),
            })
        })
    }

    /// What filling in the arguments would take. Nothing is filled in before it is asked for.
    pub(in crate::analysis) fn instantiated_size(&self) -> usize {
        self.instances.size
    }

    pub fn node_count(&self) -> usize {
        self.topology.instance_of.len()
    }

    /// Sorted, without repeats.
    pub fn links(&self) -> &[Link] {
        self.links.get_or_init(|| {
            let mut links = self.topology.links.clone();
            links.sort_unstable_by_key(Link::sort_key);
            links.dedup();
            links
        })
    }

    /// Equal for two nodes exactly when their machines are bisimilar.
    pub fn machine_class(&self, node: NodeId) -> ClassId {
        self.instances.classes().class_of[self.topology.instance_of[node]]
    }

    pub fn classes(&self) -> &Partition<NodeId> {
        &self.classified().partition
    }

    /// The classes of two or more nodes, in order of declaration.
    pub fn groups(&self) -> &[Vec<NodeId>] {
        &self.classified().groups
    }

    /// The node's class, unless it is alone.
    pub fn group_of(&self, node: NodeId) -> Option<&[NodeId]> {
        Some(&self.groups()[self.group_index(node)?])
    }

    fn group_index(&self, node: NodeId) -> Option<usize> {
        let class = |node: NodeId| self.classes().class_of[node];
        self.groups().binary_search_by_key(&class(node), |group| class(group[0])).ok()
    }

    /// The merge of all classes.
    pub fn quotient(&self) -> &Merge {
        &self.classified().quotient
    }

    /// Whether merging this class removes a node. Two that link to each other both stay.
    pub fn is_reducible(&self, class: &[NodeId]) -> bool {
        class.last().is_some_and(|&last| !self.quotient().is_kept(last))
    }

    /// Whether the quotient has fewer nodes.
    pub fn can_shrink(&self) -> bool {
        self.groups().iter().any(|class| self.is_reducible(class))
    }

    pub fn merge(&self, groups: &[Vec<NodeId>]) -> Merge {
        Merge::new(self.node_count(), &self.topology.links, groups)
    }

    /// The product of the state counts of `nodes`.
    pub fn product(&self, nodes: impl Iterator<Item = NodeId>) -> BigUint {
        state_product(nodes.map(|node| self.instances.state_count(self.topology.instance_of[node])))
    }

    /// With machines as declared.
    pub fn to_arena(&self) -> Arena<NameKey> {
        Arena {
            machines: self.instances.machines().map(Arc::new).collect(),
            nodes: self.topology.instance_of.clone(),
            links: self.links().to_vec(),
        }
    }

    /// What expansions and verdicts are computed on.
    pub fn ranked(&self) -> &RankedArena {
        self.ranked.get_or_init(|| RankedArena::new(self.to_arena()))
    }

    pub(in crate::analysis) fn is_classified(&self) -> bool {
        self.classes.get().is_some()
    }

    fn classified(&self) -> &Classes {
        self.classes.get_or_init(|| {
            Work::ClassifyNodes.record();
            let class_of = &self.instances.classes().class_of;
            let colors = self.topology.instance_of.iter().map(|&i| class_of[i]);
            let partition = refine(colors, &self.topology.links);
            let groups = partition.groups();
            Classes { quotient: self.merge(&groups), partition, groups }
        })
    }
}

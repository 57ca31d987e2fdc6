//! An arena's nodes, machines and links, and the classes that follow from them.

use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;
use num_bigint::BigUint;

use crate::analysis::model::MachineModel;
use crate::analysis::model::instances::{Instance, Instances};
use crate::analysis::work::Work;
use crate::reduction::{
    Arena, ClassId, Link, MachineId, Merge, NodeId, Partition, StateId, refine, state_product,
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
pub(crate) struct Structure {
    pub(in crate::analysis::model) topology: Arc<Topology>,
    pub(in crate::analysis::model) instances: Arc<Instances>,
    links: OnceLock<Vec<Link>>,
    classes: OnceLock<Classes>,
}

#[derive(Debug)]
struct Classes {
    partition: Partition<NodeId>,
    groups: Vec<Vec<NodeId>>,
    quotient: Merge,
}

impl Structure {
    /// `previous` itself if nothing changed.
    pub(in crate::analysis) fn new(
        topology: &Arc<Topology>,
        instances: &Arc<IndexVec<MachineId, Instance>>,
        start_of: &IndexVec<MachineId, Option<StateId>>,
        templates: &Arc<[Arc<MachineModel>]>,
        previous: Option<&Arc<Structure>>,
    ) -> Arc<Structure> {
        let instances =
            Instances::new(instances, start_of, templates, previous.map(|old| &old.instances));
        let is_same = |old: &&Arc<Structure>| {
            Arc::ptr_eq(&old.topology, topology) && Arc::ptr_eq(&old.instances, &instances)
        };
        previous.filter(is_same).cloned().unwrap_or_else(|| {
            Arc::new(Structure {
                topology: Arc::clone(topology),
                instances,
                links: OnceLock::new(),
                classes: OnceLock::new(),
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

    pub(super) fn group_index(&self, node: NodeId) -> Option<usize> {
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
        state_product(
            nodes.map(|node| {
                self.instances.template(self.topology.instance_of[node]).0.state_count()
            }),
        )
    }

    /// With machines as declared, but for the initial state of a node with `starts`.
    pub fn to_arena(&self) -> Arena<NameKey> {
        Arena {
            machines: self.instances.machines().map(Arc::new).collect(),
            nodes: self.topology.instance_of.clone(),
            links: self.links().to_vec(),
        }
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

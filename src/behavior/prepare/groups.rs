//! Groups of nodes that are merged.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::reduction::NodeId;

/// Nodes of one class that are merged, as `Merge` defines it.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub members: Vec<NodeId>,
    pub(super) kept: usize,
    pub(super) predecessors: Vec<NodeId>,
    pub(super) successors: Vec<NodeId>,
}

impl Group {
    /// The one or two members that remain.
    pub fn kept(&self) -> &[NodeId] {
        &self.members[..self.kept]
    }
}

/// A simultaneous merge.
#[derive(Debug, Default)]
pub(crate) struct Groups {
    /// By their first members.
    groups: FxHashMap<NodeId, Group>,
    first_of: FxHashMap<NodeId, NodeId>,
}

/// The merge of nothing.
pub(crate) static NO_GROUPS: LazyLock<Groups> = LazyLock::new(Groups::default);

impl Groups {
    /// The new group must wholly contain each older one that it overlaps, and replaces it.
    pub fn add(&mut self, group: Group) {
        let first = group.members[0];
        for &member in &group.members {
            self.groups.remove(&member);
            self.first_of.insert(member, first);
        }
        self.groups.insert(first, group);
    }

    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// The group that `node` is in.
    pub fn of(&self, node: NodeId) -> Option<&Group> {
        self.groups.get(self.first_of.get(&node)?)
    }

    /// In order of their first members.
    pub fn list(&self) -> Vec<&Group> {
        let mut groups: Vec<&Group> = self.groups.values().collect();
        groups.sort_unstable_by_key(|group| group.members[0]);
        groups
    }
}

impl FromIterator<Group> for Groups {
    fn from_iter<I: IntoIterator<Item = Group>>(list: I) -> Groups {
        let mut groups = Groups::default();
        list.into_iter().for_each(|group| groups.add(group));
        groups
    }
}

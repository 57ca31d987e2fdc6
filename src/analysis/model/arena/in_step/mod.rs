//! A closed arena's nodes in step and their merges, each computed once.
//!
//! They depend on the names of states, which a model does not hold. So those are the key.

mod aligned;
mod merge;

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use self::aligned::{Aligned, StateNames};
pub(crate) use self::merge::{InStepMerge, KeptNode, UnmergedGroup};
use super::ArenaModel;
use crate::analysis::model::memo::{Effort, Memo, Pending};
use crate::behavior::closed::in_step::Group;
use crate::behavior::{Budget, Cancelled};
use crate::reduction::{MachineId, NodeId};

/// The nodes that are always in states of the same name.
#[derive(Debug, Default)]
pub(crate) struct InStep {
    groups: Vec<Group>,
    place_of: FxHashMap<NodeId, usize>,
    is_exhausted: bool,
    /// None if there is nothing to compare.
    aligned: Option<Arc<Aligned>>,
    /// By the group's first node.
    merge_of_group: Memo<NodeId, Arc<InStepMerge>>,
    /// By the merges of classes that are proved.
    minimization: Memo<Vec<Group>, Arc<InStepMerge>>,
}

pub(super) type InStepMemo = Memo<Arc<StateNames>, Arc<InStep>>;

impl ArenaModel {
    /// `machine_of` gives the place in `names` of each instance's machine.
    pub(in crate::analysis) fn in_step(
        &self,
        names: StateNames,
        machine_of: impl FnOnce() -> IndexVec<MachineId, usize>,
        effort: Effort<'_>,
    ) -> Result<Arc<InStep>, Pending> {
        let (memo, names) = (&self.in_step, Arc::new(names));
        // Each keystroke in the name of a state would leave an answer behind.
        memo.retain(|known| *known == names);
        memo.get(Arc::clone(&names), effort, |budget| {
            let Some(closed) = self.observed() else { return Ok(Arc::default()) };
            let aligned = Aligned::new(closed, &self.ranked().symbols, &names, machine_of());
            let found = aligned.network.groups(budget)?;
            let (is_exhausted, groups) = (found.is_none(), found.unwrap_or_default());
            let places = groups.iter().enumerate();
            let place_of = places.flat_map(|(at, it)| it.iter().map(move |&n| (n, at))).collect();
            let aligned = Some(Arc::new(aligned));
            Ok(Arc::new(InStep { groups, place_of, is_exhausted, aligned, ..InStep::default() }))
        })
    }
}

impl InStep {
    /// Those of two or more nodes, in order of declaration.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// The node's group, unless it is alone.
    pub fn group_of(&self, node: NodeId) -> Option<&[NodeId]> {
        Some(&self.groups[*self.place_of.get(&node)?])
    }

    /// Whether there are no groups because the budget ran out.
    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    /// The merge of the node's group alone, or of as much of it as is proved.
    pub fn merge_of<'a>(
        &self,
        node: NodeId,
        effort: impl Into<Effort<'a>>,
    ) -> Result<Option<Arc<InStepMerge>>, Pending> {
        let Some((aligned, group)) = self.aligned.as_ref().zip(self.group_of(node)) else {
            return Ok(None);
        };
        let (effort, any_budget) = (effort.into(), Budget::default());
        let is_cheap = aligned.network.is_proved_by_induction(group);
        let effort = if is_cheap { Effort::Compute(&any_budget) } else { effort };
        let compute = |budget: &Budget| {
            InStepMerge::new(Arc::clone(aligned), &[group.to_vec()], budget).map(Arc::new)
        };
        self.merge_of_group.get(group[0], effort, compute).map(Some)
    }

    /// All that is proved of the merges of classes and of nodes in step together. None unless some
    /// nodes are in step, at least once those classes are merged.
    pub fn minimization<'a>(
        &self,
        model: &ArenaModel,
        effort: impl Into<Effort<'a>>,
    ) -> Result<Option<Arc<InStepMerge>>, Pending> {
        let (Some(aligned), effort) = (&self.aligned, effort.into()) else { return Ok(None) };
        let classes = if model.can_shrink() { model.plan(effort)?.groups.clone() } else { vec![] };
        if classes.is_empty() && self.groups.is_empty() {
            return Ok(None);
        }
        let compute = |budget: &Budget| self.best(aligned, model, &classes, budget).map(Arc::new);
        let best = self.minimization.get(classes.clone(), effort, compute)?;
        Ok(Some(best).filter(|best| !best.kept_nodes.is_empty() || !best.unmerged.is_empty()))
    }

    /// A merged class has the links of all its members, which can part it from its group. So the
    /// groups are found anew, and the classes are left alone if that is no worse.
    fn best(
        &self,
        aligned: &Arc<Aligned>,
        model: &ArenaModel,
        classes: &[Group],
        budget: &Budget,
    ) -> Result<InStepMerge, Cancelled> {
        let alone = InStepMerge::new(Arc::clone(aligned), &self.groups, budget)?;
        if classes.is_empty() {
            return Ok(alone);
        }
        let smaller = Arc::new(aligned.after(classes.to_vec(), model.merge(classes)));
        let groups = smaller.network.groups(budget)?.unwrap_or_default();
        let both = InStepMerge::new(smaller, &groups, budget)?;
        let rank = |merge: &InStepMerge| (merge.kept().count(), !merge.kept_nodes.is_empty());
        Ok(if rank(&both) < rank(&alone) { both } else { alone })
    }
}

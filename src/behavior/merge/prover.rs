//! What a kind of arena must be able to say about a merge.

use crate::behavior::budget::{Cancelled, Meter, Stop};
use crate::behavior::prepare::View;
use crate::behavior::verdict::Verdict;
use crate::reduction::NodeId;

/// How much is asked of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    /// Only a proof by a region, whose cost hardly grows with the arena.
    NearbyProof,
    /// A proof, or whichever witness is found first.
    AnyVerdict,
    /// A proof, or a shortest witness if the budget allows.
    ShortestWitness,
}

impl Aim {
    /// Into how many shares to divide what remains, with `waiting` questions left. Most nearby
    /// proofs are cheap, so each may take more than an equal share. A full check decides nothing on
    /// a small share, so the first ones get enough and the last ones perhaps nothing.
    pub(super) fn shares(self, waiting: usize) -> usize {
        match self {
            Aim::NearbyProof => waiting.div_ceil(4).max(2),
            Aim::AnyVerdict | Aim::ShortestWitness => waiting.min(4),
        }
    }
}

/// Every list of nodes is sorted, and members are from one class.
pub(in crate::behavior) trait Prover: std::fmt::Debug + Send + Sync {
    /// Whether the lockstep rule proves their merge in the arena that `view` shows. Any number of
    /// such merges in one view can be made at once. It costs no budget.
    fn in_lockstep(&self, view: View, members: &[NodeId], meter: &Meter)
    -> Result<bool, Cancelled>;

    /// Parts of a class that are in lockstep before any merge, and that [`Prover::in_lockstep`]
    /// would no longer recognize after one.
    fn lockstep_parts(&self, _: &[NodeId], _: &Meter) -> Result<Vec<Vec<NodeId>>, Cancelled> {
        Ok(Vec::new())
    }

    /// The verdict of the merges that `after` tries. `core` has their members, and any other nodes
    /// that a proof may need.
    fn verdict(
        &self,
        after: View,
        core: &[NodeId],
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<Verdict, Stop>;
}

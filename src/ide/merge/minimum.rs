//! All the merges of an arena that are proved safe together.

use std::sync::Arc;

use crate::analysis::{ArenaDecl, ArenaModel, Effort, InStepMerge, Pending};
use crate::reduction::{Merge, NodeId};

pub(in crate::ide) enum ProvedMinimum {
    /// The arena as it is, with this many nodes.
    Same(usize),
    Classes(Merge),
    /// Perhaps after some classes.
    InStep(Arc<InStepMerge>),
}

pub(in crate::ide) fn proved_minimum(
    arena: ArenaDecl<'_>,
    model: &ArenaModel,
    effort: Effort<'_>,
) -> Result<ProvedMinimum, Pending> {
    Ok(match arena.minimization_in_step(effort)? {
        Some(merge) if !merge.kept_nodes.is_empty() => ProvedMinimum::InStep(merge),
        _ if model.can_shrink() => ProvedMinimum::Classes(model.merge(&model.plan(effort)?.groups)),
        _ => ProvedMinimum::Same(model.node_count()),
    })
}

impl ProvedMinimum {
    /// The nodes that remain, in order.
    pub fn kept(&self) -> Vec<NodeId> {
        match self {
            ProvedMinimum::Same(count) => NodeId::range(*count).collect(),
            ProvedMinimum::Classes(merge) => merge.kept().collect(),
            ProvedMinimum::InStep(merge) => merge.kept().collect(),
        }
    }
}

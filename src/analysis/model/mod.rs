//! Declarations without errors as the mathematics sees them, and what has been computed of them.

mod arena;
mod equivalents;
mod instances;
mod machine;
mod memo;
mod ranked;
mod template;

use std::sync::Arc;

pub(super) use arena::{Alphabets, Topology};
pub(crate) use arena::{
    ArenaModel, ClosedModel, InStep, InStepMerge, KeptNode, Listed, Structure, UnmergedGroup,
};
pub(super) use equivalents::Equivalents;
pub(super) use instances::Instance;
pub(crate) use machine::MachineModel;
pub(super) use machine::with_initial;
pub(crate) use memo::{Effort, Pending};
pub(crate) use ranked::{RankedArena, number_closed_symbols, number_symbols};
pub(super) use template::ParameterId;
pub(crate) use template::TemplateSymbol;

fn are_same<T>(a: &[Arc<T>], b: &[Arc<T>]) -> bool {
    a.iter().map(Arc::as_ptr).eq(b.iter().map(Arc::as_ptr))
}

//! The diagnostics of one file, in the stages in which they are published.

mod carry;
mod publish;
mod report;

pub(super) use carry::Splice;
pub(super) use publish::{Publisher, clear, summary};
pub(super) use report::{Missing, Report};

//! Compares transitions, so that no fix repeats one.

use rustc_hash::FxHashSet;

use crate::syntax::ast::{Side, Transition};
use crate::text::Name;

pub(super) fn end(transition: Transition<'_>, side: Side) -> Option<Name> {
    transition.end(side).map(|token| token.name)
}

pub(super) fn label(transition: Transition<'_>) -> FxHashSet<Name> {
    transition.on().names().collect()
}

//! An arena in the form that questions are asked of: minimal machines, live links, and views of
//! them after merges.

mod codes;
mod declared;
mod groups;
mod kinds;
mod links;
mod table;
mod view;

pub(super) use codes::{HasSets, with_short_codes};
pub(super) use declared::Declared;
pub(super) use groups::{Groups, NO_GROUPS};
pub(super) use kinds::{Cutoff, Kind, KindId, Nodes, classify, distinct_minima};
pub(super) use links::{LiveLinks, prepare, prepare_minimal};
pub(super) use table::{LocalSymbol, Move, Table};
pub(super) use view::View;

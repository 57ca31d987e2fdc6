//! The synchronous product of some parts: its steps, its expansion, and runs replayed on it.

mod counter;
mod expansion;
mod part;
mod paths;
mod product;
mod replay;
mod signals;
mod states;
mod timeline;

pub(crate) use expansion::{Expansion, Scope, Tuples, expand, expand_briefly};
pub(super) use part::Part;
pub(super) use paths::{Assignment, Paths};
pub(super) use product::{Edge, ObservationId, Product};
pub(super) use replay::Replay;
pub(super) use signals::{Signals, Tag};
pub(super) use states::{ROOT, TupleId};
pub(super) use timeline::{Event, Occurs, Role, Timeline, Timelines};

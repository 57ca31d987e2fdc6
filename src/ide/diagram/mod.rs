//! What a diagram shows: an arena or a machine, a run through an arena, a witness, and the run
//! of a failing assertion.
//!
//! Everything is computed here, so that a client only lays out and draws.

mod arena;
mod attractors;
mod condition;
mod machine;
mod run;
mod step;
mod subject;
#[cfg(test)]
mod tests;
mod window;
mod witness;

pub(crate) use attractors::{AttractorsView, attractors};
pub(crate) use run::{MomentView, RunView, failing_run};
pub(crate) use step::{Pick, Picks, Preference, RunNames, Simulation, Switch, simulate};
pub(crate) use subject::Broken;
pub(crate) use witness::{WitnessView, witness};

use crate::analysis::File;
use crate::behavior::{Budget, Cancelled, Verdict};
use crate::reduction::ClassId;
use crate::syntax::{TextSize, Token};
use crate::text::{Name, listing};
use arena::ArenaView;
use subject::Subject;

/// Names in one label, before the rest are counted.
const LISTED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Arena,
    Machine,
}

#[derive(Debug)]
pub(crate) struct Diagram {
    pub kind: Kind,
    pub name: Token,
    pub summary: String,
    /// Whether it is an arena that declares its inputs.
    pub is_closed: bool,
    pub is_quotient: bool,
    /// Whether the quotient has fewer nodes than the declaration.
    pub is_reducible: bool,
    /// In order of declaration. The nodes of a machine's diagram are its states.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The node under the cursor.
    pub focus: Option<usize>,
    /// Present if the diagram is too large, and only the neighborhood of one node is shown.
    pub cut: Option<Cut>,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub name: Token,
    /// A node's machine, or what a state emits.
    pub detail: String,
    /// Counted from 0, in order of first members.
    pub class: ClassId,
    /// The first node of its group, if it is in step with others. A quotient has none.
    pub in_step: Option<Name>,
    /// The first few of those that were merged into this one.
    pub merged: Vec<Name>,
    pub merged_count: usize,
    pub is_initial: bool,
    pub is_unreachable: bool,
    /// Its edges to and from nodes that are cut.
    pub omitted_edges: usize,
}

impl Node {
    fn new(name: Token, detail: String, class: ClassId) -> Node {
        Node {
            name,
            detail,
            class,
            in_step: None,
            merged: Vec::new(),
            merged_count: 0,
            is_initial: false,
            is_unreachable: false,
            omitted_edges: 0,
        }
    }
}

/// A link, or all transitions from one state to another. Its ends index [`Diagram::nodes`].
#[derive(Debug)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub labels: Vec<String>,
    /// For a link, the first few symbols that its source can emit and its target can read.
    pub symbols: Vec<Name>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Cut {
    pub center: usize,
    pub omitted_nodes: usize,
    pub omitted_edges: usize,
}

/// What comes from outside in a step, and what is emitted after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Observation {
    pub inputs: Vec<Name>,
    pub outputs: Vec<Name>,
}

#[derive(Debug)]
pub(crate) struct NodeState {
    pub state: Name,
    pub outputs: Vec<Name>,
}

/// Of the declaration at `cursor`, or else at `fallback`, or else of the file's first arena.
pub(crate) fn diagram(
    file: &File,
    cursor: TextSize,
    fallback: Option<TextSize>,
    quotient: bool,
) -> Result<Option<Diagram>, Broken> {
    Ok(match Subject::choose(file, cursor, fallback)? {
        Some(Subject::Machine(decl)) => Some(machine::diagram(file, decl, cursor, quotient)?),
        Some(Subject::Arena(decl)) => Some(ArenaView::of(decl, quotient)?.diagram(cursor).0),
        None => None,
    })
}

/// Of merging every class of the arena at `offset`. None if there is nothing to merge.
pub(crate) fn quotient_verdict(
    file: &File,
    offset: TextSize,
    budget: &Budget,
) -> Result<Option<Verdict>, Cancelled> {
    let Ok(Some(Subject::Arena(decl))) = Subject::at(file, offset) else { return Ok(None) };
    let model = decl.model().filter(|model| model.can_shrink());
    Ok(model.map(|model| model.quotient_verdict(budget)).transpose()?)
}

fn listed(names: impl ExactSizeIterator<Item = Name>) -> String {
    let total = names.len();
    listing(names.take(LISTED).map(Name::display), total)
}

//! The answer to "do these two arenas behave alike?", with its evidence.

use std::sync::Arc;

use crate::reduction::{NodeId, StateId, SymbolSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Preserved(Proof),
    Changed(Arc<Change>),
    /// The budget ran out.
    NotVerified,
}

/// In order of cost. Where several groups need different proofs, the dearest is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Proof {
    /// The nodes have no choices and equal sources.
    Lockstep,
    /// An exact check of a region, with all that the rest can observe kept visible.
    Local,
    /// An exact check of the whole arena.
    Whole,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    pub witness: Witness,
    pub cause: Option<Cause>,
}

/// Why a merge changes behavior, in the node ids from before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// One member hears `source`, and another does not.
    Hearing { hearer: NodeId, source: NodeId, deaf: NodeId },
    /// Two members can part ways in this declared state of `node`, or else at the start.
    Choice { node: NodeId, state: Option<StateId> },
}

/// Something that `side` can do and the other side cannot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    pub side: Side,
    pub evidence: Evidence,
}

/// For a merge, the first side is the arena before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    First,
    Second,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::First, Side::Second];

    pub fn other(self) -> Side {
        Side::BOTH[1 - self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    Run(Run),
    Formula(Formula),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    /// What is emitted before the first step.
    pub start: SymbolSet,
    pub steps: Vec<Step>,
    /// No shorter run tells the sides apart, so the other side has all but the last step. False
    /// only if the budget ran out before that was shown.
    pub is_shortest: bool,
}

impl Run {
    /// The first moment is the start, which has no inputs.
    pub(super) fn from_moments(moments: impl IntoIterator<Item = Step>, is_shortest: bool) -> Run {
        let mut moments = moments.into_iter();
        Run {
            start: moments.next().unwrap_or_default().outputs,
            steps: moments.collect(),
            is_shortest,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Step {
    /// What must come from outside.
    pub inputs: SymbolSet,
    /// What is emitted after the step.
    pub outputs: SymbolSet,
}

/// A formula of Hennessy-Milner logic. It is flat, because the model sets its depth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Formula {
    /// The first is the whole formula. It is always `possible`, and its step is the start.
    /// Clauses may be shared, and form no cycle.
    pub clauses: Vec<Clause>,
    /// False if the budget ran out before a run was found or ruled out.
    pub runs_agree: bool,
}

/// "It is (not) possible to take this step into a state where all of `then` hold."
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clause {
    pub possible: bool,
    pub step: Step,
    /// Indices into [`Formula::clauses`].
    pub then: Vec<usize>,
}

//! The answer to "do these two arenas behave alike?", with its evidence.

use std::sync::Arc;

use super::budget::Meter;
use crate::reduction::{NodeId, StateId, SymbolSet};

/// Whether two arenas behave alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Preserved(Proof),
    Changed(Arc<Change>),
    /// The budget ran out.
    NotVerified,
    /// An engine found a run that does not tell the arenas apart. That is a bug.
    FailedReplay,
}

impl Verdict {
    /// What work on `meter` has come to, where `None` means that it was stopped.
    pub(super) fn of(found: Option<Verdict>, meter: &Meter) -> Verdict {
        match found {
            _ if meter.has_failed_replay() => Verdict::FailedReplay,
            found => found.unwrap_or(Verdict::NotVerified),
        }
    }

    /// Whether no larger budget could give a verdict with a better witness.
    pub fn is_final(&self) -> bool {
        match self {
            Verdict::Preserved(_) | Verdict::FailedReplay => true,
            Verdict::Changed(change) => match &change.witness.evidence {
                Evidence::Run(run) => run.is_shortest,
                Evidence::Formula(formula) => formula.runs_agree && formula.watched.is_none(),
            },
            Verdict::NotVerified => false,
        }
    }
}

/// In order of cost. Where several groups need different proofs, the costliest is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Proof {
    /// The nodes have no choices and equal sources.
    Lockstep,
    /// An exact check of a region, with all that the rest can observe kept visible.
    Local,
    /// An exact check of the whole arena.
    Whole,
    /// Merges of fewer nodes led up to it, and each was proved.
    Stepwise,
}

/// How, and perhaps why, behavior differs.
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
    /// In order, so that `side as usize` indexes a pair.
    pub const BOTH: [Side; 2] = [Side::First, Side::Second];

    /// The opposite side.
    pub fn other(self) -> Side {
        Side::BOTH[1 - self as usize]
    }
}

/// A run where one exists and was found, or else a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    Run(Run),
    Formula(Formula),
}

/// What an observer sees of a path.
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
    /// The start, as a step without inputs, and then each step.
    pub(super) fn moments(&self) -> impl Iterator<Item = Step> {
        let start = Step { outputs: self.start.clone(), ..Step::default() };
        [start].into_iter().chain(self.steps.iter().cloned())
    }

    /// The inverse of [`Run::moments`].
    pub(super) fn from_moments(moments: impl IntoIterator<Item = Step>, is_shortest: bool) -> Run {
        let mut moments = moments.into_iter();
        Run {
            start: moments.next().unwrap_or_default().outputs,
            steps: moments.collect(),
            is_shortest,
        }
    }
}

/// What an observer sees of one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Step {
    /// What must come from outside.
    pub inputs: SymbolSet,
    /// What is emitted after the step.
    pub outputs: SymbolSet,
}

impl Step {
    /// The number of its symbols.
    pub(super) fn size(&self) -> usize {
        self.inputs.len() + self.outputs.len()
    }
}

/// A formula of Hennessy-Milner logic. It is flat, because the model sets its depth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Formula {
    /// The first is the whole formula. It is always `possible`, and its step is the start.
    /// Clauses may be shared, and form no cycle.
    pub clauses: Vec<Clause>,
    /// False if the budget ran out before a run was found or ruled out.
    pub runs_agree: bool,
    /// If there are any, the steps of the clauses speak only of these inputs and outputs.
    pub watched: Option<Step>,
}

/// "It is (not) possible to take this step into a state where all of `then` hold."
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clause {
    pub possible: bool,
    pub step: Step,
    /// Indices into [`Formula::clauses`].
    pub then: Vec<usize>,
}

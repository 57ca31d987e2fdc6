//! A witness for programs, whole however long it is.

use serde::{Serialize, Serializer};

use super::{Explanation, formula};
use crate::behavior::{Evidence, Side, Step};
use crate::reduction::Symbol;

#[derive(Serialize)]
struct NamedWitness {
    arena: &'static str,
    /// Tells the sides apart when they have one name.
    side: &'static str,
    #[serde(flatten)]
    evidence: NamedEvidence,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum NamedEvidence {
    Run { start: Vec<&'static str>, steps: Vec<NamedStep> },
    Formula { formula: String },
}

#[derive(Serialize)]
pub(crate) struct NamedStep {
    inputs: Vec<&'static str>,
    outputs: Vec<&'static str>,
}

impl Explanation {
    /// The witness without its side.
    pub(in crate::report) fn evidence(&self) -> NamedEvidence {
        let names = |set: &[Symbol]| set.iter().map(|&s| self.symbols[s].as_str()).collect();
        let step =
            |step: &Step| NamedStep { inputs: names(&step.inputs), outputs: names(&step.outputs) };
        match &self.change.witness.evidence {
            Evidence::Run(run) => NamedEvidence::Run {
                start: names(&run.start),
                steps: run.steps.iter().map(step).collect(),
            },
            Evidence::Formula(formula) => {
                NamedEvidence::Formula { formula: formula::text(formula, &self.symbols) }
            }
        }
    }
}

impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let side = if self.change.witness.side == Side::First { "first" } else { "second" };
        NamedWitness { arena: self.owner.as_str(), side, evidence: self.evidence() }
            .serialize(serializer)
    }
}

//! The answers of `equiv` and `refines`.

use serde::Serialize;

use super::detail::SetNames;
use super::verdict::{OUT_OF_BUDGET, failed_replay};
use super::witness::NamedEvidence;
use super::{Detail, Explanation};
use crate::analysis::Comparison;
use crate::behavior::Verdict;
use crate::text::Name;

#[derive(Serialize)]
pub(crate) struct ComparisonReport<'a> {
    compositional: bool,
    behavior: &'static str,
    witness: Option<Explanation>,
    #[serde(skip)]
    comparison: &'a Comparison<'a>,
}

impl<'a> ComparisonReport<'a> {
    pub fn new(comparison: &'a Comparison) -> Self {
        let behavior = word(comparison, ["same", "different", "unknown"]);
        let (compositional, witness) = (comparison.is_compositional(), explanation(comparison));
        ComparisonReport { compositional, behavior, witness, comparison }
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = explained(format!("Behavior: {}", self.behavior), self.comparison);
        lines.extend(self.witness.as_ref().map(|_| String::new()));
        lines.push(format!(
            "Compositionally bisimilar: {}",
            if self.compositional { "yes" } else { "no" }
        ));
        lines
    }
}

#[derive(Serialize)]
pub(crate) struct RefinementReport<'a> {
    refines: &'static str,
    witness: Option<NamedEvidence>,
    #[serde(skip)]
    comparison: &'a Comparison<'a>,
}

impl<'a> RefinementReport<'a> {
    pub fn new(comparison: &'a Comparison) -> Self {
        let witness = explanation(comparison).map(|witness| witness.evidence());
        RefinementReport {
            refines: word(comparison, ["yes", "no", "unknown"]),
            witness,
            comparison,
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let [first, second] = sides(self.comparison);
        explained(
            format!("Every run of {first} is a run of {second}: {}", self.refines),
            self.comparison,
        )
    }
}

fn word(comparison: &Comparison, [yes, no, unknown]: [&'static str; 3]) -> &'static str {
    match comparison.verdict {
        Verdict::Preserved(_) => yes,
        Verdict::Changed(_) => no,
        Verdict::NotVerified | Verdict::FailedReplay => unknown,
    }
}

fn explanation(comparison: &Comparison) -> Option<Explanation> {
    let Verdict::Changed(change) = &comparison.verdict else { return None };
    let owner = comparison.subjects[change.witness.side as usize].name;
    let is_closed = comparison.inputs().is_some();
    Some(Explanation::new(owner, sides(comparison), is_closed, change, &comparison.symbols))
}

/// The answer, how the sides were read, and the witness.
fn explained(answer: String, comparison: &Comparison) -> Vec<String> {
    let mut lines = vec![answer];
    lines.extend(reading(comparison));
    lines.extend((comparison.verdict == Verdict::NotVerified).then(|| OUT_OF_BUDGET.into()));
    lines.extend((comparison.verdict == Verdict::FailedReplay).then(failed_replay));
    if let Some(witness) = explanation(comparison) {
        lines.push(String::new());
        lines.extend(match &comparison.play {
            Some(play) => {
                let able = comparison.subjects[play.able as usize];
                witness.played_lines(play, &|node, state| able.names(node, state))
            }
            None => witness.lines(Detail::Full),
        });
    }
    lines
}

/// For the sides that were closed without declaring inputs themselves.
fn reading(comparison: &Comparison) -> Option<String> {
    let (inputs, [first, second]) = (comparison.inputs()?, sides(comparison));
    let which = match comparison.subjects.map(|subject| subject.is_closed()) {
        [true, true] => return None,
        [false, true] => first,
        [true, false] => second,
        [false, false] => "both".to_owned(),
    };
    let names = SetNames { symbols: &comparison.symbols, focus: &[], detail: Detail::Brief };
    Some(format!("Read as closed, with the inputs {{{}}}: {which}", names.list(inputs)))
}

fn sides(comparison: &Comparison) -> [String; 2] {
    match comparison.subjects.map(|subject| subject.name).map(Name::display) {
        [first, second] if first == second => {
            [format!("the first {first}"), format!("the second {second}")]
        }
        distinct => distinct,
    }
}

//! The answers of `equiv`.

use serde::Serialize;

use super::verdict::OUT_OF_BUDGET;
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
        let (names, symbols) = (comparison.subjects.map(|it| it.name), &comparison.symbols);
        let (behavior, witness) = match &comparison.verdict {
            Verdict::Preserved(_) => ("same", None),
            Verdict::NotVerified => ("unknown", None),
            Verdict::Changed(change) => {
                let owner = names[change.witness.side as usize];
                ("different", Some(Explanation::new(owner, sides(names), change, symbols)))
            }
        };
        ComparisonReport {
            compositional: comparison.is_compositional,
            behavior,
            witness,
            comparison,
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let Comparison { subjects, verdict, play, .. } = self.comparison;
        let mut lines = vec![format!("Behavior: {}", self.behavior)];
        if let Some(witness) = &self.witness {
            lines.push(String::new());
            lines.extend(match play {
                Some(play) => witness.played_lines(play, &|node, state| {
                    subjects[play.able as usize].names(node, state)
                }),
                None => witness.lines(Detail::Full),
            });
            lines.push(String::new());
        }
        lines.extend((*verdict == Verdict::NotVerified).then(|| OUT_OF_BUDGET.into()));
        lines.push(format!(
            "Compositionally bisimilar: {}",
            if self.compositional { "yes" } else { "no" }
        ));
        lines
    }
}

fn sides(names: [Name; 2]) -> [String; 2] {
    match names.map(Name::display) {
        [first, second] if first == second => {
            [format!("the first {first}"), format!("the second {second}")]
        }
        distinct => distinct,
    }
}

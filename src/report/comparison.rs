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
    comparison: &'a Comparison,
}

impl ComparisonReport<'_> {
    pub fn new(comparison: &Comparison) -> ComparisonReport<'_> {
        let Comparison { names, symbols, .. } = comparison;
        let (behavior, witness) = match &comparison.verdict {
            Verdict::Preserved(_) => ("same", None),
            Verdict::NotVerified => ("unknown", None),
            Verdict::Changed(change) => {
                let owner = names[change.witness.side as usize];
                ("different", Some(Explanation::new(owner, sides(*names), change, symbols)))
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
        let mut lines = vec![
            format!("Compositionally bisimilar: {}", if self.compositional { "yes" } else { "no" }),
            format!("Behavior: {}", self.behavior),
        ];
        if let Some(witness) = &self.witness {
            lines.push(String::new());
            lines.extend(witness.lines(Detail::Full, self.comparison.play.as_ref()));
        } else if self.comparison.verdict == Verdict::NotVerified {
            lines.push(OUT_OF_BUDGET.into());
        }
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

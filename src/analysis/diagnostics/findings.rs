//! Problems with their places, before they are put into words.

use super::{Problem, Severity};
use crate::limits::MAX_DIAGNOSTICS;
use crate::syntax::TextRange;

#[derive(Clone, Debug)]
pub(in crate::analysis) struct Finding {
    pub range: TextRange,
    pub problem: Problem,
    pub related: Option<TextRange>,
}

/// Counts all findings, and keeps only as many of each severity as could be shown.
#[derive(Debug, Default)]
pub(in crate::analysis) struct Findings {
    pub kept: Vec<Finding>,
    pub counts: [usize; Severity::ALL.len()],
}

impl Findings {
    pub fn add(&mut self, range: TextRange, problem: Problem) {
        self.push(Finding { range, problem, related: None });
    }

    pub fn add_related(&mut self, range: TextRange, problem: Problem, related: TextRange) {
        self.push(Finding { range, problem, related: Some(related) });
    }

    pub fn count(&self) -> usize {
        self.counts.iter().sum()
    }

    pub fn has_errors(&self) -> bool {
        self.counts[Severity::Error as usize] > 0
    }

    #[cold]
    fn push(&mut self, finding: Finding) {
        let count = &mut self.counts[finding.problem.code().severity() as usize];
        *count += 1;
        // One more than is shown, as the place for the count of the rest.
        if *count <= MAX_DIAGNOSTICS + 1 {
            self.kept.push(finding);
        }
    }
}

//! Problems with their places, before they are put into words.

use super::{Code, Problem, Severity};
use crate::limits::MAX_DIAGNOSTICS;
use crate::syntax::TextRange;

#[derive(Clone, Debug)]
pub(in crate::analysis) struct Finding {
    pub range: TextRange,
    pub problem: Problem,
    pub related: Option<TextRange>,
}

/// Counts all findings, and keeps only as many of each code as could be shown.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Findings {
    pub kept: Vec<Finding>,
    counts: Vec<(Code, usize)>,
}

impl Findings {
    pub fn add(&mut self, range: TextRange, problem: Problem) {
        self.push(Finding { range, problem, related: None });
    }

    pub fn add_related(&mut self, range: TextRange, problem: Problem, related: TextRange) {
        self.push(Finding { range, problem, related: Some(related) });
    }

    /// Those that are at least this severe, kept or not.
    pub fn count(&self, least: Severity) -> usize {
        let counted = self.counts.iter().filter(|(code, _)| code.severity() <= least);
        counted.map(|(_, count)| count).sum()
    }

    pub fn has(&self, code: Code) -> bool {
        self.counts.iter().any(|&(known, _)| known == code)
    }

    pub fn has_errors(&self) -> bool {
        self.count(Severity::Error) > 0
    }

    #[cold]
    fn push(&mut self, finding: Finding) {
        let code = finding.problem.code();
        let at = self.counts.iter().position(|&(known, _)| known == code).unwrap_or_else(|| {
            self.counts.push((code, 0));
            self.counts.len() - 1
        });
        self.counts[at].1 += 1;
        // One more than is shown, as the place for the count of the rest.
        if self.counts[at].1 <= MAX_DIAGNOSTICS + 1 {
            self.kept.push(finding);
        }
    }
}

//! A file's diagnostics, and what they still lack.

use std::sync::Arc;

use super::carry::{Splice, carry_over};
use crate::analysis::{Diagnostic, Effort, File, Module, Outcome, Problem, Stage};

/// What a report still lacks. The cheaper comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Missing {
    Classes,
    Verdicts,
}

pub(crate) struct Report {
    pub file: Arc<File>,
    pub diagnostics: Vec<Diagnostic>,
    pub missing: Option<Missing>,
}

impl Report {
    /// Computes no classes: those of the `previous` report stand in, moved through the `splices`.
    pub fn without_classes(file: Arc<File>, previous: Option<&Report>, splices: &[Splice]) -> Self {
        let mut diagnostics = file.diagnostics(Stage::Checks);
        if let Some(previous) = previous {
            carry_over(&previous.file, &previous.diagnostics, splices, &file, &mut diagnostics);
        }
        Self { file, diagnostics, missing: Some(Missing::Classes) }
    }

    /// Computes the classes, and as many verdicts as `effort` allows.
    pub fn new(file: Arc<File>, effort: Effort<'_>) -> Self {
        let diagnostics = file.diagnostics(Stage::Verdicts(effort));
        let is_pending = |diagnostic: &Diagnostic| {
            matches!(diagnostic.problem, Problem::Mergeable { outcome: Outcome::Pending, .. })
        };
        let missing = diagnostics.iter().any(is_pending).then_some(Missing::Verdicts);
        Self { file, diagnostics, missing }
    }

    /// Whether publishing both would say the same twice.
    pub fn reads_as(&self, other: &Report) -> bool {
        // Equal offsets into another text may be other positions.
        let is_same_text = |a: &Module, b: &Module| std::ptr::eq(a, b) || a.text() == b.text();
        let points_elsewhere =
            |one: &Diagnostic| one.related.as_ref().is_some_and(|related| related.path.is_some());
        self.diagnostics == other.diagnostics
            && is_same_text(&self.file, &other.file)
            && (Arc::ptr_eq(&self.file, &other.file)
                || !self.diagnostics.iter().any(points_elsewhere))
    }
}

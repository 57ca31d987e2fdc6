//! The diagnostics of one file, in the stages in which they are published.

mod carry;
mod publish;

use std::sync::Arc;

use super::effort::only_known;
use crate::analysis::{Diagnostic, File, Module, Outcome, Problem, Stage};
use crate::behavior::Budget;
pub(super) use carry::Splice;
pub(super) use publish::{Publisher, clear, summary};

/// What a report still lacks. The cheaper comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lack {
    Classes,
    Verdicts,
}

pub(super) struct Report {
    pub(super) file: Arc<File>,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) lack: Option<Lack>,
}

impl Report {
    /// Computes no classes: those of the `previous` report stand in, moved through the `splices`.
    pub(super) fn at_once(file: Arc<File>, previous: Option<&Report>, splices: &[Splice]) -> Self {
        let mut diagnostics = file.diagnostics(Stage::Checks);
        if let Some(previous) = previous {
            carry::carry_over(previous, splices, &file, &mut diagnostics);
        }
        Self { file, diagnostics, lack: Some(Lack::Classes) }
    }

    /// Computes what is lacking. Verdicts that are cancelled go on lacking.
    pub(super) fn supplying(lack: Lack, file: Arc<File>, budget: &Budget) -> Self {
        let diagnostics = match lack {
            Lack::Classes => file.diagnostics(Stage::Verdicts(&only_known(budget.max_states))),
            Lack::Verdicts => file.diagnostics(Stage::Verdicts(budget)),
        };
        let is_pending = |diagnostic: &Diagnostic| {
            matches!(diagnostic.problem, Problem::Mergeable { outcome: Outcome::Pending, .. })
        };
        let lack = diagnostics.iter().any(is_pending).then_some(Lack::Verdicts);
        Self { file, diagnostics, lack }
    }

    /// Whether publishing both would say the same twice.
    pub(super) fn reads_as(&self, other: &Report) -> bool {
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

//! A file's diagnostics, and what they still lack.

use std::sync::Arc;

use text_size::{TextRange, TextSize};

use super::carry::{self, Splice};
use crate::analysis::{Code, Diagnostic, Effort, File, Module, Outcome, Problem, Stage};
use crate::behavior::Budget;
use crate::ide::decorations::{AssertionKey, Check, MarkedAssertion, Statuses, marked_assertions};

/// What a report lacks next. Users wait most for what comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Missing {
    Classes,
    Assertions,
    /// Those of merges, and which transitions closed arenas take.
    Verdicts,
}

pub(crate) struct Report {
    pub file: Arc<File>,
    pub diagnostics: Vec<Diagnostic>,
    pub missing: Option<Missing>,
    pub statuses: Arc<Statuses>,
    /// The assertions that have no diagnostic only because they are not checked yet.
    unchecked: Vec<(AssertionKey, TextRange)>,
    /// Those of arenas with an error. They keep their last status, but not its diagnostic.
    uncheckable: Vec<AssertionKey>,
    has_coverage: bool,
}

impl Report {
    /// Only what takes linear time.
    pub fn without_classes(file: Arc<File>, max_states: usize) -> Self {
        let marked = assertions(&file, max_states);
        let checkable = marked.iter().filter(|it| it.check != Check::Impossible);
        let unchecked = checkable.map(|it| (it.key(), it.decl.range())).collect();
        let uncheckable = uncheckable(&marked);
        let (diagnostics, missing) = (file.diagnostics(Stage::Checks), Some(Missing::Classes));
        Self {
            file,
            diagnostics,
            missing,
            statuses: Arc::default(),
            unchecked,
            uncheckable,
            has_coverage: false,
        }
    }

    /// Computes the classes, and takes all later results from the cache.
    pub fn with_classes(file: Arc<File>, max_states: usize) -> Self {
        // Another thread may fill the cache, so what is missing is noted before it is read.
        let cached = Effort::Cached { max_states };
        let (has_outcomes, has_coverage) = (file.has_outcomes(cached), file.has_coverage(cached));
        let marked = assertions(&file, max_states);
        let statuses =
            Arc::new(marked.iter().filter_map(|it| Some((it.key(), it.status?))).collect());
        let unchecked: Vec<_> = marked
            .iter()
            .filter(|it| it.is_pending())
            .map(|it| (it.key(), it.decl.range()))
            .collect();
        let uncheckable = uncheckable(&marked);
        let diagnostics = file.diagnostics(Stage::Verdicts(cached));
        let is_pending = |diagnostic: &Diagnostic| {
            matches!(diagnostic.problem, Problem::Mergeable { outcome: Outcome::Pending, .. })
        };
        let missing = if has_outcomes {
            (!has_coverage || diagnostics.iter().any(is_pending)).then_some(Missing::Verdicts)
        } else {
            Some(Missing::Assertions)
        };
        Self { file, diagnostics, missing, statuses, unchecked, uncheckable, has_coverage }
    }

    /// Computes what is `missing`. If that is cancelled, it goes on missing.
    pub fn with(missing: Missing, file: Arc<File>, budget: &Budget) -> Self {
        match missing {
            Missing::Classes => {}
            Missing::Assertions => _ = file.diagnostics(Stage::Assertions(budget.into())),
            Missing::Verdicts => _ = file.diagnostics(Stage::Verdicts(budget.into())),
        }
        Self::with_classes(file, budget.max_states)
    }

    /// Lets the results of the `previous` report stand in for those that are missing, so that
    /// nothing flickers. `splices` lead from its text to this one's, if they are known.
    pub fn carry_over(&mut self, previous: &Report, splices: Option<&[Splice]>) {
        let mut carried = carry::assertions(&previous.file, &previous.diagnostics, &self.unchecked);
        for key in self.unchecked.iter().map(|(key, _)| key).chain(&self.uncheckable) {
            if let Some(&status) = previous.statuses.get(key) {
                Arc::make_mut(&mut self.statuses).insert(key.clone(), status);
            }
        }
        let lacks_classes = self.missing == Some(Missing::Classes);
        let is_missing = |old: &&Diagnostic| match old.code {
            _ if old.problem.checked_assertion().is_some() => false,
            Code::CanBlock | Code::OverlappingGuards | Code::NeverTaken => !self.has_coverage,
            _ if matches!(old.problem, Problem::TooManyDiagnostics(_)) => lacks_classes,
            code => lacks_classes && code.needs_classes(),
        };
        if let Some(splices) = splices {
            let old = previous.diagnostics.iter().filter(is_missing);
            carried.extend(
                old.filter_map(|old| carry::moved(old, &previous.file, splices, &self.file)),
            );
        }
        carry::add(&mut self.diagnostics, carried);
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

fn uncheckable(marked: &[MarkedAssertion<'_>]) -> Vec<AssertionKey> {
    marked.iter().filter(|it| it.check == Check::Impossible).map(MarkedAssertion::key).collect()
}

fn assertions(file: &File, max_states: usize) -> Vec<MarkedAssertion<'_>> {
    let everything = TextRange::up_to(TextSize::new(u32::MAX));
    marked_assertions(file, everything, &Statuses::default(), Effort::Cached { max_states })
}

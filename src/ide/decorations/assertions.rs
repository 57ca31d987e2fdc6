//! Says after each assertion whether it holds.

use rustc_hash::FxHashMap;

use super::hints::{HintKind, InlayHint};
use crate::analysis::{ArenaDecl, AssertionDecl, Effort, File, Pending};
use crate::behavior::closed::{Outcome, Premises};
use crate::syntax::TextRange;
use crate::text::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Holds,
    HoldsVacuously,
    Fails,
    Unverified,
    FailedReplay,
}

impl From<&Outcome> for Status {
    fn from(outcome: &Outcome) -> Status {
        match outcome {
            Outcome::Holds(Premises::Unmet(_)) => Status::HoldsVacuously,
            Outcome::Holds(_) => Status::Holds,
            Outcome::FailedReplay => Status::FailedReplay,
            Outcome::Fails(_) => Status::Fails,
            Outcome::Unverified => Status::Unverified,
        }
    }
}

/// Its arena and its text: what makes an assertion the same one after an edit.
pub(crate) type AssertionKey = (Name, String);

pub(crate) type Statuses = FxHashMap<AssertionKey, Status>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    Done,
    Pending,
    /// Its arena has an error, as it does in the middle of most typed lines.
    Impossible,
}

pub(crate) struct MarkedAssertion<'a> {
    pub decl: AssertionDecl<'a>,
    /// Unless the check is done this is the last one, if there is any.
    pub status: Option<Status>,
    pub check: Check,
}

/// Those that `range` touches, in order. One with an error of its own is left out.
pub(crate) fn marked_assertions<'a>(
    file: &'a File,
    range: TextRange,
    last: &Statuses,
    effort: Effort<'_>,
) -> Vec<MarkedAssertion<'a>> {
    let mark = |decl: AssertionDecl<'a>| {
        let last = || last.get(&key(decl)).copied();
        let (status, check) = match decl.outcome(effort) {
            Some(Ok(outcome)) => (Some((&outcome).into()), Check::Done),
            Some(Err(Pending)) => (last(), Check::Pending),
            None if decl.arena().model().is_none() => (last(), Check::Impossible),
            None => return None,
        };
        Some(MarkedAssertion { decl, status, check })
    };
    let all = file.arenas().flat_map(ArenaDecl::assertions);
    all.filter(|decl| decl.range().intersect(range).is_some()).filter_map(mark).collect()
}

fn key(decl: AssertionDecl<'_>) -> AssertionKey {
    (decl.arena().name(), decl.text())
}

impl MarkedAssertion<'_> {
    pub fn key(&self) -> AssertionKey {
        key(self.decl)
    }

    pub fn fails(&self) -> bool {
        self.status == Some(Status::Fails)
    }

    pub fn is_pending(&self) -> bool {
        self.check == Check::Pending
    }

    pub fn hint(&self) -> Option<InlayHint<'static>> {
        // The past tense claims nothing about a model that may have changed since.
        let label = match (self.status, self.check) {
            (None, Check::Impossible) => return None,
            (None, _) => "… checking",
            (Some(Status::Holds), Check::Impossible) => "✓ held",
            (Some(Status::Holds), _) => "✓ holds",
            (Some(Status::HoldsVacuously), Check::Impossible) => "✓ held vacuously",
            (Some(Status::HoldsVacuously), _) => "✓ holds vacuously",
            (Some(Status::Fails), Check::Impossible) => "✗ failed",
            (Some(Status::Fails), _) => "✗ fails",
            (Some(Status::Unverified | Status::FailedReplay), _) => "? unverified",
        };
        let tooltip = match (self.status, self.check) {
            (None, _) => "The check is still running",
            (_, Check::Pending) => "The last result. A new check is running",
            (_, Check::Impossible) => "The last result, from before the error in the model",
            (Some(Status::Holds), _) => "Proved for every run",
            (Some(Status::HoldsVacuously), _) => "It has no case to speak of: see its warning",
            (Some(Status::FailedReplay), _) => "A run failed its replay, which is a bug in Arena",
            (Some(Status::Fails), _) => "Hover on the assertion for the run that breaks it",
            (Some(Status::Unverified), _) => "The budget ran out",
        };
        Some(InlayHint {
            offset: self.decl.range().end(),
            label: label.to_owned(),
            kind: HintKind::Assertion,
            tooltip: Some(tooltip.to_owned()),
            target: None,
        })
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::analysis::fixture;
    use crate::behavior::Budget;
    use crate::syntax::TextSize;

    #[test]
    fn the_last_status_stands_in_only_for_the_same_unchecked_assertion() {
        let text = "machine M { initial state s emits {lit}  s -> s }
            arena A { inputs {} node M  assert always lit  assert never lit  assert never typo }
            arena B { inputs {} node M  assert never lit }
            arena Broken { inputs {} node Missing  assert true  assert false }";
        let (file, all) = (fixture::file(text), TextRange::up_to(TextSize::of(text)));
        let last = Statuses::from_iter([
            ((Name::new("A"), "never lit".to_owned()), Status::Holds),
            ((Name::new("Broken"), "true".to_owned()), Status::Holds),
        ]);
        let budget = Budget::default();
        let shown = [Effort::Compute(&budget).cached(), Effort::Compute(&budget)].map(|effort| {
            let marked = marked_assertions(&file, all, &last, effort);
            let labels = marked.iter().filter_map(|it| Some(it.hint()?.label));
            labels.collect::<Vec<_>>().join(", ") + "\n"
        });
        expect![[r#"
            … checking, ✓ holds, … checking, ✓ held
            ✓ holds, ✗ fails, ✗ fails, ✓ held
        "#]]
        .assert_eq(&shown.concat());
    }
}

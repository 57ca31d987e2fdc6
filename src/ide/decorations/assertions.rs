//! Says after each assertion whether it holds.

use rustc_hash::FxHashMap;

use super::hints::{HintKind, InlayHint};
use crate::analysis::{ArenaDecl, AssertionDecl, Effort, File, Pending};
use crate::behavior::closed::Outcome;
use crate::syntax::TextRange;
use crate::text::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Holds,
    Fails,
    Unverified,
}

impl From<&Outcome> for Status {
    fn from(outcome: &Outcome) -> Status {
        match outcome {
            Outcome::Holds => Status::Holds,
            Outcome::Fails(_) => Status::Fails,
            Outcome::Unverified => Status::Unverified,
        }
    }
}

/// Its arena and its text: what makes an assertion the same one after an edit.
pub(crate) type AssertionKey = (Name, String);

pub(crate) type Statuses = FxHashMap<AssertionKey, Status>;

pub(crate) struct MarkedAssertion<'a> {
    pub decl: AssertionDecl<'a>,
    /// While it is pending this is the last one, if there is any.
    pub status: Option<Status>,
    pub is_pending: bool,
}

/// Those that `range` touches, in order. One with an error, or in an arena with one, is left out.
pub(crate) fn marked_assertions<'a>(
    file: &'a File,
    range: TextRange,
    last: &Statuses,
    effort: Effort<'_>,
) -> Vec<MarkedAssertion<'a>> {
    let mark = |decl: AssertionDecl<'a>| {
        Some(match decl.outcome(effort)? {
            Ok(outcome) => {
                MarkedAssertion { decl, status: Some((&outcome).into()), is_pending: false }
            }
            Err(Pending) => {
                MarkedAssertion { decl, status: last.get(&key(decl)).copied(), is_pending: true }
            }
        })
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

    pub fn hint(&self) -> InlayHint<'static> {
        let (label, tooltip) = match self.status {
            Some(Status::Holds) => ("✓ holds", "Proved for every run"),
            Some(Status::Fails) => ("✗ fails", "Hover on the assertion for the run that breaks it"),
            Some(Status::Unverified) => ("? unverified", "The budget ran out"),
            None => ("… checking", "The check is still running"),
        };
        let is_stale = self.is_pending && self.status.is_some();
        let tooltip = if is_stale { "The last result. A new check is running" } else { tooltip };
        InlayHint {
            offset: self.decl.range().end(),
            label: label.to_owned(),
            kind: HintKind::Assertion,
            tooltip: Some(tooltip.to_owned()),
            target: None,
        }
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
    fn the_last_status_stands_in_only_for_the_same_pending_assertion() {
        let text = "machine M { initial state s emits {lit}  s -> s }
            arena A { inputs {} node M  assert always lit  assert never lit  assert never typo }
            arena B { inputs {} node M  assert never lit }
            arena Broken { inputs {} node Missing  assert true }";
        let (file, all) = (fixture::file(text), TextRange::up_to(TextSize::of(text)));
        let last = Statuses::from_iter([
            ((Name::new("A"), "never lit".to_owned()), Status::Holds),
            ((Name::new("Broken"), "true".to_owned()), Status::Holds),
        ]);
        let budget = Budget::default();
        let shown = [Effort::Compute(&budget).cached(), Effort::Compute(&budget)].map(|effort| {
            let marked = marked_assertions(&file, all, &last, effort);
            marked.iter().map(|it| it.hint().label).collect::<Vec<_>>().join(", ") + "\n"
        });
        expect![[r#"
            … checking, ✓ holds, … checking
            ✓ holds, ✗ fails, ✗ fails
        "#]]
        .assert_eq(&shown.concat());
    }
}

//! What a minimization is asked to do, what it needs from its caller, and why it may refuse.

use std::sync::Arc;

use crate::analysis::{File, Pending};
use crate::behavior::Budget;
use crate::text::Name;

#[derive(Clone, Copy, Default)]
pub(crate) struct Request {
    /// Only this arena, which must exist.
    pub arena: Option<Name>,
    /// Whether to merge every class, even if that changes behavior.
    pub all: bool,
    /// Whether to minimize machines too.
    pub states: bool,
    /// Whether the result will take the file's place, so that it must suit the file's importers.
    pub replaces: bool,
}

pub(crate) trait Host {
    /// The file as it would be with this text. `None` if that has an error.
    fn analyze(&self, text: &str) -> Option<Arc<File>>;

    /// The files that may import it.
    fn other_files(&self) -> Vec<Arc<File>>;

    /// Is told what comes next, and gives the budget for that.
    fn begin(&self, activity: String) -> Budget;

    /// How to get a larger budget, as a sentence.
    fn advice(&self) -> String;
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// The edit would damage a model, for this reason.
    Damage(String),
    /// An engine that has erred once is not trusted with an edit.
    FailedReplay,
    Cancelled,
}

impl From<Pending> for Refusal {
    fn from(_: Pending) -> Refusal {
        Refusal::Cancelled
    }
}

#[cfg(test)]
pub(super) struct TestHost;

#[cfg(test)]
impl Host for TestHost {
    fn analyze(&self, text: &str) -> Option<Arc<File>> {
        let file = crate::analysis::fixture::file(text);
        file.diagnostics(crate::analysis::Stage::Errors).is_empty().then_some(file)
    }

    fn other_files(&self) -> Vec<Arc<File>> {
        Vec::new()
    }

    fn begin(&self, _: String) -> Budget {
        Budget::default()
    }

    fn advice(&self) -> String {
        String::new()
    }
}

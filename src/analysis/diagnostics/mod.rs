//! What can be wrong with a file, and how it is told.

mod code;
mod findings;
mod gist;
mod limit;
#[cfg(test)]
mod manual;
mod names;
mod problem;
mod vacuity;
mod wording;

use std::path::PathBuf;

pub(crate) use code::{Code, Severity};
pub(super) use findings::Findings;
pub(super) use gist::{Ending, Gist};
pub(crate) use limit::limit_diagnostics;
pub(super) use names::LISTED_NAMES;
pub(crate) use problem::{
    Alphabet, ClosedFeature, Decision, NamedCause, NamedPart, Outcome, Problem,
};
pub(crate) use vacuity::NamedVacuity;
pub(crate) use wording::{FAILED_REPLAY, PRESERVED_LABEL, SKIPPED_LABEL, verdict_label};

use crate::syntax::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub range: TextRange,
    pub code: Code,
    pub severity: Severity,
    /// Plain text on one line, without control characters.
    pub message: String,
    pub related: Option<Related>,
    /// The facts behind the message, for quick fixes.
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Related {
    /// None for the diagnostic's own file. Otherwise one of those that it imports.
    pub path: Option<PathBuf>,
    pub range: TextRange,
    pub message: &'static str,
}

//! The requests about closed arenas: their assertions, and the runs that break them.

use serde::de::IgnoredAny;
use serde_json::{Value, json};

use crate::analysis::ArenaDecl;
use crate::behavior::closed::Outcome;
use crate::behavior::{Budget, Cancelled};
use crate::server::snapshot::Snapshot;

pub(crate) fn assertions(
    doc: &Snapshot,
    _: IgnoredAny,
    budget: &Budget,
) -> Result<Value, Cancelled> {
    let mut assertions = Vec::new();
    for assertion in doc.file.arenas().flat_map(ArenaDecl::assertions) {
        let verdict = match assertion.outcome(budget).transpose()? {
            Some(Outcome::Holds) => "holds",
            Some(Outcome::Fails(_)) => "fails",
            Some(Outcome::Unverified) => "unverified",
            None => continue,
        };
        assertions.push(json!({
            "arena": assertion.arena().name().as_str(),
            "text": assertion.text(),
            "range": doc.range(assertion.range()),
            "verdict": verdict,
        }));
    }
    Ok(json!({ "assertions": assertions }))
}

//! A search that finds nothing in a broken model has not shown that there is nothing.

use serde_json::Value;

use super::params::SearchParams;
use super::results;
use crate::behavior::Cancelled;
use crate::ide::diagram::Broken;
use crate::server::snapshot::Snapshot;
use crate::syntax::TextSize;

pub(super) type Answer = Result<Option<Value>, Cancelled>;

/// What `find` finds, or the error in its way if the client has asked for that.
pub(super) fn search(
    doc: &Snapshot,
    params: &SearchParams,
    find: impl FnOnce(TextSize) -> Answer,
) -> Answer {
    let offset = doc.offset(params.position);
    if !params.errors {
        return find(offset);
    }
    let answer = |broken: Broken| results::broken(doc, &broken);
    match Broken::at(&doc.file, offset) {
        Some(broken) => Ok(Some(answer(broken))),
        None => Ok(find(offset)?.or_else(|| Broken::in_file(&doc.file).map(answer))),
    }
}

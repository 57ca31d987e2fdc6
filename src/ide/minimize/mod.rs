//! Minimizes a whole file with the editor's own edits, and checks the result before it is given out.

mod assertions;
mod changes;
mod host;
mod report;

use std::borrow::Cow;
use std::sync::Arc;

use self::changes::Changes;
pub(crate) use self::host::{Host, Refusal, Request};
use crate::analysis::File;

pub(crate) struct Minimized<'a> {
    pub text: Cow<'a, str>,
    /// What was merged, what was left, and why.
    pub report: Vec<String>,
    /// Whether something was left because the budget ran out.
    pub is_unfinished: bool,
}

/// `file` is the analysis of `original`, and has no error.
pub(crate) fn minimize<'a>(
    mut file: Arc<File>,
    original: &'a str,
    request: Request,
    host: &dyn Host,
) -> Result<Minimized<'a>, Refusal> {
    let has_assertions = file.arenas().any(|arena| arena.assertions().len() > 0);
    let asserting = has_assertions.then(|| Arc::clone(&file));
    let (mut changes, mut text) = (Changes::new(request, host), Cow::Borrowed(original));
    // One after the other, since both may change a statement with `starts`.
    changes.minimize_machines(&file)?;
    file = changes.apply(file, &mut text)?;
    changes.merge_nodes(&file)?;
    file = changes.apply_merges(file, &mut text)?;
    if request.all {
        changes.merge_all_in_step(&file)?;
        file = changes.apply_merges(file, &mut text)?;
    }
    let Changes { mut report, is_unfinished, .. } = changes;
    if let Some(before) = asserting.filter(|_| text != original) {
        report.extend(assertions::compare(&before, &file, request, host)?);
    }
    Ok(Minimized { text, report, is_unfinished })
}

mod closed;
mod links;
mod machines;
mod names;
mod properties;

use crate::analysis::{Stage, fixture};
use crate::ide::testing::check_actions as check;

/// No diagnostic at the cursor `$0` has a fix.
fn check_none(text: &str) {
    let (text, offset) = fixture::cursor(text);
    let files = fixture::files(&text);
    for diagnostic in files[0].diagnostics(Stage::Classes) {
        let fixes = super::fixes(&files[0], &diagnostic, &files);
        assert!(!diagnostic.range.contains_inclusive(offset) || fixes.is_empty(), "{text}");
    }
}

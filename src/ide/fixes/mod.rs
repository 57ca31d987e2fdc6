//! Quick fixes for diagnostics.

use super::action::Action;
use crate::analysis::{Diagnostic, File};

pub(super) fn fixes<'a>(
    _file: &'a File,
    _diagnostic: &Diagnostic,
    _others: &'a [std::sync::Arc<File>],
) -> Vec<Action<'a>> {
    Vec::new()
}

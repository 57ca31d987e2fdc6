//! Why a file cannot be imported.

use super::notes::quoted;
use crate::limits::MAX_FILE_BYTES;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct ImportError {
    /// Counted from 1. Absent when the fault is the whole file's.
    pub line: Option<usize>,
    pub message: String,
    /// Whether the fault is in a flag, and not in the file.
    pub is_wrong_call: bool,
}

impl ImportError {
    pub(super) fn at(line: usize, message: impl Into<String>) -> Self {
        ImportError { line: Some(line), message: message.into(), is_wrong_call: false }
    }

    pub(crate) fn too_large() -> Self {
        let limit = MAX_FILE_BYTES >> 20;
        Self::of_file(format!("as a model it would be larger than the limit of {limit} MiB"))
    }

    pub(super) fn of_file(message: String) -> Self {
        ImportError { line: None, message, is_wrong_call: false }
    }

    pub(super) fn wrong_call(message: String) -> Self {
        ImportError { line: None, message, is_wrong_call: true }
    }

    pub(super) fn no_such_state(name: &str) -> Self {
        Self::wrong_call(format!("there is no state {} for `--initial`", quoted(name)))
    }
}

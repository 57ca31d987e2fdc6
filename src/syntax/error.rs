//! Syntax errors.

use super::{TextEdit, TextRange};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SyntaxError {
    pub range: TextRange,
    pub message: String,
    pub respelling: Option<Respelling>,
}

/// What the user obviously meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Respelling {
    pub title: String,
    pub edit: TextEdit,
}

impl SyntaxError {
    pub(super) fn new(range: TextRange, message: impl Into<String>) -> SyntaxError {
        SyntaxError { range, message: message.into(), respelling: None }
    }

    pub(super) fn fixed_by(self, title: impl Into<String>, edit: TextEdit) -> SyntaxError {
        SyntaxError { respelling: Some(Respelling { title: title.into(), edit }), ..self }
    }

    pub fn map_ranges(mut self, map: impl Fn(TextRange) -> TextRange) -> SyntaxError {
        self.range = map(self.range);
        if let Some(respelling) = &mut self.respelling {
            respelling.edit.range = map(respelling.edit.range);
        }
        self
    }
}

//! What an editor draws over and between the text.

mod hints;
mod lenses;
mod tokens;

pub(crate) use hints::{HintKind, inlay_hints};
pub(crate) use lenses::code_lenses;
pub(crate) use tokens::{TOKEN_KINDS, TOKEN_MODIFIERS, semantic_tokens};

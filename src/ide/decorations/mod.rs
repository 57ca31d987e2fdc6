//! What an editor draws over and between the text.

mod assertions;
mod hints;
mod lenses;
mod tokens;

pub(crate) use assertions::{AssertionKey, Check, MarkedAssertion, Statuses, marked_assertions};
pub(crate) use hints::{HintKind, InlayHint, in_step_hints, inlay_hints};
pub(crate) use lenses::code_lenses;
pub(crate) use tokens::{TOKEN_KINDS, TOKEN_MODIFIERS, semantic_tokens};

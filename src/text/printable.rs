//! Users' text inside a message.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::is_odd_space;

/// The start of a user's text, made [`printable`].
pub(crate) fn excerpt(text: &str) -> String {
    const MAX_CHARS: usize = 80;
    match text.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// A user's text with invisible and control characters spelled out.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for char in text.chars() {
        if char.is_control() || !char.is_ascii() && is_hard_to_see(char) {
            shown.extend(char.escape_unicode());
        } else {
            shown.push(char);
        }
    }
    shown
}

fn is_hard_to_see(char: char) -> bool {
    char.general_category() == GeneralCategory::Format || is_odd_space(char)
}

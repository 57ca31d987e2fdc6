//! Removes the differences between texts that look the same.

use unicode_normalization::UnicodeNormalization;

use crate::text::is_odd_space;

/// With composed accents, plain spaces, and `\n` for each line break.
pub(super) fn tidied(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.is_ascii() {
        return text;
    }
    text.nfc().map(|c| if is_odd_space(c) { ' ' } else { c }).collect()
}

//! Keeps users' text from acting on whatever shows it, and from growing too long.
//!
//! A message spells out all that is hard to see, since that may be the mistake. A whole result
//! spells out less, so that the joiners that some scripts need stay, and so that JSON stays JSON.

use std::borrow::Cow;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::is_odd_space;

/// The start of a user's text, made [`printable`].
pub(crate) fn excerpt(text: &str) -> String {
    const MAX_CHARS: usize = 80;
    printable(&cut(text, MAX_CHARS))
}

/// For a message: with control characters, format characters and odd spaces as `\u{1b}`.
pub(crate) fn printable(text: &str) -> String {
    let is_hard_to_see = |char: char| {
        char.is_control()
            || !char.is_ascii()
                && (char.general_category() == GeneralCategory::Format || is_odd_space(char))
    };
    escape(text, is_hard_to_see, |code| format!("\\u{{{code:x}}}")).into_owned()
}

/// For a whole result: with each character that [`is_invisible`] as in JSON, `\u001b`.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    escape(text, is_invisible, |code| format!("\\u{code:04x}"))
}

/// Like [`visible`] for a line of a file, whose tabs stay.
pub(crate) fn visible_line(line: &str) -> String {
    line.split('\t').map(visible).collect::<Vec<_>>().join("\t")
}

/// Control characters, line separators, the marks that reorder the text around them, and the two
/// noncharacters that would make an SVG unreadable.
pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// At most `characters` of the text, and an ellipsis for the rest.
pub(crate) fn cut(text: &str, characters: usize) -> Cow<'_, str> {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

fn escape(text: &str, is_escaped: impl Fn(char) -> bool, spell: fn(u32) -> String) -> Cow<'_, str> {
    if !text.contains(&is_escaped) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for char in text.chars() {
        if is_escaped(char) { shown.push_str(&spell(char.into())) } else { shown.push(char) }
    }
    shown.into()
}

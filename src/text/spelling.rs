//! Which characters make a bare name or white space, and how any other name is quoted.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

pub(crate) fn is_space(char: char) -> bool {
    char.is_whitespace() || char == '\u{feff}'
}

/// White space that looks like an ordinary space, or like nothing.
pub(crate) fn is_odd_space(char: char) -> bool {
    !char.is_ascii() && is_space(char)
}

/// Zero if `text` does not start with a bare name.
pub(crate) fn bare_name_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut length = bytes.iter().take_while(|&&b| b.is_ascii_alphanumeric() || b == b'_').count();
    if bytes.get(length).is_some_and(|byte| !byte.is_ascii()) {
        length += text[length..].find(|char| !is_name_char(char)).unwrap_or(text.len() - length);
    }
    if length > 0 {
        length += bytes[length..].iter().take_while(|&&b| b == b'*' || b == b'\'').count();
    }
    length
}

fn is_name_char(char: char) -> bool {
    use GeneralCategoryGroup::{Letter, Mark};
    char == '_'
        || matches!(char.general_category_group(), Letter | Mark)
        || char.general_category() == GeneralCategory::DecimalNumber
}

/// `text`, which must be one line, as a quoted name.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

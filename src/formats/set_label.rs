//! A set of symbols as a label that any tool can carry: `{a, b}`, sorted, with `%XX` for each byte
//! of a character that would end the label or make it ambiguous. mCRL2 also sorts a label's parts
//! at `|`, and rejects an unmatched bracket.

use crate::text::is_invisible;

pub(super) fn write(sorted_names: &[&str]) -> String {
    let names: Vec<String> = sorted_names.iter().map(|name| escape(name)).collect();
    format!("{{{}}}", names.join(", "))
}

fn escape(name: &str) -> String {
    if name.is_empty() {
        return "%".to_owned();
    }
    let mut escaped = String::new();
    for (at, c) in name.char_indices() {
        let is_inner_space = c == ' ' && at > 0 && at + 1 < name.len();
        if "%,{}\"\\&|()[]".contains(c) || is_invisible(c) || c.is_whitespace() && !is_inner_space {
            escaped.extend(c.to_string().bytes().map(|byte| format!("%{byte:02X}")));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// `None` if [`write`] cannot have written the label.
pub(super) fn parse(label: &str) -> Option<Vec<String>> {
    let names = label.trim().strip_prefix('{')?.strip_suffix('}')?.trim();
    names.split_terminator(',').map(|name| unescape(name.trim())).collect()
}

fn unescape(name: &str) -> Option<String> {
    if name == "%" {
        return Some(String::new());
    }
    let mut parts = name.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (digits, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok().filter(|name| !name.is_empty() && !name.contains(['\n', '\r']))
}

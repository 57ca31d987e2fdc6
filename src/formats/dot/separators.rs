//! The slashes, bars and commas that may part a label, or may belong to a symbol.

use super::label::lines;

/// What stands before the output, in all of a file's labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slash {
    /// `in / out`, as LearnLib writes.
    Spaced,
    /// `in/out`, as AALpy writes.
    Tight,
}

impl Slash {
    pub fn of<'a>(labels: impl Iterator<Item = &'a str>) -> Slash {
        let mut with_slash = labels.filter(|label| label.contains('/'));
        let are_spaced = with_slash.all(|label| Slash::Spaced.split(label).is_some());
        if are_spaced { Slash::Spaced } else { Slash::Tight }
    }

    pub fn text(self) -> &'static str {
        match self {
            Slash::Spaced => " / ",
            Slash::Tight => "/",
        }
    }

    pub fn split(self, label: &str) -> Option<(&str, &str)> {
        let at = self.positions(label).next().or_else(|| match self {
            Slash::Spaced => (label == "/" || label.starts_with("/ ")).then_some(0),
            Slash::Tight => label.find('/'),
        })?;
        Some((label[..at].trim(), label[at + 1..].trim()))
    }

    pub fn is_ambiguous(self, label: &str) -> bool {
        match self {
            Slash::Spaced => self.positions(label).nth(1).is_some(),
            Slash::Tight => label.matches('/').nth(1).is_some(),
        }
    }

    /// A slash that starts a word, as in `GET /a`, is the last choice.
    fn positions(self, label: &str) -> impl Iterator<Item = usize> {
        label.match_indices('/').map(|(at, _)| at).filter(move |&at| {
            let (before, after) = (&label[..at], &label[at + 1..]);
            let ends_word = after.is_empty() || after.starts_with(' ');
            match self {
                Slash::Spaced => before.ends_with(' ') && ends_word,
                Slash::Tight => at > 0 && (!before.ends_with(' ') || ends_word),
            }
        })
    }
}

/// The first field of `a|b` or `{ a | b }`, and the others. A record's ports are dropped.
pub(super) fn split_at_bar(label: &str) -> Option<(&str, &str)> {
    let fields = label.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(label);
    let (at, _) = fields.match_indices('|').find(|&(at, _)| !fields[..at].ends_with('\\'))?;
    let (first, others) = (fields[..at].trim(), fields[at + 1..].trim());
    Some(match after_port(first) {
        Some(first) => (first, after_port(others).unwrap_or(others)),
        None => (first, others),
    })
}

fn after_port(field: &str) -> Option<&str> {
    Some(field.strip_prefix('<')?.split_once('>')?.1.trim())
}

/// The parts between line breaks, and between commas outside brackets.
pub(super) fn list_items(label: &str) -> Vec<&str> {
    let mut items = Vec::new();
    for line in lines(label) {
        let (mut start, mut depth) = (0, 0_usize);
        for (at, c) in line.char_indices() {
            // A bracket or a comma is a letter where it is a whole item, as in `(,),,`.
            let is_letter =
                at == start && matches!(line[at + c.len_utf8()..].chars().next(), None | Some(','));
            match c {
                ' ' if at == start => start += 1,
                _ if is_letter => {}
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                ',' if depth == 0 => {
                    items.push(line[start..at].trim());
                    start = at + 1;
                }
                _ => {}
            }
        }
        items.push(line[start..].trim());
    }
    items.retain(|item| !item.is_empty());
    items
}

//! A set of symbols as a label that any tool can carry: `{a, b}`, sorted, with `%XX` for each byte
//! of a character that would end the label or make it ambiguous. mCRL2 also sorts a label's parts
//! at `|`, and rejects an unmatched bracket.

use crate::reduction::{Guard, Term};
use crate::text::{Name, NameKey, is_invisible};

const GUARD: &str = "when ";
const WORDS: [(Term<NameKey>, &str); 5] = [
    (Term::Constant(false), "false"),
    (Term::Constant(true), "true"),
    (Term::Not, "not"),
    (Term::And, "and"),
    (Term::Or, "or"),
];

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

/// A guard in postfix order, as in `when {a}|{b}|not|and`. It never passes for a set.
pub(super) fn write_guard(guard: &Guard<NameKey>) -> String {
    let terms = guard.terms().iter().map(|term| match term {
        Term::Symbol(symbol) => write(&[symbol.name().as_str()]),
        _ => WORDS.iter().filter(|(it, _)| it == term).map(|&(_, word)| word).collect(),
    });
    format!("{GUARD}{}", terms.collect::<Vec<_>>().join("|"))
}

/// `None` if [`write_guard`] cannot have written the label.
pub(super) fn parse_guard(label: &str) -> Option<Guard<NameKey>> {
    let (mut terms, mut values) = (Vec::new(), 0_usize);
    for word in label.strip_prefix(GUARD)?.split('|') {
        let term = match WORDS.iter().find(|&&(_, it)| it == word) {
            Some(&(term, _)) => term,
            None => match &parse(word)?[..] {
                [symbol] => Term::Symbol(Name::new(symbol).key()),
                _ => return None,
            },
        };
        let operands = match term {
            Term::Constant(_) | Term::Symbol(_) => 0,
            Term::Not => 1,
            Term::And | Term::Or => 2,
        };
        values = values.checked_sub(operands)? + 1;
        terms.push(term);
    }
    (values == 1).then(|| Guard::from_postfix(terms))
}

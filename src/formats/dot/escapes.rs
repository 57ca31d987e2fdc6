//! The backslash escapes and the character entities of labels.

/// In the order of Unicode, from `α`.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigmaf", "sigma", "tau", "upsilon", "phi",
    "chi", "psi", "omega",
];
const LONGEST_ENTITY: usize = "&#x10FFFF;".len();

/// What a label belongs to, with the ids that its escapes can stand for.
#[derive(Clone, Copy)]
pub(super) enum Owner<'a> {
    Node { graph: &'a str, id: &'a str },
    Edge { graph: &'a str, tail: &'a str, head: &'a str },
}

/// Puts in the ids for `\N`, `\G`, `\T`, `\H` and `\E`.
pub(super) fn with_ids(label: &str, owner: Owner) -> String {
    replace_escapes(label, |letter, text| match (letter, owner) {
        ('G', Owner::Node { graph: id, .. } | Owner::Edge { graph: id, .. })
        | ('N', Owner::Node { id, .. })
        | ('T', Owner::Edge { tail: id, .. })
        | ('H', Owner::Edge { head: id, .. }) => text.push_str(id),
        ('E', Owner::Edge { tail, head, .. }) => text.extend([tail, "->", head]),
        _ => text.extend(['\\', letter]),
    })
}

/// The text of a label that is not HTML, with `\n` between its lines. Graphviz would drop the
/// backslash of an unknown escape, but tools write symbols unescaped, so it stays.
pub(super) fn unescaped(label: &str) -> String {
    let text = replace_escapes(label, |letter, text| match letter {
        'n' | 'l' | 'r' => text.push('\n'),
        '\\' => text.push('\\'),
        _ => text.extend(['\\', letter]),
    });
    let text = without_entities(&text);
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// What a record needs escaped, beyond what any label does.
pub(super) fn without_record_escapes(field: &str) -> String {
    let marks = ["|", "{", "}", "<", ">", " "];
    marks.iter().fold(field.to_owned(), |field, mark| field.replace(&format!("\\{mark}"), mark))
}

fn replace_escapes(mut rest: &str, write: impl Fn(char, &mut String)) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\')
        && let Some(letter) = after.chars().next()
    {
        text.push_str(before);
        write(letter, &mut text);
        rest = &after[letter.len_utf8()..];
    }
    text + rest
}

/// An entity that we do not know stays as it is written.
pub(super) fn without_entities(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('&') {
        let name = after[..after.floor_char_boundary(LONGEST_ENTITY)].split_once(';');
        let found = name.and_then(|(name, _)| Some((entity(name)?, name.len() + 1)));
        let (character, length) = found.unwrap_or(('&', 0));
        text.push_str(before);
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

fn entity(name: &str) -> Option<char> {
    let code = match name {
        "lt" => '<'.into(),
        "gt" => '>'.into(),
        "quot" => '"'.into(),
        "apos" => '\''.into(),
        "amp" => '&'.into(),
        "nbsp" => ' '.into(),
        _ => match name.strip_prefix('#') {
            Some(number) => match number.strip_prefix(['x', 'X']) {
                Some(digits) => u32::from_str_radix(digits, 16).ok()?,
                None => number.parse().ok()?,
            },
            None => u32::from('α') + GREEK.iter().position(|&letter| letter == name)? as u32,
        },
    };
    char::from_u32(code).filter(|&character| character != '\0')
}

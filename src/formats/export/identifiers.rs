//! Names for languages whose identifiers are ASCII letters, digits and underscores.

use deunicode::deunicode_char;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::UniqueNames;
use crate::text::Name;

/// From α to ω, with both forms of sigma.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                     omicron pi rho sigma sigma tau upsilon phi chi psi omega";

/// A distinct identifier for each name. One that needs no change is never given to another.
/// `adapt` changes one that the language cannot use.
pub(super) fn identifiers(
    names: impl IntoIterator<Item = Name>,
    adapt: impl Fn(String) -> String,
) -> FxHashMap<Name, String> {
    let mut seen = FxHashSet::default();
    let names = names.into_iter().filter(|&name| seen.insert(name));
    let spelled: Vec<_> = names.map(|name| (name, plain(name.as_str(), |_| None))).collect();
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    spelled.iter().for_each(|(_, plain)| *uses.entry(plain).or_default() += 1);
    let wanted = spelled.iter().map(|&(name, ref short)| {
        (
            name,
            adapt(if uses[short.as_str()] > 1 {
                plain(name.as_str(), word)
            } else {
                short.clone()
            }),
        )
    });
    let (kept, changed): (Vec<_>, Vec<_>) =
        wanted.partition(|(name, plain)| name.as_str() == plain);
    let mut unique = UniqueNames::default();
    kept.into_iter().chain(changed).map(|(name, plain)| (name, unique.claim(plain))).collect()
}

/// A mark without a `word` becomes an underscore.
fn plain(name: &str, word: fn(char) -> Option<&'static str>) -> String {
    let mut plain = String::new();
    let mut characters = name.nfkd().filter(|&c| !is_combining_mark(c)).peekable();
    while let Some(c) = characters.next() {
        match (in_latin(c), word(c)) {
            (Some(letters), _) => plain += &letters,
            (_, Some(word)) => plain.extend(["_", word, characters.peek().map_or("", |_| "_")]),
            _ => plain.push('_'),
        }
    }
    plain
}

/// A Greek letter goes by its name, as biologists write it.
fn in_latin(c: char) -> Option<String> {
    let greek = |first: char| GREEK.split(' ').nth(c as usize - first as usize);
    Some(match c {
        'α'..='ω' => greek('α')?.to_owned(),
        'Α'..='Ω' => greek('Α').map(|name| name[..1].to_uppercase() + &name[1..])?,
        _ if c.is_alphanumeric() => {
            deunicode_char(c)?.chars().filter(char::is_ascii_alphanumeric).collect()
        }
        _ => return None,
    })
    .filter(|letters: &String| !letters.is_empty())
}

/// For the marks that tell names such as `CD4+` and `CD4-` apart.
fn word(mark: char) -> Option<&'static str> {
    Some(match mark {
        '+' => "plus",
        '-' | '−' => "minus",
        '*' => "star",
        '\'' | '′' => "prime",
        '/' => "slash",
        '.' => "dot",
        ':' => "colon",
        _ => return None,
    })
}

//! Names for languages whose identifiers are ASCII letters, digits and underscores.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::UniqueNames;
use crate::text::Name;

/// A distinct identifier for each name. One that needs no change is never given to another.
pub(super) fn identifiers(names: impl IntoIterator<Item = Name>) -> FxHashMap<Name, String> {
    let spelled = names.into_iter().map(|name| (name, plain(name.as_str())));
    let (kept, changed): (Vec<_>, Vec<_>) =
        spelled.partition(|(name, plain)| name.as_str() == plain);
    let mut unique = UniqueNames::default();
    let mut identifiers = FxHashMap::default();
    for (name, plain) in kept.into_iter().chain(changed) {
        identifiers.entry(name).or_insert_with(|| unique.claim(plain));
    }
    identifiers
}

fn plain(name: &str) -> String {
    let unaccented = name.nfd().filter(|&c| !is_combining_mark(c));
    unaccented.map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}

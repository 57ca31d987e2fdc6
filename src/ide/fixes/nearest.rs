//! The declared names that an undeclared one may have been meant to be.

use crate::text::Name;

const MAX_OFFERED: usize = 3;
/// Comparing takes quadratic time, and nobody types a longer name.
const MAX_BYTES: usize = 200;

pub(super) struct Near {
    pub name: Name,
    /// Whether the user clearly meant this name, and no new one.
    pub is_slip: bool,
}

/// The first few of the equally near, unless they differ in more than a third of the letters.
pub(super) fn nearest(written: Name, candidates: impl Iterator<Item = Name>) -> Vec<Near> {
    let text = written.as_str().to_lowercase();
    if text.len() > MAX_BYTES {
        return Vec::new();
    }
    let length = text.chars().count();
    let mut limit = if length < 2 { 0 } else { length.max(3) / 3 };
    let mut names = Vec::new();
    for candidate in candidates.filter(|&candidate| candidate != written) {
        let other = candidate.as_str();
        if other.chars().count().abs_diff(length) > limit {
            continue;
        }
        let distance = strsim::osa_distance(&text, &other.to_lowercase());
        if distance < limit {
            limit = distance;
            names.clear();
        }
        if distance == limit && names.len() < MAX_OFFERED && !names.contains(&candidate) {
            names.push(candidate);
        }
    }
    let is_clear = names.len() == 1 && limit <= 1;
    let near = |name: Name| Near { name, is_slip: is_clear && is_slip(&text, name) };
    names.into_iter().map(near).collect()
}

/// Models are full of families, such as `GalE` and `GalK`, `s1` and `s10`, or `CRP` and `CRP*`.
/// So only a wrong case counts, and in a long word a dropped, added or swapped letter.
fn is_slip(written: &str, meant: Name) -> bool {
    let meant = meant.as_str().to_lowercase();
    let sorted = |text: &str| {
        let mut chars: Vec<char> = text.chars().collect();
        chars.sort_unstable();
        chars
    };
    let signs = |text: &str| text.replace(char::is_alphabetic, "");
    let (ours, theirs) = (sorted(written), sorted(&meant));
    let is_substitution = ours.len() == theirs.len() && ours != theirs;
    written == meant || theirs.len() >= 5 && !is_substitution && signs(written) == signs(&meant)
}

//! Brackets that say how far an operator reaches.

use super::Site;
use crate::ide::action::Action;
use crate::syntax::{TextEdit, TextRange, TextSize, apply_edits};
use crate::text::excerpt;

/// The wide reach first, which is what `never a and b` is mostly meant to say. The offsets count
/// from the operator.
pub(super) fn bracket<'a>(
    site: &Site<'a, '_>,
    scope: TextSize,
    operand: TextSize,
) -> Vec<Action<'a>> {
    let whole = site.diagnostic.range;
    let fix = |inner: TextRange| {
        let brackets = [(inner.start(), "("), (inner.end(), ")")];
        let shown = apply_edits(
            &site.file.slice(whole),
            &brackets.map(|(at, text)| TextEdit::insert(at, text)),
        );
        let shown = excerpt(&shown.split_whitespace().collect::<Vec<_>>().join(" "));
        site.fix(format!("Write `{shown}`"), move |editor| {
            brackets.into_iter().for_each(|(at, text)| editor.insert(whole.start() + at, text));
        })
    };
    vec![fix(TextRange::new(operand, whole.len())), fix(TextRange::up_to(scope))]
}

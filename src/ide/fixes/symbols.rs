//! Fixes for a symbol outside its machine's alphabet.

use rustc_hash::FxHashSet;

use super::nearest::nearest;
use super::transitions::{Label, end, label};
use super::{Site, tick};
use crate::analysis::{Alphabet, MachineDecl};
use crate::ide::action::Action;
use crate::syntax::ast::{self, Side, Transition};
use crate::text::Name;

pub(super) fn undeclared<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
    alphabet: Alphabet,
) -> Vec<Action<'a>> {
    let (name, is_inputs) = (site.token.name, alphabet == Alphabet::Inputs);
    let statements = machine.item().sound::<ast::Alphabet>().filter(|s| s.is_inputs() == is_inputs);
    let declared = statements.clone().flat_map(|statement| statement.symbols().names());
    let repeating = repeating_symbols(site, machine);
    let mut fixes = site.change_to_nearest(declared.clone().filter(|s| !repeating.contains(s)));
    let is_new = nearest(name, declared).is_empty();
    fixes.extend(statements.last().map(|last| {
        let title = format!("Add {} to the {}", tick(name), last.keyword().name.as_str());
        site.fix(title, move |editor| editor.add_to_set(last.symbols(), name)).preferred(is_new)
    }));
    fixes
}

/// The symbols that, in the token's place, would repeat a member of its set or a transition.
fn repeating_symbols(site: &Site<'_, '_>, machine: MachineDecl<'_>) -> FxHashSet<Name> {
    let own = site.statement.cast::<Transition>();
    if own.is_some_and(|own| !matches!(label(own), Label::All(_))) {
        return FxHashSet::default();
    }
    let others = site.statement.tokens().filter(|&token| token.is_symbol() && token != site.token);
    let rest: FxHashSet<Name> = others.map(|symbol| symbol.name).collect();
    let ends = |transition| [Side::Source, Side::Target].map(|side| end(transition, side));
    let own_ends = own.map(ends);
    let parallel = (machine.item().sound::<Transition>())
        .filter(|&other| Some(ends(other)) == own_ends)
        .filter_map(|other| if let Label::All(set) = label(other) { Some(set) } else { None })
        .filter(|set| set.len() == rest.len() + 1 && set.is_superset(&rest));
    parallel.flatten().chain(rest.iter().copied()).collect()
}

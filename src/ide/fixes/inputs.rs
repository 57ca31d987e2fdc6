//! Fixes for the symbols that an arena takes from outside, or names without having them.

use rustc_hash::FxHashSet;

use super::{Site, spell_list, tick};
use crate::analysis::ArenaDecl;
use crate::ide::action::Action;
use crate::reduction::NodeId;
use crate::syntax::ast::{Alphabet, List};
use crate::text::{Name, excerpt};

/// Closes an open arena.
pub(super) fn declare<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    symbols: &[Name],
) -> Option<Action<'a>> {
    let header = arena.item().header()?;
    let statement = format!("inputs {{{}}}", spell_list(symbols.iter().copied()));
    let fix = site.fix(format!("Declare `{}`", excerpt(&statement)), move |editor| {
        editor.insert_statement_after(header, &statement);
    });
    Some(fix.preferred(true))
}

/// Never preferred, since a new input lets the outside do more.
pub(super) fn add<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    symbol: Name,
) -> Option<Action<'a>> {
    let last = arena.item().sound::<Alphabet>().filter(|alphabet| alphabet.is_inputs()).last()?;
    let title = format!("Add {} to the inputs", tick(symbol));
    Some(site.fix(title, move |editor| editor.add_to_set(last.symbols(), symbol)))
}

/// For a symbol in `assert` or `outputs`.
pub(super) fn undeclared<'a>(site: &Site<'a, '_>, arena: ArenaDecl<'a>) -> Vec<Action<'a>> {
    let inputs = arena.inputs().unwrap_or_default().iter().map(|input| input.name());
    let mut known: FxHashSet<Name> = inputs.collect();
    for symbols in NodeId::range(arena.nodes().len()).filter_map(|node| arena.symbols_of(node)) {
        known.extend(symbols.emitted());
    }
    site.list().into_iter().flat_map(List::names).for_each(|listed| _ = known.remove(&listed));
    let mut known = Vec::from_iter(known);
    known.sort_by_cached_key(|symbol| symbol.as_str());
    let mut fixes = site.change_to_nearest(known.into_iter());
    fixes.extend(add(site, arena, site.token.name));
    fixes
}

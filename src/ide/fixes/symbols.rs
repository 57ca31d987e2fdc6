//! Fixes for a symbol outside its machine's alphabet.

use rustc_hash::FxHashSet;

use super::nearest::nearest;
use super::states::end;
use super::{Site, sound_statements, tick};
use crate::analysis::{Alphabet, MachineDecl};
use crate::ide::action::Action;
use crate::syntax::{Role, Statement, StatementKind};
use crate::text::Name;

pub(super) fn undeclared<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
    alphabet: Alphabet,
) -> Vec<Action<'a>> {
    let (kind, keyword) = match alphabet {
        Alphabet::Inputs => (StatementKind::Inputs, "inputs"),
        Alphabet::Outputs => (StatementKind::Outputs, "outputs"),
    };
    let (name, statements) = (site.token.name, sound_statements(machine.item(), kind));
    let declared = statements.clone().flat_map(|s| s.all(Role::Symbol)).map(|symbol| symbol.name);
    let repeating = repeating_symbols(site, machine);
    let mut fixes = site.change_to_nearest(declared.clone().filter(|s| !repeating.contains(s)));
    let is_new = nearest(name, declared).is_empty();
    fixes.extend(statements.last().map(|last| {
        let title = format!("Add {} to the {keyword}", tick(name));
        site.fix(title, move |editor| editor.add_to_set(last, name)).preferred(is_new)
    }));
    fixes
}

pub(super) fn set_of(statement: Statement<'_>) -> FxHashSet<Name> {
    statement.all(Role::Symbol).map(|symbol| symbol.name).collect()
}

/// The symbols that, in the token's place, would repeat a member of its set or a transition.
fn repeating_symbols(site: &Site<'_, '_>, machine: MachineDecl<'_>) -> FxHashSet<Name> {
    let others = site.statement.all(Role::Symbol).filter(|&symbol| symbol != site.token);
    let rest: FxHashSet<Name> = others.map(|symbol| symbol.name).collect();
    let ends = |statement| [Role::SourceState, Role::TargetState].map(|side| end(statement, side));
    let own_ends = ends(site.statement);
    let parallel = sound_statements(machine.item(), StatementKind::Transition)
        .filter(|&other| ends(other) == own_ends)
        .map(set_of)
        .filter(|set| set.len() == rest.len() + 1 && set.is_superset(&rest));
    parallel.flatten().chain(rest.iter().copied()).collect()
}

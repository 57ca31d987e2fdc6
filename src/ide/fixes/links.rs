//! Removes and adds single links.

use rustc_hash::FxHashSet;

use super::{Site, spell_list};
use crate::analysis::ArenaDecl;
use crate::ide::action::Action;
use crate::ide::editor::Editor;
use crate::syntax::Statement;
use crate::syntax::ast::{Link, Node, Side};
use crate::text::Name;

/// A link's source and target.
type Ends = (Name, Name);

pub(super) fn remove_self_loop<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    node: Name,
) -> Option<Action<'a>> {
    Some(remove(site, arena, "link", (node, node), site.statement.cast())?.preferred(true))
}

pub(super) fn remove_repeated<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    ends: Ends,
) -> Option<Action<'a>> {
    Some(remove(site, arena, "repeated link", ends, site.statement.cast())?.preferred(true))
}

/// With its repeats. Not preferred, since the mistake may be in the symbols instead.
pub(super) fn remove_dead<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    ends: Ends,
) -> Option<Action<'a>> {
    let statements = arena.item().sound().filter(|&link| says(link, ends));
    remove(site, arena, "link", ends, statements)
}

/// Beside the target's other links, or else after the arena's last node or link.
pub(super) fn add<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    (from, to): Ends,
) -> Option<Action<'a>> {
    let sibling = arena.item().sound::<Link>().filter(|link| link.targets().contains(to)).last();
    let is_wiring = |statement: &Statement<'_>| {
        statement.cast::<Link>().is_some() || statement.cast::<Node>().is_some()
    };
    let last = || arena.item().statements().filter(is_wiring).last();
    let anchor = sibling.map(|link| *link).or_else(last)?;
    Some(site.fix(format!("Add the link {}", show((from, to))), move |editor| {
        editor.insert_statement_after(anchor, &spell_link([from], [to]));
    }))
}

/// Whether declaring a node of this name would make a self-loop.
pub(super) fn has_self_loop(arena: ArenaDecl<'_>, name: Name) -> bool {
    arena.item().sound().any(|link| says(link, (name, name)))
}

/// Whether the statement has this link among those of its lists.
fn says(statement: Link<'_>, (from, to): Ends) -> bool {
    statement.sources().contains(from) && statement.targets().contains(to)
}

fn remove<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    what: &str,
    ends: Ends,
    statements: impl IntoIterator<Item = Link<'a>>,
) -> Option<Action<'a>> {
    let cuts: Vec<(Link<'a>, Cut)> = (statements.into_iter())
        .map(|statement| Some((statement, Cut::new(arena, statement, ends)?)))
        .collect::<Option<_>>()?;
    Some(site.fix(format!("Remove the {what} {}", show(ends)), move |editor| {
        cuts.iter().for_each(|(statement, cut)| cut.apply(editor, *statement, ends));
    }))
}

/// How one link leaves a statement.
enum Cut {
    Statement,
    /// The source leaves its list, and gets a statement for its other targets, if it has any.
    Source {
        other_targets: Vec<Name>,
    },
    /// The same for the target.
    Target {
        other_sources: Vec<Name>,
    },
}

impl Cut {
    /// None if splitting the statement would write an undeclared name a second time.
    fn new(arena: ArenaDecl<'_>, statement: Link<'_>, (from, to): Ends) -> Option<Cut> {
        let others = |side, end| -> Vec<Name> {
            let mut seen = FxHashSet::from_iter([end]);
            statement.ends(side).names().filter(|&name| seen.insert(name)).collect()
        };
        let (sources, targets) = (others(Side::Source, from), others(Side::Target, to));
        let are_declared = |names: &[Name]| names.iter().all(|&name| arena.node_id(name).is_some());
        match (sources.is_empty(), targets.is_empty()) {
            (true, true) => Some(Cut::Statement),
            (true, false) => Some(Cut::Target { other_sources: sources }),
            _ if are_declared(&targets) => Some(Cut::Source { other_targets: targets }),
            _ => are_declared(&sources).then_some(Cut::Target { other_sources: sources }),
        }
    }

    fn apply(&self, editor: &mut Editor<'_>, statement: Link<'_>, (from, to): Ends) {
        let (side, end, sources, targets) = match self {
            Cut::Statement => return editor.delete_statement(*statement),
            Cut::Source { other_targets } => (Side::Source, from, &[from][..], &other_targets[..]),
            Cut::Target { other_sources } => (Side::Target, to, &other_sources[..], &[to][..]),
        };
        editor.edit_list(statement.ends(side), |token| token.name != end, []);
        if !sources.is_empty() && !targets.is_empty() {
            let rest = spell_link(sources.iter().copied(), targets.iter().copied());
            editor.insert_statement_after(*statement, &rest);
        }
    }
}

fn spell_link(
    sources: impl IntoIterator<Item = Name>,
    targets: impl IntoIterator<Item = Name>,
) -> String {
    format!("{} -> {}", spell_list(sources), spell_list(targets))
}

fn show((from, to): Ends) -> String {
    format!("`{} -> {}`", from.display(), to.display())
}

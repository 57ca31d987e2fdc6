//! Removes and adds single links.

use rustc_hash::FxHashSet;

use super::{Site, sound_statements, spell_list};
use crate::analysis::ArenaDecl;
use crate::ide::action::Action;
use crate::ide::editor::Editor;
use crate::syntax::{Role, Statement, StatementKind};
use crate::text::Name;

/// A link's source and target.
type Ends = (Name, Name);

pub(super) fn remove_self_loop<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    node: Name,
) -> Option<Action<'a>> {
    Some(remove(site, arena, "link", (node, node), [site.statement])?.preferred(true))
}

pub(super) fn remove_repeated<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    ends: Ends,
) -> Option<Action<'a>> {
    Some(remove(site, arena, "repeated link", ends, [site.statement])?.preferred(true))
}

/// With its repeats. Not preferred, since the mistake may be in the symbols instead.
pub(super) fn remove_dead<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    ends: Ends,
) -> Option<Action<'a>> {
    let statements = link_statements(arena).filter(|&statement| says(statement, ends));
    remove(site, arena, "link", ends, statements)
}

/// Beside the target's other links, or else at the end of the arena.
pub(super) fn add<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    (from, to): Ends,
) -> Option<Action<'a>> {
    let sibling = link_statements(arena).filter(|&link| lists(link, Role::TargetNode, to)).last();
    let body = arena.item().statements().filter(|s| s.kind() != StatementKind::Close);
    let anchor = sibling.or_else(|| body.last())?;
    Some(site.fix(format!("Add the link {}", show((from, to))), move |editor| {
        editor.insert_statement_after(anchor, &spell_link([from], [to]));
    }))
}

pub(super) fn link_statements(arena: ArenaDecl<'_>) -> impl Iterator<Item = Statement<'_>> {
    sound_statements(arena.item(), StatementKind::Link)
}

/// Whether the statement has this link among those of its lists.
pub(super) fn says(statement: Statement<'_>, (from, to): Ends) -> bool {
    lists(statement, Role::SourceNode, from) && lists(statement, Role::TargetNode, to)
}

fn lists(statement: Statement<'_>, role: Role, name: Name) -> bool {
    statement.all(role).any(|token| token.name == name)
}

fn remove<'a>(
    site: &Site<'a, '_>,
    arena: ArenaDecl<'a>,
    what: &str,
    ends: Ends,
    statements: impl IntoIterator<Item = Statement<'a>>,
) -> Option<Action<'a>> {
    let cuts: Vec<(Statement<'a>, Cut)> = (statements.into_iter())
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
    fn new(arena: ArenaDecl<'_>, statement: Statement<'_>, (from, to): Ends) -> Option<Cut> {
        let others = |role, end| -> Vec<Name> {
            let mut seen = FxHashSet::from_iter([end]);
            statement.all(role).map(|token| token.name).filter(|&name| seen.insert(name)).collect()
        };
        let (sources, targets) = (others(Role::SourceNode, from), others(Role::TargetNode, to));
        let are_declared = |names: &[Name]| names.iter().all(|&name| arena.node_id(name).is_some());
        match (sources.is_empty(), targets.is_empty()) {
            (true, true) => Some(Cut::Statement),
            (true, false) => Some(Cut::Target { other_sources: sources }),
            _ if are_declared(&targets) => Some(Cut::Source { other_targets: targets }),
            _ => are_declared(&sources).then_some(Cut::Target { other_sources: sources }),
        }
    }

    fn apply(&self, editor: &mut Editor<'_>, statement: Statement<'_>, (from, to): Ends) {
        let (role, end, sources, targets) = match self {
            Cut::Statement => return editor.delete_statement(statement),
            Cut::Source { other_targets } => {
                (Role::SourceNode, from, &[from][..], &other_targets[..])
            }
            Cut::Target { other_sources } => (Role::TargetNode, to, &other_sources[..], &[to][..]),
        };
        editor.edit_list(statement, role, |token| token.name != end, []);
        if !sources.is_empty() && !targets.is_empty() {
            let rest = spell_link(sources.iter().copied(), targets.iter().copied());
            editor.insert_statement_after(statement, &rest);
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

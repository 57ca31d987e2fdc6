//! Rewrites an arena's text so that it says exactly the merged arena.

use super::links::rewrite_links;
use crate::analysis::ArenaDecl;
use crate::ide::editor::Editor;
use crate::reduction::Merge;
use crate::syntax::{TextEdit, Token, ast};

/// For a merge within classes.
pub(crate) fn merge_edits(arena: ArenaDecl<'_>, merge: &Merge) -> Vec<TextEdit> {
    let mut editor = Editor::new(arena.file());
    let stays = |token: Token| arena.node_id(token.name).is_some_and(|node| merge.is_kept(node));
    for statement in arena.item().all::<ast::Node>() {
        if statement.nodes().iter().any(stays) {
            editor.edit_list(statement.nodes(), stays, []);
        } else {
            editor.delete_statement(*statement);
        }
    }
    rewrite_links(&mut editor, arena, |node, _| merge.stand_ins(node).iter().copied());
    editor.finish()
}

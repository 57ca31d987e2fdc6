//! Imports the file that declares a machine.

use super::{Site, declares, has_start};
use crate::analysis::File;
use crate::ide::action::Action;
use crate::ide::editor::placement;
use crate::ide::navigation::import_path;
use crate::syntax::TextEdit;
use crate::syntax::ast::Node;
use crate::text::{excerpt, quote};

const MAX_OFFERED: usize = 5;

/// One fix for each file with a machine that fits, and none that clashes. The nearest come first.
pub(super) fn import<'a>(site: &Site<'a, '_>, statement: Node<'_>) -> Vec<Action<'a>> {
    let (file, name) = (site.file, site.token.name);
    let mut paths: Vec<String> = (site.others.iter())
        .filter(|other| other.path() != file.path())
        .filter(|other| {
            other.own_machine(name).is_some_and(|machine| {
                machine.parameters().len() == statement.arguments().len()
                    && has_start(machine, statement)
            }) && !other.machines().any(|machine| declares(file, machine.name()))
        })
        .filter_map(|other| import_path(file.path(), other.path()))
        .collect();
    paths.sort_by(|a, b| (a.matches('/').count(), a).cmp(&(b.matches('/').count(), b)));
    paths.dedup();
    let is_only = paths.len() == 1;
    let fix = |path: String| {
        let title = format!("Import {}", excerpt(&quote(&path)));
        Action::quick_fix(site.diagnostic, title, move || vec![import_edit(file, &path)])
            .preferred(is_only)
    };
    paths.into_iter().take(MAX_OFFERED).map(fix).collect()
}

/// Adds an import of `path` after the last one, or else above the first declaration.
pub(in crate::ide) fn import_edit(file: &File, path: &str) -> TextEdit {
    let import = format!("import {}", quote(path));
    match file.tree().imports().rfind(|import| !import.is_broken()) {
        Some(last) => placement::after_statement(file, *last, &import),
        None => placement::above_item(file, file.tree().item(0), [import]),
    }
}

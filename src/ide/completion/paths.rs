//! The models and folders that an import can name.

use std::path::Path;

use super::menu::Menu;
use super::{Completion, CompletionKind};
use crate::ide::navigation::unquote;
use crate::syntax::{TextRange, TextSize};
use crate::text::{Name, is_line_break, printable, quote};

/// Completes the last part of the path, and adds the quotes that are missing.
pub(super) fn entries(menu: &mut Menu<'_>) {
    let cursor = menu.cursor;
    let (file, is_quoted, is_closed) =
        (cursor.file, cursor.is_quoted(), cursor.has_closing_quote());
    if is_closed && (cursor.is_before_word() || cursor.offset == cursor.range.end()) {
        return;
    }
    let written = file.slice(TextRange::new(cursor.range.start(), cursor.offset));
    let (folder, typed) = written.split_at(written.rfind(['/', '"']).map_or(0, |last| last + 1));
    let end = cursor.range.end() - if is_closed { TextSize::of('"') } else { TextSize::new(0) };
    menu.narrow(TextRange::new(cursor.offset - TextSize::of(typed), end), typed);

    let folder = if is_quoted { unquote(&format!("{folder}\"")) } else { Some(Name::EMPTY) };
    let Some(folder) = folder.filter(|_| file.path().is_absolute()) else { return };
    let is_taken = |path: &Path| {
        let path = file.file_system().canonical_path(path);
        let mut others = file.imports().iter().filter(|import| !cursor.is_word(import.token));
        path == file.path() || others.any(|import| import.path.as_ref() == Some(&path))
    };
    let can_go_up = folder.as_str().split('/').all(|part| matches!(part, "" | "." | ".."));
    let folder = file.path().with_file_name("").join(folder.as_str());
    let listed = (file.file_system().list(&folder).into_iter())
        .filter_map(|name| {
            let is_hidden = name.starts_with('.') && !typed.starts_with('.');
            if is_hidden || name.contains(is_line_break) {
                None
            } else if name.ends_with('/') {
                Some((name, Entry::Folder, ()))
            } else {
                (!is_taken(&folder.join(&name))).then_some((name, Entry::Model, ()))
            }
        })
        .chain(can_go_up.then(|| ("../".to_owned(), Entry::Parent, ())));
    menu.add_best(listed, |_, name, entry, ()| {
        let quoted = quote(&name);
        let needs_closing = entry == Entry::Model && !is_closed;
        let text = &quoted[usize::from(is_quoted)..quoted.len() - usize::from(!needs_closing)];
        let kind =
            if entry == Entry::Model { CompletionKind::File } else { CompletionKind::Folder };
        Completion {
            label: printable(&name),
            text: text.to_owned(),
            ..Completion::new(kind, &name)
        }
    });
}

/// In the order of the menu.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Model,
    Folder,
    Parent,
}

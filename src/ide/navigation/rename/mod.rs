//! Gives something a new name everywhere, or says why that would change a model.

mod conflicts;
#[cfg(test)]
mod properties;
mod rewrite;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::FileEdits;
use super::entity::{Entity, with_workspace};
use crate::analysis::File;
use crate::ide::machine_uses::shares_start;
use crate::syntax::ast::NameKind;
use crate::syntax::{TextRange, TextSize, Token, Tree};
use crate::text::{Name, is_line_break};
use conflicts::Conflicts;

/// Why there is no rename, in a sentence for the user.
type Refusal = String;

#[derive(Debug)]
pub(crate) struct Renamable {
    pub range: TextRange,
    pub placeholder: String,
}

pub(crate) fn prepare_rename(file: &File, offset: TextSize) -> Result<Renamable, Refusal> {
    let (token, _) = subject(file, offset)?;
    Ok(Renamable { range: token.range, placeholder: token.name.spelling().into_owned() })
}

/// `new_name` may come with quotes or without. `files` must be current, and must include every
/// file that one of them imports: a file that is not among them cannot be checked or changed.
pub(crate) fn rename<'a>(
    file: &'a File,
    offset: TextSize,
    new_name: &str,
    files: &'a [Arc<File>],
) -> Result<Vec<FileEdits<'a>>, Refusal> {
    let (token, entity) = subject(file, offset)?;
    let (old, new) = (token.name, parse_name(new_name)?);
    if new == old {
        return Ok(Vec::new());
    }
    let files = with_workspace(file, files);
    let occurrences = entity.occurrences(&files);
    Conflicts { files: &files, old, new }.check(entity, &occurrences)?;
    (occurrences.chunk_by(|a, b| std::ptr::eq(a.module, b.module)))
        .map(|in_file| rewrite::rewrite(in_file, entity, new))
        .collect()
}

fn subject(file: &File, offset: TextSize) -> Result<(Token, Entity<'_>), Refusal> {
    if let Some((statement, token)) = file.tree().token_at(offset)
        && statement.cast().is_some_and(|node| shares_start(node) && node.start() == Some(token))
    {
        let name = token.name.display();
        return Err(format!("`{name}` is a state of several machines. Rename it in one of them."));
    }
    Entity::at(file, offset).ok_or_else(|| match file.tree().token_at(offset) {
        Some((_, token)) if token.name_kind() == Some(NameKind::Path) => {
            "Rename the file itself, and its imports will follow.".to_owned()
        }
        Some((statement, token)) if token.is_name() => {
            let name = token.name.display();
            if statement.is_broken() {
                format!("Fix the syntax error here first: it leaves open what `{name}` is.")
            } else {
                format!("`{name}` is not declared, so it cannot be renamed.")
            }
        }
        _ => "Only a machine, arena, state, node, parameter or symbol can be renamed.".to_owned(),
    })
}

fn parse_name(typed: &str) -> Result<Name, Refusal> {
    match typed.trim() {
        "" => Err("The new name is empty.".to_owned()),
        text if text.contains(is_line_break) => Err("A name must fit on one line.".to_owned()),
        text => Ok(unquote(text).unwrap_or_else(|| Name::new(text))),
    }
}

/// None unless `text` is one name in quotes.
pub(in crate::ide) fn unquote(text: &str) -> Option<Name> {
    let tree = Tree::parse(&format!("import {text}"));
    let path = tree.imports().next().filter(|import| !import.is_broken())?.path()?;
    (path.range.len() == TextSize::of(text)).then_some(path.name)
}

//! What can be typed at the cursor. Nothing here needs classes.

mod context;
mod cursor;
mod formulas;
mod keywords;
mod link_ranking;
mod menu;
mod names;
mod neighbors;
mod paths;
mod signature_help;
mod symbols;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use signature_help::signature_help;

use super::markup::Format;
use super::navigation::with_workspace;
use crate::analysis::File;
use crate::syntax::ast::Side;
use crate::syntax::{TextEdit, TextRange, TextSize};
use context::Context;
use cursor::Cursor;
use menu::Menu;

/// The characters after which an editor should ask by itself.
pub(crate) const TRIGGERS: [char; 5] = [' ', '{', '(', '"', '/'];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    pub snippets: bool,
    /// Of the documentation.
    pub format: Format,
    /// Whether the editor asks only because one of [`TRIGGERS`] was typed.
    pub is_triggered: bool,
}

#[derive(Debug)]
pub(crate) struct Completions {
    /// What an item replaces. It holds the cursor, and lies on one line.
    pub range: TextRange,
    /// The best first.
    pub items: Vec<Completion>,
    /// Whether something was left out, so that the editor must ask again as the word changes.
    pub is_incomplete: bool,
}

#[derive(Debug)]
pub(crate) struct Completion {
    pub label: String,
    /// What the editor should compare with the text from the start of the range.
    pub filter_text: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    pub documentation: Option<String>,
    pub text: String,
    pub is_snippet: bool,
    /// Adds the import that a machine needs.
    pub import: Option<TextEdit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CompletionKind {
    Keyword,
    Snippet,
    Machine,
    State,
    Node,
    Parameter,
    Symbol,
    File,
    Folder,
}

/// `files` add the machines that are not imported yet, and the arenas that run this file's.
pub(crate) fn completions(
    file: &File,
    offset: TextSize,
    files: &[Arc<File>],
    request: Request,
) -> Completions {
    let cursor = Cursor::new(file, offset);
    let mut menu = Menu::new(&cursor, request);
    let is_wanted = |context: &Context<'_>| {
        !request.is_triggered || context.expects_known_name() && !cursor.is_before_word()
    };
    if let Some(context) = Context::at(&cursor).filter(is_wanted) {
        fill(&mut menu, context, &with_workspace(file, files));
    }
    menu.finish()
}

fn fill<'a>(menu: &mut Menu<'a>, context: Context<'a>, files: &[&'a File]) {
    match context {
        Context::Declaration => keywords::declarations(menu),
        Context::MachineStatement => {
            keywords::machine_statements(menu);
            names::states(menu);
        }
        Context::ArenaStatement => {
            keywords::arena_statements(menu);
            names::nodes(menu, menu.cursor.word.map(|(link, _)| link), Side::Source);
        }
        Context::Keywords(words) => keywords::continuations(menu, words),
        Context::Arrow => keywords::arrow(menu),
        Context::NewState => names::undeclared_states(menu),
        Context::NewNode => names::undeclared_nodes(menu),
        Context::TargetState => names::states(menu),
        Context::LinkEnd(link, side) => names::nodes(menu, Some(link), side),
        Context::Machine => names::machines(menu, files),
        Context::Argument(statement, index) => symbols::arguments(menu, statement, index),
        Context::Set(set) => symbols::members(menu, set, files),
        Context::Path => paths::entries(menu),
        Context::Start(statement) => names::start_states(menu, statement),
        Context::Operand(logic) => formulas::operands(menu, logic, files),
        Context::Operator(logic) => formulas::operators(menu, logic),
    }
}

//! Changes tokens and statements, and leaves comments, layout and line ends as they are.

pub(super) mod placement;
mod white_space;

use crate::analysis::Module;
use crate::syntax::ast::List;
use crate::syntax::{CommentKind, Item, Statement, TextEdit, TextRange, TextSize, Token};
use crate::text::{Name, is_line_break, is_space};
use white_space::Change;

/// Collects changes in any order. No two may touch the same token.
pub(super) struct Editor<'a> {
    module: &'a Module,
    text: &'a str,
    changes: Vec<Change>,
}

impl<'a> Editor<'a> {
    pub fn new(module: &'a Module) -> Self {
        Editor { module, text: module.flat_text(), changes: Vec::new() }
    }

    pub fn insert(&mut self, offset: TextSize, text: impl Into<String>) {
        self.push(TextEdit::insert(offset, text), false);
    }

    pub fn replace(&mut self, token: Token, name: Name) {
        self.push(TextEdit::replace(token.range, token.spelling_for(name)), false);
    }

    /// `text` must hold the comments that are inside it.
    pub fn replace_item(&mut self, item: Item<'_>, text: String) {
        self.push(TextEdit::replace(item.range(), text), false);
    }

    pub fn delete(&mut self, token: Token) {
        self.push(TextEdit::delete(token.range), false);
    }

    /// Comments in it and around it stay.
    pub fn delete_statement(&mut self, statement: Statement<'_>) {
        self.delete_tokens(statement.tokens(), self.is_documented(statement));
    }

    /// Comments in it and around it stay.
    pub fn delete_item(&mut self, item: Item<'_>) {
        let is_documented = item.header().is_some_and(|header| self.is_documented(header));
        self.delete_tokens(item.tokens(), is_documented);
    }

    /// The names that `keep` refuses make way for `added`, or go with a comma.
    /// Only a set may end up empty, and only a list with a name can grow.
    pub fn edit_list(
        &mut self,
        list: List<'_>,
        mut keep: impl FnMut(Token) -> bool,
        added: impl IntoIterator<Item = Name>,
    ) {
        let mut added = added.into_iter();
        let mut last_kept = None;
        // The commas since the last name that stays. One of them stays if another name does.
        let mut commas = smallvec::SmallVec::<[Token; 4]>::new();
        let mut ends_with_comma = false;
        for token in list.with_commas() {
            ends_with_comma = token.is_comma();
            if ends_with_comma {
                commas.push(token);
                continue;
            }
            if !keep(token) {
                let Some(name) = added.next() else {
                    self.delete(token);
                    continue;
                };
                self.replace(token, name);
            }
            let needed = usize::from(last_kept.replace(token).is_some());
            commas.drain(..).skip(needed).for_each(|comma| self.delete(comma));
        }
        let needed = usize::from(ends_with_comma && last_kept.is_some());
        commas.drain(..).skip(needed).for_each(|comma| self.delete(comma));
        let appended: String = added.map(|name| format!(", {}", name.spelling())).collect();
        if let Some(last) = last_kept.filter(|_| !appended.is_empty()) {
            self.insert(last.range.end(), appended);
        }
    }

    /// Adds a last member, on a line of its own if the one before has one.
    pub fn add_to_set(&mut self, set: List<'_>, name: Name) {
        let mut inside = set.with_commas().rev();
        let (Some(last), name) = (inside.next().or(set.open()), name.spelling()) else { return };
        let end = last.range.end();
        let has_own_line = |member: &Token| {
            placement::line_start_before(self.module, member.range.start()).is_some()
                && placement::ends_line(self.module, end)
        };
        let edit = match inside.next().filter(has_own_line) {
            _ if set.is_empty() => TextEdit::insert(end, name),
            _ if !last.is_comma() => TextEdit::insert(end, format!(", {name}")),
            Some(member) => {
                let indent = self.module.indent_at(member.range.start());
                placement::line_after(self.module, end, format!("{indent}{name},"))
            }
            None => TextEdit::insert(end, format!(" {name},")),
        };
        self.push(edit, false);
    }

    /// As [`placement::after_statement`].
    pub fn insert_statement_after(&mut self, anchor: Statement<'_>, statement: &str) {
        self.push(placement::after_statement(self.module, anchor, statement), false);
    }

    /// `header` ends with its brace. The body is indented like that of `item`.
    pub fn insert_declaration_above(&mut self, item: Item<'_>, header: &str, body: &[&str]) {
        let Some(model) = item.header() else { return };
        let outer = self.module.indent_at(model.range().start());
        let inner = placement::body_indent(self.module, model);
        let lines = [format!("{outer}{header}")]
            .into_iter()
            .chain(body.iter().map(|statement| format!("{inner}{statement}")))
            .chain([format!("{outer}}}")]);
        self.insert_lines_above(item, lines);
    }

    /// As [`placement::above_item`], and once for each item.
    pub fn insert_lines_above(&mut self, item: Item<'_>, lines: impl IntoIterator<Item = String>) {
        self.push(placement::above_item(self.module, item, lines), false);
    }

    pub fn finish(self) -> Vec<TextEdit> {
        white_space::edits(self.module, self.text, self.changes)
    }

    fn is_documented(&self, statement: Statement<'_>) -> bool {
        statement.leading_comments().any(|comment| comment.kind == CommentKind::Doc)
            && self.module.documentation(statement.range().start()).is_some()
    }

    /// Deletes each run of `tokens` between two comments as a whole.
    fn delete_tokens(&mut self, mut tokens: impl Iterator<Item = Token>, is_documented: bool) {
        let Some(mut run) = tokens.next().map(|first| first.range) else { return };
        let mut orphans_comments = is_documented;
        for Token { range, .. } in tokens {
            let gap = &self.text[TextRange::new(run.end(), range.start())];
            if gap.chars().all(is_space) {
                run = run.cover(range);
                continue;
            }
            let mut own_lines = gap.split(is_line_break).skip(1);
            orphans_comments |=
                own_lines.any(|line| line.trim_start_matches(is_space).starts_with("///"));
            self.push(TextEdit::delete(std::mem::replace(&mut run, range)), false);
        }
        self.push(TextEdit::delete(run), orphans_comments);
    }

    fn push(&mut self, edit: TextEdit, orphans_comments: bool) {
        let change = Change { edit, orphans_comments };
        if !self.changes.last_mut().is_some_and(|last| last.absorb(&change, self.text)) {
            self.changes.push(change);
        }
    }
}

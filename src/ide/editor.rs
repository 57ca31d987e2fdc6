//! Changes tokens and statements, and leaves comments, layout and line ends as they are.

use crate::analysis::Module;
use crate::syntax::{
    CommentKind, Name, Role, Statement, StatementKind, TextEdit, TextRange, TextSize, Token,
    is_space,
};

/// Collects changes in any order. No two may touch the same token.
pub(super) struct Editor<'a> {
    module: &'a Module,
    text: String,
    changes: Vec<Change>,
}

struct Change {
    edit: TextEdit,
    /// Whether a line that this deletion empties stays, to keep `///` comments above it from
    /// documenting the next declaration.
    keeps_line: bool,
}

impl<'a> Editor<'a> {
    pub fn new(module: &'a Module) -> Self {
        Editor { module, text: module.text().into(), changes: Vec::new() }
    }

    pub fn insert(&mut self, offset: TextSize, text: impl Into<String>) {
        self.changes.push(Change { edit: TextEdit::insert(offset, text), keeps_line: false });
    }

    pub fn replace(&mut self, token: Token, name: Name) {
        let edit = TextEdit::replace(token.range, name.spelling());
        self.changes.push(Change { edit, keeps_line: false });
    }

    pub fn delete(&mut self, token: Token) {
        self.delete_range(token.range, false);
    }

    /// Comments in it and around it stay.
    pub fn delete_statement(&mut self, statement: Statement<'_>) {
        let last_comment = statement.leading_comments().next_back();
        let is_documented = last_comment.is_some_and(|comment| comment.kind == CommentKind::Doc);
        for (index, token) in statement.tokens().enumerate() {
            self.delete_range(token.range, is_documented && index == 0);
        }
    }

    /// Rewrites the list of the names with `role`. Those that `keep` refuses make way for `added`,
    /// or go with a comma. Only a set may end up empty, and only a list with a name can grow.
    pub fn edit_list(
        &mut self,
        statement: Statement<'_>,
        role: Role,
        mut keep: impl FnMut(Token) -> bool,
        added: impl IntoIterator<Item = Name>,
    ) {
        let mut added = added.into_iter();
        let list = statement.tokens().skip_while(|token| token.role != role);
        let mut last_kept = None;
        // The commas since the last name that stays. One of them stays if another name does.
        let mut commas = smallvec::SmallVec::<[Token; 4]>::new();
        let mut ends_with_comma = false;
        for token in list.take_while(|token| token.role == role || token.role == Role::Comma) {
            ends_with_comma = token.role == Role::Comma;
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

    /// Adds a statement: on a line of its own if `anchor` ends its line, else right behind it.
    /// After a header, it becomes the first of the body.
    pub fn insert_statement_after(&mut self, anchor: Statement<'_>, statement: &str) {
        let end = anchor.range().end();
        let line_end = self.module.line_at(end).end();
        let rest = self.text[TextRange::new(end, line_end)].trim_start_matches(is_space);
        if !rest.is_empty() && !rest.starts_with("//") {
            return self.insert(end, format!(" {statement}"));
        }
        let line = self.indent_after(anchor) + statement;
        let line_break = self.module.line_break_at(end);
        if line_end == TextSize::of(&self.text) {
            self.insert(line_end, format!("{line_break}{line}"));
        } else {
            self.insert(line_end + TextSize::of(line_break), line + line_break);
        }
    }

    pub fn finish(mut self) -> Vec<TextEdit> {
        let mut changes = std::mem::take(&mut self.changes);
        changes.sort_by_key(|change| (change.edit.range.start(), change.edit.range.end()));
        changes.dedup_by(|next, last| self.join_deletions(last, next.edit.range, &next.edit.text));

        let mut edits: Vec<TextEdit> = Vec::new();
        let mut changes = changes.into_iter().peekable();
        while let Some(Change { mut edit, keeps_line }) = changes.next() {
            if edit.text.is_empty() {
                let start = edits.last().map_or(TextSize::new(0), |last| last.range.end());
                let end =
                    changes.peek().map_or(TextSize::of(&self.text), |next| next.edit.range.start());
                edit.range =
                    self.with_spare_space(edit.range, TextRange::new(start, end), keeps_line);
            }
            match edits.last_mut() {
                Some(last) if last.range.end() == edit.range.start() => {
                    last.range = last.range.cover(edit.range);
                    separate(&mut last.text, &edit.text);
                    last.text += &edit.text;
                }
                _ => edits.push(edit),
            }
        }
        edits.iter_mut().for_each(|edit| self.keep_words_apart(edit));
        edits
    }

    fn delete_range(&mut self, range: TextRange, keeps_line: bool) {
        let mut changes = std::mem::take(&mut self.changes);
        if !changes.last_mut().is_some_and(|last| self.join_deletions(last, range, "")) {
            changes.push(Change { edit: TextEdit::delete(range), keeps_line });
        }
        self.changes = changes;
    }

    /// Extends `last` over `next` if both are deletions with only spaces between them.
    fn join_deletions(&self, last: &mut Change, next: TextRange, next_text: &str) -> bool {
        let TextEdit { range, text } = &mut last.edit;
        let joins = text.is_empty()
            && next_text.is_empty()
            && range.end() <= next.start()
            && self.text[TextRange::new(range.end(), next.start())].chars().all(is_blank);
        if joins {
            *range = range.cover(next);
        }
        joins
    }

    /// Widens a deletion, inside `free`, over the space or the line that it leaves useless.
    fn with_spare_space(&self, range: TextRange, free: TextRange, keeps_line: bool) -> TextRange {
        let before =
            self.text[TextRange::new(free.start(), range.start())].trim_end_matches(is_blank);
        let after = self.text[TextRange::new(range.end(), free.end())].trim_start_matches(is_blank);
        let (start, end) = (free.start() + TextSize::of(before), free.end() - TextSize::of(after));
        let starts_line = self.text[..start.into()].chars().next_back().is_none_or(is_line_break);
        let line_break = ["\r\n", "\n", "\r"].into_iter().find(|ending| after.starts_with(ending));
        match line_break {
            Some(line_break) if starts_line && !keeps_line => {
                TextRange::new(start, end + TextSize::of(line_break))
            }
            Some(_) => TextRange::new(start, end),
            None if starts_line || self.text[range].ends_with(',') => {
                TextRange::new(range.start(), end)
            }
            None => TextRange::new(start, range.end()),
        }
    }

    /// `A->"B"C->D` needs no spaces until an edit takes the quotes away.
    fn keep_words_apart(&self, edit: &mut TextEdit) {
        let (before, after) =
            (&self.text[..edit.range.start().into()], &self.text[edit.range.end().into()..]);
        if edit.text.is_empty() {
            if would_join(before, after) {
                edit.text.push(' ');
            }
            return;
        }
        if would_join(before, &edit.text) {
            edit.text.insert(0, ' ');
        }
        separate(&mut edit.text, after);
    }

    fn indent_after(&self, anchor: Statement<'_>) -> String {
        let indent = self.module.indent_at(anchor.range().start());
        if !matches!(anchor.kind(), StatementKind::MachineHeader | StatementKind::ArenaHeader) {
            return indent;
        }
        let first = self.module.tree().statements_from(anchor.range().end()).nth(1);
        match first.filter(|first| first.kind() != StatementKind::Close) {
            Some(first) => self.module.indent_at(first.range().start()),
            None => indent + "  ",
        }
    }
}

fn is_line_break(char: char) -> bool {
    char == '\n' || char == '\r'
}

fn is_blank(char: char) -> bool {
    is_space(char) && !is_line_break(char)
}

fn would_join(left: &str, right: &str) -> bool {
    let is_in_word = |char: char| !is_space(char) && !"{}(),:;\"->/".contains(char);
    left.ends_with(is_in_word) && right.starts_with(is_in_word)
}

fn separate(left: &mut String, right: &str) {
    if would_join(left, right) {
        left.push(' ');
    }
}

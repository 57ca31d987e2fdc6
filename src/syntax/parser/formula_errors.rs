//! Messages and fixes for mistakes in guards and formulas, most of them habits from other languages.

use super::Parser;
use super::recovery::Failed;
use crate::syntax::chunk::Context;
use crate::syntax::lexer::Kind;
use crate::syntax::operator::{Infix, TermKind};
use crate::syntax::{Role, SyntaxError, TextEdit, TextRange, TextSize, Token};
use crate::text::{Name, is_space, quote};

const PREFIXES: [Name; 6] =
    [Name::NOT, Name::ALWAYS, Name::NEVER, Name::EVENTUALLY, Name::POSSIBLY, Name::NEXT];
const INFIXES: [Name; 4] = [Name::AND, Name::OR, Name::IMPLIES, Name::UNTIL];

/// An operator as other languages write it, such as `&&`.
pub(super) struct Sign {
    pub range: TextRange,
    pub word: Name,
}

impl Parser<'_> {
    /// One error for all the signs of a formula, with one fix.
    pub(super) fn report_signs(&mut self, signs: &[Sign]) {
        let (Some(first), Some(last)) = (signs.first(), signs.last()) else { return };
        let (mut words, mut copied) = (String::new(), first.range.start());
        for &Sign { range, word } in signs {
            words += &self.text[TextRange::new(copied, range.start())];
            let before = if words.is_empty() { &self.text[..range.start().into()] } else { &words };
            let after = &self.text[range.end().into()..];
            let space = |is_apart| if is_apart { "" } else { " " };
            let before = space(before.ends_with(|char| is_space(char) || char == '('));
            words += &[before, word.as_str(), space(after.starts_with(is_space))].concat();
            copied = range.end();
        }
        let (word, sign) = (first.word.as_str(), &self.text[first.range]);
        let message = format!("expected `{word}`, found `{sign}`: operators are words");
        let title = match signs {
            [_] => format!("Replace with `{word}`"),
            _ => "Write the operators as words".to_owned(),
        };
        let edit = TextEdit::replace(first.range.cover(last.range), words);
        self.fail(SyntaxError::new(first.range, message).fixed_by(title, edit));
    }

    pub(super) fn missing_operand(&mut self) -> Failed {
        let Token { range, name, .. } = self.previous_token();
        let mut error = self.expectation(&match name {
            Name::WHEN => "a guard after `when`, such as `a and not b`".to_owned(),
            Name::ASSERT => "a formula after `assert`, such as `never (a and b)`".to_owned(),
            _ => format!("a symbol or `(` after `{}`", &self.text[range]),
        });
        if self.at_end_of_line() {
            return self.fail(error);
        }
        let is_prefix = PREFIXES.contains(&name);
        if name == Name::WHEN && self.at(Kind::OpenBrace) {
            error.message = "expected a guard without braces, such as `when a and b`".to_owned();
            if let Some(edit) = self.braces_as_guard() {
                error = error.fixed_by("Remove the braces", edit);
            }
        } else if self.is_infix(0) && (self.is_infix(1) || self.nth(1).kind == Kind::CloseParen) {
            error = self.keyword_as_symbol(error, self.current.range);
        } else if is_prefix && (self.is_infix(0) || self.at(Kind::CloseParen)) {
            error = self.keyword_as_symbol(error, range);
        }
        self.fail(error)
    }

    fn keyword_as_symbol(&self, mut error: SyntaxError, word: TextRange) -> SyntaxError {
        let quoted = quote(&self.text[word]);
        error.message += &format!(": as the name of a symbol, write `{quoted}`");
        error.fixed_by("Put the name in quotes", TextEdit::replace(word, quoted))
    }

    /// After an operand, inside `depth` brackets.
    pub(super) fn missing_operator(&mut self, depth: usize) -> Failed {
        let in_guard = self.context == Context::Machine;
        let operators = if in_guard { "`and`, `or`" } else { "`and`, `or`, `implies`, `until`" };
        let end = if depth > 0 { "`)`" } else { "the end of the statement" };
        let mut error = self.expectation(&format!("{operators} or {end}"));
        let (previous, word) = (self.previous_token(), self.current);
        let is_finished = matches!(word.kind, Kind::End | Kind::Semicolon | Kind::CloseBrace)
            || word.starts_line && self.starts_statement(0);
        if is_finished {
            let brackets = TextEdit::insert(previous.range.end(), ")".repeat(depth));
            error.message = "expected `)`".to_owned();
            return self.fail(error.fixed_by("Add the missing `)`", brackets));
        } else if word.starts_line {
            return self.fail(error);
        }

        let operand_follows = word.is_name() || word.kind == Kind::OpenParen;
        let prefix = self.nearest_keyword(&PREFIXES, previous.range).filter(|_| operand_follows);
        let known = if in_guard { 2 } else { INFIXES.len() };
        error = if let Some(infix) = self.misspelled_keyword(&INFIXES[..known], error.clone()) {
            infix
        } else if in_guard && (word.is_word(Name::IMPLIES) || word.kind == Kind::Arrow) {
            error.message += ": in a guard, write `a implies b` as `not a or b`";
            error
        } else if in_guard && word.is_word(Name::UNTIL) {
            temporal_in_guard(word.range, Name::UNTIL)
        } else if in_guard && (word.is_word(Name::ON) || word.is_word(Name::OTHERWISE)) {
            self.second_condition_error()
        } else if let Some(prefix) = prefix.filter(|&prefix| in_guard && prefix != Name::NOT) {
            temporal_in_guard(previous.range, prefix)
        } else if let Some(prefix) = prefix.filter(|_| previous.is_name()).map(Name::as_str) {
            let message = format!("expected `{prefix}`, found `{}`", &self.text[previous.range]);
            let edit = TextEdit::replace(previous.range, prefix);
            SyntaxError::new(previous.range, message)
                .fixed_by(format!("Replace with `{prefix}`"), edit)
        } else if word.kind == Kind::CloseParen {
            error.fixed_by("Remove this `)`", TextEdit::delete(word.range))
        } else {
            error
        };
        self.fail(error)
    }

    /// At an `on`, `when` or `otherwise` in a transition that has one of them already.
    pub(super) fn second_condition(&mut self) -> Failed {
        let (mut error, word) = (self.second_condition_error(), self.current);
        let first = self.builder.current_statement()[3..].to_vec();
        if first[0].name != Name::ON || !word.is_word(Name::WHEN) {
            self.skip();
            return self.fail(error);
        }
        let was_broken = std::mem::replace(&mut self.is_broken, true);
        let is_whole = self.keyword_and_formula().is_ok();
        let replaced = first[0].range.cover(word.range);
        let has_comment = self.lexer.comments.iter().any(|c| replaced.contains(c.range.start()));
        let guard = &self.builder.current_statement()[3 + first.len() + 1..];
        if let Some(guard_start) = guard.first().filter(|_| is_whole && !has_comment) {
            let members = first.iter().filter(|token| token.role == Role::Symbol);
            let members: String = members.map(|m| self.as_operand(m.range) + " and ").collect();
            let range = guard_start.range.cover(self.previous());
            let has_or = guard.iter().any(|t| t.term_kind() == Some(TermKind::Infix(Infix::Or)));
            let (open, close) = if has_or { ("(", ")") } else { ("", "") };
            let gap = self.text[TextRange::new(word.range.end(), range.start())].trim_start();
            let text = format!("when {members}{gap}{open}{}{close}", &self.text[range]);
            error = error
                .fixed_by("Join them in one guard", TextEdit::replace(replaced.cover(range), text));
        }
        self.is_broken = was_broken;
        self.fail(error)
    }

    fn second_condition_error(&self) -> SyntaxError {
        let word = &self.text[self.current.range];
        let rule = "a transition has only one of `on`, `when` and `otherwise`";
        let message = format!("expected the end of the statement, found `{word}`: {rule}");
        SyntaxError::new(self.current.range, message)
    }

    /// Recognizes `on not a` and `on {a or b}` at the word after the first, and asks for `when`.
    pub(super) fn guard_after_on(&mut self) -> Option<SyntaxError> {
        let tokens = self.builder.current_statement();
        let on = *tokens.get(3).filter(|on| on.role == Role::Keyword && on.name == Name::ON)?;
        let (has_brace, first) = match tokens[4..] {
            [first] => (false, first),
            [_, first] => (true, first),
            _ => return None,
        };
        let is_negated = first.name == Name::NOT && self.current.is_name();
        if self.at_end_of_line() || !is_negated && !self.is_infix(0) || self.starts_statement(0) {
            return None;
        }
        let message = "expected `when`, found `on`: a set only lists symbols that must be present";
        let error = SyntaxError::new(on.range, message);
        let edit = if !has_brace {
            Some(TextEdit::replace(on.range, "when"))
        } else if self.text[on.range.cover(first.range)].contains(['/', '#']) {
            None
        } else {
            self.closing_brace_on_line(0).map(|n| {
                let guard = &self.text[first.range.cover(self.nth(n - 1).range)];
                TextEdit::replace(on.range.cover(self.nth(n).range), format!("when {guard}"))
            })
        };
        Some(edit.into_iter().fold(error, |error, edit| error.fixed_by("Write a guard", edit)))
    }

    /// At the `{` of `when {a, b}` or `when {a or b}`.
    fn braces_as_guard(&mut self) -> Option<TextEdit> {
        let close = self.closing_brace_on_line(1)?;
        let inner: Vec<_> = (1..close).map(|n| self.nth(n)).collect();
        let braces = self.current.range.cover(self.nth(close).range);
        let is_list = inner.chunks(2).all(|pair| {
            pair[0].is_name() && pair.get(1).is_none_or(|next| next.kind == Kind::Comma)
        });
        let guard = if inner.is_empty() {
            "true".to_owned()
        } else if is_list {
            let members = inner.iter().step_by(2).map(|member| self.as_operand(member.range));
            members.collect::<Vec<_>>().join(" and ")
        } else {
            let one = TextSize::new(1);
            format!("({})", &self.text[TextRange::new(braces.start() + one, braces.end() - one)])
        };
        let space = if self.previous().end() == braces.start() { " " } else { "" };
        Some(TextEdit::replace(braces, format!("{space}{guard}")))
    }

    /// Looks from the `n`th token on, over what a guard or a set can hold.
    fn closing_brace_on_line(&mut self, mut n: usize) -> Option<usize> {
        while !self.nth(n).starts_line && !self.starts_declaration(n) {
            match self.nth(n).kind {
                Kind::CloseBrace => return Some(n),
                Kind::End | Kind::Semicolon | Kind::OpenBrace | Kind::Arrow => break,
                _ => n += 1,
            }
        }
        None
    }

    /// The member of a set as a guard must spell it.
    fn as_operand(&self, member: TextRange) -> String {
        let text = &self.text[member];
        match Name::of_ascii_word(text.as_bytes()) {
            Name::PENDING => text.to_owned(),
            keyword => keyword.spelling_in_formula().into_owned(),
        }
    }
}

fn temporal_in_guard(range: TextRange, word: Name) -> SyntaxError {
    let word = word.as_str();
    SyntaxError::new(range, format!("a guard is about one step: `{word}` belongs in an `assert`"))
}

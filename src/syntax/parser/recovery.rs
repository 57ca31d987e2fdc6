//! Reports one error for a broken statement, with a fix where the meaning is clear.

use super::Parser;
use crate::syntax::chunk::Context;
use crate::syntax::lexer::{Kind, LexicalError};
use crate::syntax::{Role, SyntaxError, TextEdit, TextRange, Token};
use crate::text::{Name, bare_name_length, excerpt, quote};

/// The statement's error has been reported.
pub(super) struct Failed;
pub(super) type Parsed = Result<(), Failed>;

impl Parser<'_> {
    pub(super) fn expected(&mut self, what: &str) -> Failed {
        let error = self.expectation(what);
        self.fail(error)
    }

    pub(super) fn report_lexical_error(&mut self, lexical: LexicalError) {
        let (range, content) = (self.current.range, self.current.name.as_str());
        let requoted = |message| {
            let title = format!("Write {}", excerpt(&quote(content)));
            SyntaxError::new(range, message)
                .fixed_by(title, TextEdit::replace(range, quote(content)))
        };
        let error = match lexical {
            LexicalError::WrongArrow => {
                SyntaxError::new(range, format!("expected `->`, found `{}`", &self.text[range]))
                    .fixed_by("Replace with `->`", TextEdit::replace(range, "->"))
            }
            LexicalError::CurlyQuotes => {
                requoted("expected straight quotes (`\"`), found curly ones")
            }
            LexicalError::UnknownEscape => {
                requoted(r#"expected `"` or `\` after `\`: write a backslash as `\\`"#)
            }
            LexicalError::UnclosedQuote => {
                SyntaxError::new(range, "expected a closing `\"` on this line")
            }
        };
        self.is_broken = true;
        self.builder.errors.push(error);
    }

    /// After `initial`.
    pub(super) fn missing_state_keyword(&mut self) -> Failed {
        let mut error = self.expectation("`state` after `initial`");
        if !self.at_end_of_line() && self.current.is_name() {
            error = self.misspelled_keyword(&[Name::STATE], error.clone()).unwrap_or_else(|| {
                error
                    .fixed_by("Add `state`", TextEdit::insert(self.current.range.start(), "state "))
            });
        }
        self.fail(error)
    }

    /// After a keyword that a set must follow.
    pub(super) fn set_without_braces(&mut self, role: Role) -> Failed {
        if self.at_end_of_line() || !self.current.is_name() {
            let mut error = self.expectation("a set in braces, such as `{a, b}`");
            if let Some(list) = self.list_in_other_brackets() {
                let braced = format!("{{{}}}", &self.text[list][1..usize::from(list.len()) - 1]);
                error = error.fixed_by("Use braces", TextEdit::replace(list, braced));
            }
            return self.fail(error);
        }
        let mut list = self.current.range;
        self.advance(role);
        if let Some(error) = self.guard_after_on() {
            return self.fail(error);
        }
        while !self.at_end_of_line()
            && self.at(Kind::Comma)
            && self.nth(1).is_name()
            && !self.nth(1).starts_line
        {
            self.advance(Role::Comma);
            list = list.cover(self.current.range);
            self.advance(role);
        }
        let is_closed =
            self.at(Kind::CloseBrace) && !self.at_end_of_line() && !self.at_end_of_body();
        let text = &self.text[list];
        let braced = if is_closed { format!("{{{text}") } else { format!("{{{text}}}") };
        let message = format!("expected a set in braces: `{{{}}}`", excerpt(text));
        self.fail(
            SyntaxError::new(list, message).fixed_by("Add braces", TextEdit::replace(list, braced)),
        )
    }

    /// `[a, b]` or `(a, b)` on this line, from the current token on.
    fn list_in_other_brackets(&mut self) -> Option<TextRange> {
        let open = self.current.range;
        let close = [("[", "]"), ("(", ")")].into_iter().find(|pair| pair.0 == &self.text[open])?.1;
        let mut n = 1;
        while !self.nth(n).starts_line && (self.nth(n).is_name() || self.nth(n).kind == Kind::Comma)
        {
            n += 1;
        }
        let last = self.nth(n);
        (!self.current.starts_line && !last.starts_line && &self.text[last.range] == close)
            .then(|| open.cover(last.range))
    }

    /// Between `(` and `)`.
    pub(super) fn empty_parentheses(&mut self, what: &str) {
        let (open, close) = (self.previous(), self.current.range);
        let mut error = SyntaxError::new(open.cover(close), format!("expected {what} in `()`"));
        if self.text[TextRange::new(open.end(), close.start())].trim().is_empty() {
            error = error.fixed_by("Remove `()`", TextEdit::delete(open.cover(close)));
        }
        self.fail(error);
        self.bump(Role::CloseParen);
    }

    /// After a name in brackets.
    pub(super) fn unfinished_brackets(&mut self, close: Kind) -> Failed {
        if let Some(error) = self.guard_after_on() {
            return self.fail(error);
        }
        let bracket = if close == Kind::CloseBrace { "}" } else { ")" };
        let mut error = self.expectation(&format!("`,` or `{bracket}`"));
        let end = self.previous().end();
        if self.current.is_name() && !self.starts_statement(0) {
            error = error.fixed_by("Add the missing `,`", TextEdit::insert(end, ","));
        } else if self.at_end_of_line() || self.at(Kind::OpenBrace) {
            error = error
                .fixed_by(format!("Add the missing `{bracket}`"), TextEdit::insert(end, bracket));
        }
        self.fail(error)
    }

    /// After a statement that could end here, on a line that goes on with something else.
    pub(super) fn unexpected_continuation(&mut self) -> Failed {
        let last = self.builder.tokens.last().map(|token| token.role);
        let (what, keywords): (_, &[Name]) = match last {
            Some(Role::StateName) => ("`emits` or the end of the statement", &[Name::EMITS]),
            Some(Role::TargetState) => (
                "`on`, `when`, `otherwise` or the end of the statement",
                &[Name::ON, Name::WHEN, Name::OTHERWISE],
            ),
            Some(Role::NodeName) => ("`,`, `:` or the end of the statement", &[Name::STARTS]),
            Some(Role::NodeMachine | Role::CloseParen) => {
                ("`starts` or the end of the statement", &[Name::STARTS])
            }
            Some(Role::TargetNode) => ("`,` or the end of the statement", &[]),
            _ => ("the end of the statement", &[]),
        };
        let mut error = self.expectation(what);
        let end = self.previous().end();
        if self.at(Kind::Arrow) && matches!(last, Some(Role::TargetState | Role::TargetNode)) {
            error.message.push_str(": write each step of a chain on its own line");
        } else if let Some(fixable) = self.misspelled_keyword(keywords, error.clone())
            && (last != Some(Role::NodeName) || self.nth(1).is_name() && !self.starts_statement(1))
        {
            error = fixable;
        } else if self.current.is_name() && matches!(last, Some(Role::NodeName | Role::TargetNode))
        {
            error = error.fixed_by("Add the missing `,`", TextEdit::insert(end, ","));
        } else if let (Kind::OpenBrace, [keyword @ (Name::EMITS | Name::ON), ..]) =
            (self.current.kind, keywords)
        {
            let keyword = keyword.as_str();
            error = error
                .fixed_by(format!("Add `{keyword}`"), TextEdit::insert(end, format!(" {keyword}")));
        }
        self.fail(error)
    }

    /// At the start of a statement in a body: fails unless this can be a half-typed arrow statement.
    pub(super) fn refuse_junk(&mut self) -> Parsed {
        let (what, keywords, foreign, home): (_, &[Name], &[Name], _) = match self.context {
            Context::Machine => (
                "a state, a transition or `}`",
                &[Name::STATE, Name::INITIAL, Name::INPUTS, Name::OUTPUTS],
                &[Name::NODE, Name::ASSERT],
                "an arena",
            ),
            _ => (
                "a node, a link or `}`",
                &[Name::NODE, Name::ASSERT, Name::INPUTS, Name::OUTPUTS],
                &[Name::STATE, Name::INITIAL],
                "a machine",
            ),
        };
        let mut error = self.found_instead_of(what);
        if self.current.is_name() {
            let next = self.nth(1);
            if next.starts_line
                || !next.is_name() && !matches!(next.kind, Kind::OpenBrace | Kind::OpenParen)
            {
                return Ok(());
            } else if foreign.iter().any(|&word| self.current.is_word(word)) {
                error.message.push_str(&format!(", which belongs in {home}"));
            } else if let Some(fixable) = self.misspelled_keyword(keywords, error) {
                error = fixable;
            } else {
                return Ok(());
            }
        }
        self.skip();
        Err(self.fail(error))
    }

    pub(super) fn junk_between_declarations(&mut self) {
        let error = self.found_instead_of("`machine`, `arena` or `import`");
        let keywords = [Name::MACHINE, Name::ARENA, Name::IMPORT];
        self.fail(self.misspelled_keyword(&keywords, error.clone()).unwrap_or(error));
        self.skip();
        while !(self.at(Kind::End) || self.starts_declaration(0) || self.at_misspelled_header()) {
            self.skip();
        }
    }

    pub(super) fn fail(&mut self, error: SyntaxError) -> Failed {
        if !std::mem::replace(&mut self.is_broken, true) {
            self.builder.errors.push(error);
        }
        Failed
    }

    pub(super) fn previous(&self) -> TextRange {
        self.builder.tokens.last().map_or(self.current.range, |token| token.range)
    }

    /// For when the statement has a token.
    pub(super) fn previous_token(&self) -> Token {
        self.builder.tokens[self.builder.tokens.len() - 1]
    }

    /// Points at the wrong token, or at the last one if the statement just stops short.
    pub(super) fn expectation(&mut self, what: &str) -> SyntaxError {
        let stops_short =
            self.at_end_of_line() || self.at(Kind::CloseBrace) || self.starts_declaration(0);
        if stops_short {
            return SyntaxError::new(self.previous(), format!("expected {what}"));
        }
        self.odd_name().unwrap_or_else(|| self.found_instead_of(what))
    }

    fn found_instead_of(&self, what: &str) -> SyntaxError {
        let found = excerpt(&self.text[self.current.range]);
        let hint = if found == "/" { ": a comment starts with `//`" } else { "" };
        SyntaxError::new(self.current.range, format!("expected {what}, found `{found}`{hint}"))
    }

    /// `error` with a respelling, if the current word is nearly one of `keywords`.
    pub(super) fn misspelled_keyword(
        &self,
        keywords: &[Name],
        error: SyntaxError,
    ) -> Option<SyntaxError> {
        let keyword = self.nearest_keyword(keywords, self.current.range)?.as_str();
        let edit = TextEdit::replace(self.current.range, keyword);
        Some(error.fixed_by(format!("Replace with `{keyword}`"), edit))
    }

    /// The one of `keywords` that a word nearly is, or that other languages spell so.
    pub(super) fn nearest_keyword(&self, keywords: &[Name], word: TextRange) -> Option<Name> {
        let word = Some(&self.text[word]).filter(|word| bare_name_length(word) == word.len())?;
        keywords.iter().copied().find(|&keyword| {
            let text = keyword.as_str();
            matches!((word, keyword), ("if", Name::WHEN) | ("else", Name::OTHERWISE))
                || word.len().abs_diff(text.len()) <= 2
                    && strsim::osa_distance(&word.to_lowercase(), text) <= text.len() / 3
        })
    }
}

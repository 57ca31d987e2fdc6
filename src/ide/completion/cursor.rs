//! The word being typed, and the tokens on either side of it.

use crate::analysis::{ArenaDecl, File, MachineDecl};
use crate::ide::navigation::unquote;
use crate::syntax::ast::Side;
use crate::syntax::{Role, Statement, TextRange, TextSize, Token};
use crate::text::Name;

pub(super) struct Cursor<'a> {
    pub file: &'a File,
    pub offset: TextSize,
    /// The name or keyword that the cursor touches.
    pub word: Option<(Statement<'a>, Token)>,
    /// The last token before the word, or before the cursor.
    pub previous: Option<(Statement<'a>, Token)>,
    /// The first token after them, if it is on the same line.
    pub next: Option<Token>,
    /// What a completion replaces.
    pub range: TextRange,
}

impl<'a> Cursor<'a> {
    pub fn new(file: &'a File, offset: TextSize) -> Self {
        let tree = file.tree();
        let tokens_from = |offset| {
            let statements = tree.statements_from(offset);
            statements.flat_map(|statement| statement.tokens().map(move |token| (statement, token)))
        };
        let word = (tokens_from(offset).take_while(|(_, token)| token.range.start() <= offset))
            .filter(|(_, token)| token.is_name() || token.is_keyword())
            .find(|(_, token)| offset <= token.range.end());
        let touched = word.map_or(TextRange::empty(offset), |(_, token)| token.range);
        let previous = tree.statement_before(touched.start()).and_then(|statement| {
            Some((statement, statement.tokens().rfind(|t| t.range.end() <= touched.start())?))
        });
        let line_end = file.line_at(offset).end();
        let next = (tokens_from(touched.end()).map(|(_, token)| token))
            .find(|token| token.range.start() >= touched.end())
            .filter(|token| token.range.start() < line_end);
        let mut cursor = Cursor { file, offset, word, previous, next, range: touched };
        if cursor.is_quoted() && !cursor.has_closing_quote() {
            // The parser takes the rest of the line for the name, but it was there before.
            cursor.range = TextRange::new(touched.start(), offset);
        }
        cursor
    }

    /// The word up to the cursor, without quotes.
    pub fn typed(&self) -> String {
        match self.word {
            Some((_, word)) if word.range.end() == self.offset => word.name.as_str().to_owned(),
            _ => {
                let typed = self.file.slice(TextRange::new(self.range.start(), self.offset));
                typed.strip_prefix('"').unwrap_or(&typed).to_owned()
            }
        }
    }

    pub fn is_quoted(&self) -> bool {
        self.file.slice(TextRange::new(self.range.start(), self.offset)).starts_with('"')
    }

    pub fn has_closing_quote(&self) -> bool {
        self.word.is_some_and(|(_, word)| unquote(&self.file.slice(word.range)).is_some())
    }

    pub fn is_before_word(&self) -> bool {
        self.word.is_some_and(|(_, word)| word.range.start() == self.offset)
    }

    /// Whether this is the word being typed, which says nothing about what exists.
    pub fn is_word(&self, token: Token) -> bool {
        self.word.is_some_and(|(_, word)| word == token)
    }

    /// Whether the statement goes on after the cursor, so that a snippet would repeat its rest.
    pub fn is_followed(&self) -> bool {
        self.next.is_some_and(|next| !matches!(next.role, Role::CloseBrace | Role::Semicolon))
    }

    /// Whether the next token on the line is this punctuation.
    pub fn is_followed_by(&self, text: &str) -> bool {
        self.next.is_some_and(|next| self.file.slice(next.range) == text)
    }

    /// The other names of the statement on the cursor's line, each with its side of the arrow.
    /// A half-typed link may have swallowed the next line, and has no roles after its gap.
    pub fn link_ends(&self, link: Statement<'a>) -> impl Iterator<Item = (Side, Name)> + Clone {
        let line_end = self.file.line_at(self.offset).end();
        let tokens = link.tokens().take_while(move |token| token.range.start() < line_end);
        let sides = tokens.scan(Side::Source, |side, token| {
            *side = if token.role == Role::Arrow { Side::Target } else { *side };
            Some((*side, token))
        });
        sides.filter(|&(_, end)| end.is_name() && !self.is_word(end)).map(|(s, end)| (s, end.name))
    }

    /// The other names after the statement's first brace, with or without their commas.
    pub fn set_members(&self, statement: Statement<'a>) -> impl Iterator<Item = Name> {
        let listed = statement.tokens().skip_while(|token| token.role != Role::OpenBrace);
        listed.filter(|&token| token.is_name() && !self.is_word(token)).map(|token| token.name)
    }

    pub fn machine(&self) -> Option<MachineDecl<'a>> {
        self.file.machine_at(self.anchor()?)
    }

    pub fn arena(&self) -> Option<ArenaDecl<'a>> {
        self.file.arena_at(self.anchor()?)
    }

    /// An offset in the enclosing item, which ends before the cursor if it has no closing brace.
    fn anchor(&self) -> Option<TextSize> {
        self.previous.map(|(_, token)| token.range.end())
    }
}

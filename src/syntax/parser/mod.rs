//! Recursive descent without recursion: one statement after another.
//!
//! Two tokens decide every valid text. Line breaks and longer lookahead only choose how to
//! recover from text that is invalid under any reading.

mod builder;
mod formula;
mod formula_errors;
mod grammar;
mod lookahead;
mod name_errors;
mod recovery;
mod skip;

use std::collections::VecDeque;

use super::chunk::{ChunkData, Context};
use super::lexer::{Kind, Lexeme, Lexer};
use super::{Role, TextRange, TextSize, Token};
use builder::Builder;

/// Parses `text` from `context` until it ends, or `stop` accepts a boundary between statements.
pub(super) fn parse(
    text: &str,
    context: Context,
    mut stop: impl FnMut(TextSize, Context) -> bool,
) -> Vec<ChunkData> {
    let mut parser = Parser::new(text, context);
    while parser.current.kind != Kind::End {
        parser.is_broken = false;
        let kind = parser.statement();
        if parser.context != Context::File && (parser.at(Kind::End) || parser.starts_declaration(0))
        {
            parser.context = Context::File;
        }
        let Parser { builder, lexer, is_broken, context, .. } = &mut parser;
        let end = builder.end_statement(kind, *is_broken, *context, lexer);
        if stop(end, *context) {
            builder.flush(lexer);
            return parser.builder.chunks;
        }
    }
    parser.builder.finish(TextSize::of(text), &mut parser.lexer)
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    current: Lexeme,
    /// Lexemes after `current` that were already looked at.
    ahead: VecDeque<Lexeme>,
    /// The last list of names that was scanned, and whether an arrow followed it.
    scanned_list: (TextRange, bool),
    context: Context,
    /// Whether the current statement has an error.
    is_broken: bool,
    builder: Builder,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, context: Context) -> Self {
        let mut lexer = Lexer::new(text);
        Parser {
            text,
            current: lexer.next(),
            lexer,
            ahead: VecDeque::new(),
            scanned_list: (TextRange::default(), false),
            context,
            is_broken: false,
            builder: Builder::new(context),
        }
    }

    fn nth(&mut self, n: usize) -> Lexeme {
        let Some(index) = n.checked_sub(1) else { return self.current };
        while self.ahead.len() <= index {
            self.ahead.push_back(self.lexer.next());
        }
        self.ahead[index]
    }

    fn at(&self, kind: Kind) -> bool {
        self.current.kind == kind
    }

    /// Takes the current lexeme into the statement.
    fn bump(&mut self, role: Role) {
        if let Some(error) = self.current.error {
            self.report_lexical_error(error);
        }
        self.advance(role);
    }

    fn advance(&mut self, role: Role) {
        let Lexeme { range, name, .. } = self.current;
        self.builder.tokens.push(Token { range, role, name });
        self.current = self.ahead.pop_front().unwrap_or_else(|| self.lexer.next());
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump(role_without_context(kind));
        }
        found
    }
}

fn role_without_context(kind: Kind) -> Role {
    match kind {
        Kind::Bare | Kind::Quoted => Role::StrayName,
        Kind::Arrow => Role::Arrow,
        Kind::Comma => Role::Comma,
        Kind::Colon => Role::Colon,
        Kind::Semicolon => Role::Semicolon,
        Kind::OpenBrace => Role::OpenBrace,
        Kind::CloseBrace => Role::CloseBrace,
        Kind::OpenParen => Role::OpenParen,
        Kind::CloseParen => Role::CloseParen,
        Kind::Unknown | Kind::End => Role::Unknown,
    }
}

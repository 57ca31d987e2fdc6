//! Names with commas between them.

use crate::syntax::{Role, Statement, TextSize, Token};
use crate::text::Name;

/// A set in braces, parameters or arguments in parentheses, or nodes without brackets.
/// Where a statement has no such list, it is empty and has no brackets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct List<'a> {
    chunk_start: TextSize,
    open: Option<&'a Token>,
    /// Its names and commas.
    tokens: &'a [Token],
}

impl<'a> List<'a> {
    /// The list of names with `role` that starts at a token, which may be its opening bracket.
    #[inline]
    pub(super) fn at(statement: Statement<'a>, index: usize, role: Role) -> List<'a> {
        let bracket = match role {
            Role::Symbol | Role::ArenaSymbol => Some(Role::OpenBrace),
            Role::Parameter | Role::Argument => Some(Role::OpenParen),
            _ => None,
        };
        let (open, rest) = match statement.stored_tokens().get(index..).unwrap_or_default() {
            [open, rest @ ..] if Some(open.role) == bracket => (Some(open), rest),
            rest @ [first, ..] if first.role == role => (None, rest),
            _ => return List::absent(statement),
        };
        let length = rest.iter().take_while(|t| t.role == role || t.role == Role::Comma).count();
        List { chunk_start: statement.chunk_start(), open, tokens: &rest[..length] }
    }

    /// The set after the token at `index`, if that is `keyword`.
    #[inline]
    pub(super) fn after_keyword(statement: Statement<'a>, index: usize, keyword: Name) -> List<'a> {
        match statement.token_if(index, Role::Keyword) {
            Some(token) if token.name == keyword => List::at(statement, index + 1, Role::Symbol),
            _ => List::absent(statement),
        }
    }

    #[inline]
    pub(super) fn absent(statement: Statement<'a>) -> List<'a> {
        List { chunk_start: statement.chunk_start(), open: None, tokens: &[] }
    }

    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Token> + Clone + use<'a> {
        self.with_commas().filter(|token| !token.is_comma())
    }

    /// The same without their places.
    #[inline]
    pub fn names(self) -> impl DoubleEndedIterator<Item = Name> + Clone + use<'a> {
        self.iter().map(|token| token.name)
    }

    /// Its names and commas, for edits.
    #[inline]
    pub fn with_commas(self) -> impl DoubleEndedIterator<Item = Token> + Clone + use<'a> {
        self.tokens.iter().map(move |token| token.shifted(self.chunk_start))
    }

    pub fn len(self) -> usize {
        self.iter().count()
    }

    pub fn is_empty(self) -> bool {
        self.iter().next().is_none()
    }

    pub fn contains(self, name: Name) -> bool {
        self.names().any(|member| member == name)
    }

    pub fn open(self) -> Option<Token> {
        self.open.map(|open| open.shifted(self.chunk_start))
    }
}

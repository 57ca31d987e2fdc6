//! What the grammar expects at the cursor, told from the tokens before it.

use super::cursor::Cursor;
use super::symbols::{Direction, Set};
use crate::syntax::{ItemKind, Role, Statement, StatementKind, Token};
use crate::text::Name;

#[derive(Clone, Copy)]
pub(super) enum Context<'a> {
    /// Between declarations.
    Declaration,
    MachineStatement,
    ArenaStatement,
    /// Only this keyword can continue the statement.
    Keyword(Name),
    Arrow,
    NewState,
    NewNode,
    TargetState,
    LinkEnd(Statement<'a>, Role),
    /// After the `:` of a node.
    Machine,
    /// With its position.
    Argument(Statement<'a>, usize),
    Set(Set<'a>),
    Path,
}

impl<'a> Context<'a> {
    /// None in a comment, and where the user makes up a name.
    pub fn at(cursor: &Cursor<'a>) -> Option<Context<'a>> {
        let tree = cursor.file.tree();
        if tree.comment_at(cursor.offset).is_some() {
            return None;
        }
        let Some((statement, previous)) = cursor.previous else {
            return Some(Context::Declaration);
        };
        let statement_start =
            |within: Statement<'_>| match tree.item_at(within.range().end()).kind() {
                ItemKind::Machine => Context::MachineStatement,
                ItemKind::Arena => Context::ArenaStatement,
                _ => Context::Declaration,
            };
        if let Some((own, word)) = cursor.word
            && own.range().start() == word.range.start()
        {
            return Some(if is_header(own) { Context::Declaration } else { statement_start(own) });
        }
        if statement.kind() == StatementKind::Close {
            return Some(Context::Declaration);
        }
        let starts_line = previous.range.end() < cursor.file.line_at(cursor.offset).start();
        let is_open = matches!(previous.role, Role::Comma | Role::OpenParen);
        let ends_statement = matches!(previous.role, Role::Semicolon | Role::CloseBrace)
            || is_header(statement) && previous.role == Role::OpenBrace
            || starts_line && !is_open;
        let required = required_after(statement, previous, starts_line);
        required.or_else(|| match ends_statement {
            true => Some(statement_start(statement)),
            false => optional_after(previous),
        })
    }

    /// Whether a menu is welcome that the user did not ask for.
    pub fn expects_known_name(self) -> bool {
        match self {
            Context::Set(set) => set.has_braces,
            Context::TargetState | Context::LinkEnd(..) | Context::Machine => true,
            Context::Argument(..) | Context::Path => true,
            _ => false,
        }
    }
}

fn is_header(statement: Statement<'_>) -> bool {
    matches!(statement.kind(), StatementKind::MachineHeader | StatementKind::ArenaHeader)
}

/// What must follow, if the statement cannot end with `previous`.
fn required_after(
    statement: Statement<'_>,
    previous: Token,
    starts_line: bool,
) -> Option<Context<'_>> {
    if is_header(statement) {
        return None;
    }
    let set = |keyword: Token, has_braces| {
        Some(Context::Set(Set { statement, direction: Direction::of(keyword.name)?, has_braces }))
    };
    if previous.role == Role::Keyword {
        return match previous.name {
            _ if starts_line => None,
            Name::IMPORT => Some(Context::Path),
            Name::INITIAL => Some(Context::Keyword(Name::STATE)),
            Name::STATE => Some(Context::NewState),
            Name::NODE => Some(Context::NewNode),
            _ => set(previous, false),
        };
    }
    if previous.role.is_name() {
        return None;
    }

    // Back over the list that the cursor is in, to the token that opens it.
    let before = statement.tokens().rev().skip_while(|&token| token != previous);
    let is_listed = |token: &Token| token.role.is_name() || token.role == Role::Comma;
    let position = before.clone().take_while(is_listed).filter(|t| t.role == Role::Comma).count();
    let mut outside = before.skip_while(is_listed);
    match (statement.kind(), outside.next().map(|opener| opener.role)) {
        (_, Some(Role::OpenBrace)) => set(outside.next()?, true),
        (StatementKind::Transition, Some(Role::Arrow)) if position == 0 => {
            Some(Context::TargetState)
        }
        (StatementKind::Link, Some(Role::Arrow)) => {
            Some(Context::LinkEnd(statement, Role::TargetNode))
        }
        (StatementKind::Link, None) => Some(Context::LinkEnd(statement, Role::SourceNode)),
        (StatementKind::Node, Some(Role::Keyword)) => Some(Context::NewNode),
        (StatementKind::Node, Some(Role::Colon)) if position == 0 => Some(Context::Machine),
        (StatementKind::Node, Some(Role::OpenParen)) => {
            Some(Context::Argument(statement, position))
        }
        _ => None,
    }
}

fn optional_after<'a>(previous: Token) -> Option<Context<'a>> {
    match previous.role {
        Role::StateName => Some(Context::Keyword(Name::EMITS)),
        Role::TargetState => Some(Context::Keyword(Name::ON)),
        Role::SourceState | Role::SourceNode => Some(Context::Arrow),
        _ => None,
    }
}

//! What the grammar expects at the cursor, told from the tokens before it.

use super::cursor::Cursor;
use super::neighbors::Direction;
use super::symbols::Set;
use crate::syntax::ast::{
    self, ArenaStatement, ItemView, MachineStatement, Side, StatementView, TermKind,
};
use crate::syntax::{Role, Statement, Token};
use crate::text::Name;

#[derive(Clone, Copy)]
pub(super) enum Context<'a> {
    /// Between declarations.
    Declaration,
    MachineStatement,
    ArenaStatement,
    /// Only these keywords can continue the statement.
    Keywords(&'static [Name]),
    Arrow,
    NewState,
    NewNode,
    TargetState,
    LinkEnd(Statement<'a>, Side),
    /// After the `:` of a node.
    Machine,
    /// With its position.
    Argument(ast::Node<'a>, usize),
    Set(Set<'a>),
    Path,
    /// After `starts`.
    Start(ast::Node<'a>),
    /// Where a symbol, a bracket or a prefix operator can stand.
    Operand(Logic),
    /// After a whole operand.
    Operator(Logic),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Logic {
    Guard,
    Assertion,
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
            |within: Statement<'_>| match tree.item_at(within.range().end()).view() {
                ItemView::Machine(_) => Context::MachineStatement,
                ItemView::Arena(_) => Context::ArenaStatement,
                ItemView::Import(_) | ItemView::Junk | ItemView::End => Context::Declaration,
            };
        if let Some((own, word)) = cursor.word
            && own.range().start() == word.range.start()
        {
            return Some(if own.is_header() { Context::Declaration } else { statement_start(own) });
        }
        if statement.is_close() {
            return Some(Context::Declaration);
        }
        let starts_line = previous.range.end() < cursor.file.line_at(cursor.offset).start();
        if let Some(context) = in_formula(statement, previous, starts_line) {
            return Some(context);
        }
        let is_open = matches!(previous.role, Role::Comma | Role::OpenParen);
        let ends_statement = matches!(previous.role, Role::Semicolon | Role::CloseBrace)
            || statement.is_header() && previous.role == Role::OpenBrace
            || starts_line && !is_open;
        let required = required_after(statement, previous, starts_line);
        required.or_else(|| match ends_statement {
            true => Some(statement_start(statement)),
            false => optional_after(statement, previous),
        })
    }

    /// Whether a menu is welcome that the user did not ask for.
    pub fn expects_known_name(self) -> bool {
        match self {
            Context::Set(set) => set.has_braces,
            Context::TargetState | Context::LinkEnd(..) | Context::Machine => true,
            Context::Argument(..) | Context::Path | Context::Start(_) | Context::Operand(_) => true,
            Context::Declaration | Context::MachineStatement | Context::ArenaStatement => false,
            Context::Keywords(_) | Context::Arrow | Context::Operator(_) => false,
            Context::NewState | Context::NewNode => false,
        }
    }
}

/// None outside a guard or a formula, after an error in it, and on the line after a whole one.
fn in_formula(statement: Statement<'_>, previous: Token, starts_line: bool) -> Option<Context<'_>> {
    statement.formula()?;
    let logic = if statement.in_arena().is_some() { Logic::Assertion } else { Logic::Guard };
    let is_whole = match (previous.role, previous.term_kind()) {
        (Role::CloseParen, _) => true,
        (_, Some(TermKind::Symbol | TermKind::Constant(_) | TermKind::Stuck)) => true,
        (Role::OpenParen, _) | (_, Some(TermKind::Prefix(_) | TermKind::Infix(_))) => false,
        (Role::Keyword, None) if matches!(previous.name, Name::WHEN | Name::ASSERT) => false,
        _ => return None,
    };
    let count = |role| {
        let before = statement.tokens().take_while(|t| t.range.end() <= previous.range.end());
        before.filter(|token| token.role == role).count()
    };
    if !is_whole {
        return Some(Context::Operand(logic));
    }
    (!starts_line || count(Role::OpenParen) > count(Role::CloseParen))
        .then_some(Context::Operator(logic))
}

/// What must follow, if the statement cannot end with `previous`.
fn required_after(
    statement: Statement<'_>,
    previous: Token,
    starts_line: bool,
) -> Option<Context<'_>> {
    if statement.is_header() {
        return None;
    }
    let set = |keyword: Token, has_braces| {
        Some(Context::Set(Set { statement, direction: Direction::of(keyword.name)?, has_braces }))
    };
    if previous.role == Role::Keyword {
        return match previous.name {
            _ if starts_line => None,
            Name::IMPORT => Some(Context::Path),
            Name::INITIAL => Some(Context::Keywords(&[Name::STATE])),
            Name::STATE => Some(Context::NewState),
            Name::NODE => Some(Context::NewNode),
            Name::STARTS => statement.cast().map(Context::Start),
            _ => set(previous, false),
        };
    }
    if previous.is_name() {
        return None;
    }

    // Back over the list that the cursor is in, to the token that opens it.
    let before = statement.tokens().rev().skip_while(|&token| token != previous);
    let is_listed = |token: &Token| token.is_name() || token.is_comma();
    let position = before.clone().take_while(is_listed).filter(|t| t.is_comma()).count();
    let mut outside = before.skip_while(is_listed);
    let opener = outside.next().map(|opener| opener.role);
    if opener == Some(Role::OpenBrace) {
        return set(outside.next()?, true);
    }
    match (statement.view(), opener) {
        (StatementView::Machine(MachineStatement::Transition(_)), Some(Role::Arrow)) => {
            (position == 0).then_some(Context::TargetState)
        }
        (StatementView::Arena(ArenaStatement::Link(_)), None | Some(Role::Arrow)) => {
            Some(Context::LinkEnd(statement, opener.map_or(Side::Source, |_| Side::Target)))
        }
        (StatementView::Arena(ArenaStatement::Node(node)), Some(opener)) => match opener {
            Role::Keyword => Some(Context::NewNode),
            Role::Colon if position == 0 => Some(Context::Machine),
            Role::OpenParen => Some(Context::Argument(node, position)),
            _ => None,
        },
        _ => None,
    }
}

fn optional_after<'a>(statement: Statement<'_>, previous: Token) -> Option<Context<'a>> {
    match previous.role {
        Role::StateName => Some(Context::Keywords(&[Name::EMITS])),
        Role::TargetState => Some(Context::Keywords(&[Name::ON, Name::WHEN, Name::OTHERWISE])),
        Role::NodeName | Role::NodeMachine | Role::CloseParen
            if statement.cast::<ast::Node>().is_some() =>
        {
            Some(Context::Keywords(&[Name::STARTS]))
        }
        Role::SourceState | Role::SourceNode => Some(Context::Arrow),
        _ => None,
    }
}

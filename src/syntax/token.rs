//! The leaves of the tree.

use super::{TextRange, TextSize};
use crate::text::Name;

/// What a token does in its statement. Outside `syntax`, only features that work on bare tokens
/// read it: the others ask [`Token::name_kind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Keyword,
    /// `import "path"`
    Path,
    /// `machine M`
    MachineName,
    /// `machine M(p)`
    Parameter,
    /// `state s`
    StateName,
    /// `s -> _` in a machine
    SourceState,
    /// `_ -> s` in a machine
    TargetState,
    /// A member of a set in a machine, which may refer to a parameter.
    Symbol,
    /// `when a`, which may refer to a parameter.
    GuardSymbol,
    /// `arena A`
    ArenaName,
    /// `node N`, which without a `:` also names the machine.
    NodeName,
    /// `node _: M`
    NodeMachine,
    /// `node _: _(a)`
    Argument,
    /// `node _ starts s`
    StartState,
    /// A member of an arena's `inputs` or `outputs`.
    ArenaSymbol,
    /// `assert a`
    AssertedSymbol,
    /// `N -> _` in an arena
    SourceNode,
    /// `_ -> N` in an arena
    TargetNode,
    /// A name that was skipped after an error.
    StrayName,
    Arrow,
    Comma,
    Colon,
    Semicolon,
    OpenBrace,
    CloseBrace,
    OpenParen,
    CloseParen,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    /// Includes the quotes of a quoted name.
    pub range: TextRange,
    pub role: Role,
    /// Empty for punctuation.
    pub name: Name,
}

impl Token {
    pub fn shifted(self, by: TextSize) -> Token {
        Token { range: self.range + by, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CommentKind {
    Plain,
    /// `///`
    Doc,
    /// `#`, which is an error.
    Hash,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Comment {
    /// From the marker to just before the line break.
    pub range: TextRange,
    pub kind: CommentKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StatementKind {
    Import,
    /// From `machine` to the opening brace.
    MachineHeader,
    /// From `arena` to the opening brace.
    ArenaHeader,
    /// The brace that ends a machine or an arena.
    Close,
    Inputs,
    Outputs,
    State,
    Transition,
    Node,
    Link,
    ArenaInputs,
    ArenaOutputs,
    Assert,
    /// Text that begins like no statement.
    Junk,
}

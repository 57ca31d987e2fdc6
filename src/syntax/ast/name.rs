//! What a name does where it stands, as far as syntax can tell.

use std::borrow::Cow;

use crate::syntax::{Role, Statement, Token};
use crate::text::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NameKind {
    /// `import "path"`
    Path,
    Declaration(Declared),
    Reference(Referent),
    /// Skipped after a syntax error, so it may turn out to be anything.
    Stray,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Declared {
    Machine,
    Parameter,
    State,
    Arena,
    /// In `node M`, it refers to the machine as well: see [`super::Node::is_shorthand`].
    Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Referent {
    /// `node _: M`
    Machine,
    /// An end of a transition.
    State(Side),
    /// An end of a link.
    Node(Side),
    /// A symbol in a machine, or the parameter of that name.
    Symbol,
    /// `node _: _(a)`, which is a symbol.
    Argument,
    /// A symbol in an arena's `inputs`, `outputs` or `assert`.
    ArenaSymbol,
    /// `node _ starts s`: a state of the machine of each of the statement's nodes.
    StartState,
}

/// A side of an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Source,
    Target,
}

impl Side {
    pub fn opposite(self) -> Side {
        match self {
            Side::Source => Side::Target,
            Side::Target => Side::Source,
        }
    }
}

impl Token {
    /// None for keywords and punctuation.
    #[inline]
    pub fn name_kind(self) -> Option<NameKind> {
        use NameKind::{Declaration, Reference};
        Some(match self.role {
            Role::Path => NameKind::Path,
            Role::MachineName => Declaration(Declared::Machine),
            Role::Parameter => Declaration(Declared::Parameter),
            Role::StateName => Declaration(Declared::State),
            Role::ArenaName => Declaration(Declared::Arena),
            Role::NodeName => Declaration(Declared::Node),
            Role::NodeMachine => Reference(Referent::Machine),
            Role::SourceState => Reference(Referent::State(Side::Source)),
            Role::TargetState => Reference(Referent::State(Side::Target)),
            Role::SourceNode => Reference(Referent::Node(Side::Source)),
            Role::TargetNode => Reference(Referent::Node(Side::Target)),
            Role::Symbol | Role::GuardSymbol => Reference(Referent::Symbol),
            Role::ArenaSymbol | Role::AssertedSymbol => Reference(Referent::ArenaSymbol),
            Role::StartState => Reference(Referent::StartState),
            Role::Argument => Reference(Referent::Argument),
            Role::StrayName => NameKind::Stray,
            Role::Keyword
            | Role::Arrow
            | Role::Comma
            | Role::Colon
            | Role::Semicolon
            | Role::OpenBrace
            | Role::CloseBrace
            | Role::OpenParen
            | Role::CloseParen
            | Role::Unknown => return None,
        })
    }

    #[inline]
    pub fn declared(self) -> Option<Declared> {
        if let NameKind::Declaration(declared) = self.name_kind()? { Some(declared) } else { None }
    }

    #[inline]
    pub fn referent(self) -> Option<Referent> {
        if let NameKind::Reference(referent) = self.name_kind()? { Some(referent) } else { None }
    }

    /// Whether the user chose its text.
    #[inline]
    pub fn is_name(self) -> bool {
        self.name_kind().is_some()
    }

    /// Whether it names a symbol, or a parameter that stands for one, without declaring it.
    pub fn is_symbol(self) -> bool {
        self.referent().is_some_and(|referent| match referent {
            Referent::Symbol | Referent::Argument | Referent::ArenaSymbol => true,
            Referent::Machine | Referent::State(_) | Referent::Node(_) | Referent::StartState => {
                false
            }
        })
    }

    /// Source text for `name` in this token's place.
    pub fn spelling_for(self, name: Name) -> Cow<'static, str> {
        match self.role {
            Role::GuardSymbol | Role::AssertedSymbol => name.spelling_in_formula(),
            _ => name.spelling(),
        }
    }

    pub fn is_keyword(self) -> bool {
        self.role == Role::Keyword
    }

    #[inline]
    pub fn is_comma(self) -> bool {
        self.role == Role::Comma
    }
}

impl Statement<'_> {
    /// The names that were skipped after its syntax error.
    pub fn stray_names(self) -> impl Iterator<Item = Token> + Clone {
        self.all(Role::StrayName)
    }
}

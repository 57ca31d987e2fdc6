//! Typed views of items and statements: how the layers above read the tree.
//!
//! A view is a copy of a few words, and only the terms of a long formula allocate. It works on a
//! broken statement too, where a part that was not written is `None` or an empty [`List`]. Match
//! the enums without a wildcard wherever a new statement would need a decision.

/// Declares a view of the statements of some kinds, which derefs to its [`Statement`].
macro_rules! statement_view {
    ($(#[$doc:meta])* $name:ident: $($kind:ident)|+) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name<'a>(pub(super) Statement<'a>);

        impl<'a> super::View<'a> for $name<'a> {
            #[inline]
            fn cast(statement: Statement<'a>) -> Option<Self> {
                matches!(statement.kind(), $(StatementKind::$kind)|+).then_some($name(statement))
            }
        }

        impl<'a> std::ops::Deref for $name<'a> {
            type Target = Statement<'a>;

            fn deref(&self) -> &Statement<'a> {
                &self.0
            }
        }
    };
}

mod arena;
mod formula;
mod item;
mod list;
mod machine;
mod name;

pub(crate) use arena::{ArenaStatement, Assertion, Link, Node};
pub(crate) use formula::{Formula, Guard, GuardTerm, Term};
pub(crate) use item::{ArenaHeader, Import, ItemView, MachineHeader};
pub(crate) use list::List;
pub(crate) use machine::{Alphabet, Condition, MachineStatement, State, Transition};
pub(crate) use name::{Declared, NameKind, Referent, Side};

pub(crate) use super::operator::{Infix, Prefix, TermKind};
use super::{Item, Statement, StatementKind};

/// The view of one kind of statement.
pub(crate) trait View<'a>: Copy + std::ops::Deref<Target = Statement<'a>> {
    fn cast(statement: Statement<'a>) -> Option<Self>;
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only tests read imports and headers from here")]
pub(crate) enum StatementView<'a> {
    Import(Import<'a>),
    MachineHeader(MachineHeader<'a>),
    ArenaHeader(ArenaHeader<'a>),
    Machine(MachineStatement<'a>),
    Arena(ArenaStatement<'a>),
    /// The brace that ends a machine or an arena.
    Close,
    /// Text that begins like no statement.
    Junk,
}

impl<'a> Statement<'a> {
    #[inline]
    pub fn view(self) -> StatementView<'a> {
        use StatementView as V;
        match self.kind() {
            StatementKind::Import => V::Import(Import(self)),
            StatementKind::MachineHeader => V::MachineHeader(MachineHeader(self)),
            StatementKind::ArenaHeader => V::ArenaHeader(ArenaHeader(self)),
            StatementKind::Inputs => V::Machine(MachineStatement::Inputs(Alphabet(self))),
            StatementKind::Outputs => V::Machine(MachineStatement::Outputs(Alphabet(self))),
            StatementKind::State => V::Machine(MachineStatement::State(State(self))),
            StatementKind::Transition => V::Machine(MachineStatement::Transition(Transition(self))),
            StatementKind::Node => V::Arena(ArenaStatement::Node(Node(self))),
            StatementKind::Link => V::Arena(ArenaStatement::Link(Link(self))),
            StatementKind::ArenaInputs => V::Arena(ArenaStatement::Inputs(Alphabet(self))),
            StatementKind::ArenaOutputs => V::Arena(ArenaStatement::Outputs(Alphabet(self))),
            StatementKind::Assert => V::Arena(ArenaStatement::Assert(Assertion(self))),
            StatementKind::Close => V::Close,
            StatementKind::Junk => V::Junk,
        }
    }

    /// None for a header, a closing brace and junk, and outside machines.
    #[inline]
    pub fn in_machine(self) -> Option<MachineStatement<'a>> {
        if let StatementView::Machine(statement) = self.view() { Some(statement) } else { None }
    }

    /// None for a header, a closing brace and junk, and outside arenas.
    #[inline]
    pub fn in_arena(self) -> Option<ArenaStatement<'a>> {
        if let StatementView::Arena(statement) = self.view() { Some(statement) } else { None }
    }

    #[inline]
    pub fn cast<V: View<'a>>(self) -> Option<V> {
        V::cast(self)
    }

    /// That of an assertion, or the guard of a transition.
    pub fn formula(self) -> Option<Formula<'a>> {
        match self.cast::<Transition>().map(Transition::condition) {
            Some(Condition::When(guard)) => Some(*guard),
            _ => self.cast::<Assertion>().map(Assertion::formula),
        }
    }

    /// Whether it opens a machine or an arena.
    pub fn is_header(self) -> bool {
        matches!(self.kind(), StatementKind::MachineHeader | StatementKind::ArenaHeader)
    }

    /// Whether it is the brace that ends a machine or an arena.
    pub fn is_close(self) -> bool {
        self.kind() == StatementKind::Close
    }
}

impl<'a> Item<'a> {
    /// Its statements of one kind, broken ones included.
    pub fn all<V: View<'a>>(self) -> impl Iterator<Item = V> + Clone {
        self.statements().filter_map(V::cast)
    }

    /// Its statements of one kind that have no syntax error.
    pub fn sound<V: View<'a>>(self) -> impl Iterator<Item = V> + Clone {
        self.all::<V>().filter(|view| !view.is_broken())
    }

    /// The statements between the header and the closing brace, junk included.
    pub fn body(self) -> impl Iterator<Item = Statement<'a>> + Clone {
        self.statements().skip(1).filter(|statement| !statement.is_close())
    }
}

//! The statements of a machine.

use super::{List, Side};
use crate::syntax::{Role, Statement, StatementKind, Token};
use crate::text::Name;

#[derive(Clone, Copy, Debug)]
pub(crate) enum MachineStatement<'a> {
    Inputs(Alphabet<'a>),
    Outputs(Alphabet<'a>),
    State(State<'a>),
    Transition(Transition<'a>),
}

statement_view! {
    /// `inputs {a, b}` or `outputs {a, b}`
    Alphabet: Inputs | Outputs
}

impl<'a> Alphabet<'a> {
    pub fn keyword(self) -> Token {
        self.token(0)
    }

    pub fn is_inputs(self) -> bool {
        self.keyword().name == Name::INPUTS
    }

    pub fn symbols(self) -> List<'a> {
        List::at(self.0, 1, Role::Symbol)
    }
}

statement_view! {
    /// `initial state s emits {a, b}`
    State: State
}

impl<'a> State<'a> {
    #[inline]
    pub fn initial_keyword(self) -> Option<Token> {
        Some(self.token(0)).filter(|keyword| keyword.name == Name::INITIAL)
    }

    #[inline]
    pub fn name(self) -> Option<Token> {
        self.token_if(self.name_index(), Role::StateName)
    }

    pub fn emits_keyword(self) -> Option<Token> {
        self.token_if(self.name_index() + 1, Role::Keyword)
    }

    #[inline]
    pub fn emits(self) -> List<'a> {
        List::after_keyword(self.0, self.name_index() + 1, Name::EMITS)
    }

    #[inline]
    fn name_index(self) -> usize {
        1 + usize::from(self.initial_keyword().is_some())
    }
}

statement_view! {
    /// `s -> t on {a, b}`
    Transition: Transition
}

impl<'a> Transition<'a> {
    #[inline]
    pub fn source(self) -> Token {
        self.token(0)
    }

    pub fn arrow(self) -> Option<Token> {
        self.token_if(1, Role::Arrow)
    }

    #[inline]
    pub fn target(self) -> Option<Token> {
        self.token_if(2, Role::TargetState)
    }

    pub fn end(self, side: Side) -> Option<Token> {
        match side {
            Side::Source => Some(self.source()),
            Side::Target => self.target(),
        }
    }

    pub fn on_keyword(self) -> Option<Token> {
        self.token_if(3, Role::Keyword).filter(|keyword| keyword.name == Name::ON)
    }

    /// The set after `on`.
    #[inline]
    pub fn on(self) -> List<'a> {
        List::after_keyword(self.0, 3, Name::ON)
    }
}

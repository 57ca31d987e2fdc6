//! The statements of a machine.

use super::{Formula, Guard, List, Side};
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
    /// `inputs {a, b}` or `outputs {a, b}`, in a machine or in an arena.
    Alphabet: Inputs | Outputs | ArenaInputs | ArenaOutputs
}

impl<'a> Alphabet<'a> {
    pub fn keyword(self) -> Token {
        self.token(0)
    }

    pub fn is_inputs(self) -> bool {
        self.keyword().name == Name::INPUTS
    }

    pub fn symbols(self) -> List<'a> {
        let role = if self.in_arena().is_some() { Role::ArenaSymbol } else { Role::Symbol };
        List::at(self.0, 1, role)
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
    /// `s -> t`, with `on {a, b}`, `when a and not b`, `otherwise` or none of them.
    Transition: Transition
}

/// What follows the target of a transition.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Condition<'a> {
    Always,
    On(List<'a>),
    When(Guard<'a>),
    Otherwise(#[allow(dead_code, reason = "only the variant is asked for")] Token),
}

impl<'a> Transition<'a> {
    #[inline]
    pub fn source(self) -> Token {
        self.token(0)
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

    /// Its `on`, `when` or `otherwise`.
    #[inline]
    pub fn condition_keyword(self) -> Option<Token> {
        self.token_if(3, Role::Keyword)
    }

    #[inline]
    pub fn condition(self) -> Condition<'a> {
        match self.condition_keyword() {
            None => Condition::Always,
            Some(Token { name: Name::ON, .. }) => Condition::On(self.on()),
            Some(Token { name: Name::WHEN, .. }) => {
                Condition::When(Guard(Formula { statement: self.0, start: 4 }))
            }
            Some(otherwise) => Condition::Otherwise(otherwise),
        }
    }

    /// Those of its set or its guard, in order and with repeats.
    #[inline]
    pub fn symbols(self) -> impl DoubleEndedIterator<Item = Token> + Clone + use<'a> {
        self.0.tokens().filter(|token| matches!(token.role, Role::Symbol | Role::GuardSymbol))
    }

    /// The set after `on`. It is empty for a guard too: [`Transition::condition`] tells them apart.
    #[inline]
    pub fn on(self) -> List<'a> {
        List::after_keyword(self.0, 3, Name::ON)
    }
}

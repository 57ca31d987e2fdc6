//! The statements of an arena.

use super::{Alphabet, Formula, List, Side};
use crate::syntax::{Role, Statement, StatementKind, Token};
use crate::text::Name;

#[derive(Clone, Copy, Debug)]
pub(crate) enum ArenaStatement<'a> {
    Inputs(Alphabet<'a>),
    Outputs(Alphabet<'a>),
    Node(Node<'a>),
    Link(Link<'a>),
    Assert(Assertion<'a>),
}

statement_view! {
    /// `node A, B: M(x, y) starts s`, or `node M, N`
    Node: Node
}

impl<'a> Node<'a> {
    /// The nodes that it declares.
    #[inline]
    pub fn nodes(self) -> List<'a> {
        List::at(self.0, 1, Role::NodeName)
    }

    #[inline]
    pub fn colon(self) -> Option<Token> {
        self.token_if(self.after_nodes(), Role::Colon)
    }

    /// The name after the colon.
    #[inline]
    pub fn machine(self) -> Option<Token> {
        self.token_if(self.after_nodes() + 1, Role::NodeMachine)
    }

    /// Whether each node's own name is that of its machine too, as in `node M`.
    pub fn is_shorthand(self) -> bool {
        self.colon().is_none()
    }

    /// The token that names the machine of one of its nodes.
    pub fn machine_of(self, node: Token) -> Option<Token> {
        if self.is_shorthand() { Some(node) } else { self.machine() }
    }

    #[inline]
    pub fn arguments(self) -> List<'a> {
        match self.machine() {
            Some(_) => List::at(self.0, self.after_nodes() + 2, Role::Argument),
            None => List::absent(self.0),
        }
    }

    pub fn starts_keyword(self) -> Option<Token> {
        self.tail().find(|token| token.role == Role::Keyword && token.name == Name::STARTS)
    }

    /// The state after `starts`.
    #[inline]
    pub fn start(self) -> Option<Token> {
        self.tail().find(|token| token.role == Role::StartState)
    }

    /// The tokens after its nodes, from the back.
    #[inline]
    fn tail(self) -> impl Iterator<Item = Token> + use<'a> {
        self.0.tokens().rev().take_while(|token| token.role != Role::NodeName)
    }

    /// Counted from the back, because each node of a long list may ask.
    #[inline]
    fn after_nodes(self) -> usize {
        let tokens = self.stored_tokens();
        tokens.iter().rposition(|token| token.role == Role::NodeName).map_or(1, |last| last + 1)
    }
}

statement_view! {
    /// `A, B -> C, D`
    Link: Link
}

impl<'a> Link<'a> {
    pub fn sources(self) -> List<'a> {
        List::at(self.0, 0, Role::SourceNode)
    }

    pub fn targets(self) -> List<'a> {
        match self.stored_tokens().iter().position(|token| token.role == Role::Arrow) {
            Some(arrow) => List::at(self.0, arrow + 1, Role::TargetNode),
            None => List::absent(self.0),
        }
    }

    pub fn ends(self, side: Side) -> List<'a> {
        match side {
            Side::Source => self.sources(),
            Side::Target => self.targets(),
        }
    }

    /// The source and the target, if it is just `A -> B`. This is faster than reading both lists.
    #[inline]
    pub fn single(self) -> Option<[Token; 2]> {
        let target = self.token_if(2, Role::TargetNode).filter(|_| self.tokens().len() == 3)?;
        Some([self.token(0), target])
    }
}

statement_view! {
    /// `assert never (a and b)`
    Assertion: Assert
}

impl<'a> Assertion<'a> {
    pub fn keyword(self) -> Token {
        self.token(0)
    }

    pub fn formula(self) -> Formula<'a> {
        Formula { statement: self.0, start: 1 }
    }
}

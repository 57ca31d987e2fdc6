//! What a name in the text refers to.

use super::{ArenaDecl, File};
use crate::analysis::{Import, MachineDecl};
use crate::reduction::{NodeId, StateId};
use crate::syntax::ast::{self, Declared, NameKind, Referent};
use crate::syntax::{TextSize, Token};
use crate::text::Name;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target<'a> {
    Import(&'a Import),
    Machine(MachineDecl<'a>),
    Parameter(MachineDecl<'a>, usize),
    State(MachineDecl<'a>, StateId),
    Arena(ArenaDecl<'a>),
    /// In `node M`, which names the machine as well.
    Node(ArenaDecl<'a>, NodeId),
    Symbol(Name),
}

impl File {
    /// The name that a cursor at `offset` touches, and what it declares or refers to.
    pub fn target_at(&self, offset: TextSize) -> Option<(Token, Target<'_>)> {
        let (_, token) = self.tree().token_at(offset)?;
        Some((token, self.target_of(token)?))
    }

    pub fn target_of(&self, token: Token) -> Option<Target<'_>> {
        use NameKind::{Declaration, Reference};
        let machine = || self.machine_at(token.range.end());
        let arena = || self.arena_at(token.range.end());
        Some(match token.name_kind()? {
            NameKind::Path => {
                Target::Import(self.imports().iter().find(|import| import.token == token)?)
            }
            Declaration(Declared::Machine) => Target::Machine(machine()?),
            Reference(Referent::Machine) => Target::Machine(self.machine_named(token.name)?),
            Declaration(Declared::State) | Reference(Referent::State(_)) => {
                let machine = machine()?;
                Target::State(machine, machine.state_id(token.name)?)
            }
            Declaration(Declared::Parameter) | Reference(Referent::Symbol) => machine()
                .and_then(|machine| {
                    Some(Target::Parameter(machine, machine.parameter_index(token.name)?))
                })
                .unwrap_or(Target::Symbol(token.name)),
            Reference(Referent::Argument | Referent::ArenaSymbol) => Target::Symbol(token.name),
            Declaration(Declared::Arena) => Target::Arena(arena()?),
            Declaration(Declared::Node) | Reference(Referent::Node(_)) => {
                let arena = arena()?;
                Target::Node(arena, arena.node_id(token.name)?)
            }
            Reference(Referent::StartState) => {
                let statement =
                    self.tree().statements_from(token.range.end()).next()?.cast::<ast::Node>()?;
                let machine = statement.machine_of(statement.nodes().iter().next()?)?;
                let machine = self.machine_named(machine.name)?;
                Target::State(machine, machine.state_id(token.name)?)
            }
            NameKind::Stray => return None,
        })
    }
}

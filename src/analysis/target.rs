//! What a name in the text refers to.

use super::{ArenaDecl, File, Import, MachineDecl};
use crate::reduction::{NodeId, StateId};
use crate::syntax::{Role, TextSize, Token};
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
        let machine = || self.machine_at(token.range.end());
        let arena = || self.arena_at(token.range.end());
        Some(match token.role {
            Role::Path => {
                Target::Import(self.imports().iter().find(|import| import.token == token)?)
            }
            Role::MachineName => Target::Machine(machine()?),
            Role::NodeMachine => Target::Machine(self.machine_named(token.name)?),
            Role::StateName | Role::SourceState | Role::TargetState => {
                let machine = machine()?;
                Target::State(machine, machine.state_id(token.name)?)
            }
            Role::Parameter | Role::Symbol => machine()
                .and_then(|machine| {
                    Some(Target::Parameter(machine, machine.parameter_index(token.name)?))
                })
                .unwrap_or(Target::Symbol(token.name)),
            Role::Argument => Target::Symbol(token.name),
            Role::ArenaName => Target::Arena(arena()?),
            Role::NodeName | Role::SourceNode | Role::TargetNode => {
                let arena = arena()?;
                Target::Node(arena, arena.node_id(token.name)?)
            }
            _ => return None,
        })
    }
}

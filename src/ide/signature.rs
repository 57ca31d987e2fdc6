//! Declarations on one line, for people to read.

use crate::analysis::{ArenaDecl, MachineDecl};
use crate::reduction::NodeId;
use crate::syntax::ast;
use crate::text::{Name, listing};

/// `Gene(off, active, product)`
pub(super) fn of_machine(machine: MachineDecl<'_>) -> String {
    call(machine.name(), machine.parameters().map(|parameter| parameter.name))
}

/// `Gene(LacI, LacI*, High)`, or None if the node's machine is unknown.
pub(super) fn of_instance(arena: ArenaDecl<'_>, node: NodeId) -> Option<String> {
    Some(call(arena.machine_of(node)?.name(), arena.arguments_of(node).iter().copied()))
}

/// ` starts idle`, or nothing.
pub(super) fn of_start(statement: ast::Node<'_>) -> String {
    statement.start().map_or(String::new(), |state| format!(" starts {}", state.name.display()))
}

fn call(name: Name, list: impl ExactSizeIterator<Item = Name>) -> String {
    const LISTED: usize = 16;
    match list.len() {
        0 => name.display(),
        total => {
            format!("{}({})", name.display(), listing(list.take(LISTED).map(Name::display), total))
        }
    }
}

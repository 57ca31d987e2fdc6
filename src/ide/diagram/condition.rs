//! What a transition waits for, as its author wrote it.

use super::listed;
use crate::analysis::MachineDecl;
use crate::syntax::ast::{self, Condition};
use crate::text::{Name, excerpt};

/// The statements of a machine without errors, which are in the order of its transitions.
pub(super) struct Conditions<'a> {
    machine: MachineDecl<'a>,
    statements: Vec<ast::Transition<'a>>,
}

impl<'a> Conditions<'a> {
    pub fn of(machine: MachineDecl<'a>) -> Self {
        Conditions { machine, statements: machine.item().all::<ast::Transition>().collect() }
    }

    /// `when a and not b`, `otherwise`, `on {a}` or nothing. A parameter without an argument stays.
    pub fn text(&self, transition: usize, arguments: &[Name]) -> String {
        let filled = |symbol: Name| {
            let argument =
                self.machine.parameter_index(symbol).and_then(|index| arguments.get(index));
            argument.copied().unwrap_or(symbol)
        };
        match self.statements[transition].condition() {
            Condition::Always => String::new(),
            Condition::On(set) => on(set.names().map(filled).collect()),
            Condition::When(guard) => format!("when {}", excerpt(&guard.spelling_with(filled))),
            Condition::Otherwise(_) => "otherwise".to_owned(),
        }
    }

    /// Whether it says `when` or `otherwise`.
    pub fn is_guarded(&self, transition: usize) -> bool {
        matches!(
            self.statements[transition].condition(),
            Condition::When(_) | Condition::Otherwise(_)
        )
    }
}

pub(super) fn on(mut symbols: Vec<Name>) -> String {
    symbols.sort_by_cached_key(|name| name.as_str());
    symbols.dedup();
    if symbols.is_empty() {
        String::new()
    } else {
        format!("on {{{}}}", listed(symbols.into_iter()))
    }
}

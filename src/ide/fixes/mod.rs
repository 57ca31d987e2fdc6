//! Quick fixes for diagnostics. Those that merge nodes or states are in [`merge`](super::merge).
//!
//! A fix that would bring a new error, or repeat a link or a transition, is not offered.

mod assertions;
mod imports;
mod inputs;
mod links;
mod machines;
mod nearest;
mod nodes;
mod states;
mod symbols;
mod syntax_errors;
#[cfg(test)]
mod tests;
mod transitions;

use std::sync::Arc;

pub(super) use imports::import_edit;

use super::action::Action;
use super::editor::Editor;
use super::machine_uses::importers;
use crate::analysis::{Diagnostic, File, MachineDecl, Problem};
use crate::syntax::ast::{
    self, ArenaStatement, List, MachineStatement, Referent, Side, StatementView,
};
use crate::syntax::{Item, Statement, Token};
use crate::text::Name;

/// `others` are the files that could be imported, or that could import this one.
pub(super) fn fixes<'a>(
    file: &'a File,
    diagnostic: &Diagnostic,
    others: &'a [Arc<File>],
) -> Vec<Action<'a>> {
    if let Problem::Syntax(error) = &diagnostic.problem {
        return syntax_errors::respell(file, diagnostic, error).into_iter().collect();
    }
    let at = file.tree().token_at(diagnostic.range.start());
    let site = at.map(|(statement, token)| Site { file, others, diagnostic, statement, token });
    let mut fixes = site.and_then(|site| site.fixes()).unwrap_or_default();
    if !fixes.is_empty() && file.tree().items().flat_map(Item::errors).next().is_some() {
        fixes.retain(|fix| {
            fix.edits().is_ok_and(|edits| syntax_errors::keeps_syntax_errors(file, &edits))
        });
    }
    fixes
}

/// A diagnostic, with the token at which it starts.
struct Site<'a, 'd> {
    file: &'a File,
    others: &'a [Arc<File>],
    diagnostic: &'d Diagnostic,
    statement: Statement<'a>,
    token: Token,
}

impl<'a> Site<'a, '_> {
    fn fixes(&self) -> Option<Vec<Action<'a>>> {
        let token = self.token;
        let machine = || self.file.machine_at(token.range.end());
        let arena = || self.file.arena_at(token.range.end());
        Some(match self.diagnostic.problem {
            Problem::SelfLoop(node) => vec![links::remove_self_loop(self, arena()?, node)?],
            Problem::UndeclaredMachine(_) => machines::undeclared(self, arena()?),
            Problem::ArenaAsMachine(_) => machines::use_nearest(self, arena()?),
            Problem::UndeclaredNode(_) => nodes::undeclared(self, arena()?),
            Problem::UndeclaredState(_) => states::undeclared(self, machine()?),
            Problem::UndeclaredSymbol(_, kind) => symbols::undeclared(self, machine()?, kind),
            Problem::NoInitialState(_) => vec![states::mark_first(self, machine()?)?],
            Problem::UnreachableState(_) => states::remove_unreachable(self, machine()?),
            Problem::RepeatedMember(name) => {
                let list = self.list()?;
                let fix = self.fix(format!("Remove the repeated {}", tick(name)), move |editor| {
                    editor.edit_list(list, |other| other != token, []);
                });
                vec![fix.preferred(true)]
            }
            Problem::RepeatedTransition => vec![self.remove_repeated("transition")],
            Problem::RepeatedImport(_) => vec![self.remove_repeated("import")],
            Problem::RepeatedLink { from, to } => {
                vec![links::remove_repeated(self, arena()?, (from, to))?]
            }
            Problem::DeadLink { from, to } => vec![links::remove_dead(self, arena()?, (from, to))?],
            Problem::MissingLink { from, to, .. } => vec![links::add(self, arena()?, (from, to))?],
            Problem::ConfusableSymbol { first, .. } => vec![self.change_to(first)],
            Problem::EquivalentMachines { earlier, .. } => {
                vec![machines::use_one(self, machine()?, self.file.machine_named(earlier)?)?]
            }
            Problem::UndeclaredStart { machine, .. } => {
                states::undeclared_start(self, self.file.machine_named(machine)?)?
            }
            Problem::UndeclaredArenaSymbol(_) => inputs::undeclared(self, arena()?),
            Problem::NeedsInputs { ref symbols, .. } => {
                vec![inputs::declare(self, arena()?, symbols)?]
            }
            Problem::UnheardSymbol { symbol: Name::TRUE | Name::FALSE, emitter: None, .. } => {
                return None;
            }
            Problem::UnheardSymbol { node, symbol, emitter } => {
                let link = emitter.and_then(|from| links::add(self, arena()?, (from, node)));
                link.into_iter().chain(inputs::add(self, arena()?, symbol)).collect()
            }
            Problem::UnclearScope { scope, operand, .. } => {
                assertions::bracket(self, scope, operand)
            }
            Problem::CanBlock { is_imported: false, state, .. } => {
                vec![transitions::add_otherwise(self, machine()?, state)?]
            }
            Problem::OverlappingGuards { is_imported: false, .. } => transitions::prioritize(self)?,
            Problem::NeverTaken => vec![transitions::remove_never_taken(self, machine()?)?],
            _ => return None,
        })
    }

    /// The list that holds the token.
    fn list(&self) -> Option<List<'a>> {
        use {ArenaStatement as A, MachineStatement as M, StatementView as S};
        match self.statement.view() {
            S::Machine(M::Inputs(set) | M::Outputs(set))
            | S::Arena(A::Inputs(set) | A::Outputs(set)) => Some(set.symbols()),
            S::Machine(M::State(state)) => Some(state.emits()),
            S::Machine(M::Transition(transition)) => Some(transition.on()),
            S::Arena(A::Link(link)) => Some(link.ends(self.side()?)),
            S::Arena(A::Node(_)) | S::Import(_) | S::MachineHeader(_) | S::ArenaHeader(_) => None,
            S::Arena(A::Assert(_)) | S::Close | S::Junk => None,
        }
    }

    /// The token's side of the arrow.
    fn side(&self) -> Option<Side> {
        match self.token.referent()? {
            Referent::State(side) | Referent::Node(side) => Some(side),
            _ => None,
        }
    }

    fn fix(&self, title: String, change: impl Fn(&mut Editor<'a>) + 'a) -> Action<'a> {
        let file = self.file;
        Action::quick_fix(self.diagnostic, title, move || {
            let mut editor = Editor::new(file);
            change(&mut editor);
            editor.finish()
        })
    }

    /// Puts each of the nearest among `candidates` in the token's place.
    fn change_to_nearest(&self, candidates: impl Iterator<Item = Name>) -> Vec<Action<'a>> {
        let nearest = nearest::nearest(self.token.name, candidates);
        nearest.into_iter().map(|near| self.change_to(near.name).preferred(near.is_slip)).collect()
    }

    fn change_to(&self, name: Name) -> Action<'a> {
        let token = self.token;
        self.fix(format!("Change to {}", tick(name)), move |editor| editor.replace(token, name))
    }

    fn remove_repeated(&self, what: &str) -> Action<'a> {
        let statement = self.statement;
        self.fix(format!("Remove the repeated {what}"), move |e| e.delete_statement(statement))
            .preferred(true)
    }

    /// The other files that see this one's machines.
    fn importers(&self) -> impl Iterator<Item = &'a File> {
        importers(self.file, self.others)
    }
}

fn declares(file: &File, name: Name) -> bool {
    file.machine_named(name).is_some() || file.arena_named(name).is_some()
}

/// Whether the machine has the state, if any, in which the statement starts its nodes.
fn has_start(machine: MachineDecl<'_>, statement: ast::Node<'_>) -> bool {
    statement.start().is_none_or(|start| machine.state_id(start.name).is_some())
}

/// Where a new statement of one kind goes: after the last one, or else after the header.
fn last_or_header<'a, V: ast::View<'a>>(item: Item<'a>) -> Option<Statement<'a>> {
    item.sound::<V>().last().map(|last| *last).or(item.header())
}

/// Of two preferred fixes, neither is clearly the one.
fn with_one_preferred(mut fixes: Vec<Action<'_>>) -> Vec<Action<'_>> {
    if fixes.iter().filter(|fix| fix.is_preferred).count() > 1 {
        fixes.iter_mut().for_each(|fix| fix.is_preferred = false);
    }
    fixes
}

fn tick(name: Name) -> String {
    format!("`{}`", name.display())
}

fn spell_list(names: impl IntoIterator<Item = Name>) -> String {
    names.into_iter().map(Name::spelling).collect::<Vec<_>>().join(", ")
}

/// `M`, or `M(a, b)`.
fn spell_call(machine: Name, list: impl IntoIterator<Item = Name>) -> String {
    match spell_list(list) {
        list if list.is_empty() => machine.spelling().into_owned(),
        list => format!("{}({list})", machine.spelling()),
    }
}

//! What arenas rely on in a machine, beyond its behavior from its initial states.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::analysis::{ArenaDecl, File, MachineDecl, Module};
use crate::reduction::{NodeId, StateId};
use crate::syntax::ast::{ArenaStatement, Node};
use crate::syntax::{Statement, Token};
use crate::text::{Name, printable};

/// By file and name, since two snapshots of the workspace do not share their declarations.
pub(super) fn is_same_machine(a: MachineDecl<'_>, b: MachineDecl<'_>) -> bool {
    a == b || a.name() == b.name() && a.module().path() == b.module().path()
}

/// Whether its name means this machine in `file`. A second machine of one name has no uses.
pub(super) fn is_visible(file: &File, machine: MachineDecl<'_>) -> bool {
    let name = machine.name();
    file.machine_named(name).is_some_and(|meant| is_same_machine(meant, machine))
        && machine.module().own_machine(name) == Some(machine)
}

/// Whether some node of the statement runs the machine of this name.
pub(super) fn runs(statement: Node<'_>, machine: Name) -> bool {
    match statement.machine() {
        Some(token) => token.name == machine,
        None => statement.nodes().contains(machine),
    }
}

/// Whether its `starts` names a state of several machines, as in `node M, N starts s`.
pub(super) fn shares_start(statement: Node<'_>) -> bool {
    statement.is_shorthand() && statement.nodes().iter().nth(1).is_some()
}

/// The machines of the statement's nodes that are declared.
pub(super) fn machines_of<'a>(
    file: &'a File,
    statement: Node<'a>,
) -> impl Iterator<Item = MachineDecl<'a>> + Clone {
    let shorthand = statement.nodes().iter().take_while(move |_| statement.is_shorthand());
    statement.machine().into_iter().chain(shorthand).filter_map(|m| file.machine_named(m.name))
}

/// The other files that see the machines of `file`.
pub(super) fn importers<'a>(
    file: &'a File,
    others: &'a [Arc<File>],
) -> impl Iterator<Item = &'a File> {
    others.iter().map(Arc::as_ref).filter(|other| {
        other.path() != file.path()
            && other.imported_modules().any(|module| module.path() == file.path())
    })
}

/// For a refusal that points at another file.
pub(super) fn file_name(module: &Module) -> String {
    let path = module.path();
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

/// The arenas of `file` in which a node runs `machine`.
pub(super) fn arenas_of<'a>(
    file: &'a File,
    machine: MachineDecl<'_>,
) -> impl Iterator<Item = ArenaDecl<'a>> + use<'a> {
    is_visible(file, machine).then(|| file.arenas_running(machine.name())).into_iter().flatten()
}

/// Each name after a `starts` in `file` that is to be a state of `machine`, with its statement.
pub(super) fn starts_of<'a>(
    file: &'a File,
    machine: MachineDecl<'_>,
) -> impl Iterator<Item = (Node<'a>, Token)> + use<'a> {
    let statements = is_visible(file, machine).then(|| file.statements_starting(machine.name()));
    statements.into_iter().flatten().filter_map(|statement| Some((statement, statement.start()?)))
}

/// A state that must stay, since `assert` or `outputs` names a symbol that nothing else emits.
pub(super) struct SoleEmitter {
    pub state: Name,
    pub symbol: Name,
}

/// Those among the states that `is_removed`, one for each symbol and arena of `file`.
///
/// Of other machines only reachable states count, so that they can be minimized at the same time.
pub(super) fn sole_emitters(
    file: &File,
    machine: MachineDecl<'_>,
    is_removed: impl Fn(Name) -> bool,
) -> Vec<SoleEmitter> {
    let Some(template) = machine.model().map(|model| model.template()) else { return Vec::new() };
    let lost: Vec<_> = (machine.states_with_ids().filter(|(_, token)| is_removed(token.name)))
        .flat_map(|(state, _)| template.output(state))
        .collect();
    let mut found = Vec::new();
    for arena in arenas_of(file, machine).take_while(|_| !lost.is_empty()) {
        let mut missing = required_symbols(arena);
        // Looking at all nodes is slow, if it is done for each of an arena's machines.
        if machine.parameters().len() == 0 {
            let lost: FxHashSet<Name> = lost.iter().map(|symbol| symbol.name(&[])).collect();
            missing.retain(|symbol| lost.contains(symbol));
        }
        if missing.is_empty() {
            continue;
        }
        let mut seen = FxHashSet::default();
        let instances: Vec<(MachineDecl<'_>, &[Name])> = NodeId::range(arena.nodes().len())
            .filter_map(|node| Some((arena.machine_of(node)?, arena.arguments_of(node))))
            .filter(|&(runs, arguments)| runs.parameters().len() == arguments.len())
            .filter(|&(runs, arguments)| seen.insert((runs.name(), arguments)))
            .collect();
        let mut removed = Vec::new();
        for (runs, arguments) in instances {
            let Some(model) = file.model_with_starts(runs) else { continue };
            let is_this = runs.name() == machine.name();
            let emitted = |state: StateId| {
                model.template().output(state).iter().map(|symbol| symbol.name(arguments))
            };
            for (state, Token { name, .. }) in runs.states_with_ids() {
                if is_this && is_removed(name) {
                    removed
                        .extend(emitted(state).map(|symbol| SoleEmitter { state: name, symbol }));
                } else if is_this || model.minimum_state_of()[state].is_some() {
                    emitted(state).for_each(|symbol| _ = missing.remove(&symbol));
                }
            }
        }
        found.extend(removed.into_iter().filter(|emitter| missing.remove(&emitter.symbol)));
    }
    found
}

/// Those of its `assert` and `outputs` that are no inputs, half-typed statements included.
fn required_symbols(arena: ArenaDecl<'_>) -> FxHashSet<Name> {
    let Some(inputs) = arena.inputs() else { return FxHashSet::default() };
    let statements = arena.item().statements().filter(|statement| {
        matches!(statement.in_arena(), Some(ArenaStatement::Assert(_) | ArenaStatement::Outputs(_)))
    });
    let named = statements.flat_map(Statement::tokens).filter(|token| token.is_name());
    named
        .map(|token| token.name)
        .filter(|name| inputs.binary_search(&name.key()).is_err())
        .collect()
}

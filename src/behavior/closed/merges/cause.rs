//! Why the members of a group can differ, where only one reason is possible.

use crate::behavior::budget::Budget;
use crate::behavior::closed::system::{Compiled, GuardQuestions, Table};
use crate::behavior::verdict::Cause;
use crate::reduction::{Arena, NodeId, StateId};

/// Members that hear the same can only differ by choice, and the other way around.
/// `compiled` is of the arena's minima.
pub(super) fn cause(
    declared: &Arena,
    compiled: &Compiled,
    group: &[NodeId],
    budget: &Budget,
) -> Option<Cause> {
    let component = |node: NodeId| compiled.components[0][node.index()];
    let reads = |node: NodeId| &compiled.system.components[component(node)].reads;
    let (first, table) = (group[0], &compiled.system.components[component(group[0])].table);
    match group.iter().find(|&&member| reads(member) != reads(first)) {
        None if table.initial.len() > 1 => Some(Cause::Choice { node: first, state: None }),
        None => Some(Cause::Choice {
            node: first,
            state: Some(declared_choice(declared, first, budget)?),
        }),
        Some(&other) if table.is_deterministic() => {
            [(first, other), (other, first)].into_iter().find_map(|(hearer, deaf)| {
                let hears = |node, source| {
                    reads(node)
                        .iter()
                        .flat_map(|signal| &signal.emitters)
                        .any(|(id, _)| *id == component(source))
                };
                let sources =
                    declared.links.iter().filter(|link| link.to == hearer).map(|link| link.from);
                let mut unheard =
                    sources.filter(|&it| it != deaf && hears(hearer, it) && !hears(deaf, it));
                Some(Cause::Hearing { hearer, source: unheard.next()?, deaf })
            })
        }
        Some(_) => None,
    }
}

/// The first declared state from which the node's minimum has a choice.
fn declared_choice(declared: &Arena, node: NodeId, budget: &Budget) -> Option<StateId> {
    let minimized = declared.machine_of(node).minimize();
    let questions = &mut GuardQuestions::easy(budget);
    let table = Table::new(&minimized.machine).0.examined(questions).ok()?;
    let minimal = table.first_choice().filter(|_| table.is_settled)?;
    minimized.state_of.position(|&image| image == Some(minimal))
}

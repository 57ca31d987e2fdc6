//! Hover on a node.

use rustc_hash::FxHashSet;

use super::{documentation, heading, in_step, verdict};
use crate::analysis::{ArenaDecl, ArenaModel, Effort};
use crate::ide::markup::Markup;
use crate::ide::signature;
use crate::reduction::{ClassId, NodeId};
use crate::report::Explanation;
use crate::syntax::Statement;
use crate::text::{plural, thousands};

/// How many other classes with a bisimilar machine are explained.
const EXPLAINED_CLASSES: usize = 3;

pub(super) fn describe(out: &mut Markup, arena: ArenaDecl<'_>, node: NodeId, effort: Effort<'_>) {
    let instance =
        signature::of_instance(arena, node).map_or(String::new(), |call| format!(": {call}"));
    let statement = arena.file().tree().statement_before(arena.node(node).range.end());
    let start = statement.and_then(Statement::cast).map_or(String::new(), signature::of_start);
    heading(out, "node", &(arena.node(node).name.display() + &instance + &start));
    let machine = arena.machine_of(node);
    if let Some(machine) = machine {
        out.text(&format!(", {}", plural(machine.states().len(), "state")));
    }
    out.line();
    let explanation = match arena.model() {
        Some(model) => class(out, arena, model, node, effort),
        None => {
            out.text(
                "Its class is unknown until the errors in this arena or its machines are fixed.",
            );
            None
        }
    };
    in_step::of_node(out, arena, node, effort);
    neighbors(out.line(), arena, "Hears", &arena.predecessors(node));
    neighbors(out.text(" "), arena, "Talks to", &arena.successors(node));
    if let Some(model) = arena.model() {
        look_alikes(out, arena, model, node);
    }
    verdict::witness(out, explanation);
    if !documentation(out, arena.file(), arena.node(node))
        && let Some(machine) = machine
    {
        documentation(out, machine.module(), machine.name_token());
    }
}

fn class(
    out: &mut Markup,
    arena: ArenaDecl<'_>,
    model: &ArenaModel,
    node: NodeId,
    effort: Effort<'_>,
) -> Option<Explanation> {
    let Some(class) = model.group_of(node) else {
        out.text("Alone in its class.");
        return None;
    };
    out.text(&format!("Class of {}: ", thousands(class.len())));
    out.names(class.iter().map(|&member| arena.node(member).name), Some(arena.node(node).name))
        .text(".");
    if !model.is_reducible(class) {
        out.text(" They link to each other, so both must stay.");
        return None;
    }
    verdict::of_class(out, arena, model, class, effort)
}

fn neighbors(out: &mut Markup, arena: ArenaDecl<'_>, verb: &str, nodes: &[NodeId]) {
    out.text(verb).text(if nodes.is_empty() { " nobody" } else { " " });
    out.names(nodes.iter().map(|&node| arena.node(node).name), None).text(".");
}

/// Nodes in other classes although their machines are bisimilar, and the link that is the reason.
fn look_alikes(out: &mut Markup, arena: ArenaDecl<'_>, model: &ArenaModel, node: NodeId) {
    let class_of = &model.classes().class_of;
    let mut others = model.classes().first_members();
    others.retain(|&other| {
        model.machine_class(other) == model.machine_class(node) && class_of[other] != class_of[node]
    });
    let name = |node: NodeId| arena.node(node).name;
    for &other in others.iter().take(EXPLAINED_CLASSES) {
        let Some([source, target, without]) = distinguishing_link(arena, model, node, other) else {
            continue;
        };
        out.line().name(name(other)).text(" has a bisimilar machine, but ");
        out.name(name(source)).text(" talks to ").name(name(target)).text("; ");
        out.name(name(without)).text(" talks to nothing like it.");
    }
    if let Some(rest @ 1..) = others.len().checked_sub(EXPLAINED_CLASSES) {
        out.line().text(&format!("Its machine is also found in {}.", plural(rest, "more class")));
    }
}

/// One of the two nodes, a successor of it that no successor of the other is like, and the other.
/// A successor that stands out by its machine alone is the easiest to see, and comes first.
fn distinguishing_link(
    arena: ArenaDecl<'_>,
    model: &ArenaModel,
    a: NodeId,
    b: NodeId,
) -> Option<[NodeId; 3]> {
    let (of_a, of_b) = (arena.successors(a), arena.successors(b));
    let differing_in = |kind: &dyn Fn(NodeId) -> ClassId| {
        let unmatched = |these: &[NodeId], those: &[NodeId]| {
            let matched: FxHashSet<ClassId> = those.iter().map(|&node| kind(node)).collect();
            these.iter().copied().find(|&node| !matched.contains(&kind(node)))
        };
        (unmatched(&of_a, &of_b).map(|target| [a, target, b]))
            .or_else(|| unmatched(&of_b, &of_a).map(|target| [b, target, a]))
    };
    differing_in(&|node| model.machine_class(node))
        .or_else(|| differing_in(&|node| model.classes().class_of[node]))
}

//! What clients get. Every field is a promise to them.

use lsp_types::Range;
use serde::Serialize;
use serde_json::{Value, json};

use crate::analysis::ArenaDecl;
use crate::ide::diagram::{
    Broken, Diagram, Kind, NodeState, Observation, RunNames, Simulation, Switch, WitnessView,
};
use crate::server::snapshot::Snapshot;
use crate::syntax::Token;
use crate::text::Name;

/// Typed, unlike the others, because it grows with the model and a `Value` is large.
#[derive(Serialize)]
pub(crate) struct Classes {
    arenas: Vec<ArenaClasses>,
}

#[derive(Serialize)]
struct ArenaClasses {
    name: &'static str,
    range: Range,
    classes: Vec<Vec<Member>>,
}

#[derive(Serialize)]
struct Member {
    name: &'static str,
    range: Range,
}

pub(super) fn classes(doc: &Snapshot) -> Classes {
    let member = |token: Token| Member { name: token.name.as_str(), range: doc.range(token.range) };
    let of_arena = |arena: ArenaDecl<'_>| {
        let Member { name, range } = member(arena.name_token());
        let classes = (arena.model()?.classes().members().into_iter())
            .map(|class| class.into_iter().map(|node| member(arena.node(node))).collect());
        Some(ArenaClasses { name, range, classes: classes.collect() })
    };
    Classes { arenas: doc.file.arenas().filter_map(of_arena).collect() }
}

pub(super) fn broken(doc: &Snapshot, broken: &Broken) -> Value {
    json!({ "error": { "message": broken.message, "range": doc.range(broken.range) } })
}

pub(super) fn diagram(doc: &Snapshot, diagram: &Diagram) -> Value {
    let nodes = each(&diagram.nodes, |node| {
        json!({
            "name": node.name.name.as_str(),
            "range": doc.range(node.name.range),
            "detail": node.detail,
            "class": node.class.index() + 1,
            "inStep": node.in_step.map(Name::as_str),
            "merged": names(&node.merged),
            "mergedCount": node.merged_count,
            "initial": node.is_initial,
            "unreachable": node.is_unreachable,
            "omittedEdges": node.omitted_edges,
        })
    });
    let edges = each(&diagram.edges, |edge| {
        let symbols = names(&edge.symbols);
        json!({ "from": edge.from, "to": edge.to, "labels": edge.labels, "symbols": symbols })
    });
    let cut = diagram.cut.as_ref().map(|cut| {
        json!({
            "center": cut.center,
            "omittedNodes": cut.omitted_nodes,
            "omittedEdges": cut.omitted_edges,
        })
    });
    json!({
        "kind": if diagram.kind == Kind::Arena { "arena" } else { "machine" },
        "name": diagram.name.name.as_str(),
        "range": doc.range(diagram.name.range),
        "summary": diagram.summary,
        "closed": diagram.is_closed,
        "quotient": diagram.is_quotient,
        "reducible": diagram.is_reducible,
        "nodes": nodes,
        "edges": edges,
        "focus": diagram.focus,
        "cut": cut,
    })
}

pub(super) fn simulation(doc: &Snapshot, simulation: &Simulation) -> Value {
    let switches = |switches: &Vec<_>| {
        each(switches, |switch: &Switch| {
            let flipped = switch.flipped.as_deref().map(names);
            json!({ "name": switch.name.as_str(), "on": switch.is_on, "flipped": flipped })
        })
    };
    let choices = each(&simulation.options, |options| {
        let transitions = each(&options.transitions, |step| {
            json!({
                "to": step.to.as_str(),
                "on": names(&step.on),
                "outside": names(&step.outside),
                "guard": step.guard,
            })
        });
        json!({ "starts": names(&options.starts), "transitions": transitions, "picked": options.picked })
    });
    json!({
        "diagram": diagram(doc, &simulation.diagram),
        "history": each(&simulation.history, observation),
        "states": each(&simulation.states, node_state),
        "choices": choices,
        "activeEdges": simulation.active_edges,
        "activeSymbols": each(&simulation.active_symbols, |heard| names(heard)),
        "next": simulation.next.as_ref().map(observation),
        "stuck": names(&simulation.stuck),
        "switches": simulation.switches.as_ref().map(switches),
        "departure": (simulation.departure.as_ref())
            .map(|departure| json!({ "step": departure.step, "reason": departure.reason })),
        "names": simulation.names.as_ref().map(run_names),
    })
}

fn run_names(all: &RunNames) -> Value {
    json!({
        "arenas": names(&all.arenas),
        "symbols": names(&all.symbols),
        "nodes": each(&all.nodes, |(name, machine)| json!({ "name": name.as_str(), "machine": machine })),
        "states": each(&all.states, |states| names(states)),
    })
}

pub(super) fn witness(doc: &Snapshot, witness: &WitnessView) -> Value {
    let sides = each(&witness.sides, |side| {
        let instead = side.instead.as_ref().map(|(step, states)| {
            json!({ "observation": observation(step), "states": each(states, node_state) })
        });
        json!({
            "label": side.label,
            "diagram": diagram(doc, &side.diagram),
            "able": side.is_able,
            "states": each(&side.states, |states| each(states, node_state)),
            "instead": instead,
        })
    });
    json!({
        "title": witness.title,
        "lines": witness.lines,
        "cause": witness.cause,
        "kind": if witness.is_formula { "formula" } else { "run" },
        "firstStep": witness.first_step,
        "steps": each(&witness.steps, observation),
        "conclusion": witness.conclusion,
        "instead": witness.instead,
        "sides": sides,
    })
}

fn observation(observation: &Observation) -> Value {
    json!({ "inputs": names(&observation.inputs), "outputs": names(&observation.outputs) })
}

pub(super) fn node_state(node: &NodeState) -> Value {
    json!({ "state": node.state.as_str(), "outputs": names(&node.outputs) })
}

pub(super) fn names(names: &[Name]) -> Value {
    each(names, |name| name.as_str().into())
}

pub(super) fn each<T>(items: &[T], convert: impl FnMut(&T) -> Value) -> Value {
    items.iter().map(convert).collect()
}

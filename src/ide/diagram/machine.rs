//! The diagram of a machine, or of its minimum.

use index_vec::{IndexVec, index_vec};

use super::condition::Conditions;
use super::subject::{Attention, Broken, Subject};
use super::window::{TRANSITIONS, Window};
use super::{Diagram, Edge, Kind, LISTED, Node, listed};
use crate::analysis::{File, MachineDecl, MachineModel};
use crate::reduction::{Link, Machine, SetId, StateId};
use crate::syntax::TextSize;
use crate::text::{Name, NameKey, plural, thousands};

/// The ends of a transition, its label, and its index in the machine.
type Drawn = (Link<StateId>, SetId, usize);

pub(super) fn diagram(
    file: &File,
    decl: MachineDecl<'_>,
    cursor: TextSize,
    quotient: bool,
) -> Result<Diagram, Broken> {
    let subject = Subject::Machine(decl);
    let (model, machine) = file
        .model_with_starts(decl)
        .zip(decl.machine())
        .ok_or_else(|| Broken::of(file, subject))?;
    let all = StateId::range(machine.state_count());
    let stand_ins =
        if quotient { first_bisimilar(&model) } else { all.clone().map(Some).collect() };
    let stand_in = |state: StateId| stand_ins[state];
    let kept: Vec<StateId> = all.clone().filter(|&state| stand_in(state) == Some(state)).collect();

    // An `otherwise` only makes sense beside the other transitions of its own state.
    let conditions = decl.has_guards().then(|| Conditions::of(decl));
    let is_drawn = |from: StateId| conditions.is_none() || stand_in(from) == Some(from);
    let mut transitions: Vec<Drawn> = (machine.transitions.iter().enumerate())
        .filter(|(_, t)| is_drawn(t.from))
        .filter_map(|(index, t)| {
            Some((Link { from: stand_in(t.from)?, to: stand_in(t.to)? }, t.label, index))
        })
        .collect();
    transitions.sort_unstable();
    transitions.dedup_by_key(|&mut (ends, label, _)| (ends, label));
    let mut ends: Vec<Link<StateId>> = transitions.iter().map(|&(ends, ..)| ends).collect();
    ends.dedup();

    let Attention { focus, center } = Attention::in_machine(file, decl, cursor);
    let attention =
        Attention { focus: focus.and_then(stand_in), center: stand_in(center).unwrap_or(kept[0]) };
    let window = Window::new(&kept, &ends, attention, TRANSITIONS);

    let node = |&state: &StateId| {
        let emitted = machine.output(state);
        let detail = if emitted.is_empty() { String::new() } else { set_text(emitted) };
        let class = model.state_classes().class_of[state];
        let is_unreachable = model.minimum_state_of()[state].is_none();
        Node { is_unreachable, ..Node::new(decl.state(state), detail, class) }
    };
    let mut nodes: Vec<Node> = window.nodes.iter().map(node).collect();
    for position in machine.initial.iter().filter_map(|&state| window.position(stand_in(state)?)) {
        nodes[position].is_initial = true;
    }
    window.count_omitted(&mut nodes, &ends);
    let merged = all.filter_map(|state| {
        Some((stand_in(state).filter(|&first| first != state)?, decl.state(state).name))
    });
    window.name_merged(&mut nodes, merged);

    let edges = window.indexed_edges().map(|(ends, from, to)| {
        let rest = &transitions[transitions.partition_point(|&(other, ..)| other < ends)..];
        let own = &rest[..rest.partition_point(|&(other, ..)| other == ends)];
        Edge { from, to, labels: labels(&machine, conditions.as_ref(), own), symbols: Vec::new() }
    });
    let sizes =
        format!("{}, {}", plural(kept.len(), "state"), plural(transitions.len(), "transition"));
    Ok(Diagram {
        kind: Kind::Machine,
        name: decl.name_token(),
        summary: match quotient {
            true => format!("{} → {sizes}", thousands(machine.state_count())),
            false => format!("{sizes}, {}", plural(model.state_classes().count, "class")),
        },
        is_closed: false,
        is_quotient: quotient,
        is_reducible: model.minimum().state_count() < machine.state_count(),
        nodes,
        edges: edges.collect(),
        focus: window.focus,
        cut: window.cut,
    })
}

/// For each reachable state, the first reachable one that is bisimilar to it.
fn first_bisimilar(model: &MachineModel) -> IndexVec<StateId, Option<StateId>> {
    let mut first: IndexVec<StateId, _> = index_vec![None; model.minimum().state_count()];
    model
        .minimum_state_of()
        .iter_enumerated()
        .map(|(state, &class)| Some(*first[class?].get_or_insert(state)))
        .collect()
}

fn labels(
    machine: &Machine<NameKey>,
    conditions: Option<&Conditions>,
    transitions: &[Drawn],
) -> Vec<String> {
    let text = |&(_, label, index): &Drawn| match conditions.filter(|it| it.is_guarded(index)) {
        Some(conditions) => conditions.text(index, &[]),
        None => set_text(machine.set(label)),
    };
    let mut labels: Vec<String> = transitions.iter().map(text).collect();
    labels.sort_unstable();
    if labels.len() > LISTED {
        labels.truncate(LISTED - 1);
        labels.push(format!("and {} more", thousands(transitions.len() - labels.len())));
    }
    labels
}

fn set_text(symbols: &[NameKey]) -> String {
    let mut names: Vec<Name> = symbols.iter().map(|symbol| symbol.name()).collect();
    names.sort_by_cached_key(|name| name.as_str());
    format!("{{{}}}", listed(names.into_iter()))
}

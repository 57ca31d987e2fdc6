//! A closed arena as a Boolean network, with a gene for each node.

use std::borrow::Cow;

use index_vec::IndexVec;

use super::identifiers::identifiers;
use super::named_arena::{Emissions, Exits, NamedArena, exits, may_block, may_choose};
use crate::formats::UniqueNames;
use crate::formats::folding::{folded, substituted};
use crate::formats::infix::Notation;
use crate::formats::notes::{Level, Notes, quoted};
use crate::reduction::{Guard, NodeId, StateId, Term};
use crate::text::{Name, NameKey, plural};

const BNET: Notation =
    Notation { constants: ["0", "1"], not: "!", and: " & ", or: " | ", groups_chains: false };
/// What readers take for something else than a gene, in any case.
const RESERVED: [&str; 9] =
    ["true", "false", "targets", "all", "any", "maj", "sumgt", "sumlt", "sumis"];
/// BoolNet finds these operators even inside a name.
const TEMPORAL: [&str; 3] = ["timeis", "timelt", "timegt"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Variable {
    IsOn(NodeId),
    Supplied(NameKey),
}

/// The error says why there is no such network.
pub(crate) fn bnet_text(arena: &NamedArena, notes: &mut Notes) -> Result<String, String> {
    let plain = &arena.closed.arena;
    let on_states = (plain.nodes.indices())
        .map(|node| on_state(arena, node))
        .collect::<Result<IndexVec<NodeId, StateId>, _>>()?;
    let mut inputs = arena.closed.inputs.to_vec();
    inputs.sort_by_cached_key(|input| input.name().as_str());
    let own_names: Vec<Name> =
        arena.node_names.iter().copied().chain(inputs.iter().map(|it| it.name())).collect();
    let names = gene_names(&own_names);
    let name = |variable| match variable {
        Variable::IsOn(node) => &names[node.index()],
        Variable::Supplied(input) => {
            let position =
                inputs.binary_search_by_key(&input.name().as_str(), |it| it.name().as_str());
            &names[plain.nodes.len() + position.expect("only an input is supplied")]
        }
    };

    let emissions = Emissions::new(&arena.closed);
    let machine_exits: IndexVec<_, _> =
        plain.machines.iter().map(|machine| exits(machine)).collect();
    let mut text = "targets, factors\n".to_owned();
    for (node, &machine) in plain.nodes.iter_enumerated() {
        let present = |symbol| {
            let heard = emissions.sources(node, symbol).into_iter().map(|source| {
                match emissions.states(source, symbol) {
                    &[state] => Guard::literal(Variable::IsOn(source), state == on_states[source]),
                    _ => Guard::all([]),
                }
            });
            let supplied = emissions
                .is_input(symbol)
                .then(|| Guard::literal(Variable::Supplied(symbol), true));
            Guard::any(supplied.into_iter().chain(heard)).terms().to_vec()
        };
        let on = on_states[node];
        let goes_on = |from: StateId| {
            let exits = machine_exits[machine][from]
                .iter()
                .map(|(to, guard)| (*to, substituted(guard, present)));
            let exits: Exits<Variable> = exits.collect();
            let fault = if may_block(&exits) {
                "can be left without a transition"
            } else if may_choose(&exits) {
                "has a choice"
            } else {
                return Ok(Guard::any(
                    exits.into_iter().filter(|&(to, _)| to == on).map(|(_, guard)| guard),
                ));
            };
            let state = (arena.state_name)(node, from).display();
            Err(format!("node {} {fault} in state {state}", arena.node_names[node].display()))
        };
        let rule = rule(node, goes_on(StateId::new(1 - on.index()))?, goes_on(on)?);
        let rule = BNET.write(&without_idle_genes(rule), |variable| Cow::Borrowed(name(variable)));
        text += &format!("{}, {rule}\n", name(Variable::IsOn(node)));
        if plain.machines[machine].initial.len() == 1 {
            let subject =
                || format!("the initial state of {}", quoted(arena.node_names[node].as_str()));
            notes.warn(None, subject, "is left out: the format has none");
        }
    }
    for &input in &inputs {
        let remark = "becomes a gene that keeps its value, and cannot change from step to step";
        notes.warn(None, || format!("the input {}", quoted(input.name().as_str())), remark);
        text += &format!("{0}, {0}\n", name(Variable::Supplied(input)));
    }
    for (own, gene) in own_names.iter().zip(&names).filter(|(own, gene)| own.as_str() != *gene) {
        let subject = format!("{} becomes {},", quoted(own.as_str()), quoted(gene));
        notes.each(Level::Note, subject, "which other tools can read");
    }
    Ok(text)
}

/// The one that is called `on`, or else that emits more, or else the second.
fn on_state(arena: &NamedArena, node: NodeId) -> Result<StateId, String> {
    let machine = arena.closed.arena.machine_of(node);
    let rank = |&state: &StateId| {
        ((arena.state_name)(node, state) == Name::ON, machine.output(state).len())
    };
    machine.outputs.indices().max_by_key(rank).filter(|_| machine.state_count() == 2).ok_or_else(
        || {
            let states = plural(machine.state_count(), "state");
            format!("node {} has {states}, and a gene has two", arena.node_names[node].display())
        },
    )
}

fn rule(node: NodeId, from_off: Guard<Variable>, from_on: Guard<Variable>) -> Guard<Variable> {
    let (from_off, from_on) = (folded(&from_off), folded(&from_on));
    if from_off == from_on {
        return from_off;
    }
    let is = |is_on| Guard::literal(Variable::IsOn(node), is_on);
    folded(&match (from_off.terms(), from_on.terms()) {
        (_, [Term::Constant(true)]) => Guard::any([is(true), from_off]),
        ([Term::Constant(true)], _) => Guard::any([is(false), from_on]),
        _ => Guard::any([Guard::all([is(false), from_off]), Guard::all([is(true), from_on])]),
    })
}

/// AEON refuses a rule that names a gene on which it does not depend.
fn without_idle_genes(mut rule: Guard<Variable>) -> Guard<Variable> {
    let genes = rule.symbols();
    let mentions = rule.terms().iter().filter(|term| matches!(term, Term::Symbol(_))).count();
    // A rule without constants that names each gene once depends on them all.
    if mentions == genes.len() {
        return rule;
    }
    for gene in genes {
        let [off, on] = [false, true].map(|value| {
            substituted(&rule, |it| {
                [if it == gene { Term::Constant(value) } else { Term::Symbol(it) }]
            })
        });
        if off.is_equivalent(&on) {
            rule = std::cmp::min_by_key(off, on, |it| it.terms().len());
        }
    }
    rule
}

fn gene_names(names: &[Name]) -> Vec<String> {
    let spellings = identifiers(names.iter().copied(), usable);
    // An input may have the name of a node.
    let mut unique = UniqueNames::default();
    names.iter().map(|name| unique.claim(spellings[name].clone())).collect()
}

fn usable(mut identifier: String) -> String {
    for operator in TEMPORAL {
        while let Some(start) = identifier.to_ascii_lowercase().find(operator) {
            identifier.insert(start + "time".len(), '_');
        }
    }
    if identifier.starts_with(|c: char| c.is_ascii_digit())
        || RESERVED.iter().any(|it| it.eq_ignore_ascii_case(&identifier))
    {
        identifier.insert(0, '_');
    }
    identifier
}

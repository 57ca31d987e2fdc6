mod closed;
mod closed_properties;
mod pictures;
mod steps;
mod witnesses;

use super::{NodeState, Observation};
use crate::analysis::fixture;
use crate::analysis::{ArenaDecl, File};
use crate::behavior::tests::plain::Set;
use crate::reduction::{Symbol, Tuple};
use crate::syntax::TextSize;
use crate::text::Name;

/// An example with the cursor at the `$0` in `place`.
fn example(name: &str, place: &str) -> String {
    let (text, plain) = (fixture::example(name), place.replace("$0", ""));
    assert!(text.contains(&plain));
    text.replacen(&plain, place, 1)
}

fn joined(names: &[Name]) -> String {
    names.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(" ")
}

fn observed(Observation { inputs, outputs }: &Observation) -> String {
    format!("{{{}}} / {{{}}}", joined(inputs), joined(outputs))
}

fn only_arena(file: &File) -> (ArenaDecl<'_>, TextSize) {
    let decl = file.arenas().next().unwrap();
    (decl, decl.name_token().range.start())
}

/// As `Arena::with_name_ids` numbers them.
fn ids(names: &[Name]) -> Set {
    names.iter().map(|name| Symbol::from_raw(name.id())).collect()
}

fn tuple(decl: ArenaDecl<'_>, nodes: &[super::Node], states: &[NodeState]) -> Tuple {
    assert_eq!(nodes.len(), states.len());
    let machine = |name: Name| decl.machine_of(decl.node_id(name).unwrap()).unwrap();
    let id = |(node, now): (&super::Node, &NodeState)| machine(node.name.name).state_id(now.state);
    nodes.iter().zip(states).map(|pair| id(pair).unwrap()).collect()
}

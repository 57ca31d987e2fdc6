//! Comparing any two arenas.

use std::sync::Arc;

use super::budget::{Budget, Cancelled, Meter};
use super::codes::Codes;
use super::decide::{Finding, Question};
use super::kinds::{KindId, Nodes, classify};
use super::verdict::{Change, Verdict};
use super::wiring::{Graph, View};
use crate::reduction::{Arena, Link, NodeId, sorted};

/// Whether two arenas behave alike. They must number their symbols alike.
pub(crate) fn compare(
    first: &Arena,
    second: &Arena,
    budget: &Budget,
) -> Result<Verdict, Cancelled> {
    let Some((codes, [first, second])) = Codes::encode([first, second]) else {
        return compare_paired(first, second, budget);
    };
    let mut verdict = compare_paired(&first, &second, budget)?;
    if let Verdict::Changed(change) = &mut verdict {
        codes.decode_evidence(&mut Arc::make_mut(change).witness.evidence);
    }
    Ok(verdict)
}

/// Nodes with bisimilar machines are paired in order of declaration, so that a large arena and a
/// slightly edited copy are compared by their difference. Any pairing is sound.
fn compare_paired(first: &Arena, second: &Arena, budget: &Budget) -> Result<Verdict, Cancelled> {
    let (kinds, kind_of_machine) = classify(first.machines.iter().chain(&second.machines));
    let (of_first, of_second) = kind_of_machine.split_at(first.machines.len());
    let mut kind_of: Vec<KindId> = first.nodes.iter().map(|&m| of_first[m as usize]).collect();
    let mut unpaired = vec![Vec::new(); kinds.len()];
    for (node, &kind) in kind_of.iter().enumerate().rev() {
        unpaired[kind as usize].push(node as NodeId);
    }
    let pair = |&machine: &u32| {
        let kind = of_second[machine as usize];
        unpaired[kind as usize].pop().unwrap_or_else(|| {
            kind_of.push(kind);
            kind_of.len() as NodeId - 1
        })
    };
    let id_of: Vec<NodeId> = second.nodes.iter().map(pair).collect();
    let nodes = Nodes::new(kinds, kind_of);

    let in_first: Vec<bool> = (0..nodes.count()).map(|node| node < first.nodes.len()).collect();
    let mut in_second = vec![false; nodes.count()];
    id_of.iter().for_each(|&node| in_second[node as usize] = true);
    let renumber = |l: &Link| Link { from: id_of[l.from as usize], to: id_of[l.to as usize] };
    let graphs = [
        Graph::new(&nodes, in_first, &first.links),
        Graph::new(&nodes, in_second, &sorted(second.links.iter().map(renumber))),
    ];
    let views = graphs.each_ref().map(|graph| View::new(&nodes, graph));

    let core = difference(&views);
    let finding = Meter::new(budget).share(1, |m| Question { views, core: &core }.decide(m))?;
    Ok(match finding {
        Some(Finding::Same(proof)) => Verdict::Preserved(proof),
        Some(Finding::Different(witness, _)) => {
            Verdict::Changed(Arc::new(Change { witness, cause: None }))
        }
        None => Verdict::NotVerified,
    })
}

/// The nodes that are on one side only or have other feeders there, each with the first node of its
/// kind, which is the likeliest to do its job on the other side.
fn difference(views: &[View; 2]) -> Vec<NodeId> {
    let [first, second] = views;
    let differs = |&node: &NodeId| {
        first.has(node) != second.has(node)
            || first.graph.feeders(node) != second.graph.feeders(node)
    };
    let nodes = (0..first.nodes.count() as NodeId).filter(differs);
    sorted(nodes.flat_map(|node| [node, first.nodes.first_alike(node)]))
}

//! Comparing any two arenas.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use super::question::{Finding, Question};
use crate::behavior::budget::{Budget, Cancelled, Meter};
use crate::behavior::merge::Aim;
use crate::behavior::prepare::{
    HasSets, KindId, LiveLinks, Nodes, View, classify, with_short_codes,
};
use crate::behavior::verdict::{Change, Evidence, Step, Verdict};
use crate::reduction::{Arena, Link, NodeId, SymbolSet, sorted};

/// Whether two arenas behave alike. They must number their symbols alike.
pub(crate) fn compare(
    first: &Arena,
    second: &Arena,
    budget: &Budget,
) -> Result<Verdict, Cancelled> {
    with_short_codes([first, second], |[first, second]| compare_paired(first, second, budget))
}

impl HasSets for Verdict {
    fn for_each_set(&mut self, mut visit: impl FnMut(&mut SymbolSet)) {
        let Verdict::Changed(change) = self else { return };
        let steps: Vec<&mut Step> = match &mut Arc::make_mut(change).witness.evidence {
            Evidence::Run(run) => {
                visit(&mut run.start);
                run.steps.iter_mut().collect()
            }
            Evidence::Formula(formula) => formula.clauses.iter_mut().map(|c| &mut c.step).collect(),
        };
        steps.into_iter().flat_map(|step| [&mut step.inputs, &mut step.outputs]).for_each(visit);
    }
}

/// Nodes with bisimilar machines are paired in order of declaration, so that a large arena and a
/// slightly edited copy are compared by their difference. Any pairing is sound.
fn compare_paired(first: &Arena, second: &Arena, budget: &Budget) -> Result<Verdict, Cancelled> {
    let (kinds, kind_of_machine) = classify(first.machines.iter().chain(&second.machines));
    let (of_first, of_second) = kind_of_machine.split_at(first.machines.next_idx());
    let mut kind_of: IndexVec<NodeId, KindId> = first.nodes.iter().map(|&m| of_first[m]).collect();
    let mut unpaired: IndexVec<KindId, _> = index_vec![Vec::new(); kinds.len()];
    for (node, &kind) in kind_of.iter_enumerated().rev() {
        unpaired[kind].push(node);
    }
    let pair = |kind: KindId| unpaired[kind].pop().unwrap_or_else(|| kind_of.push(kind));
    let id_of: IndexVec<NodeId, NodeId> =
        second.nodes.iter().map(|&m| of_second[m]).map(pair).collect();
    let nodes = Nodes::new(kinds, kind_of);

    let in_first = (0..nodes.count()).map(|node| node < first.nodes.len()).collect();
    let mut in_second = index_vec![false; nodes.count()];
    id_of.iter().for_each(|&node| in_second[node] = true);
    let renumber = |l: &Link| Link { from: id_of[l.from], to: id_of[l.to] };
    let live_links = [
        LiveLinks::new(&nodes, in_first, &first.links),
        LiveLinks::new(&nodes, in_second, &sorted(second.links.iter().map(renumber))),
    ];
    let views = live_links.each_ref().map(|live_links| View::new(&nodes, live_links));

    let core = difference(&views);
    let meter = &mut Meter::new(budget);
    let finding =
        meter.share(1, |m| Question::new(views, &core, Aim::ShortestWitness).decide(m))?;
    let verdict = finding.map(|finding| match finding {
        Finding::Same(proof) => Verdict::Preserved(proof),
        Finding::Different(witness, _) => {
            Verdict::Changed(Arc::new(Change { witness, cause: None }))
        }
    });
    Ok(Verdict::of(verdict, meter))
}

/// The nodes that are on one side only or have other predecessors there, each with the first node
/// of its kind, which is the likeliest to do its job on the other side.
fn difference(views: &[View; 2]) -> Vec<NodeId> {
    let [first, second] = views;
    let differs = |&node: &NodeId| {
        first.has(node) != second.has(node)
            || first.live_links.predecessors(node) != second.live_links.predecessors(node)
    };
    let nodes = NodeId::range(first.nodes.count()).filter(differs);
    sorted(nodes.flat_map(|node| [node, first.nodes.first_alike(node)]))
}

//! Reading from a witness which of the two known reasons makes a merge change behavior.

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::explore::Paths;
use crate::behavior::prepare::View;
use crate::behavior::verdict::{Cause, Side};
use crate::reduction::{NodeId, StateId, Symbol, difference, sorted};

/// The cause, if it is a known one. A state in it is one of the machine's minimum.
///
/// `views` are the arena before and after the merge, and the witness is one of `side`.
pub(super) fn find_cause(
    views: &[View; 2],
    side: Side,
    paths: Option<&Paths>,
    meter: &mut Meter,
) -> Result<Option<Cause>, Stop> {
    let before = views[0];
    let groups: Vec<Vec<NodeId>> =
        views[1].tried.list().iter().map(|group| before.among(&group.members)).collect();
    match (paths, &groups[..]) {
        (Some(paths), _) => JointReplay { views, side, paths }.cause(&groups, meter),
        (None, [members]) => by_elimination(&before, members, meter),
        (None, _) => Ok(None),
    }
}

/// Members without choices can only differ in what they hear, and the other way around.
fn by_elimination(
    view: &View,
    members: &[NodeId],
    meter: &mut Meter,
) -> Result<Option<Cause>, Stop> {
    meter.spend(members.iter().map(|&member| view.sources_cost(member)).sum())?;
    let (first, kind) = (members[0], view.nodes.kind(members[0]));
    let sources = view.sources(first);
    match members.iter().find(|&&member| view.sources(member) != sources) {
        None => {
            let table = &kind.table;
            let states = std::iter::once(table.start).chain(StateId::range(table.start.index()));
            let fork = states.into_iter().find(|&state| table.moves(state).len() > 1);
            Ok(fork.map(|state| choice(view, first, state)))
        }
        Some(&other) if kind.choice_free => {
            for (hearer, deaf) in [(first, other), (other, first)] {
                let heard = view.sources(deaf);
                let unheard = |&predecessor: &NodeId| {
                    predecessor != deaf
                        && heard.binary_search(&view.nodes.as_source(predecessor)).is_err()
                };
                if let Some(source) = view.predecessors(hearer, meter)?.into_iter().find(unheard) {
                    return Ok(Some(hearing(view, hearer, source, deaf)));
                }
            }
            Ok(None)
        }
        Some(_) => Ok(None),
    }
}

fn choice(view: &View, node: NodeId, state: StateId) -> Cause {
    Cause::Choice { node, state: (state != view.nodes.kind(node).table.start).then_some(state) }
}

/// Names the source as the user linked it, although an earlier merge may have replaced it.
fn hearing(view: &View, hearer: NodeId, source: NodeId, deaf: NodeId) -> Cause {
    let declared =
        view.live_links.predecessors(hearer).iter().find(|f| view.stand_ins(f).contains(&source));
    Cause::Hearing { hearer, source: declared.copied().unwrap_or(source), deaf }
}

/// Both sides making the moves of the witness, as far as their nodes allow.
struct JointReplay<'a> {
    views: &'a [View<'a>; 2],
    side: Side,
    paths: &'a Paths,
}

impl JointReplay<'_> {
    /// The node of the witness's side whose moves `node` makes.
    fn representative(&self, node: NodeId) -> NodeId {
        let view = &self.views[self.side as usize];
        if view.has(node) { node } else { view.stand_ins(&node)[0] }
    }

    fn state(&self, node: NodeId, time: usize) -> StateId {
        self.paths.of(self.representative(node), self.views[0].nodes)[time].to
    }

    fn reads(&self, node: NodeId, time: usize) -> impl Iterator<Item = Symbol> {
        let nodes = self.views[0].nodes;
        nodes.kind(node).set(self.paths.of(self.representative(node), nodes)[time].label)
    }

    /// Looks at the last moment in which the sides differ, for a member behind a symbol that the
    /// merge has lost.
    fn cause(&self, groups: &[Vec<NodeId>], meter: &mut Meter) -> Result<Option<Cause>, Stop> {
        let before = self.paths.observe(&self.views[0], |node| self.representative(node), meter)?;
        let after = self.paths.observe(&self.views[1], |node| self.representative(node), meter)?;
        let Some(time) = (0..before.len()).rfind(|&time| before[time] != after[time]) else {
            return Ok(None);
        };
        let lost = |before: &[Symbol], after: &[Symbol]| sorted(difference(before, after));
        let inputs = lost(&before[time].inputs, &after[time].inputs);
        let outputs = lost(&before[time].outputs, &after[time].outputs);
        let members = || groups.iter().flat_map(|group| group.iter().map(move |&m| (m, group)));
        let nodes = self.views[0].nodes;

        for (member, group) in members() {
            let mut emitted = nodes.kind(member).output(self.state(member, time));
            if emitted.any(|symbol| outputs.binary_search(&symbol).is_ok()) {
                return Ok(self.divergence(member, group[0], time));
            }
        }
        for (member, group) in members() {
            for symbol in self.reads(member, time).filter(|s| inputs.binary_search(s).is_ok()) {
                if let Some(cause) = self.unheard(member, symbol, group, time, meter)? {
                    return Ok(Some(cause));
                }
            }
        }
        // What is left is a member that read, or let a successor hear, what the first did not.
        let involved = |&(member, _): &(NodeId, &Vec<NodeId>)| {
            let sets = [&before[time].inputs, &after[time].inputs];
            let differs =
                |s: &Symbol| sets[0].binary_search(s).is_ok() != sets[1].binary_search(s).is_ok();
            nodes.kind(member).symbols.iter().any(differs)
        };
        meter.spend(members().map(|(m, _)| nodes.kind(m).symbols.len() + time).sum())?;
        Ok(members()
            .filter(involved)
            .find_map(|(member, group)| self.divergence(member, group[0], time)))
    }

    /// Where two members first move differently, if they do by `time`.
    fn divergence(&self, member: NodeId, first: NodeId, time: usize) -> Option<Cause> {
        let view = &self.views[0];
        let path = |node| &self.paths.of(self.representative(node), view.nodes)[..=time];
        let parted = path(member).iter().zip(path(first)).position(|(a, b)| a != b)?;
        let start = view.nodes.kind(first).table.start;
        Some(choice(view, first, parted.checked_sub(1).map_or(start, |t| self.state(first, t))))
    }

    /// `deaf` reads `symbol` at `time`. Does it miss it, while another member is told it?
    fn unheard(
        &self,
        deaf: NodeId,
        symbol: Symbol,
        group: &[NodeId],
        time: usize,
        meter: &mut Meter,
    ) -> Result<Option<Cause>, Stop> {
        let view = &self.views[0];
        let mut supplier = |node: NodeId| {
            let emits = |&predecessor: &NodeId| {
                predecessor != deaf
                    && view
                        .nodes
                        .kind(predecessor)
                        .emits_in(self.state(predecessor, time - 1), symbol)
            };
            Ok::<_, Stop>(view.predecessors(node, meter)?.into_iter().find(emits))
        };
        if supplier(deaf)?.is_none() {
            for &hearer in group {
                if let Some(source) = supplier(hearer)? {
                    return Ok(Some(hearing(view, hearer, source, deaf)));
                }
            }
        }
        Ok(None)
    }
}

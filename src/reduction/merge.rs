//! Merging groups of nodes, and the quotient.

use index_vec::{IndexVec, index_vec};

use super::arena::{Arena, Link};
use super::ids::{NodeId, SymbolKind};

/// A simultaneous merge of disjoint groups of nodes, in the ids from before the merge.
///
/// A group keeps its first member. One whose members link to each other keeps its first two,
/// linked both ways, because a single node would need a self-loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Merge {
    /// The kept nodes that stand for each node: the same one twice, or two in order.
    stand_ins: IndexVec<NodeId, [NodeId; 2]>,
}

impl Merge {
    /// Groups and their members may come in any order.
    pub fn new(node_count: usize, links: &[Link], groups: &[Vec<NodeId>]) -> Merge {
        let mut stand_ins: IndexVec<NodeId, _> =
            NodeId::range(node_count).map(|node| [node; 2]).collect();
        for group in groups {
            if let Some(&first) = group.iter().min() {
                group.iter().for_each(|&member| stand_ins[member] = [first; 2]);
            }
        }
        let mut linked: IndexVec<NodeId, bool> = index_vec![false; node_count];
        for link in links {
            let first = stand_ins[link.from][0];
            if first == stand_ins[link.to][0] {
                linked[first] = true;
            }
        }
        for group in groups.iter().filter(|group| !group.is_empty()) {
            let first = stand_ins[group[0]][0];
            if linked[first]
                && let Some(&second) = group.iter().filter(|&&member| member != first).min()
            {
                group.iter().for_each(|&member| stand_ins[member][1] = second);
            }
        }
        Merge { stand_ins }
    }

    /// The one or two kept nodes that take over the links of `node`, in order.
    pub fn stand_ins(&self, node: NodeId) -> &[NodeId] {
        let pair = &self.stand_ins[node];
        if pair[0] == pair[1] { &pair[..1] } else { pair }
    }

    /// Whether `node` remains.
    pub fn is_kept(&self, node: NodeId) -> bool {
        self.stand_ins[node].contains(&node)
    }

    /// The nodes that remain, in order. A node's position here is its id in the merged arena.
    pub fn kept(&self) -> impl Iterator<Item = NodeId> {
        NodeId::range(self.stand_ins.len()).filter(|&node| self.is_kept(node))
    }

    /// The one, two or four links between kept nodes that replace `link`.
    pub fn images(&self, link: Link) -> impl Iterator<Item = Link> {
        let targets = self.stand_ins(link.to);
        (self.stand_ins(link.from).iter())
            .flat_map(move |&from| targets.iter().map(move |&to| Link { from, to }))
            .filter(|image| image.from != image.to)
    }

    /// The links between kept nodes that replace `links`, sorted and without repeats.
    pub fn links(&self, links: &[Link]) -> Vec<Link> {
        let first = |node: NodeId| self.stand_ins[node][0];
        // Links between two groups share their images, so repeats go before they multiply.
        let mut between: Vec<Link> =
            links.iter().map(|link| Link { from: first(link.from), to: first(link.to) }).collect();
        between.dedup();
        between.sort_unstable_by_key(Link::sort_key);
        between.dedup();
        let mut images: Vec<Link> = between.into_iter().flat_map(|l| self.images(l)).collect();
        images.sort_unstable_by_key(Link::sort_key);
        images
    }
}

impl<S: SymbolKind> Arena<S> {
    /// The kept nodes, numbered anew in their old order. The list of machines stays as it is.
    pub fn merged(&self, merge: &Merge) -> Self {
        let mut new_id: IndexVec<NodeId, NodeId> = index_vec![NodeId::MAX; self.nodes.len()];
        let mut nodes = IndexVec::new();
        for node in merge.kept() {
            new_id[node] = nodes.push(self.nodes[node]);
        }
        let mut links = merge.links(&self.links);
        for link in &mut links {
            *link = Link { from: new_id[link.from], to: new_id[link.to] };
        }
        Arena { machines: self.machines.clone(), nodes, links }
    }

    /// The arena with every class merged.
    #[cfg(test)]
    pub fn quotient(&self) -> Self {
        self.merged(&Merge::new(self.nodes.len(), &self.links, &self.classes().groups()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reduction::testing::{for_seeds, ids, naive, random};

    #[test]
    fn merging_follows_the_definition() {
        for_seeds(1_000, |rng| {
            let arena = random::arena(rng, 8, 2);
            let groups = random::groups(rng, &arena.classes());
            let merged = arena.merged(&Merge::new(arena.nodes.len(), &arena.links, &groups));
            assert_eq!(merged, naive::merged(&arena, &groups), "{arena:?} {groups:?}");
            assert!(naive::compositionally_bisimilar(&arena, &merged));
        });
    }

    #[test]
    fn the_quotient_has_one_node_for_a_class_or_two_if_it_links_to_itself() {
        for_seeds(500, |rng| {
            let arena = random::arena(rng, 8, 2);
            let class_of = arena.classes().class_of;
            let class = |node: NodeId| class_of[node];
            let loops =
                |&c: &usize| arena.links.iter().any(|l| class(l.from) == c && class(l.to) == c);
            let count = arena.classes().count;
            let quotient = arena.quotient();
            assert_eq!(quotient.nodes.len(), count + (0..count).filter(loops).count());
            assert_eq!(quotient.quotient(), quotient);
        });
    }

    #[test]
    fn a_linked_pair_stays_and_shares_its_links() {
        let links = |pairs: &[(usize, usize)]| -> Vec<Link> {
            pairs.iter().map(|&(from, to)| Link { from: from.into(), to: to.into() }).collect()
        };
        let before = links(&[(0, 1), (1, 2), (2, 3), (3, 2)]);
        let merge = Merge::new(4, &before, &[ids([1, 0])]);
        assert_eq!(merge.stand_ins(1.into()), [0, 1]);
        assert_eq!(merge.links(&before), links(&[(0, 1), (0, 2), (1, 0), (1, 2), (2, 3), (3, 2)]));
    }
}

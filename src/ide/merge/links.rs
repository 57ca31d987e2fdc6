//! Rewrites an arena's links when some nodes take the place of others.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::analysis::ArenaDecl;
use crate::ide::editor::Editor;
use crate::reduction::{Link, NodeId};
use crate::syntax::ast::{self, List, Side};

pub(super) type Nodes = SmallVec<[NodeId; 4]>;

/// The links from each of `sources` to each of `targets`: what one statement can say.
struct Block {
    sources: Nodes,
    targets: Nodes,
}

/// `stand_ins` gives the nodes that take a node's place at one end of its links. A node that stays
/// is among its own.
///
/// Links between nodes that stay remain where they are written. A link that the merge creates
/// goes into, or right after, the first statement that gives rise to it, and nowhere else.
pub(super) fn rewrite_links<I: IntoIterator<Item = NodeId>>(
    editor: &mut Editor<'_>,
    arena: ArenaDecl<'_>,
    stand_ins: impl Fn(NodeId, Side) -> I,
) {
    let nodes = NodeId::range(arena.nodes().len());
    let mut is_replaced: IndexVec<NodeId, bool> = index_vec![false; nodes.len()];
    let (mut is_in_group, mut is_kept) = (is_replaced.clone(), IndexVec::new());
    for node in nodes {
        let speakers = Nodes::from_iter(stand_ins(node, Side::Source));
        is_kept.push(speakers.contains(&node));
        if speakers[..] != [node] {
            (is_replaced[node], is_in_group[node]) = (true, true);
            speakers.iter().for_each(|&kept| is_in_group[kept] = true);
        }
    }
    let written = (arena.written_links().iter().copied())
        .filter(|link| is_in_group[link.from] || is_in_group[link.to])
        .filter(|link| is_kept[link.from] && is_kept[link.to])
        .collect();
    let mut rewriter =
        Rewriter { arena, stand_ins, is_replaced, is_in_group, is_kept, written, editor };
    arena.item().all::<ast::Link>().for_each(|statement| rewriter.links(statement));
}

struct Rewriter<'a, 'e, F> {
    arena: ArenaDecl<'a>,
    stand_ins: F,
    /// Whether any other node stands in for it.
    is_replaced: IndexVec<NodeId, bool>,
    is_in_group: IndexVec<NodeId, bool>,
    is_kept: IndexVec<NodeId, bool>,
    /// The links that the text has so far, of those with an end in a merged group.
    written: FxHashSet<Link>,
    editor: &'a mut Editor<'e>,
}

impl<I: IntoIterator<Item = NodeId>, F: Fn(NodeId, Side) -> I> Rewriter<'_, '_, F> {
    fn links(&mut self, statement: ast::Link<'_>) {
        let arena = self.arena;
        let ends = |list: List<'_>| -> Nodes {
            list.names().filter_map(|name| arena.node_id(name)).collect()
        };
        let old = Block { sources: ends(statement.sources()), targets: ends(statement.targets()) };
        let all_ends = || old.sources.iter().chain(&old.targets).copied();
        if all_ends().all(|node| !self.is_replaced[node]) {
            return;
        }
        let mut created = self.claim_new_links(&old);
        if created.is_empty() && all_ends().all(|node| self.is_kept[node]) {
            return;
        }

        let kept =
            |nodes: &Nodes| distinct(nodes.iter().copied().filter(|&node| self.is_kept[node]));
        let mut block = Block { sources: kept(&old.sources), targets: kept(&old.targets) };
        let survives = !block.sources.is_empty() && !block.targets.is_empty();
        if survives {
            block.absorb(&mut created);
        }
        let mut blocks = survives.then_some(block).into_iter().chain(into_blocks(&created));
        let Some(block) = blocks.next() else { return self.editor.delete_statement(*statement) };
        self.rewrite_list(statement.sources(), &old.sources, &block.sources);
        self.rewrite_list(statement.targets(), &old.targets, &block.targets);
        for Block { sources, targets } in blocks {
            let text = format!("{} -> {}", self.spell(&sources), self.spell(&targets));
            self.editor.insert_statement_after(*statement, &text);
        }
    }

    /// The links that the merge makes of `old` and the text still lacks, grouped by source.
    fn claim_new_links(&mut self, old: &Block) -> Vec<Link> {
        let stand_ins =
            |nodes: &Nodes, side| distinct(nodes.iter().flat_map(|&it| (self.stand_ins)(it, side)));
        let sources = stand_ins(&old.sources, Side::Source);
        let targets = stand_ins(&old.targets, Side::Target);
        let links =
            sources.iter().flat_map(|&from| targets.iter().map(move |&to| Link { from, to }));
        links.filter(|&link| link.from != link.to && self.claim(link)).collect()
    }

    fn claim(&mut self, link: Link) -> bool {
        let is_in_group = |node: NodeId| self.is_in_group[node];
        (is_in_group(link.from) || is_in_group(link.to)) && self.written.insert(link)
    }

    fn rewrite_list(&mut self, list: List<'_>, old: &[NodeId], new: &[NodeId]) {
        let arena = self.arena;
        let name = |node: &NodeId| arena.node(*node).name;
        let old: FxHashSet<_> = old.iter().collect();
        let mut wanted: FxHashSet<_> = new.iter().map(name).collect();
        let added = new.iter().filter(|node| !old.contains(node)).map(name);
        self.editor.edit_list(list, |token| wanted.remove(&token.name), added);
    }

    fn spell(&self, nodes: &[NodeId]) -> String {
        nodes
            .iter()
            .map(|&node| self.arena.node(node).name.spelling())
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl Block {
    /// Takes from `links` each whole column, and then each whole row, that extends the block.
    fn absorb(&mut self, links: &mut Vec<Link>) {
        absorb_into(&mut self.targets, &self.sources, links, |link| (link.to, link.from));
        absorb_into(&mut self.sources, &self.targets, links, |link| (link.from, link.to));
    }
}

/// Adds to `side` each node that has a link with all of `opposite`, and removes those links.
/// `ends` gives a link's end on that side, and then the other.
fn absorb_into(
    side: &mut Nodes,
    opposite: &Nodes,
    links: &mut Vec<Link>,
    ends: fn(&Link) -> (NodeId, NodeId),
) {
    if links.is_empty() {
        return;
    }
    let opposite: FxHashSet<NodeId> = opposite.iter().copied().collect();
    let mut counts: FxHashMap<NodeId, usize> = FxHashMap::default();
    for (node, _) in links.iter().map(ends).filter(|(_, other)| opposite.contains(other)) {
        let count = counts.entry(node).or_default();
        *count += 1;
        if *count == opposite.len() {
            side.push(node);
        }
    }
    links.retain(|link| {
        let (node, other) = ends(link);
        !opposite.contains(&other) || counts[&node] < opposite.len()
    });
}

/// Sources that have the same targets share a block.
fn into_blocks(links: &[Link]) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut index_of: FxHashMap<Nodes, usize> = FxHashMap::default();
    for row in links.chunk_by(|a, b| a.from == b.from) {
        let index = *index_of.entry(row.iter().map(|link| link.to).collect()).or_insert_with_key(
            |targets| {
                blocks.push(Block { sources: Nodes::new(), targets: targets.clone() });
                blocks.len() - 1
            },
        );
        blocks[index].sources.push(row[0].from);
    }
    blocks
}

/// Keeps the first of each, in order.
fn distinct(nodes: impl Iterator<Item = NodeId>) -> Nodes {
    let mut nodes: Nodes = nodes.collect();
    if !nodes.is_sorted_by(|a, b| a < b) {
        let mut seen = FxHashSet::default();
        nodes.retain(|node| seen.insert(*node));
    }
    nodes
}

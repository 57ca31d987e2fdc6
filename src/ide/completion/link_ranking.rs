//! How well a node fits the other side of a half-typed link.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::neighbors::Direction;
use crate::analysis::ArenaDecl;
use crate::reduction::NodeId;
use crate::syntax::ast::Side;
use crate::text::Name;

/// A bit for each partner. Any beyond that many play no part in the order.
type PartnerSet = u64;

/// The nodes on the other side of the arrow.
pub(super) struct Partners<'a> {
    arena: ArenaDecl<'a>,
    /// What a node on the cursor's side must do with a symbol for the link to carry it.
    direction: Direction,
    by_symbol: FxHashMap<Name, PartnerSet>,
    /// The nodes that have a link with one of them already.
    linked: FxHashSet<NodeId>,
}

impl<'a> Partners<'a> {
    /// `side` is the cursor's. The links of the node being `replaced` are no repeats.
    pub fn new(
        arena: ArenaDecl<'a>,
        nodes: impl Iterator<Item = NodeId>,
        side: Side,
        replaced: Option<NodeId>,
    ) -> Self {
        let is_source = side == Side::Source;
        let direction = if is_source { Direction::Emitted } else { Direction::Read };
        let nodes: Vec<NodeId> = nodes.take(PartnerSet::BITS as usize).collect();
        let mut by_symbol = FxHashMap::<Name, PartnerSet>::default();
        for (bit, &node) in nodes.iter().enumerate() {
            let symbols = arena.symbols_of(node);
            for symbol in symbols.iter().flat_map(|symbols| direction.opposite().of_all(symbols)) {
                *by_symbol.entry(symbol).or_default() |= 1 << bit;
            }
        }
        let links = if nodes.is_empty() { &[] } else { arena.written_links() };
        let linked = (links.iter())
            .map(|link| if is_source { (link.from, link.to) } else { (link.to, link.from) })
            .filter_map(|(own, other)| nodes.contains(&other).then_some(own))
            .filter(|&own| Some(own) != replaced)
            .collect();
        Partners { arena, direction, by_symbol, linked }
    }

    /// Less is better: it would repeat no link, and would share a symbol with more partners.
    pub fn rank(&self, node: NodeId) -> (bool, Reverse<u32>) {
        (self.linked.contains(&node), Reverse(self.sharing_a_symbol(node).count_ones()))
    }

    fn sharing_a_symbol(&self, node: NodeId) -> PartnerSet {
        if self.by_symbol.is_empty() {
            return 0;
        }
        let symbols = self.arena.symbols_of(node);
        (symbols.iter().flat_map(|symbols| self.direction.of_all(symbols)))
            .filter_map(|symbol| self.by_symbol.get(&symbol))
            .fold(0, |all, partners| all | partners)
    }
}

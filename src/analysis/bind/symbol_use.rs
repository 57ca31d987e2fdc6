//! Which symbols each node of an arena emits and reads.

use std::borrow::Cow;
use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::BoundArena;
use crate::analysis::lower::Symbols;
use crate::analysis::name_index::NameIndex;
use crate::limits::MAX_INSTANTIATED_SIZE;
use crate::reduction::{MachineId, NodeId};
use crate::text::Name;

/// The symbols that some node emits, numbered from zero, and who emits and reads them. In a closed
/// arena, where they matter, those that are only read come after them.
#[derive(Debug)]
pub(super) struct SymbolUse {
    pub symbols: Vec<UsedSymbol>,
    /// For each instance, two parts of `lists`. None if its machine is unknown or has an error.
    instances: IndexVec<MachineId, Option<[Range<u32>; 2]>>,
    lists: Vec<u32>,
    numbers: NameIndex,
    /// False if the arena is too large to look at all its nodes.
    pub is_complete: bool,
}

#[derive(Debug)]
pub(super) struct UsedSymbol {
    pub name: Name,
    /// The first two nodes that emit it, or the only one twice. One of two is not the reader.
    /// [`NodeId::MAX`] if there is none.
    emitters: [NodeId; 2],
}

impl UsedSymbol {
    /// A node from which `reader` could hear it.
    pub fn emitter_for(&self, reader: NodeId) -> Option<NodeId> {
        self.emitters.into_iter().find(|&node| node != reader && node != NodeId::MAX)
    }
}

/// Both sorted.
#[derive(Clone, Copy)]
pub(super) struct Ports<'a> {
    pub emitted: &'a [u32],
    pub read: &'a [u32],
}

impl SymbolUse {
    pub fn new(bound: &BoundArena) -> SymbolUse {
        let arena = &*bound.lowered;
        // Only an arena with an error gets here past the limit, under which a symbol that is both
        // emitted and read may count once. Its links are then checked in part.
        let mut size = 0;
        let known: IndexVec<MachineId, _> = arena
            .instances
            .indices()
            .map_while(|instance| {
                let known = bound.symbols(instance).filter(|(machine, _)| !machine.has_errors);
                if let Some((_, Cow::Owned(own))) = &known {
                    size += own.emitted().len() + own.read().len();
                }
                (size / 2 <= MAX_INSTANTIATED_SIZE).then_some(known)
            })
            .collect();
        let (mut numbers, mut symbols) = (NameIndex::with_capacity(known.len()), Vec::new());
        let mut nodes_seen: IndexVec<MachineId, u8> = index_vec![0_u8; known.len()];
        for (node, &instance) in arena.topology.instance_of.iter_enumerated() {
            let (Some(seen @ ..2), Some(Some((_, own)))) =
                (nodes_seen.get_mut(instance), known.get(instance))
            else {
                continue;
            };
            *seen += 1;
            for name in own.emitted() {
                let (number, is_new) = numbers.insert(name);
                symbols.extend(is_new.then_some(UsedSymbol { name, emitters: [node; 2] }));
                let [first, second] = &mut symbols[number as usize].emitters;
                if first == second {
                    *second = node;
                }
            }
        }

        if bound.is_meant_closed {
            for name in known.iter().flatten().flat_map(|(_, own)| own.read()) {
                let (_, is_new) = numbers.insert(name);
                symbols.extend(is_new.then_some(UsedSymbol { name, emitters: [NodeId::MAX; 2] }));
            }
        }

        let mut lists = Vec::new();
        let mut ports = |own: &Symbols| {
            let start = lists.len();
            lists.extend(own.emitted().filter_map(|name| numbers.get(name)));
            let middle = lists.len();
            lists.extend(own.read().filter_map(|name| numbers.get(name)));
            [start..middle, middle..lists.len()].map(|part| {
                lists[part.clone()].sort_unstable();
                part.start as u32..part.end as u32
            })
        };
        let instances = known.iter().map(|known| Some(ports(&known.as_ref()?.1))).collect();
        let is_complete = known.len() == arena.instances.len();
        SymbolUse { symbols, instances, lists, numbers, is_complete }
    }

    pub fn is_emitted(&self, symbol: Name) -> bool {
        self.numbers
            .get(symbol)
            .is_some_and(|at| self.symbols[at as usize].emitters[0] != NodeId::MAX)
    }

    #[inline]
    pub fn ports(&self, instance: MachineId) -> Option<Ports<'_>> {
        let [emitted, read] = self.instances.get(instance)?.as_ref()?;
        let list = |part: &Range<u32>| &self.lists[part.start as usize..part.end as usize];
        Some(Ports { emitted: list(emitted), read: list(read) })
    }
}

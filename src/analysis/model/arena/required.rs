//! The symbols that some node must go on emitting, since `assert` or `outputs` names them.
//!
//! An unreachable state may be the only one to emit such a symbol, as when it is asserted never to
//! come. Bisimilarity does not see that state, so a merge or a minimization could remove it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::ArenaModel;
use crate::reduction::{MachineId, Merge, NodeId, StateId};
use crate::text::Name;

impl ArenaModel {
    /// The first symbol, alphabetically, that an edit would leave undeclared. `keeps_state` is
    /// asked about one node for all that run the same machine with the same arguments.
    pub fn symbol_lost(
        &self,
        keeps_node: impl Fn(NodeId) -> bool,
        keeps_state: impl Fn(NodeId, StateId) -> bool,
    ) -> Option<Name> {
        let mut lost = self.required_symbols();
        self.strike_emitted(&mut lost, keeps_node, keeps_state);
        lost.into_iter().min_by_key(|symbol| symbol.as_str())
    }

    /// The same for a merge.
    pub fn symbol_lost_by(&self, merge: &Merge) -> Option<Name> {
        self.symbol_lost(|node| merge.is_kept(node), |_, _| true)
    }

    /// If these stay out of it, no merge within classes loses a symbol. In order.
    pub(super) fn needed_nodes(&self) -> Vec<NodeId> {
        let mut lost = self.required_symbols();
        let is_first = |node| self.group_of(node).is_none_or(|class| class[0] == node);
        self.strike_emitted(&mut lost, is_first, |_, _| true);
        self.strike_emitted(&mut lost, |_| true, |_, _| true)
    }

    fn required_symbols(&self) -> FxHashSet<Name> {
        let Some(alphabets) = self.closed().map(|it| &it.alphabets) else {
            return Default::default();
        };
        let named = alphabets.outputs.iter().flatten().chain(&self.asserted);
        named.filter(|it| alphabets.inputs.binary_search(it).is_err()).map(|it| it.name()).collect()
    }

    /// Removes from `symbols` what these states of these nodes emit. Returns the nodes that did.
    fn strike_emitted(
        &self,
        symbols: &mut FxHashSet<Name>,
        has_node: impl Fn(NodeId) -> bool,
        has_state: impl Fn(NodeId, StateId) -> bool,
    ) -> Vec<NodeId> {
        let mut is_seen: IndexVec<MachineId, bool> = index_vec![false; self.instances.len()];
        let mut emitters = Vec::new();
        for (node, &instance) in self.topology.instance_of.iter_enumerated() {
            let before = symbols.len();
            if before == 0 {
                break;
            }
            if has_node(node) && !std::mem::replace(&mut is_seen[instance], true) {
                let (template, arguments) = self.instances.template(instance);
                let states = template.outputs.indices().filter(|&state| has_state(node, state));
                for symbol in states.flat_map(|state| template.output(state)) {
                    symbols.remove(&symbol.name(arguments));
                }
            }
            emitters.extend((symbols.len() < before).then_some(node));
        }
        emitters
    }
}

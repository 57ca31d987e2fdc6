//! What each operation is charged. A plain count elsewhere weighs 1.
//!
//! A unit is a few nanoseconds, and keeps at most about two bytes. A change here moves the point at
//! which a budget runs out, and so changes verdicts.

/// A fixed amount of work, and then an amount for each item.
#[derive(Clone, Copy)]
pub(super) struct Cost(usize, usize);

impl Cost {
    /// The work for this many items.
    #[inline]
    pub fn of(self, items: usize) -> usize {
        self.0.saturating_add(self.1.saturating_mul(items))
    }
}

// Preparing an arena

/// A pass over an arena, by its nodes and the symbols of its kinds.
pub(super) const SCAN: Cost = Cost(0, 4);
/// Forming a group, by its members and their links.
pub(super) const GROUP: Cost = Cost(0, 8);
/// Listing a node's predecessors, successors or sources, by links.
pub(super) const NEIGHBORS: Cost = Cost(8, 8);
/// Finding a minimum's state in the declared machine, by its states and transitions.
pub(super) const DECLARED_STATE: Cost = Cost(0, 32);

// Abstraction

/// Asking about one group, by the nodes of its context.
pub(super) const QUESTION: Cost = Cost(256, 4);
/// Listing the nodes of a region or a view.
pub(super) const NODE_LIST: Cost = Cost(0, 8);
/// Links that leave a region's interior.
pub(super) const OBSERVED_LINKS: Cost = Cost(0, 48);
/// Looking up the part of each node.
pub(super) const SYMMETRY_KEYS: Cost = Cost(0, 16);
/// A part of a region, by its symbols.
pub(super) const PART: Cost = Cost(128, 32);
/// Tagging a part, by its symbols times its outside sources and observers.
pub(super) const TAGS: Cost = Cost(0, 16);

// Exploration

/// Setting up a product, by its parts.
pub(super) const PRODUCT: Cost = Cost(128, 32);
/// Setting up a product, by the words of an observation.
pub(super) const SIGNAL_WORDS: Cost = Cost(0, 128);
/// Unpacking a state, by its parts.
pub(super) const VISIT: Cost = Cost(8, 4);
/// One part's move, by the symbols that it reads and the signals that it raises.
pub(super) const MOVE: Cost = Cost(1, 1);
/// Combining moves, by the words of the rows.
pub(super) const COPIED_WORDS: Cost = Cost(0, 1);
/// Combining moves where rows may repeat, by their words.
pub(super) const HASHED_WORDS: Cost = Cost(0, 4);
/// Keeping edges, and refining them later.
pub(super) const EDGES: Cost = Cost(0, 28);
/// Keeping a state, by its words.
pub(super) const NEW_STATE: Cost = Cost(4, 8);
/// Keeping an observation, by its words.
pub(super) const NEW_OBSERVATION: Cost = Cost(0, 8);
/// One way for counted copies to move, by the moves that they could take.
pub(super) const DISTRIBUTION: Cost = Cost(64, 1);
/// A move that some of them take, by its symbols.
pub(super) const COUNTED_MOVE: Cost = Cost(16, 4);
/// Arranging an expansion's machines, by their states and transitions.
pub(super) const EXPANDED_MACHINES: Cost = Cost(0, 8);
/// A node of an expansion, by its symbols.
pub(super) const EXPANDED_NODE: Cost = Cost(64, 16);
/// Turning an observation into sets of an expansion, by their symbols.
pub(super) const EXPANDED_SETS: Cost = Cost(512, 16);

// Equivalence

/// A state in the search for a run, by its edges.
pub(super) const RUN_SEARCH: Cost = Cost(2, 20);
/// Copying a state for the search for a formula, by its edges.
pub(super) const COPIED_STATE: Cost = Cost(8, 4);
/// A round of that search, by states.
pub(super) const ROUND_STATES: Cost = Cost(0, 32);
/// A round of that search, by edges.
pub(super) const ROUND_EDGES: Cost = Cost(0, 8);
/// Matching two states, by their edges.
pub(super) const MATCHING: Cost = Cost(0, 32);
/// A clause of a formula, by its symbols.
pub(super) const CLAUSE: Cost = Cost(128, 4);

// Witnesses

/// A step of a run, by its symbols.
pub(super) const WITNESS_STEP: Cost = Cost(16, 2);
/// An observation of a run that is to be replayed, by its words.
pub(super) const ROW: Cost = Cost(16, 8);
/// A state in a replay, by its successors.
pub(super) const REPLAYED_STATE: Cost = Cost(16, 16);
/// The moves in one step of a replay, by parts.
pub(super) const PART_MOVES: Cost = Cost(0, 8);
/// The moves in one step of a replay, by counted copies.
pub(super) const COPY_MOVES: Cost = Cost(0, 16);
/// The moves in one step of a replay, by nodes as declared.
pub(super) const NODE_MOVES: Cost = Cost(0, 4);
/// A state in the search for any path of a machine, by its moves.
pub(super) const PATH_SEARCH: Cost = Cost(16, 2);
/// Turning paths into a run, by steps.
pub(super) const OBSERVED_STEPS: Cost = Cost(0, 64);
/// One node's move in that run, by its symbols.
pub(super) const OBSERVED_MOVE: Cost = Cost(1, 4);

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
/// Comparing a step with that of a run, by its words and the hiders before it.
pub(super) const COMPARED_STEP: Cost = Cost(32, 2);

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

/// With less than this, by the nodes of the arena, no witness is tried.
pub(super) const ANY_WITNESS: Cost = Cost(0, 96);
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

// Runs of a given length

/// A step of a timeline, by its moves.
pub(super) const TIMELINE_LAYER: Cost = Cost(64, 16);
/// Looking for an event in such a step, by its moves.
pub(super) const EVENT_LOOKUP: Cost = Cost(12, 2);
/// Making or reading the wires of a node, by the moves of its timeline.
pub(super) const UNROLLED_PATH: Cost = Cost(64, 12);
/// Starting to answer a run, by the moves that are given.
pub(super) const PROPOSAL: Cost = Cost(1_024, 8);

// Closed arenas

/// Compiling a machine or a node, by its terms and symbols.
pub(super) const COMPILED: Cost = Cost(0, 24);
/// Wiring a link, by the symbols that its target reads.
pub(super) const WIRED_LINK: Cost = Cost(4, 4);
/// Evaluating a component's guards, by their terms and signals.
pub(super) const SETTLED: Cost = Cost(4, 1);
/// Numbering a cube of labels, by its inputs.
pub(super) const CUBE: Cost = Cost(4, 2);
/// Keeping a listed step, by the words of its target.
pub(super) const LISTED_STEP: Cost = Cost(16, 1);
/// Keeping a listed state, by its words.
pub(super) const LISTED_STATE: Cost = Cost(24, 4);
/// A pass over a graph, by its vertices and edges.
pub(super) const GRAPH_PASS: Cost = Cost(0, 2);
/// Finding its strongly connected components, likewise.
pub(super) const COMPONENTS: Cost = Cost(0, 8);
/// A moment or a step between two, by the subformulas that are checked.
pub(super) const MOMENT: Cost = Cost(12, 1);
/// Keeping and replaying a moment of a run, by its nodes.
pub(super) const RUN_MOMENT: Cost = Cost(48, 8);
/// A guard of an expansion, by its literals.
pub(super) const WRITTEN_GUARD: Cost = Cost(96, 24);

// SAT and BDDs

/// Starting either, by the size of the system. A budget of a few states is a wish for less.
pub(super) const SYMBOLIC_START: Cost = Cost(20_000, 8);
/// Unrolling a step, by the size of the system.
pub(super) const UNROLLED_STEP: Cost = Cost(64, 8);
/// The solver's assignments, and the gates and clauses that it is given.
pub(super) const SAT_ASSIGNMENTS: Cost = Cost(0, 12);
/// What a question about guards may take without a budget, by their terms.
pub(super) const EASY_GUARD_QUESTION: Cost = Cost(100_000, 224);
/// Starting an operation, by the nodes of its larger operand.
pub(super) const BDD_OPERATION: Cost = Cost(96, 1);
/// Looking up a pair of nodes, which takes about four lookups.
pub(super) const BDD_LOOKUPS: Cost = Cost(0, 5);
/// How many lookups one operation may make for each state of the budget. That bounds its tables.
pub(super) const BDD_LOOKUPS_PER_STATE: usize = 4;
/// Copying a diagram, by its nodes.
pub(super) const BDD_COPY: Cost = Cost(8, 1);
/// Counting its assignments, by its nodes and the words of the numbers.
pub(super) const BDD_COUNT: Cost = Cost(0, 32);

//! Explored states and their edges.

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::explore::{Edge, ROOT, TupleId};
use crate::behavior::weights;
use crate::reduction::{StateId, Transition, refine};

/// The edges of the states from 0 up. Later states count as having none.
#[derive(Debug, Default)]
pub(crate) struct Lts {
    ends: Vec<u32>,
    edges: Vec<Edge>,
}

impl Lts {
    /// The number of states that have their edges.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Of all states together.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Adds the next state.
    pub fn push(&mut self, edges: impl IntoIterator<Item = Edge>) {
        self.edges.extend(edges);
        self.ends.push(self.edges.len() as u32);
    }

    /// Those that leave `state`.
    pub fn edges(&self, state: TupleId) -> &[Edge] {
        let Some(&end) = self.ends.get(state.index()) else { return &[] };
        let start = state.index().checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.edges[start as usize..end as usize]
    }
}

/// Both sides in one numbering.
#[derive(Debug)]
pub(crate) struct Joint {
    pub lts: Lts,
    pub roots: [TupleId; 2],
}

impl Joint {
    /// The first states of each side. All later ones become one state without edges.
    pub fn of_first(
        sides: &[Lts; 2],
        [first, second]: [usize; 2],
        meter: &mut Meter,
    ) -> Result<Joint, Stop> {
        let mut lts = Lts::default();
        for (side, base, count) in [(&sides[0], 0, first), (&sides[1], first, second)] {
            let renumber = |edge: &Edge| Edge {
                to: if edge.to < count { base + edge.to } else { TupleId::new(first + second) },
                ..*edge
            };
            for state in TupleId::range(count) {
                meter.spend(weights::COPIED_STATE.of(side.edges(state).len()))?;
                lts.push(side.edges(state).iter().map(renumber));
            }
        }
        lts.push([]);
        Ok(Joint { lts, roots: [ROOT, first + ROOT] })
    }
}

/// Both sides up to bisimulation, or `None` if their roots are bisimilar.
pub(crate) fn quotient(sides: [Lts; 2]) -> Option<Joint> {
    let second_root = sides[0].len() + ROOT;
    let mut transitions = Vec::with_capacity(sides.iter().map(Lts::edge_count).sum());
    let mut base = 0;
    for side in sides {
        for state in TupleId::range(side.len()) {
            transitions.extend(side.edges(state).iter().map(|edge| Transition {
                from: StateId::from_foreign(base + state),
                label: edge.observation,
                to: StateId::from_foreign(base + edge.to),
            }));
        }
        base += side.len();
    }
    let classes = refine(std::iter::repeat_n((), base), &transitions);
    let roots =
        [ROOT, second_root].map(|root| TupleId::from_foreign(classes.class_of[root.index()]));
    if roots[0] == roots[1] {
        return None;
    }
    let mut rest = classes.quotient(transitions).into_iter().peekable();
    let mut lts = Lts::default();
    for class in StateId::range(classes.count) {
        let leaving = std::iter::from_fn(|| rest.next_if(|t| t.from == class));
        lts.push(leaving.map(|t| Edge { observation: t.label, to: TupleId::from_foreign(t.to) }));
    }
    Some(Joint { lts, roots })
}

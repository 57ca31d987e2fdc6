//! Explored states and their edges.

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::product::{Edge, ROOT};
use crate::reduction::{SetId, StateId, Transition, refine};

/// The edges of the states from 0 up. Later states count as having none.
#[derive(Debug, Default)]
pub(crate) struct Lts {
    ends: Vec<u32>,
    edges: Vec<Edge>,
}

impl Lts {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Adds the next state.
    pub fn push(&mut self, edges: &[Edge]) {
        self.edges.extend_from_slice(edges);
        self.ends.push(self.edges.len() as u32);
    }

    pub fn edges(&self, state: u32) -> &[Edge] {
        let Some(&end) = self.ends.get(state as usize) else { return &[] };
        let start = state.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.edges[start as usize..end as usize]
    }
}

/// Both sides in one numbering.
#[derive(Debug)]
pub(crate) struct Joint {
    pub lts: Lts,
    pub roots: [u32; 2],
}

impl Joint {
    /// The first states of each side. All later ones become one state without edges.
    pub fn of_first(
        sides: &[Lts; 2],
        counts: [usize; 2],
        meter: &mut Meter,
    ) -> Result<Joint, Stop> {
        let [first, second] = counts.map(|count| count as u32);
        let mut lts = Lts::default();
        for (side, base, count) in [(&sides[0], 0, first), (&sides[1], first, second)] {
            let renumber = |edge: &Edge| Edge {
                to: if edge.to < count { base + edge.to } else { first + second },
                ..*edge
            };
            for state in 0..count {
                meter.spend(8 + 4 * side.edges(state).len())?;
                lts.push(&side.edges(state).iter().map(renumber).collect::<Vec<_>>());
            }
        }
        lts.push(&[]);
        Ok(Joint { lts, roots: [ROOT, first + ROOT] })
    }
}

/// Both sides up to bisimulation, or `None` if their roots are bisimilar.
pub(super) fn quotient(sides: [Lts; 2]) -> Option<Joint> {
    let second_root = sides[0].len() as u32 + ROOT;
    let mut transitions = Vec::with_capacity(sides.iter().map(Lts::edge_count).sum());
    let mut base = 0;
    for side in sides {
        for state in 0..side.len() as u32 {
            transitions.extend(side.edges(state).iter().map(|edge| Transition {
                from: StateId::from_raw(base + state),
                label: SetId::from_raw(edge.observation),
                to: StateId::from_raw(base + edge.to),
            }));
        }
        base += side.len() as u32;
    }
    let classes = refine(std::iter::repeat_n((), base as usize), &transitions);
    let roots = [ROOT, second_root].map(|root| classes.class_of[root as usize].raw());
    if roots[0] == roots[1] {
        return None;
    }
    let transitions = classes.quotient(transitions);
    let mut lts = Lts::default();
    let mut rest = transitions.iter().peekable();
    for class in 0..classes.count {
        while let Some(t) = rest.next_if(|t| t.from == class) {
            lts.edges.push(Edge { observation: t.label.raw(), to: t.to.raw() });
        }
        lts.ends.push(lts.edges.len() as u32);
    }
    Some(Joint { lts, roots })
}

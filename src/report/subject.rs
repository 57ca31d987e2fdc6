//! An arena or a machine to expand or to compare.

use num_bigint::BigUint;
use serde::Serialize;

use super::explanation::indented;
use super::verdict::OUT_OF_BUDGET;
use super::{Detail, Explanation};
use crate::analysis::{ArenaDecl, MachineDecl, number_symbols};
use crate::behavior::{self, Budget, Cancelled, Evidence, Side, Stop, Verdict};
use crate::reduction::{Arena, NodeId, arena_classes, state_product};
use crate::text::{Name, NameKey};

/// A machine counts as an arena of one node.
pub(crate) struct Subject<'a> {
    name: Name,
    pub(super) arena: Arena<NameKey>,
    /// The declaration of each node's machine.
    pub(super) machines: Vec<MachineDecl<'a>>,
}

impl<'a> Subject<'a> {
    /// `None` if it has an error.
    pub fn arena(arena: ArenaDecl<'a>) -> Option<Subject<'a>> {
        let model = arena.model()?;
        let machines = NodeId::range(model.node_count()).map(|node| arena.machine_of(node));
        let machines = machines.collect::<Option<_>>()?;
        Some(Subject { name: arena.name(), arena: model.to_arena(), machines })
    }

    /// `None` if it has an error. Each parameter stands for itself.
    pub fn machine(machine: MachineDecl<'a>) -> Option<Subject<'a>> {
        let arena = Arena::of_machine(machine.machine()?);
        Some(Subject { name: machine.name(), arena, machines: vec![machine] })
    }

    /// The product of the nodes' state counts.
    pub fn product(&self) -> BigUint {
        state_product(self.machines.iter().map(|machine| machine.states().len()))
    }

    pub fn compare(&self, other: &Subject, budget: &Budget) -> Result<Comparison, Cancelled> {
        let (arenas, symbols) = number_symbols([self.arena.clone(), other.arena.clone()]);
        let [first, second] = &arenas;
        let mut labels = [self.name.display(), other.name.display()];
        if labels[0] == labels[1] {
            labels = [format!("the first {}", labels[0]), format!("the second {}", labels[1])];
        }
        let mut instead = None;
        let (behavior, witness) = match behavior::compare(first, second, budget)? {
            Verdict::Preserved(_) => (Behavior::Same, None),
            Verdict::NotVerified => (Behavior::Unknown, None),
            Verdict::Changed(change) => {
                let side = change.witness.side;
                let owner = if side == Side::First { self.name } else { other.name };
                let witness = Explanation::new(owner, &labels[side as usize], &change, &symbols);
                if let Evidence::Run(run) = &change.witness.evidence
                    && run.is_shortest
                    && let Some(wanted) = run.steps.last()
                {
                    let other = side.other() as usize;
                    let moments = match behavior::follow(&arenas[other], run, budget) {
                        Err(Stop::Cancelled) => return Err(Cancelled),
                        followed => followed.unwrap_or_default(),
                    };
                    instead = moments.last().map(|states| {
                        let found = behavior::similar_step(&arenas[other], Some(states), wanted);
                        let found =
                            found.as_ref().map(|(step, _)| [&step.inputs[..], &step.outputs]);
                        witness.instead(
                            &labels[other],
                            false,
                            [&wanted.inputs, &wanted.outputs],
                            found,
                        )
                    });
                }
                (Behavior::Different, Some(witness))
            }
        };
        let compositional =
            arena_classes(vec![first.with_minima(), second.with_minima()]).count == 1;
        Ok(Comparison { compositional, behavior, witness, instead })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Behavior {
    Same,
    Different,
    Unknown,
}

/// Neither answer implies the other.
#[derive(Debug, Serialize)]
pub(crate) struct Comparison {
    pub compositional: bool,
    pub behavior: Behavior,
    witness: Option<Explanation>,
    #[serde(skip)]
    instead: Option<String>,
}

impl Comparison {
    pub fn lines(&self) -> Vec<String> {
        let behavior = match self.behavior {
            Behavior::Same => "same",
            Behavior::Different => "different",
            Behavior::Unknown => "unknown",
        };
        let mut lines = vec![
            format!("Compositionally bisimilar: {}", if self.compositional { "yes" } else { "no" }),
            format!("Behavior: {behavior}"),
        ];
        if let Some(witness) = &self.witness {
            lines.extend([String::new(), witness.claim.clone()]);
            lines.extend(indented(witness.table(Detail::Full)));
            lines.extend(self.instead.clone());
        } else if self.behavior == Behavior::Unknown {
            lines.push(OUT_OF_BUDGET.into());
        }
        lines
    }
}

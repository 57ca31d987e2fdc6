//! The machines, states and nodes that are equivalent to others.

use super::List;
use crate::analysis::diagnostics::{Decision, LISTED_NAMES, NamedPart, Outcome, Problem};
use crate::analysis::{ArenaDecl, Effort, Listed};
use crate::behavior::Verdict;
use crate::reduction::NodeId;

impl<'a> List<'a> {
    pub(super) fn reducible_machines(&mut self) {
        for machine in self.file.machines() {
            let Some(model) = self.file.model_with_starts(machine) else { continue };
            let minimum = model.minimum().state_count();
            if minimum < model.minimum_state_of().iter().flatten().count() {
                let states = model.template().state_count();
                let problem = Problem::RedundantStates { machine: machine.name(), states, minimum };
                self.add(machine.name_token().range, problem, None);
            }
        }
        for class in self.file.bisimilar_machines() {
            let first = class[0];
            for machine in &class[1..] {
                if std::ptr::eq(machine.module(), &**self.file) {
                    let problem = Problem::EquivalentMachines {
                        machine: machine.name(),
                        earlier: first.name(),
                    };
                    self.add(
                        machine.name_token().range,
                        problem,
                        Some((first.module(), first.name_token().range)),
                    );
                }
            }
        }
    }

    pub(super) fn mergeable(&mut self, arena: ArenaDecl<'a>, effort: Option<Effort<'_>>) {
        let Some(model) = arena.model() else { return };
        let first = |nodes: &[NodeId]| {
            nodes.iter().take(LISTED_NAMES).map(|&node| arena.node(node).name).collect()
        };
        let mut listed = effort.into_iter().flat_map(|effort| {
            model.listed_verdicts(effort).map(move |(class, listed)| match listed.ok()? {
                listed @ Listed::Verdict(Verdict::Preserved(_)) => Some((listed, None)),
                listed => Some((listed, model.safe_part(class, effort).ok()?)),
            })
        });
        for class in model.groups() {
            let is_reducible = model.is_reducible(class);
            let found = is_reducible.then(|| listed.next()?).flatten();
            let outcome = match &found {
                _ if !is_reducible => Outcome::RemovesNothing,
                Some((Listed::Verdict(verdict), _)) => Outcome::Decided(match verdict {
                    Verdict::Preserved(_) => Decision::Preserved,
                    Verdict::Changed(change) => {
                        Decision::Changed(change.cause.map(|cause| arena.named_cause(cause)))
                    }
                    Verdict::NotVerified | Verdict::FailedReplay => Decision::NotVerified,
                }),
                Some((Listed::Skipped, _)) => Outcome::Skipped,
                None => Outcome::Pending,
            };
            if let Some((Listed::Verdict(Verdict::FailedReplay), _)) = found {
                self.add(arena.node(class[1]).range, Problem::FailedReplay { text: None }, None);
            }
            let part = found.and_then(|(_, part)| part).map(|part| {
                let (count, remaining) = (part.nodes.len(), part.remaining);
                Box::new(NamedPart { first: first(&part.nodes), count, remaining })
            });
            let problem =
                Problem::Mergeable { first: first(class), count: class.len(), outcome, part };
            self.add(
                arena.node(class[1]).range,
                problem,
                Some((self.file, arena.node(class[0]).range)),
            );
        }
    }
}

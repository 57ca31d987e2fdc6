//! The verdict of a merge in an open arena.

use std::sync::Arc;

use index_vec::IndexVec;

use super::cause::find_cause;
use super::question::{Finding, Question};
use crate::behavior::budget::{Cancelled, Meter, Stop};
use crate::behavior::merge::{Aim, MergeChecker, Prover};
use crate::behavior::prepare::{Declared, View, prepare};
use crate::behavior::verdict::{Cause, Change, Verdict};
use crate::behavior::weights;
use crate::reduction::{Arena, Machine, MachineId, NodeId};

/// It keeps the machines as declared, in whose states it names a cause.
#[derive(Debug)]
struct OpenProver {
    machines: IndexVec<MachineId, Arc<Machine>>,
    machine_of: IndexVec<NodeId, MachineId>,
}

impl MergeChecker {
    /// Takes time linear in the arena, besides minimizing its machines.
    pub fn of_open(arena: &Arena) -> MergeChecker {
        let prover =
            OpenProver { machines: arena.machines.clone(), machine_of: arena.nodes.clone() };
        MergeChecker::new(prepare(arena), prover)
    }
}

impl Prover for OpenProver {
    fn in_lockstep(&self, view: View, members: &[NodeId], _: &Meter) -> Result<bool, Cancelled> {
        Ok(view.in_lockstep(members))
    }

    fn verdict(
        &self,
        after: View,
        core: &[NodeId],
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<Verdict, Stop> {
        let views = [after.before(), after];
        Ok(match Question::new(views, core, aim).decide(meter)? {
            Finding::Same(proof) => Verdict::Preserved(proof),
            Finding::Different(witness, paths) => {
                let cause = meter.share(1, |meter| {
                    let cause = find_cause(&views, witness.side, paths.as_ref(), meter)?;
                    cause.map(|cause| self.as_declared(after, cause, meter)).transpose()
                })?;
                Verdict::Changed(Arc::new(Change { witness, cause: cause.flatten() }))
            }
        })
    }
}

impl OpenProver {
    fn as_declared(&self, view: View, cause: Cause, meter: &mut Meter) -> Result<Cause, Stop> {
        let Cause::Choice { node, state: Some(minimal) } = cause else { return Ok(cause) };
        let machine = &self.machines[self.machine_of[node]];
        meter
            .spend(weights::DECLARED_STATE.of(machine.state_count() + machine.transitions.len()))?;
        let state = Declared::new(machine, view.nodes.kind(node)).state(minimal);
        Ok(Cause::Choice { node, state })
    }
}

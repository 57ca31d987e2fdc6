//! Numbers the machines that an arena names, and their lists of arguments.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analysis::model::Instance;
use crate::analysis::name_index::NameIndex;
use crate::reduction::MachineId;
use crate::text::Name;

/// Both lists are in order of first use.
#[derive(Default)]
pub(super) struct InstanceTable {
    pub machines: Vec<Name>,
    pub instances: IndexVec<MachineId, Instance>,
    machine_ids: NameIndex,
    /// For each machine, its instance without arguments or `starts`, which needs no hashing.
    plain: Vec<Option<MachineId>>,
    others: FxHashMap<Instance, MachineId>,
}

impl InstanceTable {
    pub fn with_capacity(machines: usize) -> InstanceTable {
        InstanceTable {
            machine_ids: NameIndex::with_capacity(machines),
            ..InstanceTable::default()
        }
    }

    pub fn id(&mut self, name: Name, arguments: &[Name], start: Option<Name>) -> MachineId {
        let (machine, is_new) = self.machine_ids.insert(name);
        if is_new {
            self.machines.push(name);
            self.plain.push(None);
        }
        let instance = || Instance { machine, arguments: SmallVec::from_slice(arguments), start };
        let add = || self.instances.push(instance());
        if arguments.is_empty() && start.is_none() {
            *self.plain[machine as usize].get_or_insert_with(add)
        } else {
            *self.others.entry(instance()).or_insert_with(add)
        }
    }
}

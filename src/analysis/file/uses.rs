//! Where a file's arenas use each machine, so that asking about every machine takes one pass.

use rustc_hash::FxHashMap;

use super::{ArenaDecl, File};
use crate::syntax::{TextSize, ast};
use crate::text::Name;

/// By the name of the machine.
pub(super) type MachineUses = FxHashMap<Name, Uses>;

#[derive(Debug, Default)]
pub(super) struct Uses {
    arenas: Vec<usize>,
    /// Where the state after each `starts` ends.
    starts: Vec<TextSize>,
}

impl File {
    /// Those in which a node runs a machine of this name, in order.
    pub fn arenas_running(&self, machine: Name) -> impl Iterator<Item = ArenaDecl<'_>> {
        let arenas = self.uses_of(machine).into_iter().flat_map(|uses| &uses.arenas);
        arenas.map(|&index| ArenaDecl::new(self, index))
    }

    /// Those that name a state of a machine of this name after `starts`, in order.
    pub fn statements_starting(&self, machine: Name) -> impl Iterator<Item = ast::Node<'_>> {
        let starts = self.uses_of(machine).into_iter().flat_map(|uses| &uses.starts);
        starts.filter_map(|&end| self.tree().statement_before(end)?.cast())
    }

    fn uses_of(&self, machine: Name) -> Option<&Uses> {
        self.machine_uses.get_or_init(|| self.index_uses()).get(&machine)
    }

    fn index_uses(&self) -> MachineUses {
        let mut all = MachineUses::default();
        for (index, arena) in self.arenas().enumerate() {
            for &machine in &arena.lowered().machines {
                all.entry(machine).or_default().arenas.push(index);
            }
            for statement in arena.item().all::<ast::Node>() {
                let Some(end) = statement.start().map(|state| state.range.end()) else { continue };
                let shorthand = statement.nodes().iter().take_while(|_| statement.is_shorthand());
                for machine in statement.machine().into_iter().chain(shorthand) {
                    let starts = &mut all.entry(machine.name).or_default().starts;
                    starts.extend((starts.last() != Some(&end)).then_some(end));
                }
            }
        }
        all
    }
}

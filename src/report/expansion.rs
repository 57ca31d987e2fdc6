//! An expansion with names for its states, and the action that writes one into a file.

use index_vec::IndexVec;

use super::Subject;
use crate::analysis::{ArenaDecl, MachineDecl, Network};
use crate::behavior::{self, Budget, Expansion, Scope, Stop, Tuples};
use crate::formats::{NamedMachine, UniqueNames, machine_text};
use crate::ide::action::Action;
use crate::reduction::{Arena, ClassId, Machine, StateId};
use crate::syntax::{TextEdit, TextRange, format};
use crate::text::{Name, NameKey, listing};

/// States are named after their tuples if none of those names would be longer.
const LONGEST_TUPLE_NAME: usize = 100;

/// A larger machine is not something to read in an editor.
const MOST_INSERTED_NODES: usize = 100;
const MOST_INSERTED_LINES: usize = 2_000;
/// Enough for those lines, and little enough to try whenever actions are listed.
const INSERTION_BUDGET: usize = 10_000;

pub(crate) struct NamedExpansion<'a> {
    pub machine: Machine<NameKey>,
    tuples: Tuples,
    /// After minimizing: the first state of the expansion that each state stands for.
    originals: Option<IndexVec<ClassId, StateId>>,
    machines: Vec<MachineDecl<'a>>,
}

impl<'a> Subject<'a> {
    /// With [`Scope::All`], minimizing keeps the unreachable states too.
    pub fn expand(
        &self,
        scope: Scope,
        minimize: bool,
        budget: &Budget,
    ) -> Result<NamedExpansion<'a>, Stop> {
        let mut expansion = self.expand_by(|arena| behavior::expand(arena, scope, budget))?;
        if minimize {
            expansion.originals = Some(expansion.machine.merge_bisimilar_states().first_members());
        }
        Ok(expansion)
    }

    fn expand_by(
        &self,
        expand: impl FnOnce(&Arena) -> Result<Expansion, Stop>,
    ) -> Result<NamedExpansion<'a>, Stop> {
        let Network { arena, symbols } = Network::new(self.arena.clone());
        let Expansion { machine, tuples } = expand(&arena)?;
        let machine = machine.rename_symbols(|symbol| symbols[symbol].key());
        Ok(NamedExpansion { machine, tuples, originals: None, machines: self.machines.clone() })
    }
}

impl NamedExpansion<'_> {
    fn has_tuple_names(&self) -> bool {
        let longest = |machine: &MachineDecl| {
            machine.states().map(|state| state.name.as_str().len()).max().unwrap_or(0) + 1
        };
        self.machines.len() <= LONGEST_TUPLE_NAME
            && self.machines.iter().map(longest).sum::<usize>() <= LONGEST_TUPLE_NAME
    }

    /// Distinct: `heads_tails`, or else `s0`, `s1` and so on.
    pub fn state_names(&self) -> Vec<String> {
        let states = self.machine.outputs.indices();
        if !self.has_tuple_names() {
            return states.map(|state| format!("s{}", state.index())).collect();
        }
        let mut names = UniqueNames::default();
        let name = |state: StateId| {
            let original = self.originals.as_ref().map_or(state, |first| first[state.index()]);
            let parts: Vec<&str> = (self.machines.iter().zip(self.tuples.get(original)))
                .map(|(machine, state)| machine.state(state).name.as_str())
                .collect();
            names.claim(parts.join("_"))
        };
        states.map(name).collect()
    }
}

/// Adds the arena's reachable expansion after it, as a new machine. `None` if that is too large.
pub(crate) fn expand_action(arena: ArenaDecl) -> Option<Action> {
    let is_small = arena.nodes().len() <= MOST_INSERTED_NODES
        && arena.machines().all(|machine| machine.states().len() <= MOST_INSERTED_LINES);
    let subject = is_small.then(|| Subject::arena(arena))??;
    let expansion = subject
        .expand_by(|arena| behavior::expand_briefly(arena, &Budget::new(INSERTION_BUDGET)))
        .ok()?;
    let size = expansion.machine.state_count() + expansion.machine.transitions.len();
    let expansion = (size <= MOST_INSERTED_LINES).then_some(expansion)?;
    let edits = move |_: &Budget| match insertion(arena, &expansion) {
        Some(edit) => Ok(vec![edit]),
        None => Err("The expansion is larger than a file may be.".to_owned()),
    };
    Some(Action::new("expand", "Expand into a machine".to_owned(), edits))
}

fn insertion(arena: ArenaDecl, expansion: &NamedExpansion) -> Option<TextEdit> {
    let machine = &expansion.machine;
    let states = expansion.state_names();
    let state_name = &|state: StateId| states[state.index()].clone();
    let mut comment = format!("/// The expansion of {}.", arena.name().display());
    if expansion.has_tuple_names() && arena.nodes().len() > 1 {
        let nodes = listing(arena.nodes().map(|node| node.name.display()), 0);
        comment += &format!(" A state's name joins the states of {nodes}.");
    }
    let text = machine_text(&NamedMachine { name: free_name(arena).as_str(), machine, state_name });
    Some(insertion_after(arena, format::formatted(&format!("{comment}\n{}", text?)).trim_end()))
}

fn free_name(arena: ArenaDecl) -> Name {
    let file = arena.file();
    let mut name = Name::new(&format!("{}Expanded", arena.name().as_str()));
    let mut number = 1;
    while file.machine_named(name).is_some() || file.arena_named(name).is_some() {
        number += 1;
        name = Name::new(&format!("{}Expanded{number}", arena.name().as_str()));
    }
    name
}

/// A comment on the line of the closing brace stays there.
fn insertion_after(arena: ArenaDecl, declaration: &str) -> TextEdit {
    let (file, end) = (arena.file(), arena.item().range().end());
    let rest = TextRange::new(end, file.line_at(end).end().max(end));
    let rest_text = file.slice(rest);
    let is_free = rest_text.trim().is_empty() || rest_text.trim_start().starts_with("//");
    let text = format!("\n\n{declaration}").replace('\n', file.line_break_at(end));
    TextEdit::insert(if is_free { rest.end() } else { end }, text)
}

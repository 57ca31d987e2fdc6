//! A machine with names for its states, and its text in our own language.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::folding::constant;
use super::infix::guard_text;
use crate::limits::MAX_FILE_BYTES;
use crate::reduction::{Machine, SetId, StateId, Transition};
use crate::syntax::format::formatted;
use crate::text::{Name, NameKey};

pub(crate) struct NamedMachine<'a> {
    pub name: &'a str,
    pub machine: &'a Machine<NameKey>,
    /// Distinct, and without quotes.
    pub state_name: &'a dyn Fn(StateId) -> String,
}

/// The names in each of a machine's sets, sorted.
pub(super) fn set_names(machine: &Machine<NameKey>) -> impl Iterator<Item = Vec<&'static str>> {
    machine.sets.iter().map(|set| {
        let mut names: Vec<_> = set.iter().map(|symbol| symbol.name().as_str()).collect();
        names.sort_unstable();
        names
    })
}

pub(super) fn distinct_transitions(machine: &Machine<NameKey>) -> impl Iterator<Item = Transition> {
    let mut seen = FxHashSet::default();
    machine.transitions.iter().copied().filter(move |&transition| seen.insert(transition))
}

/// The machine's declaration, or `None` if that is larger than a file may be.
pub(crate) fn machine_text(named: &NamedMachine) -> Option<String> {
    let machine = named.machine;
    let spell = |name: &str| Name::new(name).spelling();
    // A guard has its keyword. A set's depends on where it stands.
    let sets: IndexVec<SetId, String> = (machine.sets.indices().zip(set_names(machine)))
        .map(|(id, names)| match machine.guard(id) {
            Some(guard) if constant(guard) == Some(true) => String::new(),
            Some(guard) => format!(" when {}", guard_text(guard)),
            None if names.is_empty() => String::new(),
            None => format!("{{{}}}", names.into_iter().map(spell).collect::<Vec<_>>().join(", ")),
        })
        .collect();
    let mut text = format!("machine {} {{\n", spell(named.name));
    let mut statement = |start: [&str; 3], keyword: &str, set: SetId| {
        let keyword = if sets[set].starts_with('{') { keyword } else { "" };
        text.push_str("  ");
        text.extend(start);
        text.extend([keyword, &sets[set], "\n"]);
        (text.len() < MAX_FILE_BYTES).then_some(())
    };
    let mut states: IndexVec<StateId, _> = IndexVec::new();
    for (state, &output) in machine.outputs.iter_enumerated() {
        let name = spell(&(named.state_name)(state));
        let initial = if machine.initial.binary_search(&state).is_ok() { "initial " } else { "" };
        statement([initial, "state ", &name], " emits ", output)?;
        states.push(name);
    }
    for Transition { from, label, to } in distinct_transitions(machine) {
        statement([&states[from], " -> ", &states[to]], " on ", label)?;
    }
    Some(formatted(&(text + "}\n"))).filter(|text| text.len() <= MAX_FILE_BYTES)
}

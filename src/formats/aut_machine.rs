//! Machines as Aldebaran systems, which know neither outputs nor several initial states.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use super::aut::{self, LabelId, Lts};
use super::automaton::{Automaton, Builder};
use super::named::{distinct_transitions, set_names};
use super::notes::{Notes, quoted};
use super::{ImportError, ImportOptions, set_label};
use crate::limits::MAX_FILE_BYTES;
use crate::reduction::{Machine, SetId, StateId, Transition};
use crate::text::NameKey;

const STEP: &str = "on ";
const OUTPUT: &str = "emits ";
/// The label from an added start state to each initial state.
const START: &str = "initial";

/// Two machines are bisimilar exactly when their systems are. Guards must be listed as sets first.
pub(crate) fn export(machine: &Machine<NameKey>) -> Lts {
    debug_assert!(!machine.has_guards());
    let sets: Vec<String> = set_names(machine).map(|names| set_label::write(&names)).collect();
    let labelled = |kind: &'static str| sets.iter().map(move |set| [kind, set].concat());
    let mut lts = Lts {
        initial: machine.initial[0],
        state_count: machine.state_count(),
        labels: labelled(STEP).chain(labelled(OUTPUT)).collect(),
        transitions: distinct_transitions(machine)
            .map(|Transition { from, label, to }| Transition {
                from,
                label: LabelId::from_foreign(label),
                to,
            })
            .collect(),
    };
    lts.transitions.extend(machine.outputs.iter_enumerated().map(|(state, output)| Transition {
        from: state,
        label: LabelId::new(sets.len() + output.index()),
        to: state,
    }));
    if initial_states_differ(machine) {
        let (from, label) = (StateId::new(lts.state_count), lts.labels.push(START.to_owned()));
        lts.transitions.extend(machine.initial.iter().map(|&to| Transition { from, label, to }));
        lts.state_count += 1;
        lts.initial = from;
    }
    lts
}

fn initial_states_differ(machine: &Machine<NameKey>) -> bool {
    machine.initial.len() > 1 && {
        let class_of = machine.state_classes().class_of;
        machine.initial.array_windows().any(|&[a, b]| class_of[a] != class_of[b])
    }
}

pub(super) fn import(
    text: &str,
    options: &ImportOptions,
    notes: &mut Notes,
) -> Result<Automaton, ImportError> {
    let lts = aut::read(text).map_err(|error| ImportError::at(error.line, error.message))?;
    if lts.state_count > MAX_FILE_BYTES / "  state s1234567\n".len() {
        return Err(ImportError::too_large());
    }
    let (mut automaton, kind) = match exported(&lts) {
        Some(automaton) => (automaton, "a machine that Arena exported"),
        None => {
            report_labels(&lts, notes);
            (foreign(&lts), "a transition system, which emits nothing")
        }
    };
    if !options.initial.is_empty() {
        automaton.machine.initial = numbered(&options.initial, automaton.machine.state_count())?;
    }
    for flag in options.label_flags() {
        notes.ignore_flag(flag, "does not apply to an `.aut` file");
    }
    notes.summarize(automaton.summary(kind));
    Ok(automaton)
}

/// The states with these names, each like `7` or `s7`, in order.
fn numbered(names: &[String], state_count: usize) -> Result<Vec<StateId>, ImportError> {
    let state = |name: &String| {
        let number = name.strip_prefix('s').unwrap_or(name).parse().ok();
        let state = number.filter(|&number| number < state_count).map(StateId::new);
        state.ok_or_else(|| ImportError::no_such_state(name))
    };
    Ok(Vec::from_iter(names.iter().map(state).collect::<Result<BTreeSet<_>, _>>()?))
}

/// Names the labels that may mean more than the symbol that [`foreign`] makes of them.
fn report_labels(lts: &Lts, notes: &mut Notes) {
    for label in &lts.labels {
        let subject = || format!("the label {}", quoted(label));
        if label.is_empty() {
            notes.note(None, || "an empty label".to_owned(), "is an internal transition");
        } else if label == "i" || label == "tau" {
            notes.note(None, subject, "is a symbol like any other, and not an internal step");
        } else if label.strip_prefix(OUTPUT).and_then(set_label::parse).is_some() {
            let remark = "is read as a symbol: only in a whole export, with one such loop on every \
                          state and no other tool's labels, is it an output";
            notes.warn(None, subject, remark);
        }
    }
}

/// Each label is one symbol, and no state emits anything.
fn foreign(lts: &Lts) -> Automaton {
    let mut builder = Builder::default();
    let labels: IndexVec<LabelId, SetId> =
        lts.labels.iter().map(|label| builder.single(label)).collect();
    for transition in &lts.transitions {
        builder.transition(transition.from, labels[transition.label], transition.to);
    }
    let nothing = builder.single("");
    builder.finish(vec![nothing; lts.state_count], vec![lts.initial], None)
}

enum Label {
    Step(SetId),
    Output(SetId),
    Start,
}

/// Undoes [`export`], also after another tool has reduced or renumbered the system.
fn exported(lts: &Lts) -> Option<Automaton> {
    let mut builder = Builder::default();
    let mut labels: IndexVec<LabelId, Label> = IndexVec::new();
    for label in &lts.labels {
        labels.push(match (label.strip_prefix(STEP), label.strip_prefix(OUTPUT)) {
            (Some(set), _) => Label::Step(builder.set(set_label::parse(set)?)),
            (_, Some(set)) => Label::Output(builder.set(set_label::parse(set)?)),
            _ => (label == START).then_some(Label::Start)?,
        });
    }
    let has_start = labels.iter().any(|label| matches!(label, Label::Start));
    // The added start state is no state of the machine.
    let renumber = |state: StateId| {
        (!has_start || state != lts.initial)
            .then(|| state - usize::from(has_start && state > lts.initial))
    };
    let mut outputs = vec![None; lts.state_count - usize::from(has_start)];
    let mut initial = Vec::from_iter(renumber(lts.initial));
    for &Transition { from, label, to } in &lts.transitions {
        match labels[label] {
            Label::Step(set) => builder.transition(renumber(from)?, set, renumber(to)?),
            Label::Output(set) if from == to => {
                if *outputs[renumber(from)?.index()].get_or_insert(set) != set {
                    return None;
                }
            }
            Label::Start if from == lts.initial => initial.push(renumber(to)?),
            _ => return None,
        }
    }
    Some(builder.finish(outputs.into_iter().collect::<Option<_>>()?, initial, None))
}

//! Rewrites a machine's text so that it says its minimum.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use crate::analysis::MachineDecl;
use crate::ide::editor::Editor;
use crate::reduction::{StateId, Transition};
use crate::syntax::{TextEdit, ast};

/// Of bisimilar states the first stays, and unreachable ones go. Its own transitions are all that
/// it needs, since the others' lead to the same classes.
pub(crate) fn minimize_machine_edits(machine: MachineDecl<'_>) -> Vec<TextEdit> {
    let Some(model) = machine.model().filter(|model| model.is_reducible()) else {
        return Vec::new();
    };
    let (template, class_of) = (model.template(), model.minimum_state_of());
    let mut first_of_class: IndexVec<StateId, _> =
        index_vec![StateId::MAX; model.minimum().state_count()];
    let stand_ins: IndexVec<StateId, Option<StateId>> = class_of
        .iter_enumerated()
        .map(|(state, class)| {
            let first = &mut first_of_class[(*class)?];
            *first = state.min(*first);
            Some(*first)
        })
        .collect();
    let stays = |state: StateId| stand_ins[state] == Some(state);
    let initial: FxHashSet<StateId> =
        template.initial.iter().filter_map(|&s| stand_ins[s]).collect();
    let mut written: FxHashSet<Transition> =
        template.transitions.iter().copied().filter(|t| stays(t.from) && stays(t.to)).collect();

    let mut editor = Editor::new(machine.module());
    for (state, statement) in template.outputs.indices().zip(machine.item().all::<ast::State>()) {
        if !stays(state) {
            editor.delete_statement(*statement);
        } else if initial.contains(&state) && template.initial.binary_search(&state).is_err() {
            editor.insert(statement.range().start(), "initial ");
        }
    }
    for (&transition, statement) in
        template.transitions.iter().zip(machine.item().all::<ast::Transition>())
    {
        let target = stand_ins[transition.to].filter(|_| stays(transition.from));
        match (target, statement.target()) {
            (Some(to), _) if to == transition.to => {}
            (Some(to), Some(token)) if written.insert(Transition { to, ..transition }) => {
                editor.replace(token, machine.state(to).name);
            }
            _ => editor.delete_statement(*statement),
        }
    }
    editor.finish()
}

//! Rewrites a machine's text so that it says its minimum, and keeps the arenas that run it right.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use crate::analysis::{File, MachineDecl};
use crate::ide::editor::Editor;
use crate::ide::machine_uses::{
    SoleEmitter, file_name, importers, shares_start, sole_emitters, starts_of,
};
use crate::reduction::{StateId, Transition};
use crate::syntax::{TextEdit, ast};
use crate::text::Name;

/// Of bisimilar states the first stays, and unreachable ones go. A state that a `starts` of the
/// file names counts as reachable, and so does the only one to emit a symbol that the file needs.
pub(crate) struct Minimization<'a> {
    file: &'a File,
    machine: MachineDecl<'a>,
    /// The state that takes each one's place. None if it is unreachable.
    stand_ins: IndexVec<StateId, Option<StateId>>,
}

impl<'a> Minimization<'a> {
    /// For a machine that `file` declares. None if it has an error, or no state can go.
    pub fn of(file: &'a File, machine: MachineDecl<'a>) -> Option<Minimization<'a>> {
        let mut model = file.model_with_starts(machine).filter(|model| model.is_reducible())?;
        if model.minimum_state_of().contains(&None) {
            let is_unreachable = |name| {
                machine.state_id(name).is_some_and(|s| model.minimum_state_of()[s].is_none())
            };
            let needed = sole_emitters(file, machine, is_unreachable).into_iter();
            let mut roots = file.start_states(machine).to_vec();
            roots.extend(needed.filter_map(|emitter| machine.state_id(emitter.state)));
            model = machine.model_with_starts(&roots)?;
        }
        let mut first_of_class: IndexVec<StateId, _> =
            index_vec![StateId::MAX; model.minimum().state_count()];
        let mut stand_ins: IndexVec<StateId, Option<StateId>> =
            (model.minimum_state_of().iter_enumerated())
                .map(|(state, class)| {
                    let first = &mut first_of_class[(*class)?];
                    *first = state.min(*first);
                    Some(*first)
                })
                .collect();
        // In `node M, N starts s` the name is that of a state of `N` too, so it cannot change.
        if !file.start_states(machine).is_empty() {
            for (_, start) in starts_of(file, machine).filter(|&(nodes, _)| shares_start(nodes)) {
                machine.state_id(start.name).inspect(|&state| stand_ins[state] = Some(state));
            }
        }
        let minimization = Minimization { file, machine, stand_ins };
        (minimization.state_count() < machine.states().len()).then_some(minimization)
    }

    /// Of those that stay.
    pub fn state_count(&self) -> usize {
        self.stand_ins.indices().filter(|&state| self.stays(state)).count()
    }

    fn stays(&self, state: StateId) -> bool {
        self.stand_ins[state] == Some(state)
    }

    /// Why it would break one of `others` that imports the machine, which the edits cannot reach.
    pub fn refusal(&self, others: &[Arc<File>]) -> Option<String> {
        importers(self.file, others).find_map(|importer| self.harm_to(importer))
    }

    fn harm_to(&self, importer: &File) -> Option<String> {
        let is_removed = |name| self.machine.state_id(name).is_some_and(|s| !self.stays(s));
        let refusal = |state: Name, reason: String| {
            let (state, file) = (state.display(), file_name(importer));
            format!("The state `{state}` would go, but {file} {reason}.")
        };
        if let Some((_, start)) = starts_of(importer, self.machine).find(|s| is_removed(s.1.name)) {
            return Some(refusal(start.name, "starts a node in it".to_owned()));
        }
        let SoleEmitter { state, symbol } =
            sole_emitters(importer, self.machine, is_removed).pop()?;
        Some(refusal(state, format!("needs it to emit `{}`", symbol.display())))
    }

    /// A state that stays needs only its own transitions, since the others' lead to the same
    /// classes. Of those only repeats go, so each `otherwise` keeps its meaning.
    pub fn edits(&self) -> Vec<TextEdit> {
        let Minimization { file, machine, ref stand_ins } = *self;
        let Some(template) = machine.model().map(|model| model.template()) else {
            return Vec::new();
        };
        let stays = |state| self.stays(state);
        let initial: FxHashSet<StateId> =
            template.initial.iter().filter_map(|&s| stand_ins[s]).collect();
        let mut written: FxHashSet<Transition> =
            template.transitions.iter().copied().filter(|t| stays(t.from) && stays(t.to)).collect();

        let mut editor = Editor::new(file);
        for (state, statement) in template.outputs.indices().zip(machine.item().all::<ast::State>())
        {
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
        for (_, start) in starts_of(file, machine) {
            let merged = machine.state_id(start.name).filter(|&state| !stays(state));
            if let Some(stand_in) = merged.and_then(|state| stand_ins[state]) {
                editor.replace(start, machine.state(stand_in).name);
            }
        }
        editor.finish()
    }
}

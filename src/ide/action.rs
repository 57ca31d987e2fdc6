//! The code actions at a place.

use std::sync::Arc;

use super::{fixes, merge};
use crate::analysis::{Code, Diagnostic, Effort, File, Stage, Target};
use crate::behavior::Budget;
use crate::report;
use crate::syntax::{TextEdit, TextRange};

/// Edits to the action's own file, or why there are none, in a sentence for the user.
pub(crate) type Edits = Result<Vec<TextEdit>, String>;

/// A selection can hold a thousand diagnostics, and a menu cannot.
const MAX_FIXED_DIAGNOSTICS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ActionKind {
    QuickFix,
    Rewrite,
}

pub(crate) struct Action<'a> {
    /// Finds the action again at the same place of the same text, whatever verdicts came since.
    pub id: String,
    pub title: String,
    pub kind: ActionKind,
    pub is_preferred: bool,
    /// The diagnostic that it mends.
    pub diagnostic: Option<Diagnostic>,
    edits: Box<dyn Fn(&Budget) -> Edits + 'a>,
}

impl<'a> Action<'a> {
    /// The edits are computed only when asked for, because a large arena takes time to rewrite.
    pub fn new(
        id: impl Into<String>,
        title: String,
        edits: impl Fn(&Budget) -> Edits + 'a,
    ) -> Self {
        let (kind, edits) = (ActionKind::Rewrite, Box::new(edits));
        Action { id: id.into(), title, kind, is_preferred: false, diagnostic: None, edits }
    }

    pub fn quick_fix(
        diagnostic: &Diagnostic,
        title: String,
        edits: impl Fn() -> Vec<TextEdit> + 'a,
    ) -> Self {
        let id = format!("fix {:?} {title}", diagnostic.range);
        Action::new(id, title, move |_| Ok(edits())).mending(diagnostic)
    }

    pub fn mending(self, diagnostic: &Diagnostic) -> Self {
        Action { kind: ActionKind::QuickFix, diagnostic: Some(diagnostic.clone()), ..self }
    }

    pub fn preferred(self, is_preferred: bool) -> Self {
        Action { is_preferred, ..self }
    }

    pub fn edits(&self, budget: &Budget) -> Edits {
        (self.edits)(budget)
    }
}

/// Fixes for the diagnostics that `range` touches, and what can be done with the name at its start.
///
/// `others` are the files that an import could name. A verdict that is pending shows as not verified.
pub(crate) fn actions<'a, 'e>(
    file: &'a File,
    range: TextRange,
    others: &'a [Arc<File>],
    effort: impl Into<Effort<'e>>,
) -> Vec<Action<'a>> {
    let effort = effort.into();
    let mut diagnostics = file.diagnostics(Stage::Classes);
    diagnostics.retain(|diagnostic| diagnostic.range.intersect(range).is_some());
    diagnostics.truncate(MAX_FIXED_DIAGNOSTICS);

    let mut actions = Vec::new();
    for diagnostic in &diagnostics {
        actions.extend(fixes::fixes(file, diagnostic, others));
        if matches!(diagnostic.code, Code::Mergeable | Code::RedundantStates) {
            let reductions = file
                .target_at(diagnostic.range.start())
                .map(|(_, at)| reductions(file, at, effort));
            actions
                .extend(reductions.into_iter().flatten().map(|action| action.mending(diagnostic)));
        }
    }
    if let Some(target) = subject(file, range) {
        actions.extend(reductions(file, target, effort));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    actions.retain(|action| seen.insert(action.id.clone()));
    actions
}

/// The name at the start of `range`, or else the first one that its statement declares.
fn subject(file: &File, range: TextRange) -> Option<Target<'_>> {
    let statement = file.tree().statements_from(range.start()).next()?;
    let declared = || {
        let starts_in_line = statement.range().start() <= file.line_at(range.start()).end();
        let name = statement.tokens().find(|token| token.declared().is_some());
        file.target_of(name.filter(|_| starts_in_line)?)
    };
    match file.target_at(range.start()) {
        Some((token, target))
            if matches!(target, Target::Node(..)) || token.declared().is_some() =>
        {
            Some(target)
        }
        _ => declared(),
    }
}

fn reductions<'a>(file: &'a File, target: Target<'a>, effort: Effort<'_>) -> Vec<Action<'a>> {
    match target {
        Target::Node(arena, node) => merge::merge_class(arena, node, effort),
        Target::Arena(arena) => {
            let expand = report::expand_action(arena);
            merge::minimize_arena(arena, effort).into_iter().chain(expand).collect()
        }
        Target::Machine(machine) if std::ptr::eq(machine.module(), &**file) => {
            merge::minimize_machine(machine).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

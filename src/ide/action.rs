//! One code action, and its edits.

use crate::analysis::Diagnostic;
use crate::syntax::TextEdit;

/// Edits to the action's own file, or why there are none, in a sentence for the user.
pub(crate) type Edits = Result<Vec<TextEdit>, String>;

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
    edits: Box<dyn Fn() -> Edits + 'a>,
}

impl<'a> Action<'a> {
    /// The edits are computed only when asked for, because a large arena takes time to rewrite.
    pub fn new(id: impl Into<String>, title: String, edits: impl Fn() -> Edits + 'a) -> Self {
        let (kind, edits) = (ActionKind::Rewrite, Box::new(edits));
        Action { id: id.into(), title, kind, is_preferred: false, diagnostic: None, edits }
    }

    pub fn quick_fix(
        diagnostic: &Diagnostic,
        title: String,
        edits: impl Fn() -> Vec<TextEdit> + 'a,
    ) -> Self {
        let id = format!("fix {:?} {title}", diagnostic.range);
        Action::new(id, title, move || Ok(edits())).mending(diagnostic)
    }

    pub fn mending(self, diagnostic: &Diagnostic) -> Self {
        Action { kind: ActionKind::QuickFix, diagnostic: Some(diagnostic.clone()), ..self }
    }

    pub fn preferred(self, is_preferred: bool) -> Self {
        Action { is_preferred, ..self }
    }

    pub fn edits(&self) -> Edits {
        (self.edits)()
    }
}

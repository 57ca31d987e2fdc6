//! What clients send.

use lsp_types::{Position, TextDocumentIdentifier};
use serde::Deserialize;

use crate::ide::diagram;
use crate::text::Name;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ClassesParams {
    pub text_document: TextDocumentIdentifier,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DiagramParams {
    pub text_document: TextDocumentIdentifier,
    pub position: Position,
    pub fallback: Option<Position>,
    #[serde(default)]
    pub quotient: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StepParams {
    pub text_document: TextDocumentIdentifier,
    pub position: Position,
    pub focus: Option<Position>,
    #[serde(default)]
    pub quotient: bool,
    #[serde(default)]
    pub run: Run,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Run {
    start: Vec<Pick>,
    steps: Vec<Vec<Pick>>,
    next: Vec<Pick>,
}

#[derive(Deserialize)]
struct Pick {
    node: String,
    state: String,
    #[serde(default)]
    on: Vec<String>,
}

impl From<Run> for diagram::Run {
    fn from(run: Run) -> Self {
        let pick = |pick: Pick| diagram::Pick {
            node: Name::new(&pick.node),
            state: Name::new(&pick.state),
            on: pick.on.iter().map(|symbol| Name::new(symbol)).collect(),
        };
        let picks = |picks: Vec<Pick>| picks.into_iter().map(pick).collect();
        let steps = run.steps.into_iter().map(picks).collect();
        diagram::Run { start: picks(run.start), steps, next: picks(run.next) }
    }
}

//! The requests beyond standard LSP. `docs/protocol.md` describes them for authors of clients.

mod params;
mod results;

use lsp_types::TextDocumentPositionParams;
use serde_json::{Value, json};
use tower_lsp::LspServiceBuilder;
use tower_lsp::jsonrpc::Result;

use super::backend::{Backend, outdated};
use crate::behavior::{Cancelled, Verdict};
use crate::ide::diagram;
use params::{ClassesParams, DiagramParams, StepParams};

pub(super) fn register(builder: LspServiceBuilder<Backend>) -> LspServiceBuilder<Backend> {
    builder
        .custom_method("arena/classes", classes)
        .custom_method("arena/diagram", diagram)
        .custom_method("arena/step", step)
        .custom_method("arena/verdict", verdict)
        .custom_method("arena/witness", witness)
}

async fn classes(backend: &Backend, params: ClassesParams) -> Result<Option<results::Classes>> {
    backend.read(&params.text_document.uri, |doc| Ok(Some(results::classes(doc)))).await
}

async fn diagram(backend: &Backend, params: DiagramParams) -> Result<Option<Value>> {
    let DiagramParams { text_document, position, fallback, quotient } = params;
    backend
        .read(&text_document.uri, move |doc| {
            let fallback = fallback.map(|position| doc.offset(position));
            Ok(match diagram::diagram(&doc.file, doc.offset(position), fallback, quotient) {
                Ok(diagram) => diagram.map(|diagram| results::diagram(doc, &diagram)),
                Err(broken) => Some(results::broken(doc, &broken)),
            })
        })
        .await
}

async fn step(backend: &Backend, params: StepParams) -> Result<Option<Value>> {
    let StepParams { text_document, position, focus, quotient, run } = params;
    backend
        .read_patiently(&text_document.uri, move |doc, budget| {
            let [offset, cursor] = [position, focus.unwrap_or(position)].map(|at| doc.offset(at));
            let outcome =
                diagram::simulate(&doc.file, offset, cursor, quotient, &run.into(), budget);
            Ok(match outcome.map_err(|Cancelled| outdated())? {
                Ok(simulation) => {
                    simulation.map(|simulation| results::simulation(doc, &simulation))
                }
                Err(broken) => Some(results::broken(doc, &broken)),
            })
        })
        .await
}

async fn verdict(backend: &Backend, params: TextDocumentPositionParams) -> Result<Option<Value>> {
    backend
        .read_patiently(&params.text_document.uri, move |doc, budget| {
            let verdict = diagram::quotient_verdict(&doc.file, doc.offset(params.position), budget);
            let word = verdict.map_err(|Cancelled| outdated())?.map(|verdict| match verdict {
                Verdict::Preserved(_) => "preserved",
                Verdict::Changed(_) => "changed",
                Verdict::NotVerified => "unverified",
            });
            Ok(word.map(|word| json!({ "verdict": word })))
        })
        .await
}

async fn witness(backend: &Backend, params: TextDocumentPositionParams) -> Result<Option<Value>> {
    backend
        .read_patiently(&params.text_document.uri, move |doc, budget| {
            let witness = diagram::witness(&doc.file, doc.offset(params.position), budget);
            Ok(witness.map_err(|Cancelled| outdated())?.map(|found| results::witness(doc, &found)))
        })
        .await
}

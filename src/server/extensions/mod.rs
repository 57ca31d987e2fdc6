//! The requests beyond standard LSP. `docs/dev/protocol.md` describes them for authors of clients.

mod closed;
mod params;
mod results;
mod search;

use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::snapshot::{At, Snapshot};
use crate::behavior::{Budget, Verdict};
use crate::ide::diagram;
use crate::text::Name;
pub(super) use closed::{assertions, attractors, run};
use params::{DiagramParams, SearchParams, StepParams};
use search::{Answer, search};

pub(super) fn classes(doc: &Snapshot, _: IgnoredAny) -> results::Classes {
    results::classes(doc)
}

pub(super) fn diagram(doc: &Snapshot, params: DiagramParams) -> Option<Value> {
    let fallback = params.fallback.map(|position| doc.offset(position));
    match diagram::diagram(&doc.file, doc.offset(params.position), fallback, params.quotient) {
        Ok(diagram) => diagram.map(|diagram| results::diagram(doc, &diagram)),
        Err(broken) => Some(results::broken(doc, &broken)),
    }
}

pub(super) fn step(doc: &Snapshot, params: StepParams, budget: &Budget) -> Answer {
    let StepParams { position, arena, focus, quotient, run } = params;
    let [offset, cursor] = [position, focus.unwrap_or(position)].map(|at| doc.offset(at));
    let name = arena.as_deref().map(Name::new);
    let named = doc.file.arenas().find(|arena| Some(arena.name()) == name);
    let offset = named.map_or(offset, |arena| arena.name_token().range.start());
    Ok(match diagram::simulate(&doc.file, offset, cursor, quotient, &run.into(), budget)? {
        Ok(simulation) => simulation.map(|simulation| results::simulation(doc, &simulation)),
        Err(broken) => Some(results::broken(doc, &broken)),
    })
}

pub(super) fn verdict(doc: &Snapshot, at: At, budget: &Budget) -> Answer {
    let verdict = diagram::quotient_verdict(&doc.file, doc.offset(at.position), budget)?;
    let word = verdict.map(|verdict| match verdict {
        Verdict::Preserved(_) => "preserved",
        Verdict::Changed(_) => "changed",
        Verdict::NotVerified | Verdict::FailedReplay => "unverified",
    });
    Ok(word.map(|word| json!({ "verdict": word })))
}

pub(super) fn witness(doc: &Snapshot, params: SearchParams, budget: &Budget) -> Answer {
    search(doc, &params, |offset| {
        Ok(diagram::witness(&doc.file, offset, budget)?.map(|found| results::witness(doc, &found)))
    })
}

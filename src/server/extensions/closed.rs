//! The requests about closed arenas: their assertions, the runs that break them, and their
//! attractors.

use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::params::SearchParams;
use super::results::{self, each, names, node_state};
use super::search::{Answer, search};
use crate::analysis::ArenaDecl;
use crate::behavior::{Budget, Cancelled};
use crate::ide::diagram::{self, AttractorsView, MomentView, RunView, failing_run};
use crate::report::AssertionReport;
use crate::server::snapshot::Snapshot;

pub(crate) fn assertions(
    doc: &Snapshot,
    _: IgnoredAny,
    budget: &Budget,
) -> Result<Value, Cancelled> {
    let mut assertions = Vec::new();
    for assertion in doc.file.arenas().flat_map(ArenaDecl::assertions) {
        let Some(outcome) = assertion.outcome(budget).transpose()? else { continue };
        let report = AssertionReport { assertion, outcome };
        assertions.push(json!({
            "arena": assertion.arena().name().as_str(),
            "text": assertion.text(),
            "range": doc.range(assertion.range()),
            "verdict": report.verdict(),
            "caveat": report.caveat(),
        }));
    }
    Ok(json!({ "assertions": assertions }))
}

pub(crate) fn run(doc: &Snapshot, params: SearchParams, budget: &Budget) -> Answer {
    search(doc, &params, |offset| {
        Ok(failing_run(&doc.file, offset, budget)?.map(|run| run_result(doc, &run)))
    })
}

fn run_result(doc: &Snapshot, run: &RunView) -> Value {
    let spans = run.spans.iter().filter_map(|span| {
        let line = run.lines.get(span.line)?;
        let column = |offset| Some(doc.view.editor.encoding.len(line.get(..offset)?));
        Some(json!({
            "line": span.line,
            "start": column(span.columns.start)?,
            "end": column(span.columns.end)?,
            "changed": span.is_changed,
            "location": doc.view.location(span.module, span.range)?,
        }))
    });
    json!({
        "title": run.title,
        "range": doc.range(run.range),
        "conclusion": run.conclusion,
        "diagram": results::diagram(doc, &run.diagram),
        "moments": each(&run.moments, moment),
        "firstMoment": run.first_moment,
        "loop": run.loop_start,
        "fault": run.fault,
        "stuck": run.is_stuck,
        "symbols": names(&run.symbols),
        "lines": run.lines,
        "momentLines": each(&run.moments, |moment| moment.line.into()),
        "spans": spans.collect::<Value>(),
    })
}

pub(crate) fn attractors(doc: &Snapshot, params: SearchParams, budget: &Budget) -> Answer {
    search(doc, &params, |offset| {
        Ok(match diagram::attractors(&doc.file, offset, budget)? {
            Ok(found) => found.map(|found| attractors_result(doc, &found)),
            Err(broken) => Some(results::broken(doc, &broken)),
        })
    })
}

fn attractors_result(doc: &Snapshot, found: &AttractorsView) -> Value {
    let attractors = each(&found.attractors, |attractor| {
        json!({
            "summary": attractor.summary,
            "size": attractor.size.to_string(),
            "basin": attractor.basin.as_ref().map(ToString::to_string),
            "cycle": attractor.is_cycle,
            "moments": each(&attractor.moments, moment),
        })
    });
    json!({
        "title": found.title,
        "complete": found.is_complete,
        "note": found.note,
        "diagram": results::diagram(doc, &found.diagram),
        "symbols": names(&found.symbols),
        "allSymbols": names(&found.all_symbols),
        "attractors": attractors,
        "lines": found.lines,
    })
}

fn moment(moment: &MomentView) -> Value {
    json!({
        "inputs": names(&moment.observation.inputs),
        "outputs": names(&moment.observation.outputs),
        "states": each(&moment.states, node_state),
    })
}

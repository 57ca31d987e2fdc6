//! What the server says of closed arenas: diagnostics, protocol extensions and client commands.

use serde_json::{Value, json};

use super::RELEASE;
use crate::answers::Answers;
use crate::client::{Client, Document, full_capabilities};
use crate::server::{actions, extension};

/// Replaces what depends on the temporary folder, or on the layout of `lines`.
fn portable(mut answer: Value, client: &Client) -> Value {
    if let Some(spans) = answer["spans"].as_array() {
        let lines = &answer["lines"];
        let shown = |span: &Value| {
            let [line, start, end] =
                ["line", "start", "end"].map(|key| span[key].as_u64().unwrap() as usize);
            let line: Vec<u16> = lines[line].as_str().unwrap().encode_utf16().collect();
            let state = String::from_utf16(&line[start..end]).unwrap();
            (format!("{state} {}", span["changed"]), span["location"].clone())
        };
        let rows = answer["momentLines"].as_array().unwrap().iter().map(Value::is_u64).collect();
        (answer["spans"], answer["momentLines"]) = (spans.iter().map(shown).collect(), rows);
    }
    serde_json::from_str(&answer.to_string().replace(&client.uri(""), "")).unwrap()
}

#[test]
fn published_diagnostics_stay() {
    RELEASE.check_published();
}

#[test]
fn the_extensions_answer_as_before() {
    let mut answers = Answers::default();
    let client = &mut RELEASE.start(json!({}));
    let mut ask = |client: &mut Client, method: &str, document: &Document, at: &str, more| {
        let (question, answer) = extension(client, method, document, at, more);
        answers.add(question, portable(answer, client));
    };
    for (file, at, methods) in [
        ("examples/token-ring.arena", "S2:", "assertions run diagram step"),
        ("examples/repressilator.arena", "assert never", "assertions run attractors"),
        ("examples/operon.arena", "lacA", "classes diagram verdict witness run"),
        ("examples/crossing.arena", "machine $0Button", "diagram"),
        ("twins.arena", "Right", "verdict witness"),
        ("stuck.arena", "never", "run attractors"),
        ("diagnostics/undeclared-state.arena", "node", "assertions run attractors"),
        ("diagnostics/undeclared-symbol.arena", "node", "assertions"),
        ("imported/aut-from.arena", "machine", "attractors"),
    ] {
        let document = RELEASE.open(client, file);
        for method in methods.split(' ') {
            ask(client, method, &document, at, json!({}));
        }
        client.notify("textDocument/didClose", document.id());
    }

    let twins = RELEASE.open(client, "twins.arena");
    let run = json!({
        "steps": [[], [{ "node": "Left", "state": "tails" }], []],
        "inputs": [[], ["toss"], []],
        "next": [{ "node": "Right", "state": "tails" }],
        "nextInputs": ["toss"],
    });
    ask(client, "step", &twins, "Coins", json!({ "run": run }));
    ask(client, "step", &twins, "Lamps", json!({ "quotient": true }));
    let stuck = RELEASE.open(client, "stuck.arena");
    ask(client, "step", &stuck, "Box", json!({ "run": { "steps": [[]], "inputs": [[]] } }));
    answers.are_as_in(RELEASE, "extensions");
}

#[test]
fn an_open_arena_keeps_the_fields_that_it_gained() {
    let mut answers = Answers::default();
    let client = &mut RELEASE.start(json!({}));
    let document = RELEASE.open(client, "open.arena");
    for method in ["step", "witness"] {
        let (question, answer) = extension(client, method, &document, "R:", json!({}));
        answers.add(question, answer);
    }
    answers.are_as_in(RELEASE, "open");
}

#[test]
fn the_budget_bounds_assertions_and_attractors() {
    let mut answers = Answers::default();
    let client = &mut RELEASE.start(json!({ "initializationOptions": { "maxStates": 1 } }));
    let document = RELEASE.open(client, "counter.arena");
    for method in ["assertions", "run", "attractors"] {
        let (question, mut answer) = extension(client, method, &document, "assert", json!({}));
        answer.as_object_mut().map(|fields| fields.remove("diagram"));
        answers.add(question, answer);
    }
    answers.are_as_in(RELEASE, "settings");
}

#[test]
fn a_client_that_shows_runs_is_offered_its_command() {
    let mut capabilities = full_capabilities();
    capabilities["experimental"] = json!({ "arenaCommands": ["arena.showRun"] });
    let client = &mut RELEASE.start(json!({ "capabilities": capabilities }));
    let document = RELEASE.open(client, "examples/token-ring.arena");
    client.request("arena/assertions", document.id());

    let mut whole = document.id();
    whole["range"] = document.range(0..document.text.len());
    let list = |answer: Value| answer.as_array().unwrap().clone();
    let lenses = list(client.request("textDocument/codeLens", document.id()));
    let hints = list(client.request("textDocument/inlayHint", whole));
    let parts = hints.iter().map(|hint| hint["label"][0].clone()).collect();
    let actions = actions(client, &document, "eventually t4");

    let mut answers = Answers::default();
    for (place, offers) in [("lens", lenses), ("hint", parts), ("action", actions)] {
        let commands = offers.iter().map(|offer| offer["command"].clone());
        let replays = commands.filter(|command| command["command"] == "arena.showRun");
        answers.add(place, portable(replays.collect(), client));
    }
    answers.are_as_in(RELEASE, "commands");
}

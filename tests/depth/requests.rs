//! Every request. The client parses each answer, which it can to a depth of 128.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::{Value, json};

use crate::client::{Client, Document, Process, full_capabilities};
use crate::{MAX_STATES, models, small_stack};

const REQUEST_FAILED: i64 = -32803;
const CONTENT_MODIFIED: i64 = -32801;

/// The methods in the server's table of requests, so that a new one is asked too.
fn methods() -> BTreeSet<&'static str> {
    let routes = include_str!("../../src/server/dispatch/routes.rs");
    let (requests, _) = routes.split_once("fn notification").unwrap();
    let strings = requests.split('"').skip(1).step_by(2);
    strings.filter(|text| text.contains('/') && !text.starts_with('$')).collect()
}

fn start() -> Client {
    let mut command = Command::new("bash");
    let line = format!("{}; exec \"$0\" lsp", small_stack());
    command.args(["-c", &line, env!("CARGO_BIN_EXE_arena")]);
    let mut capabilities = full_capabilities();
    capabilities["experimental"] = json!({ "arenaCommands": ["arena.showRun"] });
    let options = json!({ "maxStates": MAX_STATES });
    Client::over(Process::spawn(command))
        .initialize(json!({ "capabilities": capabilities, "initializationOptions": options }))
}

/// The parameters of all requests in one, since each ignores those that it does not know.
fn params(client: &Client, document: &Document, offset: usize) -> Value {
    let (position, range) = (document.position(offset), document.range(offset..offset + 1));
    let item = json!({ "name": "", "kind": 13, "uri": document.uri, "range": range, "selectionRange": range });
    json!({
        "textDocument": { "uri": document.uri },
        "position": position,
        "positions": [position],
        "range": range,
        "item": item,
        "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false },
        "options": { "tabSize": 2, "insertSpaces": true },
        "newName": "renamed",
        "query": "e",
        "files": [{ "oldUri": document.uri, "newUri": client.uri("moved.arena") }],
        "run": { "steps": [[], []], "inputs": [["deepest"], []] },
    })
}

/// A request may be refused, as a rename is where there is no name.
fn ask(client: &mut Client, method: &str, params: Value) -> Value {
    let id = client.ask(method, params);
    client.response(id).unwrap_or_else(|error| {
        assert!(
            error["code"] == REQUEST_FAILED || error["code"] == CONTENT_MODIFIED,
            "{method}: {error}"
        );
        Value::Null
    })
}

#[test]
fn no_request_overflows_a_stack_or_the_depth_that_a_client_parses() {
    let mut methods = methods();
    // These two take what another request answers, and compute the same edit.
    assert!(methods.remove("codeAction/resolve") && methods.remove("workspace/executeCommand"));
    assert!(methods.contains("textDocument/selectionRange") && methods.contains("arena/step"));
    let is_about_a_place = |method: &str| {
        let of_all = ["formatting", "full", "Symbol", "symbol", "foldingRange", "Lens", "Link"];
        !of_all.iter().any(|ending| method.ends_with(ending))
    };
    for model in models::all() {
        eprintln!("{}", model.shape);
        let client = &mut start();
        let mut document = client.open("deep.arena", &model.text);
        let places = ["arena $0Cell", "Other", "Right", "Gene", "assert", "deepest"];
        let in_assertion = document.text.rmatch_indices("deepest").nth(1).map(|(at, _)| at);
        let offsets = places.map(|place| document.find(place)).into_iter().chain(in_assertion);
        for (index, offset) in offsets.enumerate() {
            let params = params(client, &document, offset);
            for method in methods.iter().filter(|method| index == 0 || is_about_a_place(method)) {
                let answer = ask(client, method, params.clone());
                if *method == "textDocument/codeAction" {
                    for action in answer.as_array().unwrap() {
                        ask(client, "codeAction/resolve", action.clone());
                    }
                }
            }
        }
        // The old text and its models are compared with the new ones, and dropped.
        client.replace(&mut document, "state on", "state unused  state on");
        client.diagnostics(&document);
        client.notify("textDocument/didClose", document.id());
    }
}

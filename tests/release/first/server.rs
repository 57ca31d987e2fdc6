//! The released server's capabilities, settings, commands and protocol extensions.

use serde_json::{Value, json};

use super::RELEASE;
use crate::answers::{Answers, set};
use crate::client::{Client, Document, full_capabilities};
use crate::server::{actions, extension};

fn lists_as_sets(value: &Value) -> Value {
    match value {
        Value::Array(items) if items.iter().all(Value::is_string) => {
            set(items.iter().filter_map(Value::as_str))
        }
        Value::Object(fields) => {
            fields.iter().map(|(key, value)| (key.clone(), lists_as_sets(value))).collect()
        }
        _ => value.clone(),
    }
}

#[test]
fn capabilities_actions_and_commands_stay() {
    let mut answers = Answers::default();
    let mut client = RELEASE.start(json!({}));
    answers.add("capabilities", lists_as_sets(&client.offer["capabilities"]));
    answers.add("name", client.offer["serverInfo"]["name"].clone());
    for (file, pattern) in [
        ("examples/ring.arena", "B, C"),
        ("examples/ring.arena", "Ring"),
        ("diagnostics/undeclared-state.arena", "busy"),
        ("diagnostics/redundant-states.arena", "M"),
    ] {
        let document = RELEASE.open(&mut client, file);
        let actions = actions(&mut client, &document, pattern);
        let kinds = set(actions.iter().filter_map(|action| action["kind"].as_str()));
        answers.add(format!("kinds of action at {pattern} in {file}"), kinds);
        client.notify("textDocument/didClose", document.id());
    }

    // An editor without code action literals gets commands.
    let mut client =
        RELEASE.start(json!({ "capabilities": { "workspace": { "applyEdit": true } } }));
    let document = RELEASE.open(&mut client, "diagnostics/redundant-states.arena");
    let command = actions(&mut client, &document, "M").remove(0);
    let id = client.ask("workspace/executeCommand", command.clone());
    let request = client.expect("workspace/applyEdit");
    client.reply(&request, json!({ "applied": true }));
    client.response(id).unwrap();
    let text = document.after(&request["params"]["edit"]);
    answers.add("minimizing by a command", json!({ "command": command["command"], "text": text }));
    answers.are_as_in(RELEASE, "server");
}

#[test]
fn published_diagnostics_stay() {
    RELEASE.check_published();
}

#[test]
fn the_budget_is_set_in_each_way() {
    let mut answers = Answers::default();
    let mut ask = |way: String, mut client: Client| {
        let document = RELEASE.open(&mut client, "examples/coins.arena");
        answers.add(way, client.request("arena/verdict", document.at("Before")));
    };
    ask("default".into(), RELEASE.start(json!({})));
    for settings in [json!({ "maxStates": 1 }), json!({ "arena": { "maxStates": 1 } })] {
        let client = RELEASE.start(json!({ "initializationOptions": settings }));
        ask(format!("initializationOptions {settings}"), client);
        let mut client = RELEASE.start(json!({}));
        client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
        ask(format!("didChangeConfiguration {settings}"), client);
    }

    let mut capabilities = full_capabilities();
    capabilities["workspace"]["configuration"] = true.into();
    let mut client = RELEASE.start(json!({ "capabilities": capabilities }));
    let request = client.expect("workspace/configuration");
    client.reply(&request, json!([{ "maxStates": 1 }]));
    // Nothing tells when the reply has taken effect.
    let document = RELEASE.open(&mut client, "examples/coins.arena");
    let verdict = crate::client::eventually("the configuration takes effect", || {
        let id = client.ask("arena/verdict", document.at("Before"));
        client.response(id).ok().filter(|answer| answer["verdict"] != "changed")
    });
    answers.add("workspace/configuration", json!([request["params"], verdict]));
    answers.are_as_in(RELEASE, "settings");
}

#[test]
fn the_extensions_answer_as_before() {
    let mut answers = Answers::default();
    let mut client = RELEASE.start(json!({}));
    let mut ask = |client: &mut Client, method: &str, document: &Document, at: &str, more| {
        let (question, answer) = extension(client, method, document, at, more);
        answers.add(question, answer);
    };
    let client = &mut client;
    for (file, at) in [
        ("examples/coins.arena", "Right"),
        ("examples/unfed-twin.arena", "arena $0Before"),
        ("examples/ring.arena", "arena $0Ring"),
        ("examples/norm.arena", "M1"),
        ("diagnostics/redundant-states.arena", "state $0b"),
        ("diagnostics/undeclared-machine.arena", "Sensor"),
    ] {
        let document = RELEASE.open(client, file);
        for method in ["classes", "diagram", "verdict", "step", "witness"] {
            ask(client, method, &document, at, json!({}));
        }
        for method in ["diagram", "step"] {
            ask(client, method, &document, at, json!({ "quotient": true }));
        }
        client.notify("textDocument/didClose", document.id());
    }

    let coins = RELEASE.open(client, "examples/coins.arena");
    ask(client, "diagram", &coins, "// Two", json!({ "fallback": coins.at("After")["position"] }));
    let pick = |node, state, on: &[&str]| json!({ "node": node, "state": state, "on": on });
    let run = json!({
        "start": [{ "node": "Left", "state": "air" }],
        "steps": [[pick("Right", "tails", &["toss"])], []],
        "next": [pick("Left", "tails", &["toss"])],
    });
    ask(
        client,
        "step",
        &coins,
        "Before",
        json!({ "run": run, "focus": coins.at("Right")["position"] }),
    );

    let two = client.open("two.arena", "machine M { state a  state b  a -> b } arena A { node M }");
    let run = json!({ "start": [{ "node": "M", "state": "b" }] });
    ask(client, "step", &two, "node", json!({ "run": run }));

    let converse = RELEASE.open(client, "examples/converse.arena");
    ask(client, "step", &converse, "Three", json!({ "run": { "steps": [[], []] } }));

    let nodes: String = (0..301).map(|n| format!("node N{n}: M\n")).collect();
    let text = format!("machine M {{ initial state s  s -> s }}\narena A {{\n{nodes}N0 -> N1 }}");
    let large = client.open("large.arena", &text);
    ask(client, "diagram", &large, "N0", json!({}));

    let unknown = Document { uri: client.uri("unknown.arena"), ..large };
    ask(client, "classes", &unknown, "N0", json!({}));
    answers.are_as_in(RELEASE, "extensions");
}

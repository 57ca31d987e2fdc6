//! Code actions reach every kind of editor, and never a text that they were not made for.

use serde_json::{Value, json};

use crate::client::{Client, Document};
use crate::models::*;

const TWINS: &str = "import \"lib.arena\"\narena Room { node Desk, Bed: Lamp }\n";

fn with_capabilities(capabilities: Value) -> Client {
    Client::spawn().initialize(json!({ "capabilities": capabilities }))
}

fn resolved(client: &mut Client, document: &Document, action: Value) -> String {
    assert_eq!(action["edit"], Value::Null);
    document.after(&client.request("codeAction/resolve", action)["edit"])
}

fn assert_outdated(client: &mut Client, action: &Value) {
    assert_eq!(client.refusal("codeAction/resolve", action.clone())["code"], -32801);
    assert_told_of_change(client);
}

#[test]
fn minimizing_ecoli_keeps_its_comments_and_line_ends() {
    let mut client = Client::start();
    let document = client.open("ecoli.arena", &ECOLI.replace('\n', "\r\n"));
    let action = actions_at(&mut client, &document, "EColi").remove(0);
    assert_eq!(action["title"], "Minimize arena EColi: 17 → 9 nodes (behavior preserved)");
    assert_eq!(
        (&action["kind"], &action["isPreferred"]),
        (&json!("refactor.rewrite"), &json!(true))
    );

    let text = resolved(&mut client, &document, action);
    assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());
    assert!(ECOLI.lines().filter(|line| line.contains("//")).all(|comment| text.contains(comment)));
    let minimized = client.open("minimized.arena", &text);
    assert!(hover_text(&mut client, &minimized, "EColi").contains("9 nodes, 18 links"));
}

#[test]
fn a_quotient_that_was_offered_before_its_proof_can_still_be_applied() {
    let mut client = Client::start();
    let document = client.open("ecoli.arena", ECOLI);
    let proved = actions_at(&mut client, &document, "EColi").remove(0);
    // What a large model gets while its verdict is still running.
    let mut early = proved.clone();
    early["data"]["id"] = json!("quotient");
    assert_eq!(resolved(&mut client, &document, early), resolved(&mut client, &document, proved));
}

#[test]
fn a_merge_names_the_diagnostic_that_it_mends() {
    let mut client = Client::start();
    let document = client.open("ecoli.arena", ECOLI);
    let action = actions_at(&mut client, &document, "LacA").remove(0);
    assert_eq!(action["title"], "Merge LacA into LacY (behavior preserved)");
    assert_eq!(
        (&action["kind"], &action["diagnostics"][0]["code"]),
        (&json!("quickfix"), &json!("mergeable"))
    );
}

#[test]
fn a_diagnostic_that_the_editor_names_gets_its_fix_wherever_the_cursor_is() {
    let mut client = Client::start();
    let document = client.open("ecoli.arena", &ECOLI.replace("CRP -> GalS", "CRP -> GalS, CRP"));
    let mut params = action_params(&document, "  CRP -> GalS");
    assert_eq!(client.request("textDocument/codeAction", params.clone()), json!([]));
    params["context"]["diagnostics"] = json!([client.diagnostics(&document)[0]]);
    let fix = client.request("textDocument/codeAction", params)[0].take();
    assert_eq!(resolved(&mut client, &document, fix), ECOLI);
}

#[test]
fn only_the_kinds_asked_for_are_offered() {
    let mut client = Client::start();
    let document = client.open("ecoli.arena", ECOLI);
    for (only, is_offered) in [
        ("refactor", true),
        ("refactor.rewrite", true),
        ("refactor.re", false),
        ("quickfix", false),
    ] {
        let mut params = action_params(&document, "EColi");
        params["context"]["only"] = json!([only]);
        assert_eq!(
            client.request("textDocument/codeAction", params) != json!([]),
            is_offered,
            "{only}"
        );
    }
}

#[test]
fn a_reduction_that_mends_a_diagnostic_is_a_refactoring_too() {
    let mut client = Client::start();
    let text = "machine Twins { initial state a state b a -> b b -> a }\n\
                arena Pair { node Left, Right: Twins }\n\
                arena Broken { node Twinz }\n";
    let document = client.open("twins.arena", text);
    let mut kinds = |name, only| {
        let mut params = action_params(&document, name);
        params["context"]["only"] = json!([only]);
        let actions = client.request("textDocument/codeAction", params);
        actions.as_array().unwrap().iter().map(|action| action["kind"].clone()).collect::<Vec<_>>()
    };
    for name in ["Twins", "Right"] {
        assert_eq!(kinds(name, "quickfix"), ["quickfix"], "{name}");
        assert_eq!(kinds(name, "refactor"), ["refactor.rewrite"], "{name}");
    }
    assert!(!kinds("Twinz", "quickfix").is_empty() && kinds("Twinz", "refactor").is_empty());
}

#[test]
fn an_editor_without_resolve_gets_the_edit_inline() {
    let literals = json!({ "codeAction": { "codeActionLiteralSupport": {} } });
    for (edits, field) in [
        (json!({}), "changes"),
        (json!({ "documentChanges": true }), "documentChanges"),
        (json!({ "resourceOperations": ["rename"] }), "documentChanges"),
    ] {
        let mut client = with_capabilities(
            json!({ "textDocument": literals, "workspace": { "workspaceEdit": edits } }),
        );
        let document = client.open("coins.arena", COINS);
        let action = actions_at(&mut client, &document, "Right").remove(0);
        assert_eq!(action["edit"].as_object().unwrap().keys().collect::<Vec<_>>(), [field]);
        assert_eq!(document.after(&action["edit"]), COINS.replace("Left, Right", "Left"));
    }
}

#[test]
fn an_editor_without_literals_gets_commands() {
    let mut client = with_capabilities(json!({ "workspace": { "applyEdit": true } }));
    let mut document = client.open("coins.arena", COINS);
    let command = actions_at(&mut client, &document, "Right").remove(0);
    client.request("workspace/executeCommand", command.clone());
    let request = client.expect("workspace/applyEdit");
    assert_eq!(document.after(&request["params"]["edit"]), COINS.replace("Left, Right", "Left"));

    client.reply(&request, json!({ "applied": false }));
    let shown = client.expect("window/showMessage");
    assert_eq!(
        shown["params"]["message"],
        "The editor did not apply “Merge Right into Left (changes behavior)”."
    );

    client.replace(&mut document, "Two", "2");
    assert_eq!(client.refusal("workspace/executeCommand", command)["code"], -32801);
    assert_told_of_change(&mut client);
}

#[test]
fn an_action_is_refused_after_its_text_has_changed() {
    let mut client = Client::start();
    let mut document = client.open("coins.arena", COINS);
    let action = actions_at(&mut client, &document, "Right").remove(0);
    client.replace(&mut document, "{heads}", "{tails}");
    assert_outdated(&mut client, &action);

    // Versions start over when a file is opened again, and revisions when the server restarts.
    client.notify("textDocument/didClose", document.id());
    client.open("coins.arena", COINS);
    assert_outdated(&mut client, &action);
    let mut restarted = Client::start();
    restarted.open_uri(&document.uri, COINS);
    assert_outdated(&mut restarted, &action);
}

#[test]
fn an_action_is_refused_after_an_import_has_changed() {
    let mut client = Client::start();
    client.write("lib.arena", LAMP);
    let document = client.open("a.arena", TWINS);
    let action = actions_at(&mut client, &document, "Bed").remove(0);
    client.write("lib.arena", LAMP.replace("light", "heat"));
    assert_outdated(&mut client, &action);

    let mut library = client.open("lib.arena", LAMP);
    let action = actions_at(&mut client, &document, "Bed").remove(0);
    assert_eq!(
        resolved(&mut client, &document, action.clone()),
        TWINS.replace("Desk, Bed", "Desk")
    );
    client.replace(&mut library, "{light}", "{heat}");
    assert_outdated(&mut client, &action);
}

#[test]
fn a_machine_that_a_closed_file_runs_is_not_offered_for_removal() {
    let mut client = Client::start();
    let library = client.open("lib.arena", &format!("{LAMP}{}", LAMP.replace("Lamp", "Bulb")));
    let removal = actions_at(&mut client, &library, "Bulb").remove(0);
    assert!(removal["title"].as_str().unwrap().contains("remove `Bulb`"), "{removal}");
    client.write("user.arena", "import \"lib.arena\"\narena A { node Lamp, Bulb }");
    assert_outdated(&mut client, &removal);
}

#[test]
fn edits_without_a_version_are_withheld_if_their_text_changes_meanwhile() {
    let mut client = Client::start();
    let [edited, other] = ["a.arena", "b.arena"].map(|name| client.open(name, "arena  A {}"));
    let format = |id, document: &Document| {
        let params = json!({ "textDocument": { "uri": document.uri }, "options": { "tabSize": 2, "insertSpaces": true } });
        json!({ "id": id, "method": "textDocument/formatting", "params": params })
    };
    let params = json!({ "textDocument": { "uri": edited.uri, "version": 2 }, "contentChanges": [{ "text": "" }] });
    let change = json!({ "method": "textDocument/didChange", "params": params });
    // Formatting may win the race, but then it is answered before the change has any effect.
    for message in [format(70, &edited), format(71, &other), change] {
        client.send(message);
    }
    match client.response(70) {
        Ok(_) => assert!(client.publications.iter().all(|publication| publication["version"] == 1)),
        Err(error) => {
            assert_eq!(error["code"], -32801);
            assert_told_of_change(&mut client);
        }
    }
    assert!(client.response(71).is_ok());
}

#[test]
fn a_wrong_command_is_refused() {
    let mut client = Client::start();
    for params in
        [json!({ "command": "other" }), json!({ "command": "arena.applyAction", "arguments": [1] })]
    {
        assert_eq!(client.refusal("workspace/executeCommand", params)["code"], -32602);
    }
}

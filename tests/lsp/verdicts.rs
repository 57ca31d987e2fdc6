//! Verdicts are computed in the background, within the user's budget, and can be stopped.

use serde_json::{Value, json};

use crate::client::{Client, Document, full_capabilities};
use crate::models::*;

/// A server that is busy with a verdict that it cannot finish.
fn busy() -> (Client, Document) {
    let mut client =
        Client::spawn().initialize(json!({ "initializationOptions": { "maxStates": 1e9 } }));
    let document = client.open("hard.arena", &undecidable());
    wait_for_signals(&mut client, "begin", 1);
    (client, document)
}

fn wait_for_signals(client: &mut Client, signal: &str, count: usize) {
    client.wait(|client| {
        (client.signals.iter().filter(|&one| one == signal).count() >= count).then_some(())
    });
}

#[test]
fn a_small_model_gets_its_verdict_at_the_first_ask() {
    let mut client = Client::start();
    let ecoli = client.open("ecoli.arena", ECOLI);
    let hover = hover_text(&mut client, &ecoli, "AraF");
    assert!(
        hover.contains("Class of 4: AraE, **AraF**, AraG, AraH. Merging preserves behavior."),
        "{hover}"
    );
    let coins = client.open("coins.arena", COINS);
    let actions = actions_at(&mut client, &coins, "Right");
    assert_eq!(each(&actions, "/title"), ["Merge Right into Left (changes behavior)"]);
}

#[test]
fn requests_are_answered_while_a_verdict_runs() {
    let (mut client, document) = busy();
    assert!(hover_text(&mut client, &document, "machine $0Coin").contains("3 states"));
    let actions = actions_at(&mut client, &document, "Right");
    assert_eq!(each(&actions, "/title"), ["Merge Right into Left (behavior not verified yet)"]);
    assert_eq!(actions[0]["isPreferred"], Value::Null);
    wait_for_message(&mut client, &document, "checking behavior");
}

#[test]
fn other_files_get_their_classes_while_a_verdict_runs() {
    let (mut client, _) = busy();
    let mut document = client.open("large.arena", &format!("{}{COINS}", padding()));
    wait_for_message(&mut client, &document, "`Left`, `Right` look alike");
    client.replace(&mut document, "Left, Right", "Left, Middle, Right");
    wait_for_message(&mut client, &document, "`Left`, `Middle`, `Right` look alike");
    assert!(hover_text(&mut client, &document, "Middle").contains("Class of 3"));
    let actions = actions_at(&mut client, &document, "Middle");
    assert!(each(&actions, "/title").contains(&"Merge Middle, Right into Left (changes behavior)"));
}

#[test]
fn an_edit_stops_the_verdicts_of_the_old_text() {
    let (mut client, mut document) = busy();
    hover_text(&mut client, &document, "Right");
    client.replace(&mut document, "Left, Right: Coin", "Left: Coin  node Right: Count41");
    wait_for_signals(&mut client, "end", 1);
    #[cfg(target_os = "linux")]
    client.process.wait_until_idle();
}

#[test]
fn progress_ends_even_if_the_work_does_before_the_editor_has_answered() {
    let mut client =
        Client::spawn().initialize(json!({ "initializationOptions": { "maxStates": 1e9 } }));
    let mut document = client.open("hard.arena", &undecidable());
    // Read past the client, which would answer at once.
    let mut messages = std::iter::from_fn(|| client.process.read());
    let create = messages.find(|it| it["method"] == "window/workDoneProgress/create").unwrap();
    client.change(&mut document, json!([{ "text": LAMP }]));
    client.diagnostics(&document);
    client.reply(&create, Value::Null);
    wait_for_signals(&mut client, "end", 1);
    assert!(client.signals.contains(&"begin".to_owned()));
}

#[test]
fn cancelling_a_request_stops_its_work() {
    // A file outside the folders that is not open has no verdict running in the background.
    let options =
        json!({ "initializationOptions": { "maxStates": 1e9 }, "workspaceFolders": null });
    let mut client = Client::spawn().initialize(options);
    let document =
        Document { uri: client.uri("hard.arena"), text: undecidable(), version: 0, utf8: false };
    client.write("hard.arena", &document.text);
    let hover = json!({ "jsonrpc": "2.0", "id": 77, "method": "textDocument/hover", "params": document.at("Right") });
    client.send(hover);
    hover_text(&mut client, &document, "machine $0Coin");
    client.notify("$/cancelRequest", json!({ "id": 77 }));
    // On a loaded machine, the request may have stopped waiting by itself.
    if let Err(error) = client.response(77) {
        assert_eq!(error["code"], -32800);
    }
    #[cfg(target_os = "linux")]
    client.process.wait_until_idle();
}

#[test]
fn a_running_verdict_does_not_keep_the_server_alive() {
    let (mut client, _) = busy();
    assert_eq!(client.stop(), "");
    let (mut client, _) = busy();
    client.process.close_input();
    assert_eq!(client.wait_for_exit().0, Some(1));
}

#[test]
fn the_budget_is_a_setting_that_takes_effect_at_once() {
    let mut client =
        Client::spawn().initialize(json!({ "initializationOptions": { "maxStates": 1 } }));
    let document = client.open("coins.arena", COINS);
    wait_for_message(&mut client, &document, "(behavior not verified)");

    let configure = |client: &mut Client, settings| {
        client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }))
    };
    configure(&mut client, json!({ "arena": { "maxStates": 1000 } }));
    wait_for_message(&mut client, &document, "merging them changes behavior");

    configure(&mut client, json!({ "arena": { "maxStates": "lots" } }));
    let shown = client.expect("window/showMessage");
    assert_eq!(
        shown["params"]["message"],
        "arena.maxStates must be a number from 1 up, not \"lots\""
    );

    configure(&mut client, json!({}));
    wait_for_message(&mut client, &document, "(behavior not verified)");
}

#[test]
fn settings_are_asked_for_and_a_late_answer_is_ignored() {
    let mut capabilities = full_capabilities();
    capabilities["workspace"]["configuration"] = true.into();
    let mut client = Client::spawn().initialize(json!({ "capabilities": capabilities }));
    let first = client.expect("workspace/configuration");
    assert_eq!(first["params"], json!({ "items": [{ "section": "arena" }] }));
    let document = client.open("coins.arena", COINS);
    wait_for_message(&mut client, &document, "merging them changes behavior");

    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    let second = client.expect("workspace/configuration");
    client.reply(&second, json!([{ "maxStates": 1 }]));
    client.reply(&first, json!([{ "maxStates": 1000 }]));
    wait_for_message(&mut client, &document, "(behavior not verified)");
    assert!(
        actions_at(&mut client, &document, "Right")[0]["title"]
            .as_str()
            .unwrap()
            .contains("not verified")
    );
}

#[test]
fn verdicts_are_published_as_they_come() {
    let mut client =
        Client::spawn().initialize(json!({ "initializationOptions": { "maxStates": 1e9 } }));
    let text = undecidable().replace("arena Hard", "arena Easy { node a, b: Coin }\narena Hard");
    let document = client.open("hard.arena", &text);
    let published = wait_for_message(&mut client, &document, "merging them changes behavior");
    assert!(json!(published).to_string().contains("checking behavior"));
}

#[test]
fn the_diagnostic_and_the_hover_name_the_part_of_a_class_that_is_safe() {
    let mut client = Client::start();
    let document = client.open("five.arena", &COINS.replace("Left, Right", "a, b, c, d, Last"));
    let ending = "preserves behavior, and leaves 2 of the 5";
    wait_for_message(&mut client, &document, &format!("Merging only `a`, `b`, `c`, `d` {ending}"));
    let hover = hover_text(&mut client, &document, "Last");
    assert!(hover.contains("Merging changes behavior"), "{hover}");
    assert!(hover.contains(&format!("Merging only a, b, c, d {ending}.")), "{hover}");
}

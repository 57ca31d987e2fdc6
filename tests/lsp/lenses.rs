//! A click on a code lens applies what is proved safe, and asks before anything else.

use serde_json::{Value, json};

use crate::client::{Client, Document};
use crate::models::*;

fn lenses(client: &mut Client, document: &Document) -> Vec<Value> {
    client.request("textDocument/codeLens", document.id()).as_array().unwrap().clone()
}

fn click(client: &mut Client, lens: &Value) {
    assert_eq!(client.request("workspace/executeCommand", lens["command"].clone()), Value::Null);
}

fn applied(client: &mut Client, document: &Document) -> String {
    let request = client.expect("workspace/applyEdit");
    client.reply(&request, json!({ "applied": true }));
    document.after(&request["params"]["edit"])
}

#[test]
fn an_arena_lens_minimizes_it() {
    let mut client = Client::start();
    let document = client.open("ecoli.arena", ECOLI);
    let lens = lenses(&mut client, &document).pop().unwrap();
    assert_eq!(lens["command"]["title"], "17 nodes, 9 classes, 3.6e9 → 55,296 states");
    click(&mut client, &lens);
    let minimized = applied(&mut client, &document);
    assert!(minimized.contains("node AraE: Gene") && !minimized.contains("AraF"));
}

#[test]
fn a_double_click_applies_once_and_reports_nothing() {
    let mut client = Client::start();
    let mut document = client.open("ecoli.arena", ECOLI);
    let lens = lenses(&mut client, &document).pop().unwrap();
    // The second click may come before the edit or after it. After an undo, a click counts again.
    for _ in 0..2 {
        click(&mut client, &lens);
        click(&mut client, &lens);
        let minimized = applied(&mut client, &document);
        client.splice(&mut document, 0..ECOLI.len(), &minimized);
        lenses(&mut client, &document);
        click(&mut client, &lens);
        client.splice(&mut document, 0..minimized.len(), ECOLI);
    }
    let coins = client.open("coins.arena", COINS);
    let other = lenses(&mut client, &coins).remove(0);
    click(&mut client, &other);
    client.expect("window/showMessageRequest");
}

#[test]
fn a_machine_lens_minimizes_it() {
    let mut client = Client::start();
    let document = client
        .open("a.arena", "machine M {\n  initial state a\n  state b\n  a -> b\n  b -> a\n}\n");
    let lens = lenses(&mut client, &document).remove(0);
    click(&mut client, &lens);
    assert_eq!(applied(&mut client, &document), "machine M {\n  initial state a\n  a -> a\n}\n");
}

#[test]
fn a_merge_that_changes_behavior_needs_consent_for_the_same_text() {
    let mut client = Client::start();
    let mut document = client.open("coins.arena", COINS);
    let lens = lenses(&mut client, &document).remove(0);
    let ask = |client: &mut Client| {
        click(client, &lens);
        let question = client.expect("window/showMessageRequest");
        assert!(
            question["params"]["message"]
                .as_str()
                .unwrap()
                .ends_with("2 → 1 node (changes behavior)?")
        );
        assert_eq!(question["params"]["actions"][0]["title"], "Cancel");
        question
    };
    for refusal in [Value::Null, json!({ "title": "Cancel" })] {
        let question = ask(&mut client);
        client.reply(&question, refusal);
    }

    let question = ask(&mut client);
    client.reply(&question, json!({ "title": "Merge anyway" }));
    assert_eq!(applied(&mut client, &document), COINS.replace("Left, Right", "Left"));

    let question = ask(&mut client);
    client.replace(&mut document, "{heads}", "{edge}");
    client.reply(&question, json!({ "title": "Merge anyway" }));
    assert_told_of_change(&mut client);
}

#[test]
fn a_lens_with_nothing_to_do_says_so() {
    let mut client = Client::start();
    let document = client.open("coins.arena", COINS);
    let lens = lenses(&mut client, &document).pop().unwrap();
    click(&mut client, &lens);
    assert_eq!(
        client.expect("window/showMessage")["params"]["message"],
        "There is nothing to merge here."
    );
}

#[test]
fn a_lens_from_before_an_edit_acts_on_its_declaration_as_it_is_now() {
    let mut client = Client::start();
    let text = format!("{LAMP}arena Room {{ node Desk, Bed: Lamp }}\n");
    let mut document = client.open("a.arena", &text);
    let lens = lenses(&mut client, &document).remove(0);
    client.replace(
        &mut document,
        "arena Room { node ",
        "arena Hall { node A, B: Lamp }\narena Room { node Sofa, ",
    );
    click(&mut client, &lens);
    assert_eq!(applied(&mut client, &document), document.text.replace("Sofa, Desk, Bed", "Sofa"));

    client.replace(&mut document, "Sofa, Desk, Bed", "Sofa, Bed");
    let lens = lenses(&mut client, &document).pop().unwrap();
    client.replace(&mut document, "Sofa, Bed", "Sofa");
    click(&mut client, &lens);
    let shown = client.expect("window/showMessage");
    assert_eq!(shown["params"]["message"], "There is nothing to merge here.");

    client.replace(&mut document, "Room", "Study");
    assert_eq!(client.refusal("workspace/executeCommand", lens["command"].clone())["code"], -32801);
    assert_told_of_change(&mut client);
}

#[test]
fn the_lens_of_a_large_file_is_asked_for_again_once_its_merges_are_proved() {
    let mut client = Client::start();
    let document = client.open("ecoli.arena", &format!("{ECOLI}{}", padding()));
    let is_proved = |lens: Value| lens["command"]["title"].as_str().unwrap().contains("→ 55,296");
    // The first answer is the last only if the verdicts were there before the request.
    if !is_proved(lenses(&mut client, &document).pop().unwrap()) {
        client.wait(|it| it.signals.contains(&"workspace/codeLens/refresh".into()).then_some(()));
        assert!(is_proved(lenses(&mut client, &document).pop().unwrap()));
    }
}

#[test]
fn a_machine_is_not_minimized_under_a_closed_file_that_starts_in_its_states() {
    let mut client = Client::start();
    client.write("user.arena", "import \"a.arena\"\narena A { node M starts b }\n");
    let text = "machine M { initial state a  state b  a -> b  b -> a }\n";
    client.write("a.arena", text);
    let document = client.open("a.arena", text);
    let lens = lenses(&mut client, &document).remove(0);
    assert_eq!(
        client.refusal("workspace/executeCommand", lens["command"].clone())["message"],
        "The state `b` would go, but user.arena starts a node in it."
    );
}

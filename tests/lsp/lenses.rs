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
        question
    };
    for refusal in [Value::Null, json!({ "title": "Cancel" })] {
        let question = ask(&mut client);
        client.reply(&question, refusal);
    }

    let question = ask(&mut client);
    client.reply(&question, question["params"]["actions"][0].clone());
    assert_eq!(applied(&mut client, &document), COINS.replace("Left, Right", "Left"));

    let question = ask(&mut client);
    client.replace(&mut document, "{heads}", "{edge}");
    client.reply(&question, question["params"]["actions"][0].clone());
    assert!(
        client.expect("window/showMessage")["params"]["message"]
            .as_str()
            .unwrap()
            .contains("has changed")
    );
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

//! What is published for an open document, and when.

use serde_json::{Value, json};

use crate::client::{Client, Document};
use crate::models::*;

fn publications_of(client: &Client, document: &Document) -> Vec<Vec<Value>> {
    let current =
        client.publications.iter().filter(|publication| publication["version"] == document.version);
    current.map(|publication| publication["diagnostics"].as_array().unwrap().clone()).collect()
}

#[test]
fn errors_come_and_go_as_they_are_typed() {
    let mut client = Client::start();
    let mut document = client.open("a.arena", &format!("{LAMP}arena A {{ node Lamp }}"));
    assert!(client.diagnostics(&document).is_empty());

    client.replace(&mut document, "node Lamp", "node Lamp  Lamp -> Lamp");
    let (from, to) = (document.find("Lamp ->"), document.find("-> $0Lamp"));
    let related = json!({ "uri": document.uri, "range": document.range(from..from + 4) });
    let expected = json!({
        "range": document.range(to..to + 4),
        "severity": 1,
        "code": "self-loop",
        "source": "arena",
        "message": "node `Lamp` links to itself",
        "relatedInformation": [{ "location": related, "message": "the link starts here" }],
    });
    assert_eq!(client.diagnostics(&document), [expected]);

    client.replace(&mut document, "Lamp -> Lamp", "");
    assert!(client.diagnostics(&document).is_empty());
}

#[test]
fn tags_and_related_places_go_only_to_editors_that_know_them() {
    let text = "machine M { initial state a  state b  a -> a  a -> a }";
    for (mut client, knows) in [
        (Client::start(), true),
        (Client::spawn().initialize(json!({ "capabilities": {} })), false),
    ] {
        let document = client.open("a.arena", text);
        let diagnostics = client.diagnostics(&document);
        assert_eq!(codes(&diagnostics), ["unreachable-state", "repeated"]);
        assert_eq!(diagnostics[0]["tags"] == json!([1]), knows);
        assert_eq!(diagnostics[1]["relatedInformation"].is_array(), knows);
    }
}

#[test]
fn a_small_file_has_its_classes_in_the_first_publication() {
    let mut client = Client::start();
    let document = client.open("ecoli.arena", ECOLI);
    wait_for_message(&mut client, &document, "(behavior preserved)");
    let first = &publications_of(&client, &document)[0];
    assert_eq!(codes(first).iter().filter(|&&code| code == "mergeable").count(), 4);
}

#[test]
fn a_large_file_keeps_its_classes_on_screen_but_no_stale_verdict() {
    let mut client = Client::start();
    let other = "arena Other { node One, Two: Lamp }\n";
    let mut document = client.open("a.arena", &format!("{}{LAMP}{COINS}{other}", padding()));
    wait_for_message(&mut client, &document, "merging them changes behavior");
    assert!(!codes(&publications_of(&client, &document)[0]).contains(&"mergeable"));

    // The coin loses its choice, which moves both classes and makes the merge safe.
    client.replace(&mut document, "  air -> tails on {toss}\n", "");
    wait_for_message(&mut client, &document, "`Right` can be merged (behavior preserved)");
    for diagnostics in publications_of(&client, &document) {
        let mut classes: Vec<_> =
            diagnostics.iter().filter(|one| one["code"] == "mergeable").collect();
        classes.sort_by_key(|class| document.offset(&class["range"]["start"]));
        let places: Vec<_> = classes.iter().map(|class| document.slice(&class["range"])).collect();
        assert_eq!(places, ["Right", "Two"]);
        assert_eq!(
            document.slice(&classes[0]["relatedInformation"][0]["location"]["range"]),
            "Left"
        );
        let messages = each(classes, "/message");
        assert!(!messages[0].contains("changes"), "{messages:?}");
        assert!(messages[1].ends_with("(behavior preserved)"), "{messages:?}");
    }
}

#[test]
fn a_later_stage_that_changes_nothing_is_not_published() {
    let mut client = Client::start();
    let mut document = client.open("a.arena", &format!("{}{COINS}", padding()));
    wait_for_message(&mut client, &document, "merging them changes behavior");
    for (old, new) in [
        ("// padding", "// more padding"),
        ("arena After", "machine New { initial state s  s -> s }\narena After"),
    ] {
        client.replace(&mut document, old, new);
        // The hover needs what the later stages compute.
        hover_text(&mut client, &document, "Right");
        wait_for_message(&mut client, &document, "merging them changes behavior");
        assert_eq!(publications_of(&client, &document).len(), 1);
    }
}

#[test]
fn carried_classes_stay_within_the_limit_on_diagnostics() {
    let mut client = Client::start();
    let machines: String =
        (0..1_200).map(|i| format!("machine M{i} {{ initial state s  s -> s }}\n")).collect();
    let mut document = client.open("a.arena", &format!("{}{machines}", padding()));
    wait_for_message(&mut client, &document, "199 more diagnostics");
    client.replace(&mut document, "machine M0 {", "machine M0 { state lost ");
    wait_for_message(&mut client, &document, "200 more diagnostics");
    for diagnostics in publications_of(&client, &document) {
        assert_eq!((diagnostics.len(), codes(&diagnostics)[1_000]), (1_001, "limit"));
    }
}

#[test]
fn hostile_texts_get_a_few_short_diagnostics() {
    let mut client = Client::start();
    let names = |prefix| (0..20_000).map(|i| format!("{prefix}{i}")).collect::<Vec<_>>().join(",");
    let (from, to) = (names("a"), names("b"));
    let links = format!("{LAMP}arena A {{ node {from}, {to}: Lamp\n{from} -> {to} }}");
    for (text, code) in
        [("{".repeat(1_000_000), "syntax"), ("x".repeat(10 << 20), "syntax"), (links, "limit")]
    {
        let document = client.open_uri(&format!("untitled:{}", text.len()), &text);
        let diagnostics = client.diagnostics(&document);
        assert_eq!(diagnostics[0]["code"], code);
        assert!(json!(diagnostics).to_string().len() < 1 << 20);
    }
}

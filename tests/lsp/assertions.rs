//! An assertion shows whether it holds as the user types, and leads to the run that breaks it.

use serde_json::{Value, json};

use crate::client::{Client, Document, full_capabilities};
use crate::models::*;

const SAFETY: &str = "assert never (drive and walk)";

fn showing_runs(options: Value) -> Client {
    let mut capabilities = full_capabilities();
    capabilities["experimental"] = json!({ "arenaCommands": ["arena.showRun"] });
    Client::spawn()
        .initialize(json!({ "capabilities": capabilities, "initializationOptions": options }))
}

fn hints(client: &mut Client, document: &Document) -> Vec<Value> {
    let mut params = document.id();
    params["range"] = document.range(0..document.text.len());
    let mut hints = client.request("textDocument/inlayHint", params).as_array().unwrap().clone();
    hints.retain(|hint| !hint["label"][0]["value"].as_str().unwrap().starts_with('≅'));
    hints
}

fn labels(client: &mut Client, document: &Document) -> String {
    each(&hints(client, document), "/label/0/value").join(", ")
}

fn failures<'a>(document: &'a Document, diagnostics: &[Value]) -> Vec<&'a str> {
    let failures = diagnostics.iter().filter(|diagnostic| diagnostic["code"] == "assertion-fails");
    failures.map(|diagnostic| document.slice(&diagnostic["range"])).collect()
}

/// An arena whose assertion fails at once, and nodes with which its check takes 10^14 steps.
fn with_slow_part() -> (String, String) {
    let primes = [41, 43, 47, 53, 59, 61, 67, 71];
    let mut text =
        "machine Bell { initial state b emits {ring}  b -> b  b -> b when ring }\n".to_owned();
    for length in primes {
        text += &format!("machine Count{length} {{\n  initial state 0 emits {{lap{length}}}\n");
        text.extend(
            (1..length).map(|state| format!("  state {state}  {} -> {state}\n", state - 1)),
        );
        text += &format!("  {} -> 0\n}}\n", length - 1);
    }
    let nodes = primes.map(|length| format!("Count{length}")).join(", ");
    text += "machine Quiet { initial state q  state never emits {lap41, lap43, lap47, lap53, lap59, lap61, lap67, lap71}  q -> q  never -> q }\n";
    let laps = primes.map(|length| format!("lap{length}")).join(" and ");
    text += &format!(
        "arena A {{\n  inputs {{}}\n  node Bell, Quiet\n  assert always eventually ({laps})\n}}\n"
    );
    (text, nodes)
}

#[test]
fn breaking_the_crossing_flags_its_assertion_and_undoing_clears_it() {
    for padding in [String::new(), padding()] {
        let mut client = Client::start();
        let mut document = client.open("crossing.arena", &format!("{CROSSING}{padding}"));
        assert!(client.diagnostics(&document).is_empty());
        client.request("arena/assertions", document.id());
        assert_eq!(labels(&mut client, &document), ["✓ holds"; 4].join(", "));
        let end = document.find(SAFETY) + SAFETY.len();
        assert_eq!(hints(&mut client, &document)[0]["position"], document.position(end));

        client.replace(&mut document, "when stopped", "when drive");
        let diagnostics = wait_for_message(&mut client, &document, "never (drive and walk)` fails");
        assert_eq!(failures(&document, &diagnostics)[0], SAFETY);
        assert!(labels(&mut client, &document).starts_with("✗ fails, "));

        client.replace(&mut document, "when drive", "when stopped");
        client.published(&document.uri, |it| it["version"] == document.version && is_clean(it));
    }
}

#[test]
fn a_small_model_has_its_hints_at_the_first_ask_and_a_broken_one_the_last_in_the_past_tense() {
    let mut client = Client::start();
    let mut document = client.open("crossing.arena", CROSSING);
    client.replace(&mut document, "never stuck", "stuck");
    assert_eq!(labels(&mut client, &document), "✓ holds, ✓ holds, ✓ holds, ✗ fails");
    client.replace(&mut document, "eventually drive", "eventually drvie");
    assert_eq!(labels(&mut client, &document), "✓ holds, ✓ holds, ✗ fails");
    client.replace(&mut document, "amber -> red", "amber -> rde");
    assert_eq!(labels(&mut client, &document), "✓ held, ✓ held, ✗ failed");
    assert!(!codes(&client.diagnostics(&document)).contains(&"assertion-fails"));
}

#[test]
fn no_verdict_leaves_the_screen_while_a_statement_is_typed() {
    for padding in [String::new(), padding()] {
        let mut client = Client::start();
        let mut document = client.open("crossing.arena", &format!("{CROSSING}{padding}"));
        client.request("arena/assertions", document.id());
        assert_eq!(labels(&mut client, &document), ["✓ holds"; 4].join(", "));
        client.diagnostics(&document);
        let start = document.find(SAFETY);
        client.splice(&mut document, start..start, "\n  ");
        for (typed, key) in "node Spare: Button".char_indices() {
            client.splice(&mut document, start + typed..start + typed, &key.to_string());
            client.diagnostics(&document);
            let shown = labels(&mut client, &document);
            assert_eq!(shown.matches('✓').count(), 4, "after {typed} keys: {shown}");
        }
    }
}

#[test]
fn a_comment_gets_every_result_in_its_first_publication() {
    for padding in [String::new(), padding()] {
        let mut client = Client::start();
        let text = format!("{}{padding}", CROSSING.replace("when stopped", "when drive"));
        let mut document = client.open("crossing.arena", &text);
        wait_for_message(&mut client, &document, "assertion-fails");
        client.splice(&mut document, 0..0, "// A remark.\n");
        client.diagnostics(&document);
        let first =
            client.publications.iter().find(|it| it["version"] == document.version).unwrap();
        assert_eq!(failures(&document, first["diagnostics"].as_array().unwrap())[0], SAFETY);
    }
}

#[test]
fn the_last_result_stays_while_a_check_runs_and_an_edit_stops_the_check() {
    let (text, counters) = with_slow_part();
    let mut client = showing_runs(json!({ "maxStates": 1e9 }));
    let mut document = client.open("slow.arena", &text);
    wait_for_message(&mut client, &document, "assertion-fails");

    client.replace(&mut document, "Bell, Quiet\n", &format!("Bell, {counters}\n\n"));
    client.wait(|client| client.signals.contains(&"begin".into()).then_some(()));
    assert_eq!(labels(&mut client, &document), "✗ fails");
    let recent = client.publications.iter().filter(|it| it["version"] == document.version);
    for publication in recent {
        let flagged = failures(&document, publication["diagnostics"].as_array().unwrap());
        assert!(flagged[0].starts_with("assert always") && flagged[0].ends_with("lap71)"));
    }

    // Another text is another assertion.
    client.replace(&mut document, "eventually (lap41", "eventually (ring and lap41");
    assert_eq!(labels(&mut client, &document), "… checking");
    assert!(failures(&document, &client.diagnostics(&document)).is_empty());

    let waiting = client.ask("arena/assertions", document.id());
    client.replace(&mut document, &counters, "Quiet");
    assert_eq!(client.response(waiting).unwrap_err()["code"], -32801);
    wait_for_message(&mut client, &document, "assertion-fails");
    #[cfg(target_os = "linux")]
    client.process.wait_until_idle();
}

#[test]
fn a_result_that_comes_late_has_hints_and_lenses_asked_for_again() {
    let mut client = showing_runs(Value::Null);
    let text = format!("{}{}", CROSSING.replace("when stopped", "when drive"), padding());
    let document = client.open("large.arena", &text);
    for method in ["workspace/inlayHint/refresh", "workspace/codeLens/refresh"] {
        client.wait(|client| client.signals.contains(&method.into()).then_some(()));
    }
    assert!(labels(&mut client, &document).starts_with("✗ fails"));
}

#[test]
fn an_assertion_past_the_budget_is_unverified() {
    let (text, counters) = with_slow_part();
    let mut client = showing_runs(json!({ "maxStates": 10 }));
    let document = client.open("slow.arena", &text.replace("Bell, Quiet", &counters));
    wait_for_message(&mut client, &document, "raise `arena.maxStates`");
    assert_eq!(labels(&mut client, &document), "? unverified");
}

#[test]
fn a_closed_file_has_its_assertions_checked_and_an_import_can_break_them() {
    let (machines, arena) = CROSSING.split_at(CROSSING.find("arena Crossing").unwrap());
    let client = Client::spawn();
    client.write("lib.arena", machines);
    client.write("user.arena", format!("import \"lib.arena\"\n{arena}"));
    let mut client = client.initialize(json!({}));
    let (mut library, user) = (client.open("lib.arena", machines), client.uri("user.arena"));
    client.replace(&mut library, "when stopped", "when drive");
    client.published(&user, |publication| has_code(publication, "assertion-fails"));
    client.replace(&mut library, "when drive", "when stopped");
    client.published(&user, is_clean);
}

#[test]
fn a_transition_that_is_never_taken_is_faded() {
    let mut client = Client::start();
    let text = CROSSING.replace("amber -> red", "amber -> red  amber -> green when cleared");
    let document = client.open("crossing.arena", &text);
    let diagnostics = wait_for_message(&mut client, &document, "never-taken");
    assert_eq!(document.slice(&diagnostics[0]["range"]), "amber -> green when cleared");
    assert_eq!(diagnostics[0]["tags"], json!([1]));
}

#[test]
fn only_a_client_that_shows_runs_is_offered_to_replay_one() {
    for (mut client, shows_runs) in [(showing_runs(Value::Null), true), (Client::start(), false)] {
        let document = client.open("a.arena", &CROSSING.replace("never stuck", "stuck"));
        let expected = shows_runs.then(|| {
            json!({ "title": "Replay the run", "command": "arena.showRun", "arguments": [document.at("assert stuck")] })
        });
        let lenses = client.request("textDocument/codeLens", document.id());
        let offers = [
            lenses.as_array().unwrap()[1..].iter().map(|lens| lens["command"].clone()).collect(),
            actions_at(&mut client, &document, "assert $0stuck")
                .iter()
                .map(|it| it["command"].clone())
                .collect(),
            hints(&mut client, &document)
                .iter()
                .filter_map(|it| it["label"][0].get("command").cloned())
                .collect::<Vec<_>>(),
        ];
        assert!(offers.iter().all(|offered| offered == expected.as_slice()), "{offers:?}");
        assert!(actions_at(&mut client, &document, SAFETY).is_empty());
    }
}

#[test]
fn the_lens_of_an_assertion_of_several_lines_is_on_the_first() {
    for line_end in ["\n", "\r\n", "\r"] {
        let mut client = showing_runs(Value::Null);
        let text = CROSSING.replace("never stuck", "drive\n    and walk").replace('\n', line_end);
        let document = client.open("a.arena", &text);
        client.request("arena/assertions", document.id());
        let lenses = client.request("textDocument/codeLens", document.id());
        let lenses = lenses.as_array().unwrap().iter();
        let marked: Vec<_> = lenses.map(|lens| document.slice(&lens["range"])).collect();
        assert_eq!(marked, ["Crossing", "assert drive"]);
    }
}

#[test]
fn the_replay_command_leads_to_the_run_of_its_own_assertion_through_an_import() {
    let broken = CROSSING.replace("when stopped", "when drive").replace("never stuck", "stuck");
    let (machines, arena) = broken.split_at(broken.find("arena Crossing").unwrap());
    let mut client = showing_runs(Value::Null);
    let library = client.open("lib.arena", machines);
    let document = client.open("user.arena", &format!("import \"lib.arena\"\n{arena}"));
    let listed = client.request("arena/assertions", document.id())["assertions"].take();
    let failing: Vec<_> =
        listed.as_array().unwrap().iter().filter(|it| it["verdict"] == "fails").collect();
    assert_eq!(each(failing.clone(), "/text").first(), Some(&"never (drive and walk)"));
    let lenses = client.request("textDocument/codeLens", document.id());
    let replays = &lenses.as_array().unwrap()[1..];
    assert!(replays.len() == failing.len() && replays.len() >= 2);
    for (lens, assertion) in replays.iter().zip(failing) {
        let run = client.request("arena/run", lens["command"]["arguments"][0].clone());
        assert_eq!(run["range"], assertion["range"]);
        for span in run["spans"].as_array().unwrap() {
            assert_eq!(span["location"]["uri"], library.uri);
        }
    }
}

//! What a client needs to keep a run or a result true while the model is edited.

use serde_json::{Value, json};

use crate::client::{Client, full_capabilities};
use crate::{COINS, opened, with};

const MUTEX: &str = include_str!("../../examples/mutex.arena");

fn departure(text: &str, run: &Value) -> Value {
    let (mut client, document) = opened(text);
    let params = with(document.at("\narena "), "run", run.clone());
    let name = text.split("\narena ").nth(1).unwrap().split(' ').next().unwrap();
    client.request("arena/step", with(params, "arena", name.into()))["departure"].take()
}

#[test]
fn a_closed_arena_says_where_it_first_departs_from_a_run() {
    let goes = |state| json!([{ "node": "A", "state": state }]);
    let run = json!({
        "start": goes("idle"),
        "steps": [goes("waiting"), goes("waiting"), goes("working"), goes("idle")],
        "inputs": [["want1"], [], [], []],
        "nextInputs": ["gone"],
    });
    assert_eq!(departure(MUTEX, &run), Value::Null);
    for (old, new, step, reason) in [
        ("  waiting -> waiting otherwise", "", 2, "A cannot move"),
        ("working -> idle", "working -> waiting", 4, "A goes to waiting, not to idle"),
        ("want1", "ask", 1, "there is no input want1"),
        (
            "waiting when want\n  idle -> idle otherwise",
            "idle when not want",
            1,
            "no step is possible on {want1}",
        ),
        ("idle", "rest", 0, "A cannot start in idle"),
    ] {
        let found = departure(&MUTEX.replace(old, new), &run);
        assert_eq!(found, json!({ "step": step, "reason": reason }), "{new}");
    }
}

#[test]
fn an_open_arena_says_so_too() {
    let toss =
        |node, on| json!({ "steps": [[], [{ "node": node, "state": "tails", "on": [on] }]] });
    let text = "machine M { initial state s  state tails  s -> s  s -> tails on {toss} }\narena A { node M }";
    assert_eq!(departure(text, &toss("M", "toss")), Value::Null);
    for (run, reason) in [
        (toss("M", "flip"), "M cannot go to tails on {flip}"),
        (toss("N", "toss"), "there is no node N"),
    ] {
        assert_eq!(departure(text, &run), json!({ "step": 2, "reason": reason }));
    }
}

#[test]
fn a_named_arena_goes_before_the_one_at_the_position() {
    let (mut client, document) = opened(COINS);
    for (name, found) in [("After", "After"), ("Gone", "Before")] {
        let params = with(document.at("Before {"), "arena", name.into());
        assert_eq!(client.request("arena/step", params)["diagram"]["name"], found);
    }
}

#[test]
fn a_search_tells_the_error_in_its_way_only_if_asked() {
    let failing = MUTEX.replace("never (busy1 and busy2)", "never busy1");
    let other = "arena Other { inputs {}  node Exclusion  assert never busy2 }";
    for (method, text, place, culprit) in [
        (
            "arena/run",
            failing.replace("node Arbiter", "node Arbiter: Typo"),
            "machine Client",
            "Typo",
        ),
        ("arena/run", failing.replace("A, B ->", "A, Typo ->") + other, "never busy1", "Typo"),
        ("arena/run", failing.replace("eventually busy2", "eventually typo"), "typo", "typo"),
        ("arena/witness", COINS.replace("Right: Coin", "Right: Typo"), "Before {", "Typo"),
        ("arena/attractors", COINS.replace("Right: Coin", "Right: Typo"), "Before {", "Typo"),
    ] {
        let (mut client, document) = opened(&text);
        assert_eq!(client.request(method, document.at(place))["error"], Value::Null);
        let answer = client.request(method, with(document.at(place), "errors", true.into()));
        assert_eq!(document.slice(&answer["error"]["range"]), culprit, "{method} {place}");
    }
    let (mut client, document) = opened(MUTEX);
    let params = with(document.at("Mutex {"), "errors", true.into());
    assert_eq!(client.request("arena/run", params), Value::Null);
}

#[test]
fn a_change_to_a_closed_import_is_announced_though_no_diagnostic_changes() {
    let mut capabilities = full_capabilities();
    capabilities["experimental"] = json!({ "arenaNotifications": ["arena/modelChanged"] });
    let mut client = Client::spawn().initialize(json!({ "capabilities": capabilities }));
    let library = "machine M { initial state s emits {a}  s -> s }";
    client.write("lib.arena", library);
    let document = client.open("a.arena", "import \"lib.arena\"\narena A { inputs {}  node M }");
    client.diagnostics(&document);
    client.write("lib.arena", library.replace("{a}", "{other}"));
    assert_eq!(client.expect("arena/modelChanged")["params"], document.id());
    assert_eq!(client.request("arena/attractors", document.at("A {"))["symbols"], json!(["other"]));
}

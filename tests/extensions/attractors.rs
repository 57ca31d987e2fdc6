//! Where a closed arena ends up.

use std::process::Command;

use serde_json::{Value, json};

use crate::client::Client;
use crate::opened;

const REPRESSILATOR: &str = include_str!("../../examples/repressilator.arena");

fn each(list: &Value, pointer: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item.pointer(pointer).unwrap().clone()).collect()
}

#[test]
fn the_repressilator_has_two_cycles() {
    let (mut client, document) = opened(REPRESSILATOR);
    let result = client.request("arena/attractors", document.at("// Three"));
    assert_eq!(result["title"], "Repressilator: 2 attractors");
    assert_eq!((&result["complete"], &result["note"]), (&json!(true), &Value::Null));
    assert_eq!(result["symbols"], json!(["LacI", "TetR", "CI"]));
    let attractors = &result["attractors"];
    let summary = "A cycle of 6 states, reached from 6 of 8 initial states";
    assert_eq!(attractors[0]["summary"], summary);
    assert_eq!(result["lines"][0], format!("1. {summary}"));
    for field in ["/size", "/basin"] {
        assert_eq!(each(attractors, field), json!(["6", "2"]));
    }
    assert_eq!(each(attractors, "/cycle"), json!([true, true]));
    let blinking = &attractors[1]["moments"];
    assert_eq!(each(blinking, "/outputs"), json!([[], ["CI", "LacI", "TetR"]]));
    assert_eq!(each(&blinking[1]["states"], "/state"), json!(["on", "on", "on"]));
}

#[test]
fn a_cycle_comes_with_the_inputs_that_drive_it() {
    let (mut client, document) = opened(
        "machine M { initial state a  state b emits {lit}  a -> b when up  b -> a when down }
         arena A { inputs {up, down}  node M }",
    );
    let result = client.request("arena/attractors", document.at("A {"));
    let moments = &result["attractors"][0]["moments"];
    assert_eq!(each(moments, "/states/0/state"), json!(["a", "b"]));
    assert_eq!(each(moments, "/inputs"), json!([["down"], ["up"]]));
}

#[test]
fn a_symbol_that_no_attractor_emits_keeps_its_place_among_all_symbols() {
    let (mut client, document) = opened(
        "machine Fading { initial state on emits {z}  state off  on -> off  off -> off }
         machine Steady { initial state on emits {a}  on -> on }
         arena A { inputs {}  node Fading  node Steady }",
    );
    let result = client.request("arena/attractors", document.at("A {"));
    assert_eq!([&result["symbols"], &result["allSymbols"]], [&json!(["a"]), &json!(["z", "a"])]);
}

#[test]
fn a_long_list_is_cut_and_says_so() {
    let (mut client, document) = opened(
        "machine Bit { initial state 0  initial state 1  0 -> 0  1 -> 1 }
         arena A { inputs {}  node a, b, c, d, e, f, g: Bit }",
    );
    let result = client.request("arena/attractors", document.at("A {"));
    assert_eq!(result["title"], "A: more than 100 attractors");
    assert_eq!(result["complete"], false);
    assert_eq!(result["note"], "Only 100 are shown. `arena attractors` lists more.");
    assert_eq!(result["attractors"].as_array().unwrap().len(), 100);
}

#[test]
fn a_basin_that_is_not_counted_names_the_budget_here_and_on_the_command_line() {
    let genes = (0..24).map(|own| {
        let (a, b) = ((own + 1) % 24, (own + 12) % 24);
        format!("node G{own}: Gene(g{a}, g{b}, g{own})  G{a}, G{b} -> G{own}\n")
    });
    let text = format!(
        "machine Gene(a, b, own) {{ initial state off  initial state on emits {{own}}
           off -> on when a and b  off -> off otherwise  on -> on when a and b  on -> off otherwise }}
         arena A {{ inputs {{}}  {} }}",
        String::from_iter(genes)
    );
    let options = json!({ "initializationOptions": { "maxStates": 20_000 } });
    let mut client = Client::spawn().initialize(options);
    let document = client.open("model.arena", &text);
    let result = client.request("arena/attractors", document.at("A {"));
    let summary = "A steady state, with a basin that a budget of 20,000 states could not count";
    assert_eq!(
        (&result["complete"], &result["attractors"][0]["basin"]),
        (&json!(true), &Value::Null)
    );
    assert_eq!(result["attractors"][0]["summary"], summary);
    assert_eq!(result["lines"][0], format!("1. {summary}"));
    let note = "The budget ran out before every basin was counted. Raise `arena.maxStates`.";
    assert_eq!(result["note"], note);

    client.write("saved.arena", &text);
    let mut command = Command::new(env!("CARGO_BIN_EXE_arena"));
    command.args(["attractors", "--max-states", "20000"]).arg(client.path("saved.arena"));
    let run = command.output().unwrap();
    assert!(run.status.success() && String::from_utf8_lossy(&run.stdout).contains(summary));
    let advice = "Not every basin was counted. Raise the budget with --max-states (now 20000).\n";
    assert_eq!(String::from_utf8_lossy(&run.stderr), advice);
}

#[test]
fn an_open_arena_has_none_and_a_broken_one_says_why() {
    let (mut client, mut document) = opened(crate::COINS);
    assert_eq!(client.request("arena/attractors", document.at("Before {")), Value::Null);
    client.splice(&mut document, 0..0, "arena A { inputs {}  node Missing }\n");
    let result = client.request("arena/attractors", document.at("Before {"));
    assert_eq!(document.slice(&result["error"]["range"]), "Missing");
}

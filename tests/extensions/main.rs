//! The requests of `docs/dev/protocol.md`, against the real binary.

mod attractors;
#[path = "../lsp/client/mod.rs"]
pub mod client;
mod closed;
mod edits;

use client::{Client, Document};
use expect_test::expect;
use serde_json::{Value, json};

const COINS: &str = include_str!("../../examples/coins.arena");
const ECOLI: &str = include_str!("../../examples/ecoli.arena");

fn opened(text: &str) -> (Client, Document) {
    let mut client = Client::start();
    let document = client.open("model.arena", text);
    (client, document)
}

fn with(mut params: Value, field: &str, value: Value) -> Value {
    params[field] = value;
    params
}

/// One line for each field and each object in a list, with every range as the text that it covers.
fn shown(document: &Document, result: &Value) -> String {
    fn sliced(document: &Document, value: &Value) -> Value {
        match value {
            Value::Object(fields) if fields.contains_key("end") => {
                format!("<{}>", document.slice(value)).into()
            }
            Value::Object(fields) => {
                fields.iter().map(|(key, value)| (key.clone(), sliced(document, value))).collect()
            }
            Value::Array(items) => items.iter().map(|item| sliced(document, item)).collect(),
            _ => value.clone(),
        }
    }
    let field = |(key, value): (&String, &Value)| match value.as_array() {
        Some(items) if items.iter().any(Value::is_object) => {
            items.iter().map(|item| format!("{key}[]: {item}\n")).collect()
        }
        _ => format!("{key}: {value}\n"),
    };
    sliced(document, result)
        .as_object()
        .unwrap()
        .iter()
        .map(field)
        .collect::<String>()
        .replace('"', "")
}

#[test]
fn classes_lists_each_sound_arena() {
    let (mut client, document) = opened(&format!("{COINS}arena Broken {{ node Missing }}"));
    let result = client.request("arena/classes", document.id());
    expect![[r#"
        arenas[]: {classes:[[{name:Left,range:<Left>},{name:Right,range:<Right>}]],name:Before,range:<Before>}
        arenas[]: {classes:[[{name:Left,range:<Left>}]],name:After,range:<After>}
    "#]].assert_eq(&shown(&document, &result));
}

#[test]
fn a_diagram_of_an_arena_of_its_quotient_and_of_a_machine() {
    let (mut client, document) = opened(include_str!("../../examples/unfed-twin.arena"));
    let mut diagram = |params| shown(&document, &client.request("arena/diagram", params));
    let at_node = document.at("Fed, $0Unfed");
    expect![[r#"
        closed: false
        cut: null
        edges[]: {from:0,labels:[],symbols:[tick],to:1}
        focus: 2
        kind: arena
        name: Before
        nodes[]: {class:1,detail:,inStep:null,initial:false,merged:[],mergedCount:0,name:Clock,omittedEdges:0,range:<Clock>,unreachable:false}
        nodes[]: {class:2,detail:Counter,inStep:null,initial:false,merged:[],mergedCount:0,name:Fed,omittedEdges:0,range:<Fed>,unreachable:false}
        nodes[]: {class:2,detail:Counter,inStep:null,initial:false,merged:[],mergedCount:0,name:Unfed,omittedEdges:0,range:<Unfed>,unreachable:false}
        quotient: false
        range: <Before>
        reducible: true
        summary: 3 nodes, 1 link, 2 classes
    "#]].assert_eq(&diagram(at_node.clone()));
    expect![[r#"
        closed: false
        cut: null
        edges[]: {from:0,labels:[],symbols:[tick],to:1}
        focus: 1
        kind: arena
        name: Before
        nodes[]: {class:1,detail:,inStep:null,initial:false,merged:[],mergedCount:0,name:Clock,omittedEdges:0,range:<Clock>,unreachable:false}
        nodes[]: {class:2,detail:Counter,inStep:null,initial:false,merged:[Unfed],mergedCount:1,name:Fed,omittedEdges:0,range:<Fed>,unreachable:false}
        quotient: true
        range: <Before>
        reducible: true
        summary: 3 → 2 nodes, 1 → 1 link
    "#]].assert_eq(&diagram(with(at_node, "quotient", true.into())));
    let machine = document.position(document.find("Counter {"));
    expect![[r#"
        closed: false
        cut: null
        edges[]: {from:0,labels:[{tick}],symbols:[],to:1}
        edges[]: {from:1,labels:[{tick}],symbols:[],to:0}
        focus: null
        kind: machine
        name: Counter
        nodes[]: {class:1,detail:,inStep:null,initial:true,merged:[],mergedCount:0,name:even,omittedEdges:0,range:<even>,unreachable:false}
        nodes[]: {class:2,detail:{odd},inStep:null,initial:false,merged:[],mergedCount:0,name:odd,omittedEdges:0,range:<odd>,unreachable:false}
        quotient: false
        range: <Counter>
        reducible: false
        summary: 2 states, 2 transitions, 2 classes
    "#]].assert_eq(&diagram(with(document.at("// Fed"), "fallback", machine)));
}

#[test]
fn names_arrive_as_they_are_with_ranges_in_utf_16() {
    let (mut client, document) =
        opened(r#"machine M { state s } arena A { node "😀<b>", "\"x\"": M }"#);
    let diagram = client.request("arena/diagram", document.at(r#""\"x"#));
    assert_eq!((&diagram["nodes"][0]["name"], &diagram["focus"]), (&json!("😀<b>"), &json!(1)));
    assert_eq!(diagram["nodes"][1]["name"], "\"x\"");
    assert_eq!(document.slice(&diagram["nodes"][1]["range"]), r#""\"x\"""#);
}

#[test]
fn answers_follow_edits() {
    let (mut client, mut document) = opened(ECOLI);
    client.replace(&mut document, "CRP -> AraC", "CRP -> Arac");
    for method in ["arena/diagram", "arena/step"] {
        let result = client.request(method, document.at("EColi"));
        assert_eq!(document.slice(&result["error"]["range"]), "Arac");
        assert!(result["error"]["message"].as_str().unwrap().contains("`Arac`"));
    }
    for method in ["arena/verdict", "arena/witness"] {
        assert_eq!(client.request(method, document.at("EColi")), Value::Null);
    }
    client.replace(&mut document, "CRP -> Arac", "");
    let diagram = client.request("arena/diagram", document.at("EColi"));
    assert_eq!(diagram["summary"], "17 nodes, 42 links, 9 classes");
}

#[test]
fn a_hub_of_a_large_arena_gets_a_small_answer() {
    let spokes: String = (0..20_000).map(|n| format!("node n{n}: M Hub -> n{n}\n")).collect();
    let (mut client, document) = opened(&format!(
        "machine M {{ initial state s s -> s }} arena A {{ node Hub: M\n{spokes}}}"
    ));
    let params = with(document.at("A {"), "focus", document.position(document.find("n777:")));
    let result = client.request("arena/step", params);
    let diagram = &result["diagram"];
    assert_eq!(
        diagram["cut"],
        json!({ "center": 39, "omittedNodes": 19_961, "omittedEdges": 19_961 })
    );
    assert_eq!(diagram["nodes"][39]["name"], "n777");
    assert_eq!(diagram["nodes"][0]["omittedEdges"], 19_961);
    assert_eq!(result["states"].as_array().unwrap().len(), 40);
}

#[test]
fn a_run_is_replayed() {
    let (mut client, document) = opened(COINS);
    let tails = json!({ "node": "Right", "state": "tails", "on": ["toss"] });
    let run = json!({ "steps": [[tails], []], "next": [tails] });
    let mut result = client.request("arena/step", with(document.at("Before"), "run", run));
    assert_eq!(result["diagram"].take(), client.request("arena/diagram", document.at("Before")));
    expect![[r#"
        activeEdges: []
        activeSymbols: []
        choices[]: {picked:0,starts:[],transitions:[{guard:on {toss},on:[toss],outside:[toss],to:heads},{guard:on {toss},on:[toss],outside:[toss],to:tails}]}
        choices[]: {picked:1,starts:[],transitions:[{guard:on {toss},on:[toss],outside:[toss],to:heads},{guard:on {toss},on:[toss],outside:[toss],to:tails}]}
        departure: null
        diagram: null
        history[]: {inputs:[],outputs:[]}
        history[]: {inputs:[toss],outputs:[heads,tails]}
        history[]: {inputs:[],outputs:[]}
        names: {arenas:[Before,After],nodes:[{machine:0,name:Left},{machine:0,name:Right}],states:[[air,heads,tails]],symbols:[toss]}
        next: {inputs:[toss],outputs:[heads,tails]}
        states[]: {outputs:[],state:air}
        states[]: {outputs:[],state:air}
        stuck: []
        switches: null
    "#]].assert_eq(&shown(&document, &result));
}

#[test]
fn a_run_may_prefer_what_the_links_supply() {
    let (mut client, document) = opened(
        "machine S { initial state s emits {a} s -> s }
         machine R { initial state s s -> s on {b} s -> s on {a} }
         arena A { node S node R S -> R }",
    );
    let mut next = |run| {
        let result = client.request("arena/step", with(document.at("A {"), "run", run));
        json!([result["next"]["inputs"], result["activeEdges"], result["activeSymbols"]])
    };
    assert_eq!(next(json!({})), json!([["b"], [], []]));
    assert_eq!(next(json!({ "prefer": "links" })), json!([[], [0], [["a"]]]));
}

#[test]
fn the_verdict_of_a_quotient() {
    let (mut client, coins) = opened(COINS);
    let ecoli = client.open("ecoli.arena", ECOLI);
    assert_eq!(
        client.request("arena/verdict", ecoli.at("EColi")),
        json!({ "verdict": "preserved" })
    );
    assert_eq!(
        client.request("arena/verdict", coins.at("Before")),
        json!({ "verdict": "changed" })
    );
    assert_eq!(client.request("arena/verdict", coins.at("After")), Value::Null);

    let mut frugal =
        Client::spawn().initialize(json!({ "initializationOptions": { "maxStates": 1 } }));
    let coins = frugal.open("coins.arena", COINS);
    assert_eq!(
        frugal.request("arena/verdict", coins.at("Before")),
        json!({ "verdict": "unverified" })
    );
    assert_eq!(frugal.request("arena/witness", coins.at("Before")), Value::Null);
}

#[test]
fn the_witness_of_two_coins() {
    let (mut client, document) = opened(COINS);
    let mut result = client.request("arena/witness", document.at("Right"));
    assert_eq!(result["sides"][0]["diagram"].take()["summary"], "2 nodes, 0 links, 1 class");
    assert_eq!(result["sides"][1]["diagram"].take()["nodes"][0]["merged"], json!(["Right"]));
    expect![[r#"
        cause: two copies can choose differently in state air
        conclusion: Only the arena before the merge can take this step.
        firstStep: 0
        instead: In its place, the merged arena can take one that does not emit tails.
        kind: run
        lines: [Cause: two copies can choose differently in state air.,Only the arena before the merge can take the last step of this run:,  Step   Needs from outside  Then emits    Nodes,  start                      (nothing)     Left: air, Right: air,  1      toss                heads, tails  Left → heads, Right → tails,In its place, the merged arena can take one that does not emit tails.]
        sides[]: {able:true,diagram:null,instead:null,label:As written,states:[[{outputs:[],state:air},{outputs:[],state:air}],[{outputs:[heads],state:heads},{outputs:[tails],state:tails}]]}
        sides[]: {able:false,diagram:null,instead:{observation:{inputs:[toss],outputs:[heads]},states:[{outputs:[heads],state:heads}]},label:Merged,states:[[{outputs:[],state:air}]]}
        steps[]: {inputs:[],outputs:[]}
        steps[]: {inputs:[toss],outputs:[heads,tails]}
        title: Merging Left, Right changes behavior
    "#]].assert_eq(&shown(&document, &result));
}

#[test]
fn an_unknown_document_gets_null_and_bad_parameters_an_error() {
    let mut client = Client::start();
    let position = json!({ "line": 9, "character": 9 });
    let unknown =
        json!({ "textDocument": { "uri": client.uri("none.arena") }, "position": position });
    for method in ["classes", "diagram", "run", "step", "verdict", "witness"]
        .map(|name| format!("arena/{name}"))
    {
        assert_eq!(client.request(&method, unknown.clone()), Value::Null);
        assert_eq!(client.refusal(&method, json!({ "position": 1 }))["code"], -32602);
    }
}

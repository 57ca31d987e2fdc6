//! The diagram, the stepper and the runs of closed arenas.

use expect_test::expect;
use serde_json::{Value, json};

use crate::{opened, shown, with};

const CROSSING: &str = include_str!("../../examples/crossing.arena");

fn each(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

#[test]
fn a_diagram_says_that_it_is_closed_and_shows_guards_as_written() {
    let (mut client, document) = opened(CROSSING);
    assert_eq!(client.request("arena/diagram", document.at("Crossing {"))["closed"], true);
    let button = client.request("arena/diagram", document.at("Button {"));
    assert_eq!(
        each(&button["edges"], "labels"),
        json!([["otherwise"], ["when press"], ["when walk and not press"], ["otherwise"]])
    );
}

#[test]
fn the_switches_decide_the_next_step() {
    let (mut client, document) = opened(CROSSING);
    let run = json!({ "steps": [[]], "inputs": [["press"]], "nextInputs": ["press", "gone"] });
    let mut result = client.request("arena/step", with(document.at("Crossing {"), "run", run));
    result["diagram"].take();
    expect![[r#"
        activeEdges: [0]
        activeSymbols: [[request]]
        choices[]: {picked:0,starts:[],transitions:[{guard:otherwise,on:[press,walk],outside:[press],to:down}]}
        choices[]: {picked:0,starts:[],transitions:[{guard:when request,on:[request],outside:[],to:amber}]}
        choices[]: {picked:0,starts:[],transitions:[{guard:otherwise,on:[stopped],outside:[],to:waiting}]}
        departure: null
        diagram: null
        history[]: {inputs:[],outputs:[drive]}
        history[]: {inputs:[press],outputs:[drive,request]}
        names: {arenas:[Crossing],nodes:[{machine:0,name:Button},{machine:1,name:Cars},{machine:2,name:Walkers}],states:[[up,down],[green,amber,red],[waiting,crossing,clearing]],symbols:[press]}
        next: {inputs:[press],outputs:[request]}
        states[]: {outputs:[request],state:down}
        states[]: {outputs:[drive],state:green}
        states[]: {outputs:[],state:waiting}
        stuck: []
        switches[]: {flipped:[],name:press,on:true}
    "#]].assert_eq(&shown(&document, &result));
}

#[test]
fn a_run_comes_with_its_table_and_where_its_states_are_declared() {
    let (mut client, mut document) = opened(&CROSSING.replace("crossing", "\"😀\""));
    assert_eq!(client.request("arena/run", document.at("Crossing {")), Value::Null);
    client.replace(&mut document, "when stopped", "when drive");
    let mut run = client.request("arena/run", document.at("Button {"));
    assert_eq!(run["diagram"].take()["closed"], true);
    let spans = run["spans"].take();
    expect![[r#"
        conclusion: After 1 step, drive and walk hold together.
        diagram: null
        fault: 1
        firstMoment: 0
        lines: [After 1 step, drive and walk hold together.,,Step   Inputs  drive  walk    Button    Cars     Walkers,start          ●      ·       up        green    waiting,1              ●      ●       up        green  → \😀\]
        loop: null
        momentLines: [3,4]
        moments[]: {inputs:[],outputs:[drive],states:[{outputs:[],state:up},{outputs:[drive],state:green},{outputs:[],state:waiting}]}
        moments[]: {inputs:[],outputs:[drive,walk],states:[{outputs:[],state:up},{outputs:[drive],state:green},{outputs:[walk],state:😀}]}
        range: <assert never (drive and walk)>
        spans: null
        stuck: false
        symbols: [drive,walk]
        title: never (drive and walk) fails
    "#]].assert_eq(&shown(&document, &run));
    for span in spans.as_array().unwrap() {
        let [line, start, end] =
            ["line", "start", "end"].map(|it| span[it].as_u64().unwrap() as usize);
        let line: Vec<u16> = run["lines"][line].as_str().unwrap().encode_utf16().collect();
        let name = String::from_utf16(&line[start..end]).unwrap();
        assert_eq!(name, document.slice(&span["location"]["range"]));
    }
    assert_eq!(each(&spans, "changed"), json!([false, false, false, false, false, true]));
}

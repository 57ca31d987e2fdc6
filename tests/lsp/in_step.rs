//! Nodes in step, as an editor shows and merges them.

use serde_json::{Value, json};

use crate::client::Client;

const OPERON: &str = include_str!("../../examples/operon.arena");

#[test]
fn the_lens_merges_them_and_keeps_the_machine_that_an_importer_runs() {
    let mut client = Client::start();
    let document = client.open("operon.arena", OPERON);
    let minimize = |client: &mut Client| {
        let lenses = client.request("textDocument/codeLens", document.id());
        assert_eq!(
            client.request("workspace/executeCommand", lenses[0]["command"].clone()),
            Value::Null
        );
        let request = client.expect("workspace/applyEdit");
        client.reply(&request, json!({ "applied": true }));
        document.after(&request["params"]["edit"])
    };
    let alone = minimize(&mut client);
    assert!(alone.contains("node lacY: lacY_group") && !alone.contains("machine Gene"), "{alone}");
    client.open(
        "user.arena",
        "import \"operon.arena\"\narena U { inputs {a, b} node n: Gene(a, b, c) }",
    );
    let shared = minimize(&mut client);
    assert!(
        shared.contains("node lacY: lacY_group") && shared.contains("machine Gene"),
        "{shared}"
    );

    let mut at_start = document.id();
    at_start["position"] = json!({ "line": 0, "character": 0 });
    let diagram = client.request("arena/diagram", at_start);
    let firsts: Vec<_> =
        diagram["nodes"].as_array().unwrap().iter().map(|it| &it["inStep"]).collect();
    assert_eq!(json!(firsts), json!([null, null, "lacY", "lacY", "lacY"]));
}

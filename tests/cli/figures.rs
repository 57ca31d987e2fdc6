//! What the closed models in `examples/` are known to do, from a plain expansion.

use serde_json::{Value, json};

use crate::folder::Folder;

fn each(list: &Value, part: impl Fn(&Value) -> Value) -> Value {
    list.as_array().unwrap().iter().map(part).collect()
}

#[test]
fn sizes_verdicts_and_attractors() {
    let folder = Folder::new();
    let (holds, fails) = ("holds", "fails");
    for (model, size, verdicts, attractors) in [
        ("crossing", [7, 10], vec![holds; 4], vec![[7, 1]]),
        ("mutex", [12, 21], vec![holds; 3], vec![[12, 1]]),
        ("repressilator", [8, 8], vec![holds, holds, fails], vec![[6, 6], [2, 2]]),
        ("token-ring", [4, 8], vec![holds, holds, holds, fails], vec![[4, 1]]),
        ("operon", [8, 32], vec![holds; 3], vec![[8, 1]]),
    ] {
        let run = |command: &str| folder.run(&format!("{command} {model}.arena --format json"));
        let counts = run("expand").exits(0).json();
        assert_eq!(json!([counts["states"], counts["transitions"]]), json!(size), "{model}");
        let machine = folder.run(&format!("expand {model}.arena --format arena")).ok();
        assert_eq!([" state ", " -> "].map(|word| machine.matches(word).count()), size, "{model}");

        let code = i32::from(verdicts.contains(&fails));
        let found = run("verify").exits(code).json();
        assert_eq!(
            each(&found["assertions"], |it| it["verdict"].clone()),
            json!(verdicts),
            "{model}"
        );
        let reported = run("check").exits(code).codes();
        assert_eq!(reported.contains(&"assertion-fails".to_owned()), code == 1, "{model}");

        let found = run("attractors").exits(0).json();
        assert_eq!(found["complete"], true);
        assert_eq!(
            each(&found["attractors"], |it| json!([it["size"], it["basin"]])),
            json!(attractors),
            "{model}"
        );
    }
}

#[test]
fn the_repressilator_fails_at_the_start() {
    let found = Folder::new().run("verify repressilator.arena --format json").json();
    let start = json!({
        "inputs": [],
        "outputs": ["CI", "LacI", "TetR"],
        "states": {"lacI": "on", "tetR": "on", "cI": "on"},
    });
    assert_eq!(found["assertions"][2]["run"], json!({"moments": [start], "loop": null}));
}

#[test]
fn the_ring_fails_in_a_loop_of_hold() {
    let found = Folder::new().run("verify token-ring.arena --format json").json();
    let moment = |inputs: &[&str]| {
        let states = json!({"S1": "holding", "S2": "without", "S3": "without", "S4": "without"});
        json!({"inputs": inputs, "outputs": ["t1"], "states": states})
    };
    assert_eq!(found["assertions"][0]["run"], Value::Null);
    assert_eq!(
        found["assertions"][3],
        json!({
            "file": "token-ring.arena",
            "arena": "Ring",
            "line": 26,
            "text": "always eventually t4",
            "verdict": "fails",
            "holds_vacuously": false,
            "run": {"moments": [moment(&[]), moment(&["hold"])], "loop": 1},
        })
    );
}

#[test]
fn the_arbiter_refines_exclusion_and_not_the_other_way_round() {
    let folder = Folder::new();
    let found = folder.run("refines mutex.arena Mutex Exclusion --format json").exits(0).json();
    assert_eq!(found, json!({"refines": "yes", "witness": null}));
    let mut found = folder.run("refines mutex.arena Exclusion Mutex --format json").exits(1).json();
    let step = found["witness"]["steps"][0].take();
    assert_eq!(found, json!({"refines": "no", "witness": {"start": [], "steps": [null]}}));
    assert!(step["inputs"].is_array());
    assert!([json!(["busy1"]), json!(["busy2"])].contains(&step["outputs"]), "{step}");
}

#[test]
fn the_twins_of_the_operon_merge_and_the_third_gene_is_in_step() {
    let folder = Folder::new();
    let classes = folder.run("classes operon.arena --format json").exits(0).json();
    assert_eq!(
        classes["arenas"][0]["classes"],
        json!([["crp"], ["lacI"], ["lacY", "lacA"], ["lacZ"]])
    );
    let merged = folder.run("minimize operon.arena").exits(0);
    assert!(merged.stderr.contains("preserved") && !merged.stdout.contains("lacA"), "{merged:?}");
    folder.pipe(&merged.stdout, "equiv operon.arena Lac Lac --with -").ok();
    folder.pipe(&merged.stdout, "verify -").ok();
    let both_ways = "assert always (Digestion implies Transport)\n  assert possibly";
    folder.pipe(folder.read("operon.arena").replace("assert possibly", both_ways), "verify -").ok();
}

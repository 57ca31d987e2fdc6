//! Nodes in step in `arena classes` and `arena minimize`.

use expect_test::expect;
use serde_json::json;

use crate::folder::{Folder, real_files};

const OPERON: &str = include_str!("../../examples/operon.arena");

const PAIR: &str = "machine Gene(cause, product) {
  initial state off
  state on emits {product}
  off -> on on {cause}
  off -> off otherwise
  on -> off
}

arena A {
  inputs {x}
  node a: Gene(x, A)
  node b: Gene(x, B)
}
";

#[test]
fn classes_lists_the_groups() {
    let folder = Folder::new();
    folder.pipe(OPERON, "classes -").shows(expect![[r#"
        arena Lac: 5 nodes, 4 classes
          crp
          lacI
          lacY, lacA
          lacZ
          in step: lacY, lacA, lacZ
        exit 0
    "#]]);
    let in_step = |text: &str| {
        folder.pipe(text, "classes - --format json").json()["arenas"][0]["in_step"].clone()
    };
    assert_eq!(in_step(OPERON), json!([["lacY", "lacA", "lacZ"]]));
    assert_eq!(
        in_step("machine M { initial state s  s -> s } arena Open { node a, b: M }"),
        json!(null)
    );
}

#[test]
fn minimize_merges_them_once_and_for_all() {
    let folder = Folder::new();
    folder.write("operon.arena", OPERON);
    for flags in ["", "--all", "--states"] {
        let minimized = folder.run(&format!("minimize operon.arena {flags}")).ok();
        assert_eq!(
            folder.pipe(&minimized, "classes -").ok().lines().next(),
            Some("arena Lac: 3 nodes, 3 classes")
        );
        assert_eq!(folder.pipe(&minimized, "minimize -").ok(), minimized);
        folder
            .write("small.arena", minimized)
            .run("equiv operon.arena Lac Lac --with small.arena")
            .ok();
        folder.run("check small.arena").ok();
    }
}

#[test]
fn a_group_that_a_listener_tells_apart_is_merged_in_part() {
    let text = PAIR
        .replace("node b:", "node deaf: Gene(B, D)\n  a -> deaf\n  node c: Gene(x, C)\n  node b:");
    Folder::new().write("a.arena", text).run("minimize a.arena --write").shows(expect![[r#"
        ! warning[unheard-symbol]: `deaf` reads `B`, which is no input, and does not hear `b`, which emits it
        !   --> a.arena:12:8
        !    |
        ! 12 |   node deaf: Gene(B, D)
        !    |        ^^^^
        !
        ! warning[dead-link]: `a` emits nothing that `deaf` reads
        !   --> a.arena:13:3
        !    |
        ! 13 |   a -> deaf
        !    |   ^^^^^^^^^
        !
        ! arena A: 4 → 3 nodes, 1 → 1 links (behavior preserved)
        !   Merged b into c, in step.
        !   a, c, b are in step, but merging them all changes behavior.
        !     deaf would newly hear B.
        exit 0
    "#]]);
}

#[test]
fn a_machine_stays_for_a_file_that_imports_it() {
    let folder = Folder::new();
    folder.write("pair.arena", PAIR);
    assert!(!folder.run("minimize pair.arena").ok().contains("machine Gene"));
    let user = "import \"../pair.arena\"\narena U { inputs {x} node n: Gene(x, y) }\n";
    folder.write("app/user.arena", user);
    assert!(!folder.pipe(PAIR, "minimize -").ok().contains("machine Gene"));
    folder.run("minimize pair.arena --write").shows(expect![[r#"
        ! arena A: 2 → 1 nodes, 0 → 0 links (behavior preserved)
        !   Merged b into a, in step.
        exit 0
    "#]]);
    assert!(folder.read("pair.arena").starts_with(PAIR.split("arena A").next().unwrap()));
    folder.run("check pair.arena app/user.arena").ok();
}

#[test]
fn without_budget_nothing_is_merged() {
    let nodes: String = (0..200).map(|at| format!("node n{at}: Gene(x, p{at})\n")).collect();
    let text = PAIR.replace("node b:", &format!("{nodes}node b:"));
    let folder = Folder::new();
    folder.write("a.arena", &text).run("minimize a.arena --write --max-states 1").shows(expect![[
        r#"
        ! arena A: the nodes in step were not found. Raise the budget with --max-states (now 1).
        ! arena A: nothing to merge
        exit 3
    "#
    ]]);
    assert_eq!(folder.read("a.arena"), text);
}

/// How many nodes a network has before and after, when all but its inputs start off.
fn shrink(folder: &Folder, network: &std::path::Path) -> [usize; 2] {
    let name = network.file_name().unwrap().to_str().unwrap();
    folder.write(name, std::fs::read(network).unwrap());
    let model = folder.run(&format!("import {name} --start off")).ok();
    let minimized = folder.pipe(&model, "minimize -").ok();
    [model, minimized].map(|text| {
        let report = folder.pipe(text, "classes - --format json").json();
        let classes = report["arenas"][0]["classes"].as_array().unwrap();
        classes.iter().map(|class| class.as_array().unwrap().len()).sum()
    })
}

#[test]
#[ignore = "needs the gene networks in $ARENA_DATA/networks"]
fn real_networks_shrink_to_their_known_sizes_with_networks_data() {
    let (folder, tables) = (Folder::new(), real_files("networks", "csv"));
    let table = |name: &str| tables.iter().find(|path| path.ends_with(name)).unwrap();
    let [before, after] = shrink(&folder, table("ecoli.csv"));
    assert!(before == 879 && after <= 476, "{before} → {after}");
    let expected = std::fs::read_to_string(table("expected.csv")).unwrap();
    for row in expected.lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let network = table("expected.csv").with_file_name(format!("bnet/{}.bnet", cells[0]));
        let [before, after] = shrink(&folder, &network);
        let [genes, in_step]: [usize; 2] = [1, 3].map(|at| cells[at].parse().unwrap());
        assert!(before == genes && after <= in_step, "{row}: {before} → {after}");
    }
}

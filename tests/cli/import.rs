//! `arena import`, and the way back.

use expect_test::expect;

use crate::folder::{Folder, real_files};

pub const MEALY: &str = "\
digraph g {
  __start0 [label=\"\" shape=\"none\"];
  arrêt -> prêt [label=\"pièce / café crème\"];
  prêt -> arrêt [label=\"fin/\"];
  __start0 -> arrêt;
}
";

pub const SYSTEM: &str = "des (0, 3, 3)\n(0, \"café\", 1)\n(0, \"café\", 2)\n(1, i, 0)\n";

fn assert_clean(folder: &Folder, model: &str) {
    folder.pipe(model, "check -").ok();
    folder.pipe(model, "fmt - --check").ok();
}

#[test]
fn each_machine_is_named_after_its_file() {
    let folder = Folder::new();
    folder.write("v1.2/coffee-pot.dot", MEALY).write("coffee-pot.aut", SYSTEM);
    let run = folder.run("import v1.2/coffee-pot.dot coffee-pot.aut");
    run.shows(expect![[r#"
        machine "coffee-pot" {
          initial state arrêt
          state "prêt/café crème" emits {"café crème"}
          arrêt -> "prêt/café crème" on {pièce}
          "prêt/café crème" -> arrêt on {fin}
        }

        machine "coffee-pot_2" {
          initial state s0
          state s1
          state s2
          s0 -> s1 on {café}
          s0 -> s2 on {café}
          s1 -> s0 on {i}
        }
        ! note: v1.2/coffee-pot.dot: read as a Mealy machine of 2 states with edges `input/output`, split by output: 2 states, starting in `arrêt`
        ! note: coffee-pot.aut: read as a transition system, which emits nothing: 3 states, starting in `s0`
        ! note: coffee-pot.aut: the label `i` is a symbol like any other, and not an internal step
        exit 0
    "#]]);
    assert_clean(&folder, &run.stdout);
}

#[test]
fn keywords_and_long_sets_come_out_formatted() {
    let folder = Folder::new();
    let words = ["state", "initial", "on", "emits", "machine", "arena", "inputs", "import"];
    let edges =
        words.map(|from| words.map(|to| format!("{from} -> {to} [label={from}];")).concat());
    let dot = format!("digraph {{ __start0 -> on; {} }}", edges.concat());
    let model = folder.pipe(dot, "import -").ok();
    assert_eq!(folder.pipe(&model, "graph - --machine stdin").ok().matches(" -> ").count(), 65);
    assert_clean(&folder, &model);

    let set = (0..60).map(|index| format!("symbol{index}")).collect::<Vec<_>>().join(", ");
    let aut = format!("des (0, 2, 1)\n(0, \"emits {{{set}}}\", 0)\n(0, \"on {{{set}}}\", 0)\n");
    assert_clean(&folder, &folder.pipe(aut, "import -").ok());
}

#[test]
fn nothing_is_printed_unless_every_file_can_be_read() {
    let folder = Folder::new();
    folder.write("good.dot", MEALY).write("bad.dot", MEALY.replace("fin/\"]", "fin/\""));
    folder.write("bad.aut", SYSTEM.replace("i, 0", "i"));
    folder.run("import bad.dot good.dot bad.aut").shows(expect![[r#"
        ! error: bad.dot, line 5: expected `=`, found `->`
        ! error: bad.aut, line 4: expected a transition `(FROM, "LABEL", TO)`
        exit 1
    "#]]);
}

#[test]
fn machines_that_differ_only_in_their_state_labels_stay_different() {
    let lamp = |last: &str| {
        format!(
            "digraph {{ __start0 -> u\nu [label=dim] v [label=dim] w [label={last}]\n\
             u -> v -> w -> u [label=pull] }}"
        )
    };
    let folder = Folder::new();
    folder.write("good.dot", lamp("bright")).write("dead.dot", lamp("dim"));
    let run = folder.run("import good.dot dead.dot").exits(0);
    expect![[r#"
        note: good.dot: read as a Moore machine with states labelled by their outputs: 3 states, starting in `u`
        warning: good.dot, line 2: the label `dim` of `u` is taken for its output; `--kind plain` reads labels as names (2 more like it)
        note: dead.dot: read as a Moore machine with states labelled by their outputs: 3 states, starting in `u`
        warning: dead.dot, line 2: the label `dim` of `u` is taken for its output; `--kind plain` reads labels as names (2 more like it)
    "#]].assert_eq(&run.stderr);
    folder.pipe(run.stdout, "equiv - good dead").exits(1);
    let plain = folder.run("import good.dot dead.dot --kind plain").ok();
    folder.pipe(plain, "equiv - good dead").ok();
}

#[test]
fn a_flag_applies_to_an_aut_file_or_is_named() {
    let folder = Folder::new();
    let system = "des (0, 2, 3)\n(0, \"\", 1)\n(1, \"emits {x}\", 1)\n";
    folder.pipe(system, "import - --initial s2 --initial 1 --split-labels").shows(expect![[r#"
        machine stdin {
          state s0
          initial state s1
          initial state s2
          s0 -> s1
          s1 -> s1 on {"emits {x}"}
        }
        ! note: <stdin>: read as a transition system, which emits nothing: 3 states, starting in `s1`, `s2`
        ! note: <stdin>: an empty label is an internal transition
        ! warning: <stdin>: the label `emits {x}` is read as a symbol: only in a whole export, with one such loop on every state and no other tool's labels, is it an output
        ! warning: <stdin>: `--split-labels` does not apply to an `.aut` file
        exit 0
    "#]]);
    folder.pipe(system, "import - --initial 3").refuses(2, "no state `3`");
    folder.pipe(MEALY, "import - --initial nowhere").refuses(2, "no state `nowhere`");
}

#[test]
fn a_diagram_past_the_limits_of_mermaid_is_printed_with_a_warning() {
    let draw = |transitions: usize| {
        let loops: String = (0..transitions).map(|i| format!("s -> s on {{a{i}}}\n")).collect();
        let model = format!("machine M {{ initial state s\n{loops} }}");
        let run = Folder::new().pipe(model, "graph - --format mermaid").exits(0);
        assert_eq!(run.stdout.matches("-->").count(), transitions + 1);
        run.stderr
    };
    assert_eq!(draw(499), "");
    expect![[r#"
        warning: by default, Mermaid draws nothing past 500 edges (`maxEdges`; this has 501); `--format dot` has no such limit
        warning: by default, Mermaid draws nothing past 500 edges (`maxEdges`; this has 3,001) or 50,000 characters (`maxTextSize`; this has 61,971); `--format dot` has no such limit
    "#]].assert_eq(&(draw(500) + &draw(3_000)));
}

#[test]
fn networks_with_the_same_genes_are_imported_side_by_side() {
    let folder = Folder::new();
    folder.write("rules.txt", "a, !b\nb, a").write("table.csv", "b;a;-\r\na;b;+\r\n");
    folder.write("other.bnet", "a, b\nb, a");
    let model = folder.run("import rules.txt table.csv other.bnet --start off").ok();
    assert_clean(&folder, &model);
    folder.pipe(&model, "equiv - rules table").ok();
    folder.pipe(&model, "equiv - rules other").exits(1);
    folder.run("import rules.txt --from sbml").refuses(1, "XML");
    folder.run("import rules.txt --set a").refuses(2, "Rb=0");
    folder.run("check other.bnet").refuses(2, "arena import");
}

#[test]
#[ignore = "needs learned automata in $ARENA_DATA/dot"]
fn every_learned_automaton_imports_and_two_brokers_are_bisimilar_with_dot_data() {
    let files = real_files("dot", "dot");
    let folder = Folder::new();
    let mut brokers = Vec::new();
    for file in &files {
        let name = file.file_name().unwrap().to_str().unwrap();
        folder.write(name, std::fs::read(file).unwrap());
        assert_clean(&folder, &folder.run(&format!("import {name}")).ok());
        brokers.extend(name.contains("two_client").then_some(name));
    }
    assert_eq!(brokers.len(), 5);
    let model = folder.run(&format!("import {}", brokers.join(" "))).ok();
    let found = folder.pipe(&model, "check - --format json").json();
    let pairs: Vec<_> =
        found.as_array().unwrap().iter().filter(|d| d["code"] == "equivalent-machines").collect();
    assert_eq!(pairs.len(), 1);
    let line = model.lines().nth(pairs[0]["line"].as_u64().unwrap() as usize - 1).unwrap();
    assert!(line.starts_with("machine emqtt"));
    assert!(pairs[0]["message"].as_str().unwrap().contains("ActiveMQ"));
}

//! Help, completions, wrong calls, and the commands that only show or format a model.

use expect_test::expect;

use crate::folder::Folder;

const COMMANDS: [&str; 14] = [
    "check",
    "verify",
    "attractors",
    "refines",
    "classes",
    "minimize",
    "expand",
    "equiv",
    "fmt",
    "graph",
    "import",
    "export",
    "completions",
    "lsp",
];

#[test]
fn every_command_has_an_example_and_completes_in_every_shell() {
    let folder = Folder::new();
    let scripts = ["bash", "zsh", "fish", "elvish", "powershell"]
        .map(|shell| folder.run(&format!("completions {shell}")).ok());
    for command in COMMANDS {
        let help = folder.run(&format!("{command} --help")).ok();
        let (_, example) = help.split_once("\nExample").unwrap();
        assert!(example.contains(&format!("arena {command} ")), "{help}");
        assert!(scripts.iter().all(|script| script.contains(command)));
    }
    assert_eq!(folder.run("--version").ok(), format!("arena {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_wrong_call_exits_with_2_and_says_what_is_wrong() {
    let folder = Folder::new();
    folder.write("none.arena", "machine M { initial state a }");
    for (arguments, cause) in [
        ("", "Usage:"),
        ("chek x", "'check'"),
        ("check", "<PATH>"),
        ("check missing.arena", "cannot read missing.arena: no such file"),
        ("classes .", "it is a folder"),
        ("classes ecoli.arena --format dot", "text, json"),
        ("classes coins.arena --arena Befor", "Before, After"),
        ("expand coins.arena", "Before, After"),
        ("expand none.arena", "no arena"),
        ("graph coins.arena", "Before, After"),
        ("graph coins.arena --machine Before", "Coin"),
        ("graph coins.arena --arena Before --machine Coin", "cannot be used with"),
        ("equiv coins.arena Before Later", "Later"),
        ("equiv - A B --with -", "only once"),
        ("minimize - --write", "standard input"),
        ("expand ecoli.arena --max-states many", "--max-states"),
    ] {
        folder.run(arguments).refuses(2, cause);
    }
}

#[test]
fn graph_draws_arenas_and_machines() {
    let folder = Folder::new();
    folder.run("graph unfed-twin.arena --arena Before").shows(expect![[r##"
        digraph "Before" {
          rankdir=LR;
          node [shape=box, style="rounded,filled", fillcolor=white];
          n0 [label="Clock\nclass 1", fillcolor="#a7d3f7"];
          n1 [label="Fed\nclass 2", fillcolor="#fdc1d2"];
          n2 [label="Unfed\nclass 2", fillcolor="#fdc1d2"];
          n0 -> n1;
        }
        exit 0
    "##]]);
    folder.run("graph coins.arena --machine Coin --format mermaid").shows(expect![[r#"
        flowchart LR
          n0("air")
          n1("heads<br>emits heads")
          n2("tails<br>emits tails")
          start0((" ")) --> n0
          n0 -->|"toss"| n1
          n0 -->|"toss"| n2
          n1 --> n0
          n2 --> n0
          style n0 fill:#a7d3f7,color:#000
          style n1 fill:#fdc1d2,color:#000
          style n2 fill:#d7fed8,color:#000
        exit 0
    "#]]);
}

const UNTIDY: &str = "machine   M{initial state a// first\na->a}";

#[test]
fn fmt_checks_and_then_formats_a_folder() {
    let folder = Folder::new();
    folder.write("models/a.arena", UNTIDY).write("models/notes.txt", UNTIDY);
    folder.run("fmt --check models ring.arena").shows(expect![[r#"
        models/a.arena
        exit 1
    "#]]);
    assert_eq!(folder.read("models/a.arena"), UNTIDY);

    assert_eq!(folder.run("fmt models").ok(), "");
    assert_eq!(folder.read("models/a.arena"), folder.pipe(UNTIDY, "fmt -").ok());
    assert_eq!(folder.read("models/notes.txt"), UNTIDY);
    assert_eq!(folder.run("fmt --check models").ok(), "");
}

#[test]
fn fmt_leaves_a_broken_statement_alone_and_says_so() {
    let text = "machine   M {\n  state   a\n  a   =>   a\n}\n";
    Folder::new().pipe(text, "fmt -").shows(expect![[r#"
        machine M {
          state a
          a   =>   a
        }
        ! error: <stdin>, line 3: expected `->`, found `=>`; broken statements stay as they are
        exit 1
    "#]]);
}

#[test]
fn fmt_refuses_the_formats_of_other_tools() {
    let folder = Folder::new();
    folder.write("a.dot", "digraph {a   ->   b}");
    folder.run("fmt a.dot").refuses(2, "arena import");
    assert_eq!(folder.read("a.dot"), "digraph {a   ->   b}");
}

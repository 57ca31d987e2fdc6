//! Huge and hostile input, under a cap on memory and on processor time.

use std::fmt::Write;
use std::fs::File;

use crate::folder::{Folder, Run};
use crate::merge::size;

const MACHINE: &str = "machine M { initial state a emits {x}; a -> a on {x} }\n";
/// What a refusal may print.
const SCREENFUL: usize = 4_000;

/// The time is far more than an unoptimized build needs, and far less than a quadratic one would.
fn capped(folder: &Folder, megabytes: usize, arguments: &str) -> Run {
    folder.shell(&format!("ulimit -t 120 -d {}; exec \"$ARENA\" {arguments}", megabytes << 10))
}

fn names(prefix: &str, count: usize) -> String {
    (0..count).map(|index| format!("{prefix}{index}")).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = Folder::new();
    File::create(folder.path("huge.arena")).unwrap().set_len(4 << 30).unwrap();
    for command in ["check", "classes", "minimize", "fmt", "import"] {
        capped(&folder, 100, &format!("{command} huge.arena")).refuses(2, "limit of 512 MiB");
    }
    let run = capped(folder.write("a.arena", "import \"huge.arena\""), 100, "check a.arena");
    assert!(run.exits(1).stdout.contains("limit of 512 MiB"));
}

#[test]
fn endless_standard_input_is_refused() {
    capped(&Folder::new(), 1_200, "check - < /dev/zero").refuses(2, "limit of 512 MiB");
}

#[test]
fn one_line_that_asks_for_400_million_links_is_refused() {
    let folder = Folder::new();
    let (from, to) = (names("a", 20_000), names("b", 20_000));
    folder.write("a.arena", format!("{MACHINE}arena A {{ node {from}, {to}: M\n{from} -> {to} }}"));
    let run = capped(&folder, 200, "check a.arena").exits(1);
    assert!(run.stdout.contains("error[limit]") && run.stdout.len() < SCREENFUL);
    capped(&folder, 200, "minimize --all a.arena").refuses(1, "error[limit]");
}

#[test]
fn an_aut_header_cannot_claim_memory() {
    let folder = Folder::new();
    for header in ["0, 1, 4000000000", "0, 4000000000, 2", "0, 1, 99999999999999999999999"] {
        folder.write("a.aut", format!("des ({header})\n(0, a, 1)\n"));
        capped(&folder, 100, "minimize a.aut").refuses(1, "line 1");
        capped(&folder, 100, "import a.aut").refuses(1, "line 1");
    }
    folder.write("a.aut", "des (0, 1, 50000000)\n(0, a, 1)\n");
    assert_eq!(capped(&folder, 100, "minimize a.aut").ok().lines().count(), 2);
    capped(&folder, 100, "import a.aut").refuses(1, "limit");
}

#[test]
fn a_small_dot_file_that_stands_for_a_huge_machine_is_refused() {
    let edges: String = (0..20_000).map(|i| format!("s -> s [label=\"i{i}/o{i}\"]\n")).collect();
    let folder = Folder::new();
    folder.write("a.dot", format!("digraph {{ __start0 -> s\n{edges} }}"));
    capped(&folder, 100, "import a.dot").refuses(1, "limit");

    let (label, nodes) = ("x".repeat(100_000), names("s", 20_000));
    folder.write("a.dot", format!("digraph {{ node [label=\"s|{label}\"] {nodes} }}"));
    capped(&folder, 100, "import a.dot").refuses(1, "limit");
}

#[test]
fn a_million_braces_or_a_10_mb_line_flood_nothing() {
    let folder = Folder::new();
    let long = "x".repeat(10 << 20);
    for text in [
        "{".repeat(1_000_000),
        format!("machine M {}", "{".repeat(1_000_000)),
        format!("arena A {{ node N: {long} }}"),
        format!("machine M {{ state \"{long}"),
        format!("{}arena A {{}}", " ".repeat(10 << 20)),
    ] {
        folder.write("a.arena", &text).write("a.dot", format!("digraph {{ a [{text}"));
        for arguments in ["check a.arena", "classes a.arena", "import a.dot"] {
            let run = capped(&folder, 500, arguments).exits(1);
            assert!(run.stdout.len() + run.stderr.len() < SCREENFUL, "{arguments} on {text:.20}");
        }
        assert!(matches!(capped(&folder, 500, "fmt --check a.arena").code, Some(0 | 1)));
    }
}

#[test]
fn many_errors_on_one_line_are_counted_and_cut() {
    let folder = Folder::new();
    folder.write("a.arena", format!("{MACHINE}arena A {{ node M; M -> {} }}", names("n", 50_000)));
    assert_eq!(capped(&folder, 200, "check a.arena --format json").codes().len(), 1_001);
    assert!(capped(&folder, 200, "check a.arena").stdout.lines().all(|line| line.len() < 300));
    assert!(capped(&folder, 200, "classes a.arena").exits(1).stderr.len() < 2 * SCREENFUL);
}

#[test]
fn a_very_long_chain_or_ring_overflows_no_stack() {
    const NODES: usize = 100_000;
    let folder = Folder::new();
    let mut chain = format!("{MACHINE}arena A {{\n  node {}: M\n", names("n", NODES));
    for node in 1..NODES {
        writeln!(chain, "  n{} -> n{node}", node - 1).unwrap();
    }
    folder.write("chain.arena", format!("{chain}}}\n"));
    let found = capped(&folder, 500, "classes chain.arena --format json").exits(0).json();
    assert_eq!(found["arenas"][0]["classes"].as_array().unwrap().len(), NODES);

    folder.write("ring.arena", format!("{chain}  n{} -> n0\n}}\n", NODES - 1));
    let run = capped(&folder, 500, "minimize ring.arena").exits(0);
    assert_eq!(size(&folder, &run.stdout, ""), (2, 2));
    assert!(run.stderr.len() < SCREENFUL);
}

#[test]
fn many_small_declarations_are_each_edited_without_a_pass_over_the_file() {
    const COUNT: usize = 50_000;
    let mut model = format!("// {}\n", "x".repeat(40 << 20));
    for index in 0..COUNT {
        writeln!(model, "machine M{index} {{ initial state a; state b; a -> b; b -> a }}").unwrap();
        writeln!(model, "arena A{index} {{ node B, C: M{index} }}").unwrap();
    }
    let folder = Folder::new();
    let minimized = capped(folder.write("a.arena", model), 1_500, "minimize --states a.arena").ok();
    assert_eq!(minimized.matches("node B: M").count(), COUNT);
    assert!(!minimized.contains("state b"));
}

#[test]
fn many_machines_of_one_arena_are_each_minimized_without_a_pass_over_it() {
    const COUNT: usize = 50_000;
    let (mut machines, mut nodes) = (String::new(), String::new());
    for index in 0..COUNT {
        let states = "initial state a emits {x}; state b emits {x}; state unreachable";
        writeln!(machines, "machine M{index} {{ {states}; a -> b; b -> a }}").unwrap();
        writeln!(nodes, "  node M{index} starts b").unwrap();
    }
    let folder = Folder::new();
    folder.write("a.arena", format!("{machines}arena A {{\n  inputs {{}}\n{nodes}}}\n"));
    let minimized = capped(&folder, 1_500, "minimize --states a.arena").ok();
    assert!(minimized.contains("starts a") && !minimized.contains("starts b"));
    assert!(!minimized.contains("unreachable"));
}

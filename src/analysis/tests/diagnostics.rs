use std::collections::BTreeSet;

use expect_test::expect;

use super::{check, describe};
use crate::analysis::{Code, Problem, Severity, Stage, fixture};
use crate::behavior::Budget;
use crate::reduction::testing::{for_seeds, random};
use crate::syntax::random::pick;

const RELAY: &str = "machine R { initial state s emits {x}  s -> s on {x} }\n";

#[test]
fn the_examples_have_their_quotients() {
    for (name, before, after) in [
        ("norm", (3, 2), (3, 2)),
        ("ecoli", (17, 43), (9, 18)),
        ("ecoli-as-drawn", (17, 41), (10, 21)),
        ("ring", (4, 4), (2, 2)),
        ("unfed-twin", (3, 1), (2, 1)),
        ("coins", (2, 0), (1, 0)),
    ] {
        let file = fixture::file(&fixture::example(name));
        let model = file.arenas().next().unwrap().model().unwrap();
        assert_eq!((model.node_count(), model.links().len()), before, "{name}");
        let quotient = model.to_arena().merged(model.quotient());
        assert_eq!((quotient.nodes.len(), quotient.links.len()), after, "{name}");
    }
}

#[test]
fn examples() {
    check(
        &fixture::example("ecoli"),
        expect![[r#"
        57 [LacA] mergeable: `LacY`, `LacA` can be merged (behavior preserved) (the first node of the class 1430..1434)
        58 [GalT] mergeable: `GalE`, `GalT`, `GalK` can be merged (behavior preserved) (the first node of the class 1473..1477)
        59 [AraA] mergeable: `AraB`, `AraA`, `AraD` can be merged (behavior preserved) (the first node of the class 1523..1527)
        60 [AraF] mergeable: `AraE`, `AraF`, `AraG`, `AraH` can be merged (behavior preserved) (the first node of the class 1573..1577)
    "#]],
    );
    check(
        &fixture::example("unfed-twin"),
        expect![[r#"
            18 [Unfed] mergeable: `Fed`, `Unfed` look alike, but merging them changes behavior: `Fed` hears `Clock`; `Unfed` does not (the first node of the class 369..372)
            18 [Unfed] missing-link: `Unfed` reads `tick`, which `Clock` emits, but does not hear it (emitted by this node 356..361)
        "#]],
    );
    check(&fixture::example("norm"), expect![[""]]);
}

#[test]
fn links() {
    let arena = "machine Deaf { initial state s  s -> s }
arena A {
  node a, b, c: R
  node Deaf
  a, b -> b, c
  a -> c
  c, c -> a, b
  a, b -> Deaf
  ghost -> a
}";
    check(
        &format!("{RELAY}{arena}"),
        expect![[r#"
        6 [b] self-loop: node `b` links to itself (the link starts here 141..142)
        10 [ghost] undeclared-machine: `ghost` is not a node of this arena
        7 [a -> c] repeated: the link from `a` to `c` is repeated (first written here 149..150)
        8 [c] repeated: `c` is listed twice (first written here 162..163)
        9 [a] dead-link: `a` emits nothing that `Deaf` reads
        9 [b] dead-link: `b` emits nothing that `Deaf` reads
    "#]],
    );
}

#[test]
fn nodes() {
    let arena = "machine P(x, y) { initial state s  s -> s on {x, y} }
arena A {
  node a, b: Missing
  node P
  node c: R(x)
  node a: R
  node d: A
  a -> b, P, c, d
}
arena R {}";
    check(
        &format!("{RELAY}{arena}"),
        expect![[r#"
        4 [Missing] undeclared-machine: no machine `Missing` is declared or imported
        5 [P] argument-count: `P` takes 2 arguments, but gets 0 (the machine is declared here 63..64)
        7 [a] duplicate-name: node `a` is declared twice (first declared here 126..127)
        8 [A] undeclared-machine: `A` is an arena, and a node needs a machine
        11 [R] duplicate-name: `R` is already the name of a machine or an arena (first declared here 8..9)
        11 [R] empty: arena `R` has no nodes
    "#]],
    );
}

#[test]
fn machines() {
    check(
        "machine M(p, p) {
  inputs {a} inputs {b, p}
  outputs {}
  initial state s emits {o}
  state s
  s -> t on {a, b, c, p}
}
machine N {
  initial state s emits {x, \"x\"}
  state lost
  state end
  s -> end on {a, b}
  s -> end on {b, a}
}
machine O { state s  s -> s }
machine E {}",
        expect![[r#"
            1 [p] duplicate-name: parameter `p` is declared twice (first declared here 10..11)
            4 [o] undeclared-symbol: `o` is not among this machine's outputs (the alphabet is declared here 47..54)
            5 [s] duplicate-name: state `s` is declared twice (first declared here 74..75)
            6 [t] undeclared-state: `t` is not a state of this machine
            6 [c] undeclared-symbol: `c` is not among this machine's inputs (the alphabet is declared here 20..26)
            16 [E] empty: machine `E` has no states
            9 ["x"] repeated: `x` is listed twice (first written here 160..161)
            10 [lost] unreachable-state: state `lost` is unreachable
            13 [s -> end on {b, a}] repeated: this transition is repeated (first written here 195..213)
            15 [O] no-initial-state: no state of `O` is marked `initial`, so all are
            11 [end] dead-end: state `end` has no transition, so reaching it halts the whole arena
        "#]],
    );
}

#[test]
fn one_mistake_gives_one_diagnostic() {
    let ecoli = fixture::example("ecoli");
    for (right, wrong) in [
        ("  // Lactose\n", "  CRP ->\n"),
        ("node LacY, LacA", "node LacY LacA"),
        ("node LacY, LacA", "nod LacY, LacA"),
        ("node LacZ: Gene(LacI, LacI*, HiLac)", "node LacZ:"),
        ("node LacZ: Gene(LacI, LacI*, HiLac)", "node LacZ: Gene(LacI,"),
        ("node LacZ: Gene", "node LacZ: Gen"),
        ("machine Gene(off, active, product)", "machine Gene(off active, product)"),
        ("machine Gene(off, active, product)", "machine Gene(off, off, active, product)"),
        ("machine Gene", "machin Gene"),
        ("machine CRP {", "machine CRP"),
        ("initial state basal", "initial basal"),
        ("initial state basal", "intial state basal"),
        ("state high emits {product}", "state high emits {product"),
        ("state high emits {product}", "state high emits product}"),
        ("basal -> crp_first", "basal -> crp_frist"),
        ("basal -> crp_first", "basal => crp_first"),
        ("on {Glucose}\n}", "on {Glucose}\n"),
        ("CRP -> GalS", "CRP -> Gals"),
    ] {
        let file = fixture::file(&ecoli.replacen(right, wrong, 1));
        assert_eq!(describe(&file).lines().count(), 1, "{wrong}\n{}", describe(&file));
        assert!(file.arenas().all(|arena| arena.model().is_none()), "{wrong}");
    }
}

#[test]
fn an_error_stops_only_what_depends_on_it() {
    let rest = "machine Broken { initial state s  s -> }
arena Stopped { node a, b: Broken }
arena Fine { node a, b: R  a -> b  b -> a }";
    check(
        &format!("{RELAY}{rest}"),
        expect![[r#"
        2 [->] syntax: expected a state after `->`
        4 [b] mergeable: `a`, `b` are in one class, but link to each other, so both must stay (the first node of the class 150..151)
    "#]],
    );
}

#[test]
fn arguments_replace_parameters_all_at_once() {
    check(
        "machine P(a, b) { initial state s emits {a}  state t emits {b}  s -> t  t -> s }
machine Swapped(b, a) { initial state s emits {b}  state t emits {a}  s -> t  t -> s }
machine Plain { initial state s emits {b}  state t emits {a}  s -> t  t -> s }
machine Steady { initial state s emits {a}  s -> s }
arena A {
  node ba: P(b, a)  node Plain
  node aa: P(a, a)  node Steady
  node ab: P(a, b)
}",
        expect![[r#"
            6 [Plain] mergeable: `ba`, `Plain` can be merged (behavior preserved) (the first node of the class 317..319)
            7 [Steady] mergeable: `aa`, `Steady` can be merged (behavior preserved) (the first node of the class 348..350)
            2 [Swapped] equivalent-machines: machine `Swapped` is bisimilar to `P` (the bisimilar machine 8..9)
        "#]],
    );
}

#[test]
fn one_link_carries_all_missing_symbols() {
    check(
        "machine Both { initial state s emits {x, y}  s -> s on {x} }
machine Reader { initial state s  s -> s on {y, x, z} }
arena A { node Both, Reader }",
        expect![[r#"
            3 [Reader] missing-link: `Reader` reads `x`, `y`, which `Both` emits, but does not hear it (emitted by this node 132..136)
        "#]],
    );
}

#[test]
fn dead_and_missing_links_agree_with_their_definitions() {
    for_seeds(500, |rng| {
        let symbols = pick(rng, &[3, 30]);
        let mut set =
            || -> BTreeSet<u32> { (0..rng.u32(..symbols)).map(|_| rng.u32(..symbols)).collect() };
        let machines: Vec<[BTreeSet<u32>; 2]> = (0..3).map(|_| [set(), set()]).collect();
        let nodes: Vec<usize> = (0..rng.usize(1..6)).map(|_| rng.usize(..3)).collect();
        let links = random::links(rng, nodes.len());

        let list =
            |set: &BTreeSet<u32>| set.iter().map(|symbol| format!("{symbol},")).collect::<String>();
        let mut text = String::new();
        for (index, [emitted, read]) in
            machines.iter().map(|sets| sets.each_ref().map(list)).enumerate()
        {
            text += &format!(
                "machine M{index} {{ initial state s emits {{{emitted}}} s -> s on {{{read}}} }}\n"
            );
        }
        text += "arena A {\n";
        text.extend(
            nodes.iter().enumerate().map(|(node, machine)| format!("node {node}: M{machine}\n")),
        );
        let links: Vec<_> = links
            .iter()
            .map(|l| crate::reduction::Link { from: l.from.raw(), to: l.to.raw() })
            .collect();
        text.extend(links.iter().map(|link| format!("{} -> {}\n", link.from, link.to)));

        let sets = |node: u32| &machines[nodes[node as usize]];
        let mut expected = BTreeSet::new();
        for link in links.iter().filter(|link| sets(link.from)[0].is_disjoint(&sets(link.to)[1])) {
            expected.insert(format!("dead {} {}", link.from, link.to));
        }
        let ids = 0..nodes.len() as u32;
        for (to, symbol) in
            ids.clone().flat_map(|to| sets(to)[1].iter().map(move |symbol| (to, symbol)))
        {
            let emits = |node: u32| node != to && sets(node)[0].contains(symbol);
            if !links.iter().any(|link| link.to == to && emits(link.from)) {
                expected.extend(
                    ids.clone()
                        .find(|&from| emits(from))
                        .map(|from| format!("missing {from} {to} {symbol}")),
                );
            }
        }
        let mut found = BTreeSet::new();
        for diagnostic in fixture::file(&(text + "}")).diagnostics(Stage::Checks) {
            match diagnostic.problem {
                Problem::DeadLink { from, to } => found.extend([format!("dead {from:?} {to:?}")]),
                Problem::MissingLink { from, to, symbols } => {
                    found.extend(
                        symbols.iter().map(|symbol| format!("missing {from:?} {to:?} {symbol:?}")),
                    );
                }
                other => panic!("{other:?}"),
            }
        }
        assert_eq!(found, expected);
    });
}

#[test]
fn symbols_that_differ_only_in_a_space_are_pointed_out() {
    let machine = |emitted, read| {
        format!("machine M {{ initial state s emits {{{emitted}}}  s -> s on {{{read}}} }}")
    };
    let (plain, pasted) = ("\"cyclic AMP\"", "\"cyclic\u{a0}AMP\"");
    check(&machine(plain, plain), expect![[""]]);
    check(&machine(pasted, pasted), expect![[""]]);
    let shown = describe(&fixture::file(&machine(plain, pasted))).replace('\u{a0}', "~");
    expect![[r#"
        1 ["cyclic~AMP"] confusable-symbol: `"cyclic\u{a0}AMP"` and `"cyclic AMP"` are different symbols: one has another kind of space (first written here 35..47)
    "#]].assert_eq(&shown);
}

#[test]
fn a_file_shows_a_thousand_with_errors_first() {
    let repeats = "a -> b\n".repeat(3_001);
    let file = fixture::file(&format!("{RELAY}arena A {{ node a, b: R\n{repeats} a -> a }}"));
    let shown = file.diagnostics(Stage::Checks);
    assert_eq!(
        (shown.len(), shown[0].code, shown[1].code),
        (1_001, Code::SelfLoop, Code::Repeated)
    );
    let last = &shown[1_000];
    assert_eq!(last.message, "2,001 more diagnostics not shown: the limit is 1,000 for a file");
    assert_eq!((last.code, last.severity), (Code::Limit, Severity::Warning));
}

#[test]
fn no_code_crowds_out_another() {
    // All in one declaration, whose own findings are capped too, and the rare ones last.
    let nodes: String = (0..1_500).map(|n| format!("node d{n}: Deaf(x{n})  a -> d{n}\n")).collect();
    let deaf = "machine Deaf(x) { initial state s emits {x}  s -> s }";
    let file = fixture::file(&format!(
        "{RELAY}{deaf} arena A {{ node a: R\n{nodes} node y, z: R  a -> y, z  a -> z }}"
    ));
    let shown = file.diagnostics(Stage::Verdicts((&Budget::default()).into()));
    let count = |code| shown.iter().filter(|diagnostic| diagnostic.code == code).count();
    assert_eq!(
        [Code::Repeated, Code::Mergeable, Code::MissingLink, Code::DeadLink].map(count),
        [1, 1, 1, 997]
    );
    assert_eq!(
        shown[1_000].message,
        "503 more diagnostics not shown: the limit is 1,000 for a file"
    );

    let mistakes = "a -> a\n".repeat(2_000) + &"a -> b\n".repeat(2_000) + "node a: R";
    let file = fixture::file(&format!("{RELAY}arena A {{ node a: R\n{mistakes} }}"));
    let shown = file.diagnostics(Stage::Errors);
    let count = |code| shown.iter().filter(|diagnostic| diagnostic.code == code).count();
    assert_eq!(
        [Code::SelfLoop, Code::UndeclaredMachine, Code::DuplicateName].map(count),
        [500, 499, 1]
    );
    assert_eq!((shown[1_000].code, shown[1_000].severity), (Code::Limit, Severity::Error));
}

#[test]
fn only_a_proved_merge_is_said_to_be_possible() {
    let told = |example, stage| {
        let shown = fixture::file(&fixture::example(example)).diagnostics(stage);
        let first = shown.iter().find(|diagnostic| diagnostic.code == Code::Mergeable).unwrap();
        format!("{}: {}\n", first.severity.as_str(), first.message)
    };
    let (ample, none) = (Budget::default(), Budget::new(1));
    let (ample, none) = (Stage::Verdicts((&ample).into()), Stage::Verdicts((&none).into()));
    let cases = [
        ("ecoli", ample),
        ("unfed-twin", ample),
        ("coins", ample),
        ("coins", none),
        ("coins", Stage::Classes),
    ];
    expect![[r#"
        information: `LacY`, `LacA` can be merged (behavior preserved)
        hint: `Fed`, `Unfed` look alike, but merging them changes behavior: `Fed` hears `Clock`; `Unfed` does not
        hint: `Left`, `Right` look alike, but merging them changes behavior: two copies can choose differently in state `air`
        information: `Left`, `Right` look alike, and may or may not be safe to merge (behavior not verified)
        hint: `Left`, `Right` look alike (checking behavior…)
    "#]].assert_eq(&cases.map(|(example, stage)| told(example, stage)).concat());
}

#[test]
fn too_many_links_are_refused_before_they_are_multiplied_out() {
    let list = |prefix| (0..20_000).map(|n| format!("{prefix}{n}")).collect::<Vec<_>>().join(",");
    let (a, b) = (list("a"), list("b"));
    let file = fixture::file(&format!("{RELAY}arena A {{ node {a}, {b}: R\n{a} -> {b} }}"));
    let messages: Vec<_> =
        file.diagnostics(Stage::Classes).into_iter().map(|d| d.message).collect();
    let expected = "with the 400,000,000 links of this statement, the file is past the limit of 20,000,000 links";
    assert_eq!(messages, [expected]);
}

#[test]
fn too_many_copies_of_a_large_machine_are_refused_before_they_are_made() {
    let symbols: String = (0..10_000).map(|n| format!("x{n},")).collect();
    let nodes: String = (0..3_000).map(|n| format!("node n{n}: M(x{n})\n")).collect();
    let file = fixture::file(&format!(
        "machine M(p) {{ initial state s emits {{{symbols} p}} }} arena A {{ {nodes} }} arena B {{ {nodes} }}"
    ));
    let errors = file.diagnostics(Stage::Errors);
    assert_eq!(
        errors.iter().map(|d| (d.code, file.slice(d.range))).collect::<Vec<_>>(),
        [(Code::Limit, "B".into())]
    );
}

#[test]
fn documentation_is_the_lines_right_above() {
    let documentation = |text| {
        let (file, offset) = fixture::file_at(text);
        file.documentation(offset)
    };
    assert_eq!(documentation("/// One\n// plain\n  ///two\r\nmachine $0M {}").unwrap(), "One\ntwo");
    assert_eq!(documentation("/// Padded\u{feff}\u{a0}\nmachine $0M {}").unwrap(), "Padded");
    assert_eq!(documentation("/// Detached\n\nmachine $0M {}"), None);
    assert_eq!(documentation("arena A { node a /// Trailing\n node $0b }"), None);
}

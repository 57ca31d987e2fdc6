use expect_test::{Expect, expect};

use super::menu::MAX_ITEMS;
use super::*;
use crate::analysis::{Workspace, canonical_path, fixture};
use crate::ide::navigation::testing::workspace_at;
use crate::ide::testing::assert_no_errors;
use crate::syntax::apply_edits;

const RICH: Request = Request { snippets: true, format: Format::Markdown, is_triggered: false };
const PLAIN: Request = Request { snippets: false, format: Format::PlainText, ..RICH };

fn complete(text: &str, request: Request) -> Completions {
    let (files, offset) = workspace_at(text);
    completions(&files[0], offset, &files, request)
}

/// What each item inserts, then its detail and the documentation that the user wrote.
fn check_with(request: Request, text: &str, expected: Expect) {
    let lines = complete(text, request).items.into_iter().map(|item| {
        let is_built_in = matches!(item.kind, CompletionKind::Keyword | CompletionKind::Snippet);
        let notes = item.detail.into_iter().chain(item.documentation.filter(|_| !is_built_in));
        let notes: String = notes.map(|note| format!(" | {note}")).collect();
        format!("{:?} {}{notes}\n", item.kind, item.text.replace('\n', "⏎").replace('\t', "→"))
    });
    expected.assert_eq(&lines.collect::<String>());
}

fn check(text: &str, expected: Expect) {
    check_with(RICH, text, expected);
}

/// One line for each text: the labels that it is offered.
fn check_labels(request: Request, around: &str, texts: &[&str], expected: Expect) {
    let lines = texts.iter().map(|text| {
        let items = complete(&around.replace('@', text), request).items;
        let labels: Vec<_> = items.into_iter().map(|item| item.label).collect();
        format!("{} => [{}]\n", text.replace('\n', "⏎"), labels.join(", "))
    });
    expected.assert_eq(&lines.collect::<String>());
}

/// The main file after the first item is accepted.
fn accepted(text: &str) -> String {
    let (files, offset) = workspace_at(text);
    accept(&files, offset)
}

fn accept(files: &[Arc<File>], offset: TextSize) -> String {
    let Completions { range, mut items, .. } = completions(&files[0], offset, files, PLAIN);
    let Completion { text, import, .. } = items.remove(0);
    let edits: Vec<_> = import.into_iter().chain([TextEdit::replace(range, text)]).collect();
    apply_edits(&files[0].text().to_string(), &edits)
}

const MACHINE: &str = "machine M(p) {\ninitial state a emits {x}\n@\nstate b\nb -> lost\n}";
const ARENA: &str = "machine M { state s }\nmachine G(p) { state s emits {x} }\narena A {\nnode a, b, c: M\n@\nb -> lost\n}";

#[test]
fn each_place_in_a_machine_has_its_own_offer() {
    let texts = [
        "$0",
        "in$0",
        "a -> b; $0",
        "a -> b on {}$0",
        "initial $0",
        "state $0",
        "state c $0",
        "state c em$0",
        "state c $0emits {}",
        "a $0",
        "a -> $0",
        "a => $0",
        "a ->\n$0",
        "a -> $0 on {x}",
        "a -> b $0",
        "a -> b on $0",
        "a -> b on {$0",
        "a -> b on {$0}",
        "a -> b on {p,\n$0}",
        "a -> b on {$0, x}",
        "a -> b on {x $0}",
        "a -> b on {half$0}",
        "a -> on {$0}",
        "inputs {$0",
        "a -> // $0",
        "/// st$0",
    ];
    check_labels(
        RICH,
        MACHINE,
        &texts,
        expect![[r#"
        $0 => [state, initial state, inputs, outputs, transition, a, b]
        in$0 => [initial state, inputs, transition]
        a -> b; $0 => [state, initial state, inputs, outputs, transition, a, b]
        a -> b on {}$0 => [state, initial state, inputs, outputs, transition, a, b]
        initial $0 => [state]
        state $0 => [lost]
        state c $0 => [emits]
        state c em$0 => [emits]
        state c $0emits {} => [emits]
        a $0 => [->]
        a -> $0 => [a, b]
        a => $0 => [a, b]
        a ->⏎$0 => [a, b]
        a -> $0 on {x} => [a, b]
        a -> b $0 => [on]
        a -> b on $0 => [p, x]
        a -> b on {$0 => [p, x]
        a -> b on {$0} => [p, x]
        a -> b on {p,⏎$0} => [x]
        a -> b on {$0, x} => [p]
        a -> b on {x $0} => []
        a -> b on {half$0} => []
        a -> on {$0} => [p, x]
        inputs {$0 => [p, x]
        a -> // $0 => []
        /// st$0 => []
    "#]],
    );
}

#[test]
fn each_place_in_an_arena_has_its_own_offer() {
    let texts = [
        "$0",
        "a, $0",
        "$0a -> b",
        "a, $0 -> b",
        "a -> $0",
        "a -> b,$0",
        "a -> b$0",
        "a -> b $0",
        "node $0",
        "node M, $0",
        "node d: $0",
        "node d: G($0",
        "node d: G(y, $0)",
        "node d: G(y) $0",
    ];
    check_labels(
        RICH,
        ARENA,
        &texts,
        expect![[r#"
        $0 => [node, link, a, b, c]
        a, $0 => [b, c]
        $0a -> b => [node, a, c]
        a, $0 -> b => [c]
        a -> $0 => [b, c]
        a -> b,$0 => [c]
        a -> b$0 => [b]
        a -> b $0 => []
        node $0 => [lost, M]
        node M, $0 => [lost]
        node d: $0 => [G, M]
        node d: G($0 => [x]
        node d: G(y, $0) => [y, x]
        node d: G(y) $0 => []
    "#]],
    );
}

#[test]
fn declarations_start_only_between_declarations() {
    let texts = [
        "$0",
        "ar$0",
        "machine M {}\n$0",
        "import \"a\"\nma$0\narena A {}",
        "junk\n$0",
        "machine $0",
        "machine M($0) {}",
        "arena A$0 {}",
        "arena A { node a: M\n\n$0",
        "arena A {$0}",
    ];
    check_labels(
        RICH,
        "@",
        &texts,
        expect![[r#"
        $0 => [machine, arena, import, machine with parameters]
        ar$0 => [arena, machine with parameters]
        machine M {}⏎$0 => [machine, arena, import, machine with parameters]
        import "a"⏎ma$0⏎arena A {} => [machine, machine with parameters]
        junk⏎$0 => [machine, arena, import, machine with parameters]
        machine $0 => []
        machine M($0) {} => []
        arena A$0 {} => []
        arena A { node a: M⏎⏎$0 => [node, link, a]
        arena A {$0} => [node, link]
    "#]],
    );
}

#[test]
fn a_trigger_opens_the_menu_only_for_names_that_exist() {
    let request = Request { is_triggered: true, ..RICH };
    let texts = [" $0", "state $0", "a -> $0", "a -> $0b", "a -> b $0", "a -> b on {$0}", "/$0"];
    check_labels(
        request,
        MACHINE,
        &texts,
        expect![[r#"
         $0 => []
        state $0 => []
        a -> $0 => [a, b]
        a -> $0b => []
        a -> b $0 => []
        a -> b on {$0} => [p, x]
        /$0 => []
    "#]],
    );
    check_labels(
        request,
        "@",
        &["machine M {$0}", "machine M($0)"],
        expect![[r#"
        machine M {$0} => []
        machine M($0) => []
    "#]],
    );
}

#[test]
fn keywords_bring_their_statement_unless_it_is_there() {
    check(
        "$0",
        expect![[r#"
        Keyword machine ${1:Name} {⏎→initial state ${2:idle}$0⏎}
        Keyword arena ${1:Name} {⏎→node $0⏎}
        Keyword import "$1"
        Snippet machine ${1:Name}(${2:input}, ${3:output}) {⏎→initial state ${4:idle}⏎→state ${5:active} emits {$3}⏎→$4 -> $5 on {$2}⏎→$5 -> $4$0⏎}
    "#]],
    );
    check(
        "machine M {\n$0\n}",
        expect![[r#"
        Keyword state ${1:name}
        Keyword initial state ${1:name}
        Keyword inputs {$1}
        Keyword outputs {$1}
        Snippet ${1:from} -> ${2:to} on {$3}
    "#]],
    );
    check(
        "machine M {\nsta$0 a\n}",
        expect![[r#"
        Keyword state
        Keyword initial state
    "#]],
    );
    check_with(
        PLAIN,
        "machine M {\n$0\n}",
        expect![[r#"
        Keyword state
        Keyword initial state
        Keyword inputs
        Keyword outputs
    "#]],
    );
}

#[test]
fn states_and_nodes_come_with_their_documentation() {
    check(
        "machine M {\n/// At *rest*.\ninitial state idle emits {x}\nstate \"a b\"\nidle -> $0\n}",
        expect![[r#"
            State "a b"
            State idle | initial, emits {x} | At \*rest\*.
        "#]],
    );
    check(
        "/// Of the machine.\nmachine M {}\narena A {\n/// Its own.\nnode a: M\nnode b, c: M\nc -> $0",
        expect![[r#"
            Node a | M | Its own.
            Node b | M | Of the machine.
        "#]],
    );
}

#[test]
fn machines_come_with_their_parameters() {
    let text = "import \"lib.arena\"\nmachine Plain {}\narena A { node a: $0 }\n\
                //- lib.arena\n/// A gene.\nmachine \"$G\"(off, \"a}\\\\\") {}";
    check(
        text,
        expect![[r#"
        Machine "\$G"(${1:off}, ${2:"a\}\\\\"}) | "$G"(off, "a}\\") | A gene.
        Machine Plain | Plain
    "#]],
    );
    check_with(
        PLAIN,
        text,
        expect![[r#"
        Machine "$G"(off, "a}\\") | "$G"(off, "a}\\") | A gene.
        Machine Plain | Plain
    "#]],
    );
    check(
        &text.replace("$0", "G$0(x, y)"),
        expect![[r#"
        Machine "$G" | "$G"(off, "a}\\") | A gene.
    "#]],
    );
}

#[test]
fn a_machine_of_another_file_brings_its_import_unless_that_would_clash() {
    let others = "//- lib/genes.arena\nmachine Gene { state s }\n\
                  //- clash.arena\nmachine Gear { state s }\nmachine A { state s }";
    let text = format!("arena A {{ node a: Ge$0 }}\n{others}");
    check(
        &text,
        expect![[r#"
        Machine Gene | Gene from lib/genes.arena
    "#]],
    );
    assert_no_errors(&fixture::file(&(accepted(&text) + others)));
    let before_a_letter = complete(&text.replace("Ge$0", "$0"), RICH);
    assert!(before_a_letter.items.is_empty() && before_a_letter.is_incomplete);
}

const NETWORK: &str = "machine Clock { state s emits {tick} }\n\
    machine Lamp(color) { state s emits {color} s -> s on {power} }\n\
    machine Far { state s emits {away} }\n";

#[test]
fn what_the_neighbors_emit_or_read_comes_first() {
    let importer = format!(
        "//- net.arena\nimport \"main.arena\"\n{NETWORK}\
         arena A {{ node Clock, Far node L: Lamp(red) node m: M(z) Clock, L -> m m -> L }}"
    );
    let machine =
        "machine Other { state s emits {also} }\nmachine M(p) {\nstate s emits {own}\n@\n}\n";
    check(
        &(machine.replace('@', "s -> s on {$0") + &importer),
        expect![[r#"
        Symbol red | emitted by L
        Symbol tick | emitted by Clock
        Parameter p | parameter
        Symbol own
        Symbol also
    "#]],
    );
    check(
        &(machine.replace('@', "state t emits {$0}") + &importer),
        expect![[r#"
        Symbol power | read by L
        Parameter p | parameter
        Symbol own
        Symbol also
    "#]],
    );
}

#[test]
fn an_argument_is_ranked_by_what_its_parameter_does() {
    let text = format!(
        "{NETWORK}machine Relay(in, out) {{ state s emits {{out}} s -> s on {{in}} }}\n\
         arena A {{\nnode Clock\nnode L: Lamp(red)\nnode R: Relay(@\nClock -> R\nR -> L\n}}"
    );
    check_labels(
        RICH,
        &text,
        &["$0", "tick, $0"],
        expect![[r#"
        $0 => [tick, red, away, power]
        tick, $0 => [power, red, tick, away]
    "#]],
    );
}

#[test]
fn nodes_that_would_hear_something_come_first() {
    let text = format!(
        "{NETWORK}arena A {{\nnode Clock, Far\nnode L: Lamp(red)\nnode Plug: Lamp(power)\n@\n}}"
    );
    check_labels(
        RICH,
        &text,
        &["Plug -> $0", "Far, $0 -> L"],
        expect![[r#"
        Plug -> $0 => [L, Clock, Far]
        Far, $0 -> L => [Plug, Clock]
    "#]],
    );
}

#[test]
fn an_alphabet_limits_the_symbols() {
    let text = "machine M(p) {\ninputs {i, j}\nstate s emits {o}\n@\n}";
    let texts = ["s -> s on {$0}", "state t emits {$0}", "inputs {$0}"];
    check_labels(
        RICH,
        text,
        &texts,
        expect![[r#"
        s -> s on {$0} => [i, j]
        state t emits {$0} => [p, i, j, o]
        inputs {$0} => [p, i, j, o]
    "#]],
    );
}

#[test]
fn an_item_replaces_the_word_and_is_quoted_if_it_must_be() {
    let accepted = [
        "s -> a$0b",
        "s -> \"a$0\"",
        "s -> \"a$0 on {x}",
        "s -> \"s$0\"",
        "s -> s on {CRP*$0}",
        "s -> s on C$0",
    ]
    .map(|line| {
        let text =
            accepted(&format!("machine M {{ state s state \"a b\" emits {{CRP*'}}\n{line}\n}}"));
        text.lines().nth(1).unwrap().to_owned() + "\n"
    });
    expect![[r#"
        s -> "a b"
        s -> "a b"
        s -> "a b" on {x}
        s -> s
        s -> s on {CRP*'}
        s -> s on {CRP*'}
    "#]]
    .assert_eq(&accepted.concat());
    let filter = |text: &str| complete(text, RICH).items.remove(0).filter_text;
    assert_eq!(filter("machine M { state \"a b\" s -> a$0 }"), "a b");
    assert_eq!(filter("machine M { state \"a b\" s -> \"a$0\" }"), "\"a b\"");
}

#[test]
fn a_long_list_is_cut_and_keeps_the_best() {
    let states: String = (0..2_000).map(|index| format!("state s{index}\n")).collect();
    let text = format!("machine M {{\n{states}s0 -> @\n}}");
    let all = complete(&text.replace('@', "$0"), RICH);
    assert!(all.items.len() == MAX_ITEMS && all.is_incomplete);
    check_labels(
        RICH,
        &text,
        &["s1999$0", "999$0"],
        expect![[r#"
        s1999$0 => [s1999]
        999$0 => [s1999, s999]
    "#]],
    );
    assert!(!complete("machine M { state a a -> $0 }", RICH).is_incomplete);
}

#[test]
fn paths_come_from_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let root = canonical_path(folder.path());
    std::fs::create_dir_all(root.join("lib/.hidden")).unwrap();
    for name in ["main.arena", "taken.arena", "other.arena", "notes.txt", "lib/é g.arena"] {
        std::fs::write(root.join(name), "").unwrap();
    }
    let lines = [
        "import \"$0\"",
        "import $0",
        "import \"o$0",
        "import \"ta$0\"",
        "import \"l$0ost.arena\"",
        "import \"lib/$0\"",
        "import \"lib/../ot$0 // note",
        "import \"missing/$0\"",
        "import \"other.arena\"$0",
    ];
    let shown = lines.map(|line| {
        let (text, offset) = fixture::cursor(&format!("{line}\nimport \"taken.arena\""));
        let mut workspace = Workspace::default();
        workspace.open(&root.join("main.arena"), &text);
        let files = [workspace.file(&root.join("main.arena")).unwrap()];
        let items = completions(&files[0], offset, &[], RICH).items;
        let labels: Vec<_> = items.iter().map(|item| item.label.as_str()).collect();
        let after = if items.is_empty() { String::new() } else { accept(&files, offset) };
        format!("{line} => {labels:?} {}", after.lines().next().unwrap_or("-")) + "\n"
    });
    expect![[r#"
        import "$0" => ["other.arena", "lib/", "../"] import "other.arena"
        import $0 => ["other.arena", "lib/", "../"] import "other.arena"
        import "o$0 => ["other.arena"] import "other.arena"
        import "ta$0" => ["other.arena"] import "other.arena"
        import "l$0ost.arena" => ["lib/"] import "lib/"
        import "lib/$0" => ["é g.arena"] import "lib/é g.arena"
        import "lib/../ot$0 // note => ["other.arena"] import "lib/../other.arena" // note
        import "missing/$0" => [] -
        import "other.arena"$0 => [] -
    "#]]
    .assert_eq(&shown.concat());
}

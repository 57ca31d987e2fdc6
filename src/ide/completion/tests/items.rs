//! What an item shows and inserts.

use super::*;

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
fn a_name_to_declare_says_where_it_is_used() {
    check(
        "machine M {\nstate $0\nlost -> lost\n}",
        expect![[r#"
        State lost | used in a transition
    "#]],
    );
    check(
        "arena A {\nnode lo$0st: M\nlost -> b\n}",
        expect![[r#"
        Node lost | used in a link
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
fn paths_come_from_the_file_system() {
    let (root, saved) = (fixture::path(""), Arc::new(MemoryFileSystem::default()));
    for name in ["main.arena", "taken.arena", "other.arena", "lib/.hidden/a.arena", "lib/é g.arena"]
    {
        saved.write(&root.join(name), "");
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
        let mut workspace = Workspace::new(saved.clone());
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

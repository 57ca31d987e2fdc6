//! `arena check`

use expect_test::expect;
use serde_json::json;

use crate::folder::Folder;

const FAULTY: &str = "\
machine M {
  initial state a
\tstate a
  a -> a
}
arena Net {
  node \"😀\": M
  \"😀\" -> \"😀\"
  node B: Missing
}
";

#[test]
fn diagnostics_come_with_excerpts() {
    Folder::new().pipe(FAULTY, "check -").shows(expect![[r#"
        error[duplicate-name]: state `a` is declared twice
         --> <stdin>:3:8
          |
        3 |     state a
          |           ^
          |
        note: first declared here
         --> <stdin>:2:17
          |
        2 |   initial state a
          |                 ^

        error[self-loop]: node `"😀"` links to itself
         --> <stdin>:8:10
          |
        8 |   "😀" -> "😀"
          |           ^^^^
          |
        note: the link starts here
         --> <stdin>:8:3
          |
        8 |   "😀" -> "😀"
          |   ^^^^

        error[undeclared-machine]: no machine `Missing` is declared or imported
         --> <stdin>:9:11
          |
        9 |   node B: Missing
          |           ^^^^^^^

        ! Checked 1 file: 3 errors, 0 warnings
        exit 1
    "#]]);
}

#[test]
fn json_counts_lines_and_characters_from_1() {
    let folder = Folder::new();
    for line_end in ["\n", "\r\n", "\r"] {
        let text = "// é\n\narena A { node \"😀\": Missing }".replace('\n', line_end);
        let found =
            folder.write("a.arena", text).run("check a.arena --format json").exits(1).json();
        let expected = json!([{
            "file": "a.arena", "line": 3, "column": 21, "severity": "error",
            "code": "undeclared-machine", "message": found[0]["message"].as_str().unwrap(),
        }]);
        assert_eq!(found, expected);
    }
}

#[test]
fn warnings_fail_only_when_denied() {
    let folder = Folder::new();
    let text = "machine M { state a; a -> a }";
    assert_eq!(folder.pipe(text, "check - --format json").exits(0).codes(), ["no-initial-state"]);
    folder.pipe(text, "check - --deny-warnings").exits(1);
    assert!(folder.run("check ecoli.arena --deny-warnings").ok().contains("mergeable"));
}

#[test]
fn a_mergeable_class_carries_its_verdict() {
    let folder = Folder::new();
    assert!(folder.run("check coins.arena").ok().contains("changes behavior"));
    assert!(folder.run("check ring.arena").ok().contains("preserve"));
}

#[test]
fn folders_are_searched_and_an_unreadable_file_stops_nothing() {
    let folder = Folder::new();
    folder.write("m/z.arena", "arena Z {}").write("m/deep/a.arena", "machine A {}");
    folder.write("m/readme.txt", "not a model");
    let run = folder.run("check missing.arena m m/z.arena --format json").exits(2);
    let files: Vec<_> = run.json().as_array().unwrap().iter().map(|d| d["file"].clone()).collect();
    assert_eq!(files, ["m/deep/a.arena", "m/z.arena"]);
    assert!(run.stderr.contains("missing.arena"));
}

#[test]
fn imports_are_relative_to_the_file_or_to_the_current_folder() {
    let folder = Folder::new();
    let text = "import \"lib/m.arena\"\narena A { node M }\n";
    folder.write("p/lib/m.arena", "machine M { initial state a; a -> a }").write("p/a.arena", text);
    assert_eq!(folder.run("check p/a.arena --format json").ok(), "[]\n");
    assert_eq!(folder.pipe(text.replace("lib", "p/lib"), "check - --format json").ok(), "[]\n");
    assert_eq!(folder.pipe(text, "check - --format json").exits(1).codes(), ["unresolved-import"]);
}

#[test]
fn other_commands_refuse_a_model_with_errors() {
    let folder = Folder::new();
    folder.write("a.arena", FAULTY);
    for command in ["classes", "minimize", "minimize --all --write", "expand", "graph"] {
        folder.run(&format!("{command} a.arena")).refuses(1, "self-loop");
    }
    folder.run("equiv a.arena Net M").refuses(1, "self-loop");
    assert_eq!(folder.read("a.arena"), FAULTY);
}

#[test]
fn an_error_in_an_imported_machine_is_not_passed_over() {
    let folder = Folder::new();
    folder.write("lib.arena", "machine M { initial state a; a -> b }");
    folder.write("a.arena", "import \"lib.arena\"\narena A { node X, Y: M }\n");
    for command in ["classes", "minimize --all", "expand", "graph"] {
        folder.run(&format!("{command} a.arena")).refuses(1, "lib.arena");
    }
}

#[test]
fn a_folder_whose_models_are_all_ignored_says_so() {
    let folder = Folder::new();
    folder.write(".git/HEAD", "").write(".gitignore", "*.arena\n").write("empty/a.txt", "");
    folder.write("build/a.arena", FAULTY).write("build/deep/b.arena", FAULTY);
    for command in ["check", "fmt"] {
        let message = folder.run(&format!("{command} build")).exits(0).stderr;
        let expected = "warning: skipped 2 .arena files in build that git ignores; name a file, \
                        such as build/a.arena, to have it read\n";
        assert!(message.starts_with(expected), "{message}");
        let message = folder.run(&format!("{command} empty")).exits(0).stderr;
        assert!(message.starts_with("warning: no .arena files in empty\n"), "{message}");
    }
    folder.run("check build/a.arena").exits(1);
}

use std::sync::Arc;

use expect_test::expect;

use super::{check, describe};
use crate::analysis::{MemoryFileSystem, Stage, Workspace, fixture};
use crate::text::Name;

#[test]
fn imports_are_relative_and_not_transitive() {
    check(
        "import \"lib/a.arena\"
import \"main.arena\"
arena X { node A, B, Inner }
//- lib/a.arena
import \"b.arena\"
import \"../main.arena\"
machine A { initial state s  s -> s }
arena Inner { node B }
//- lib/b.arena
machine B { initial state s  s -> s }",
        expect![[r#"
            3 [B] undeclared-machine: no machine `B` is declared or imported
            3 [Inner] undeclared-machine: no machine `Inner` is declared or imported
        "#]],
    );
}

#[test]
fn imported_names_clash_with_each_other_and_with_the_file() {
    check(
        "import \"a.arena\"
import \"b.arena\"
import \"./a.arena\"
machine Own { initial state s  s -> s on {own} }
arena X { node p, q: Twice }
//- a.arena
machine Twice { initial state s  s -> s }
machine Own { initial state s  s -> s on {a} }
//- b.arena
machine Twice { initial state s  s -> s }",
        expect![[r#"
            2 ["b.arena"] duplicate-name: machine `Twice` comes with an earlier import too (first declared here a.arena8..13)
            4 [Own] duplicate-name: `Own` is already the name of a machine or an arena (first declared here a.arena50..53)
            3 ["./a.arena"] repeated: this file is already imported (first written here 7..16)
        "#]],
    );
}

#[test]
fn a_failed_import_hides_the_machines_that_it_might_bring() {
    check(
        "import \"gone.arena\"\narena X { node A, B }",
        expect![[r#"
        1 ["gone.arena"] unresolved-import: cannot read `gone.arena`: no such file or directory
    "#]],
    );
}

#[test]
fn an_error_in_an_imported_machine_is_traced_to_its_file() {
    for library in
        ["machine A { state }", "machin A {}", "machine A { state s } machine A { state s }"]
    {
        let file = fixture::file(&format!(
            "import \"a.arena\" arena X {{ node p, q: A }}\n//- a.arena\n{library}"
        ));
        let arena = file.arenas().next().unwrap();
        assert_eq!((describe(&file).as_str(), arena.model().is_none()), ("", true));
        let paths: Vec<_> = arena.broken_imports().iter().map(|module| module.path()).collect();
        assert_eq!(paths, [fixture::path("a.arena")], "{library}");
    }
}

#[test]
fn an_open_buffer_wins_over_the_disk() {
    let saved = Arc::new(MemoryFileSystem::default());
    let [main, library] = ["main.arena", "e\u{301}.arena"].map(fixture::path);
    saved.write(&main, "import \"\u{e9}.arena\" arena X { node M }");
    saved.write(&library, "machine M { initial state s  s -> s }");
    let mut workspace = Workspace::new(saved.clone());
    let errors =
        |workspace: &mut Workspace| workspace.file(&main).unwrap().diagnostics(Stage::Errors).len();
    assert_eq!(errors(&mut workspace), 0);
    assert!(Arc::ptr_eq(&workspace.file(&main).unwrap(), &workspace.file(&main).unwrap()));

    workspace.open(&library, "");
    workspace.forget(&library);
    assert_eq!(errors(&mut workspace), 1);
    workspace.close(&library);
    assert_eq!(errors(&mut workspace), 0);
    saved.texts.lock().unwrap().remove(&library);
    workspace.forget(&library);
    assert_eq!(errors(&mut workspace), 1);
}

#[test]
fn reading_or_opening_the_same_text_again_leaves_its_importers_as_they_are() {
    let saved = Arc::new(MemoryFileSystem::default());
    let [main, library] = ["main.arena", "lib.arena"].map(fixture::path);
    saved.write(&library, "machine M {}");
    let mut workspace = Workspace::new(saved.clone());
    workspace.open(&main, "import \"lib.arena\"");
    let before = workspace.file(&main).unwrap();
    workspace.insert(workspace.read(&library));
    workspace.open(&library, "machine M {}");
    assert!(workspace.is_open(&library) && Arc::ptr_eq(&before, &workspace.file(&main).unwrap()));

    workspace.close(&library);
    workspace.file(&main).unwrap();
    saved.write(&library, "machine N {}");
    workspace.insert(workspace.read(&library));
    assert!(workspace.file(&main).unwrap().machine_named(Name::new("N")).is_some());
}

#[test]
fn a_clone_reads_the_imports_for_a_workspace_that_must_not() {
    let saved = Arc::new(MemoryFileSystem::default());
    let [main, library, gone] = ["main.arena", "lib.arena", "gone.arena"].map(fixture::path);
    saved.write(&library, "machine M {}");
    let mut workspace = Workspace::new(saved.clone());
    workspace.open(&main, "import \"lib.arena\" import \"gone.arena\"");
    assert_eq!(workspace.file_if_read(&main).unwrap_err(), [library.clone(), gone]);
    assert!(workspace.is_unread(&library));

    workspace.clone().file(&main).unwrap();
    saved.texts.lock().unwrap().clear();
    assert!(workspace.file_if_read(&main).unwrap().machine_named(Name::new("M")).is_some());
}

#[test]
fn a_buffer_without_a_folder_cannot_import() {
    let mut workspace = Workspace::default();
    workspace.open("untitled:1".as_ref(), "import \"a.arena\"");
    expect![[r#"
        1 ["a.arena"] unresolved-import: cannot read `a.arena`: this buffer has no folder until it is saved as a file
    "#]].assert_eq(&describe(&workspace.file("untitled:1".as_ref()).unwrap()));
}

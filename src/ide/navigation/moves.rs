//! Keeps imports pointing at their files when files or folders move.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::FileEdits;
use crate::analysis::{File, FileSystem, Import};
use crate::syntax::TextEdit;
use crate::text::{is_line_break, quote};

/// The edits to make before each `(from, to)` of `moves` is carried out, in importers of what
/// moves and in the moving files themselves.
pub(crate) fn move_edits<'a>(
    file_system: &dyn FileSystem,
    files: &'a [Arc<File>],
    moves: &[(PathBuf, PathBuf)],
) -> Vec<FileEdits<'a>> {
    let entry = |path| entry(file_system, path);
    let moves = Moves(moves.iter().map(|(from, to)| (entry(from), entry(to))).collect());
    (files.iter())
        .map(|file| {
            let edits = file.imports().iter().filter_map(|import| {
                let path = moves.new_spelling(file, import)?;
                Some(TextEdit::replace(import.token.range, quote(&path)))
            });
            FileEdits { module: file, edits: edits.collect() }
        })
        .filter(|file| !file.edits.is_empty())
        .collect()
}

/// What the file `importer` writes between quotes to import `target`. None if the importer is not
/// a file, or the path is not text on one line.
pub(in crate::ide) fn import_path(importer: &Path, target: &Path) -> Option<String> {
    let folder = importer.parent().filter(|_| importer.is_absolute() && target.is_absolute())?;
    let shared = folder.components().zip(target.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return on_one_line(target.to_str()?.to_owned());
    }
    let up = folder.components().skip(shared).map(|_| Some(".."));
    let down = target.components().skip(shared).map(|part| part.as_os_str().to_str());
    on_one_line(up.chain(down).collect::<Option<Vec<_>>>()?.join("/"))
}

fn on_one_line(path: String) -> Option<String> {
    (!path.contains(is_line_break)).then_some(path)
}

struct Moves(Vec<(PathBuf, PathBuf)>);

impl Moves {
    /// None if it stays where it is.
    fn destination(&self, path: &Path) -> Option<PathBuf> {
        let moves =
            self.0.iter().filter_map(|(from, to)| Some((to, path.strip_prefix(from).ok()?)));
        let (to, rest) = moves.min_by_key(|(_, rest)| rest.components().count())?;
        Some(to.components().chain(rest.components()).collect())
    }

    /// None if the import can stay as it is.
    fn new_spelling(&self, file: &File, import: &Import) -> Option<String> {
        let importer = file.path();
        let (written, real) = (import.token.name.as_str(), import.path.as_ref()?);
        // The path as written may lead through symbolic links, which it should go on using.
        let named = followed(importer, written);
        let named =
            if file.file_system().canonical_path(&named) == *real { named } else { real.clone() };
        let new_target = self.destination(&named).or_else(|| self.destination(real));
        let new_importer = self.destination(importer);
        if new_target.is_none() && new_importer.is_none() {
            return None;
        }
        let target = new_target.unwrap_or(named);
        let importer = new_importer.as_deref().unwrap_or(importer);
        if followed(importer, written) == target {
            return None;
        }
        if Path::new(written).is_absolute() {
            return on_one_line(target.to_str()?.to_owned());
        }
        let path = import_path(importer, &target)?;
        let keeps_dot = written.starts_with("./") && !path.starts_with("../");
        Some(if keeps_dot { format!("./{path}") } else { path })
    }
}

/// Where `written` leads from the folder of `importer`, without a look at the disk.
fn followed(importer: &Path, written: &str) -> PathBuf {
    let mut path = PathBuf::new();
    for component in importer.with_file_name("").join(written).components() {
        if component == Component::ParentDir {
            path.pop();
        } else {
            path.push(component);
        }
    }
    path
}

/// Canonical but for its last part, since moving a symbolic link does not move what it points at.
fn entry(file_system: &dyn FileSystem, path: &Path) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => file_system.canonical_path(folder).join(name),
        _ => file_system.canonical_path(path),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::analysis::{MemoryFileSystem, Workspace, fixture};
    use crate::ide::navigation::testing::show_edits;

    const FILES: &str = "import \"./lib/a.arena\"\nimport \"library.arena\"\n\
        //- lib/a.arena\nimport \"b.arena\"\nimport \"../library.arena\"\nimport \"gone.arena\"\n\
        //- lib/b.arena\nimport \"/arena-fixture/lib/a.arena\"\nimport \"b.arena\"\n\
        //- library.arena\n";

    fn check(moves: &[(&str, &str)], expected: Expect) {
        let moves: Vec<_> =
            moves.iter().map(|(from, to)| (fixture::path(from), fixture::path(to))).collect();
        let files = fixture::files(FILES);
        expected.assert_eq(&show_edits(&move_edits(files[0].file_system(), &files, &moves)));
    }

    #[test]
    fn a_renamed_file_changes_its_importers() {
        check(
            &[("lib/a.arena", "lib/\"é\".arena")],
            expect![[r#"
            //- main.arena
            import "./lib/\"é\".arena"
            import "library.arena"
            //- lib/b.arena
            import "/arena-fixture/lib/\"é\".arena"
            import "b.arena"
        "#]],
        );
        check(&[("unrelated.arena", "lib/c.arena")], expect![[""]]);
    }

    #[test]
    fn a_moved_file_changes_its_own_imports() {
        check(
            &[("lib/a.arena", "a.arena")],
            expect![[r#"
            //- main.arena
            import "./a.arena"
            import "library.arena"
            //- lib/a.arena
            import "lib/b.arena"
            import "library.arena"
            import "lib/gone.arena"
            //- lib/b.arena
            import "/arena-fixture/a.arena"
            import "b.arena"
        "#]],
        );
    }

    #[test]
    fn files_that_move_together_keep_their_imports() {
        check(
            &[("lib", "deep/er")],
            expect![[r#"
            //- main.arena
            import "./deep/er/a.arena"
            import "library.arena"
            //- lib/a.arena
            import "b.arena"
            import "../../library.arena"
            import "gone.arena"
            //- lib/b.arena
            import "/arena-fixture/deep/er/a.arena"
            import "b.arena"
        "#]],
        );
        check(
            &[("main.arena", "x/main.arena"), ("library.arena", "x/library.arena")],
            expect![[r#"
                //- main.arena
                import "../lib/a.arena"
                import "library.arena"
                //- lib/a.arena
                import "b.arena"
                import "../x/library.arena"
                import "gone.arena"
            "#]],
        );
    }

    #[test]
    fn a_symbolic_link_is_not_its_target() {
        let path = fixture::path;
        let links = [(path("link"), path("real"))].into();
        let mut workspace =
            Workspace::new(Arc::new(MemoryFileSystem { links, ..Default::default() }));
        workspace.open(&path("m.arena"), "import \"link/a.arena\"\nimport \"real/a.arena\"\n");
        let files = [workspace.file(&path("m.arena")).unwrap()];
        let moved = |from, to| -> Vec<String> {
            let edits = move_edits(files[0].file_system(), &files, &[(path(from), path(to))]);
            edits.into_iter().flat_map(|file| file.edits).map(|edit| edit.text).collect()
        };
        assert_eq!(moved("link", "other"), ["\"other/a.arena\""]);
        assert_eq!(moved("real", "other"), ["\"other/a.arena\""; 2]);
        assert_eq!(moved("m.arena", "x/m.arena"), ["\"../link/a.arena\"", "\"../real/a.arena\""]);
    }
}

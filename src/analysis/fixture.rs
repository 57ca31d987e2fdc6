//! Analysed files from strings, for tests.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{File, Workspace};
use crate::syntax::TextSize;

/// The path of a file in a folder that does not exist.
pub(crate) fn path(name: &str) -> PathBuf {
    Path::new("/arena-fixture").join(name)
}

/// `main.arena`, whose text ends at the first line `//- other.arena`, which starts another file.
pub(crate) fn file(text: &str) -> Arc<File> {
    Arc::clone(&files(text)[0])
}

/// All files of a text as for [`file`], with `main.arena` first.
pub(crate) fn files(text: &str) -> Vec<Arc<File>> {
    let mut parts = text.split("//- ");
    let main = ("main.arena", parts.next().unwrap_or_default());
    let sources: Vec<_> =
        [main].into_iter().chain(parts.filter_map(|part| part.split_once('\n'))).collect();
    let mut workspace = Workspace::default();
    sources.iter().for_each(|(name, text)| workspace.open(&path(name), text));
    sources.iter().map(|(name, _)| workspace.file(&path(name)).unwrap()).collect()
}

/// The text without its cursor `$0`, which must be in the main file, and where that was.
pub(crate) fn cursor(text: &str) -> (String, TextSize) {
    let offset = text.find("$0").expect("the text has no `$0`");
    (text.replacen("$0", "", 1), TextSize::new(offset as u32))
}

/// [`file`] and [`cursor`] in one.
pub(crate) fn file_at(text: &str) -> (Arc<File>, TextSize) {
    let (text, offset) = cursor(text);
    (file(&text), offset)
}

/// The text of `examples/NAME.arena`.
pub(crate) fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{}/examples/{name}.arena", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

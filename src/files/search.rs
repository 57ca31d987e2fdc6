//! Finds the models in a folder.

use std::path::{Path, PathBuf};

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

pub(crate) fn is_model(path: &Path) -> bool {
    has_extension(path, "arena")
}

/// The `*.arena` files under a folder in order of name, and an error for each part that cannot be
/// listed. Skips what is hidden or ignored by git, and follows links to files but not to folders.
pub(crate) fn models_under(folder: &Path) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> {
    models(&mut ignore::WalkBuilder::new(folder))
}

/// Like [`models_under`], but asks git nothing and goes at most `depth` folders deep.
pub(crate) fn models_even_if_ignored(
    folder: &Path,
    depth: Option<usize>,
) -> impl Iterator<Item = PathBuf> + use<> {
    let mut walk = ignore::WalkBuilder::new(folder);
    models(walk.standard_filters(false).hidden(true).max_depth(depth)).flatten()
}

fn models(
    walk: &mut ignore::WalkBuilder,
) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<> {
    (walk.sort_by_file_name(Ord::cmp).build())
        .map(|entry| entry.map(ignore::DirEntry::into_path))
        .filter(|found| found.as_ref().map_or(true, |path| is_model(path) && !path.is_dir()))
}

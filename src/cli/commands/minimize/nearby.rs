//! The models near a file. They may import it, so that rewriting it could break them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::analysis::{File, Workspace};
use crate::cli::input;
use crate::cli::terminal::progress;
use crate::files::{self, RealFileSystem, canonical_path};

/// Those beside the file or in its project that can be read and may have an import.
pub(super) fn models(path: &Path) -> Vec<Arc<File>> {
    let file = canonical_path(path);
    let Some(folder) = file.parent().filter(|_| !input::is_standard_input(path)) else {
        return Vec::new();
    };
    progress::set("Looking for importers".to_owned());
    let in_project = project(folder)
        .into_iter()
        .flat_map(|root| files::models_under(&root).flatten().collect::<Vec<_>>());
    let found = in_project.chain(files::models_even_if_ignored(folder, Some(1)));
    let paths: BTreeSet<PathBuf> = found.map(|path| canonical_path(&path)).collect();
    let mut workspace = Workspace::new(Arc::new(RealFileSystem));
    let may_import = |path: &Path| files::read(path).is_ok_and(|it| it.text.contains("import"));
    (paths.iter().filter(|path| **path != file && may_import(path)))
        .filter_map(|path| workspace.file(path).ok())
        .collect()
}

/// The Git repository, or else the current folder, unless that holds the whole home folder.
fn project(folder: &Path) -> Option<PathBuf> {
    let repository = folder.ancestors().find(|it| it.join(".git").exists()).map(Path::to_owned);
    let current = std::env::current_dir().ok().map(|it| canonical_path(&it));
    let holds_home = |root: &Path| std::env::home_dir().is_some_and(|home| home.starts_with(root));
    (repository.into_iter().chain(current)).find(|it| folder.starts_with(it) && !holds_home(it))
}

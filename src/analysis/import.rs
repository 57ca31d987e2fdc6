//! From the path in an `import` to the file that it means.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::{FileSystem, Module};
use crate::syntax::Token;
use crate::text::Name;

#[derive(Clone, Debug)]
pub(crate) struct Import {
    /// The quoted path.
    pub token: Token,
    /// Canonical, whether or not the file exists. None if the importer is not a file.
    pub path: Option<PathBuf>,
    /// The file, or why it cannot be read.
    pub module: Result<Arc<Module>, Arc<str>>,
}

impl Import {
    pub(super) fn has_same_outcome(&self, other: &Import) -> bool {
        (self.token, &self.path) == (other.token, &other.path)
            && match (&self.module, &other.module) {
                (Ok(a), Ok(b)) => Arc::ptr_eq(a, b),
                (Err(a), Err(b)) => a == b,
                _ => false,
            }
    }
}

pub(super) fn resolve(files: &dyn FileSystem, importer: &Path, written: Name) -> Option<PathBuf> {
    let folder = importer.parent().filter(|_| importer.is_absolute())?;
    let written = written.as_str();
    let path = folder.join(written);
    if !written.is_ascii() && !files.has(&path) {
        // Names are composed, but a file that came from macOS may not be.
        let decomposed = folder.join(written.nfd().collect::<String>());
        if files.has(&decomposed) {
            return Some(files.canonical_path(&decomposed));
        }
    }
    Some(files.canonical_path(&path))
}

//! From the path in an `import` to the file that it means.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::Module;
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

pub(super) fn resolve(importer: &Path, written: Name) -> Option<PathBuf> {
    let folder = importer.parent().filter(|_| importer.is_absolute())?;
    let written = written.as_str();
    let path = folder.join(written);
    if !written.is_ascii() && !path.exists() {
        // Names are composed, but a file that came from macOS may not be.
        let decomposed = folder.join(written.nfd().collect::<String>());
        if decomposed.exists() {
            return Some(canonical_path(&decomposed));
        }
    }
    Some(canonical_path(&path))
}

/// The one path by which the workspace knows a file: absolute, with symbolic links resolved as
/// far as it exists.
pub(crate) fn canonical_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let mut resolved = PathBuf::new();
        let mut exists = true;
        for component in absolute.components() {
            if component == Component::ParentDir {
                resolved.pop();
            } else {
                resolved.push(component);
            }
            if exists {
                match resolved.canonicalize() {
                    Ok(real) => resolved = real,
                    Err(_) => exists = false,
                }
            }
        }
        resolved
    })
}

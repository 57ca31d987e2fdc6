//! The one way in which files reach the analysis.

use std::fmt::Debug;
use std::path::{Path, PathBuf};

pub(crate) trait FileSystem: Debug + Send + Sync {
    /// The text, or a cause that reads well after "cannot read NAME: ".
    fn read(&self, path: &Path) -> Result<String, String>;

    fn has(&self, path: &Path) -> bool;

    /// The one path by which a file is known: absolute, with symbolic links resolved as far as it
    /// exists.
    fn canonical_path(&self, path: &Path) -> PathBuf;

    /// The names of the models in a folder, and of its folders with a `/` at the end.
    fn list(&self, folder: &Path) -> Vec<String>;
}

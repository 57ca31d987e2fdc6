//! Files for tests and for the fuzzer.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::{FileSystem, Workspace};

#[derive(Debug, Default)]
pub(crate) struct MemoryFileSystem {
    pub texts: Mutex<BTreeMap<PathBuf, String>>,
    /// Each symbolic link, and the canonical path that it leads to.
    pub links: BTreeMap<PathBuf, PathBuf>,
}

impl MemoryFileSystem {
    #[cfg(test)]
    pub fn write(&self, path: &Path, text: &str) {
        self.texts.lock().unwrap().insert(path.to_owned(), text.to_owned());
    }
}

impl FileSystem for MemoryFileSystem {
    fn read(&self, path: &Path) -> Result<String, String> {
        let text = self.texts.lock().unwrap().get(&self.canonical_path(path)).cloned();
        text.ok_or_else(|| "no such file or directory".to_owned())
    }

    fn has(&self, path: &Path) -> bool {
        self.read(path).is_ok()
    }

    fn canonical_path(&self, path: &Path) -> PathBuf {
        path.components().fold(PathBuf::new(), |mut resolved, component| {
            if component == Component::ParentDir {
                resolved.pop();
            } else {
                resolved.push(component);
            }
            self.links.get(&resolved).cloned().unwrap_or(resolved)
        })
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let (folder, texts) = (self.canonical_path(folder), self.texts.lock().unwrap());
        let names = texts.keys().filter_map(|path| {
            let inside = path.strip_prefix(&folder).ok()?.to_str()?;
            inside.split_inclusive('/').next().map(String::from)
        });
        names.collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// With no files but its buffers.
impl Default for Workspace {
    fn default() -> Workspace {
        Workspace::new(Arc::new(MemoryFileSystem::default()))
    }
}

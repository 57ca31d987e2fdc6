//! The disk, as the analysis sees it.

use std::path::{Component, Path, PathBuf};

use super::read::read;
use super::search::is_model;
use crate::analysis::FileSystem;

/// Keeps a huge folder from holding a completion up.
const MAX_LISTED: usize = 20_000;

#[derive(Debug)]
pub(crate) struct RealFileSystem;

impl FileSystem for RealFileSystem {
    fn read(&self, path: &Path) -> Result<String, String> {
        read(path).map(|file| file.text).map_err(|error| error.to_string())
    }

    fn has(&self, path: &Path) -> bool {
        path.exists()
    }

    fn canonical_path(&self, path: &Path) -> PathBuf {
        canonical_path(path)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let entries = std::fs::read_dir(folder).into_iter().flatten().take(MAX_LISTED).flatten();
        let names = entries.filter_map(|entry| {
            let (name, kind) = (entry.file_name().into_string().ok()?, entry.file_type().ok()?);
            if kind.is_dir() || kind.is_symlink() && entry.path().is_dir() {
                Some(name + "/")
            } else {
                is_model(name.as_ref()).then_some(name)
            }
        });
        names.collect()
    }
}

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

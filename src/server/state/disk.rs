//! What the server knows of the workspace folders, and of the files that it has read.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use tokio::sync::Notify;

use super::scan::Stamp;
use crate::analysis::File;
use crate::server::editor::uri::Folder;

#[derive(Default)]
pub(crate) struct Disk {
    pub folders: Vec<Folder>,
    pub models: BTreeSet<PathBuf>,
    /// The models to check while they are closed.
    pub checked: BTreeSet<PathBuf>,
    /// For each file that the workspace has read.
    pub stamps: BTreeMap<PathBuf, Stamp>,
    /// `None` if the folders are known to need a search.
    pub next_search: Option<Instant>,
    /// Counts what makes the result of a scan that is under way out of date.
    pub epoch: u64,
    pub wakeup: Arc<Notify>,
}

impl Disk {
    pub fn track<'a>(&mut self, paths: impl IntoIterator<Item = &'a PathBuf>) {
        for path in paths {
            if !self.stamps.contains_key(path) {
                self.stamps.insert(path.clone(), Stamp::Unknown);
            }
        }
    }

    pub fn tracked_under(&self, path: PathBuf) -> Vec<PathBuf> {
        let following = self.stamps.range(path.clone()..).map(|(known, _)| known);
        following.take_while(|known| known.starts_with(&path)).cloned().collect()
    }

    pub fn read_again_soon(&mut self, path: &Path) {
        if let Some(stamp) = self.stamps.get_mut(path) {
            *stamp = Stamp::Unknown;
        }
        self.epoch += 1;
        self.wakeup.notify_one();
    }

    pub fn is_search_due(&self) -> bool {
        self.next_search.is_none_or(|due| due <= Instant::now())
    }

    pub fn search_soon(&mut self) {
        self.next_search = None;
        self.epoch += 1;
        self.wakeup.notify_one();
    }
}

pub(crate) fn imported_paths(file: &File) -> impl Iterator<Item = &PathBuf> {
    file.imports().iter().flat_map(|import| &import.path)
}

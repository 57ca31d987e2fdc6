//! Compares the disk with what the workspace has read. It runs on a worker thread.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use crate::analysis::{File, OnDisk, Workspace, canonical_path};
use crate::files;
use crate::limits::MAX_CLOSED_FILE_BYTES;
use crate::server::uri::Folder;

/// On the coarsest file systems, two writes this close may leave the same time on a file.
const CLOCK_STEP: Duration = Duration::from_secs(2);

/// What a file looked like just before it was read.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Stamp {
    /// Only reading it again can tell whether it has changed.
    Unknown,
    Missing,
    Present {
        modified: Option<SystemTime>,
        bytes: u64,
        identity: (u64, i64, i64),
    },
}

impl Stamp {
    fn of(path: &Path) -> Self {
        let Ok(metadata) = fs::metadata(path) else { return Self::Missing };
        // These also change when a file is replaced, or its permissions, and its time is kept.
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let identity = Default::default();
        Self::Present { modified: metadata.modified().ok(), bytes: metadata.len(), identity }
    }

    fn is_recent(&self) -> bool {
        matches!(self, Self::Present { modified: Some(time), .. }
            if time.elapsed().is_ok_and(|age| age < CLOCK_STEP))
    }

    fn is_small(&self) -> bool {
        matches!(self, Self::Present { bytes, .. } if *bytes <= MAX_CLOSED_FILE_BYTES)
    }
}

/// A copy of what the server knows about the disk.
pub(in crate::server) struct Survey {
    pub(super) workspace: Workspace,
    pub(super) folders: Vec<Folder>,
    /// The models in the folders, or `None` if they must be searched for.
    pub(super) models: Option<BTreeSet<PathBuf>>,
    pub(super) stamps: BTreeMap<PathBuf, Stamp>,
    pub(super) open: Vec<PathBuf>,
}

pub(super) struct Findings {
    pub(super) models: BTreeSet<PathBuf>,
    /// The models to check while they are closed.
    pub(super) checked: BTreeSet<PathBuf>,
    pub(super) news: Vec<News>,
}

pub(super) struct News {
    pub(super) path: PathBuf,
    pub(super) stamp: Stamp,
    /// `None` if the text is the same after all.
    pub(super) content: Option<OnDisk>,
}

impl Survey {
    pub(super) fn run(&mut self) -> Findings {
        let models = self.models.take().unwrap_or_else(|| {
            let found = self.folders.iter().flat_map(|folder| files::models_under(&folder.real));
            found.flatten().map(|path| canonical_path(&path)).collect()
        });
        let (mut checked, mut news) = (BTreeSet::new(), Vec::new());
        let imported = self.stamps.keys().filter(|path| !models.contains(*path));
        for path in models.iter().chain(imported) {
            let (old, stamp) = (self.stamps.get(path), Stamp::of(path));
            let is_checked = stamp.is_small() && models.contains(path);
            if is_checked {
                checked.insert(path.clone());
            }
            if (is_checked || old.is_some()) && old != Some(&stamp) && !self.workspace.is_open(path)
            {
                let stamp = if stamp.is_recent() { Stamp::Unknown } else { stamp };
                let content = (!self.has_same_text(path)).then(|| OnDisk::read(path));
                news.push(News { path: path.clone(), stamp, content });
            }
        }
        Findings { models, checked, news }
    }

    fn has_same_text(&self, path: &Path) -> bool {
        let known = self.workspace.text(path);
        known.is_some_and(|known| files::read(path).is_ok_and(|file| *known == file.text))
    }

    /// Searches the folders again, however long that takes: an edit must miss no file.
    pub(in crate::server) fn thorough(self) -> Self {
        Self { models: None, ..self }
    }

    /// Every open buffer, every model in the folders and all that they import, as they are now.
    pub(in crate::server) fn files(mut self) -> Vec<Arc<File>> {
        let Findings { models: mut paths, news, .. } = self.run();
        news.into_iter().flat_map(|news| news.content).for_each(|file| self.workspace.insert(file));
        paths.extend(self.open);
        let mut files = BTreeMap::new();
        while let Some(path) = paths.pop_first() {
            let Ok(file) = self.workspace.file(&path) else { continue };
            files.insert(path, Arc::clone(&file));
            let imported = file.imported_modules().map(|module| module.path());
            paths.extend(imported.filter(|path| !files.contains_key(*path)).map(Path::to_owned));
        }
        files.into_values().collect()
    }
}

//! Compares the disk with what the workspace has read. It runs on a worker thread.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, SystemTime};

use crate::analysis::{File, SavedFile, Workspace};
use crate::files::{self, canonical_path};
use crate::limits::MAX_CLOSED_FILE_BYTES;
use crate::server::editor::uri::Folder;

/// On the coarsest file systems, two writes this close may leave the same time on a file.
const CLOCK_STEP: Duration = Duration::from_secs(2);

/// What a file looked like just before it was read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stamp {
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

/// [`Scan::files`], if they turn out to be needed.
pub(crate) type LazyFiles = LazyLock<Vec<Arc<File>>, Box<dyn FnOnce() -> Vec<Arc<File>> + Send>>;

/// A copy of what the server knows about the disk.
pub(crate) struct Scan {
    pub workspace: Workspace,
    pub folders: Vec<Folder>,
    /// The models in the folders, or `None` if they must be searched for.
    pub models: Option<BTreeSet<PathBuf>>,
    pub stamps: BTreeMap<PathBuf, Stamp>,
    /// The open buffers, and whatever else a request is about.
    pub in_use: Vec<PathBuf>,
}

pub(crate) struct ScanResult {
    pub models: BTreeSet<PathBuf>,
    /// The models to check while they are closed.
    pub checked: BTreeSet<PathBuf>,
    pub changes: Vec<Change>,
}

pub(crate) struct Change {
    pub path: PathBuf,
    pub stamp: Stamp,
    /// `None` if the text is the same after all.
    pub content: Option<SavedFile>,
}

impl Scan {
    pub fn run(&mut self) -> ScanResult {
        let models = self.models.take().unwrap_or_else(|| {
            let found = self.folders.iter().flat_map(|folder| files::models_under(&folder.real));
            found.flatten().map(|path| canonical_path(&path)).collect()
        });
        let (mut checked, mut changes) = (BTreeSet::new(), Vec::new());
        let imported = self.stamps.keys().filter(|path| !models.contains(*path));
        for path in models.iter().chain(imported) {
            if self.workspace.is_unread(path) {
                self.workspace.file(path).ok();
            }
            let (old, stamp) = (self.stamps.get(path), Stamp::of(path));
            let is_checked = stamp.is_small() && models.contains(path);
            if is_checked {
                checked.insert(path.clone());
            }
            if (is_checked || old.is_some()) && old != Some(&stamp) && !self.workspace.is_open(path)
            {
                let stamp = if stamp.is_recent() { Stamp::Unknown } else { stamp };
                let content = (!self.has_same_text(path)).then(|| self.workspace.read(path));
                changes.push(Change { path: path.clone(), stamp, content });
            }
        }
        ScanResult { models, checked, changes }
    }

    fn has_same_text(&self, path: &Path) -> bool {
        let known = self.workspace.text(path);
        known.is_some_and(|known| files::read(path).is_ok_and(|file| *known == file.text))
    }

    pub fn lazy_files(self) -> LazyFiles {
        LazyLock::new(Box::new(|| self.files()))
    }

    /// The files in use, the models near them and in the folders, and all that they import, as they
    /// are now.
    pub fn files(mut self) -> Vec<Arc<File>> {
        let ScanResult { models: mut paths, changes, .. } = self.run();
        changes
            .into_iter()
            .flat_map(|change| change.content)
            .for_each(|file| _ = self.workspace.insert(file));
        paths.extend(self.unsearched_neighbors(&paths));
        paths.extend(self.in_use);
        let mut files = BTreeMap::new();
        while let Some(path) = paths.pop_first() {
            let Ok(file) = self.workspace.file(&path) else { continue };
            files.insert(path, Arc::clone(&file));
            let imported = file.imported_modules().map(|module| module.path());
            paths.extend(imported.filter(|path| !files.contains_key(*path)).map(Path::to_owned));
        }
        files.into_values().collect()
    }

    /// The models near each file in use, or import of one, that the search of the folders leaves out.
    fn unsearched_neighbors(&mut self, models: &BTreeSet<PathBuf>) -> Vec<PathBuf> {
        let mut paths = self.in_use.clone();
        for file in self.in_use.iter().flat_map(|path| self.workspace.file(path)) {
            paths.extend(file.imported_modules().map(|module| module.path().to_owned()));
        }
        let is_unsearched = |part: &&Path| {
            let next = models.range(part.to_path_buf()..).next();
            !next.is_some_and(|model| model.starts_with(part))
                && self.folders.iter().any(|it| part.starts_with(&it.real) && **part != it.real)
        };
        let saved = paths
            .iter()
            .filter(|path| path.is_absolute() && !models.contains(*path) && path.exists());
        // All of an ignored folder belongs together. Outside the workspace, a folder may be a home.
        let roots: BTreeSet<_> = saved
            .filter_map(|path| match path.ancestors().skip(1).take_while(is_unsearched).last() {
                Some(root) => Some((root, None)),
                None => Some((path.parent()?, Some(1))),
            })
            .collect();
        let found =
            roots.into_iter().flat_map(|(root, depth)| files::models_even_if_ignored(root, depth));
        found.map(|path| canonical_path(&path)).collect()
    }
}

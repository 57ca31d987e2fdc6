//! From the many ways to spell a URI to one path, and back to the spelling that the editor knows.

use std::path::{Path, PathBuf};

use lsp_types::Url;
use serde_json::Value;

use crate::files::canonical_path;
use crate::server::positions::Lines;

/// What tells one buffer from another: its file, with links not followed, or else its whole URI.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Address {
    File(PathBuf),
    Other(Url),
}

impl Address {
    pub fn of(uri: &Url) -> Self {
        file_path(uri).map_or_else(|| Self::Other(uri.clone()), Self::File)
    }

    /// The path by which the analysis knows it. That of a buffer without a file is relative.
    pub fn path(&self) -> PathBuf {
        match self {
            Self::File(path) => canonical_path(path),
            Self::Other(uri) => uri.as_str().into(),
        }
    }
}

/// A workspace folder.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Folder {
    spelled: PathBuf,
    pub real: PathBuf,
}

impl Folder {
    /// `None` unless it is a file's URI. Editors send others, even `file://fugitive:///…`.
    pub fn of(uri: &Value) -> Option<Self> {
        let spelled = file_path(&uri.as_str()?.parse().ok()?)?;
        Some(Self { real: canonical_path(&spelled), spelled })
    }

    pub fn all_in(folders: &Value) -> impl Iterator<Item = Self> {
        folders.as_array().into_iter().flatten().filter_map(|folder| Self::of(folder.get("uri")?))
    }
}

/// Finds the URI and the version under which the editor knows a path of the analysis.
#[derive(Default)]
pub(crate) struct UriMap {
    pub buffers: Vec<Buffer>,
    pub folders: Vec<Folder>,
}

pub(crate) struct Buffer {
    pub path: PathBuf,
    pub uri: Url,
    pub version: i32,
    pub lines: Lines,
}

impl UriMap {
    pub fn buffer(&self, path: &Path) -> Option<&Buffer> {
        self.buffers.iter().find(|buffer| buffer.path == path)
    }

    pub fn uri(&self, path: &Path) -> Option<Url> {
        if let Some(buffer) = self.buffer(path) {
            return Some(buffer.uri.clone());
        }
        // If a folder was opened through a link, the editor knows its files by that link.
        let in_folder =
            |folder: &Folder| Some(folder.spelled.join(path.strip_prefix(&folder.real).ok()?));
        Url::from_file_path(self.folders.iter().find_map(in_folder).as_deref().unwrap_or(path)).ok()
    }
}

/// Whether it shows a file that lies elsewhere, as `git:` and `fugitive:` do. What it imports may
/// well exist there, out of our reach.
pub(crate) fn is_virtual(uri: &Url) -> bool {
    !matches!(uri.scheme(), "file" | "untitled")
}

/// The path that a `file:` URI names, with its escapes decoded.
pub(crate) fn file_path(uri: &Url) -> Option<PathBuf> {
    if uri.scheme() != "file" {
        return None;
    }
    with_standard_drive(uri).as_ref().unwrap_or(uri).to_file_path().ok()
}

/// VS Code writes a Windows drive as `c%3A`, and other editors as `C:`.
fn with_standard_drive(uri: &Url) -> Option<Url> {
    let (first, rest) = uri.path().strip_prefix('/')?.split_once('/')?;
    let (letter, colon) = first.split_at_checked(1)?;
    let is_drive = letter.chars().all(|letter| letter.is_ascii_alphabetic())
        && (colon == ":" || colon.eq_ignore_ascii_case("%3A"));
    is_drive.then(|| {
        let mut standard = uri.clone();
        standard.set_path(&format!("/{}:/{rest}", letter.to_ascii_uppercase()));
        standard
    })
}

//! Replaces a file in one step, so that a crash or a full disk leaves the original whole.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::Encoding;

/// Reads well after "cannot write NAME: ".
#[derive(Debug, thiserror::Error)]
pub(crate) enum WriteError {
    #[error("{}", super::describe(.0))]
    Io(#[from] io::Error),
    #[error("it is read-only")]
    ReadOnly,
    #[error("the new text has a character that Windows-1252 lacks; save the file as UTF-8")]
    Unencodable,
}

/// Replaces the contents of an existing file. A symbolic link stays, and its target changes.
pub(crate) fn write(path: &Path, text: &str, encoding: Encoding) -> Result<(), WriteError> {
    let bytes = encoding.encode(text).ok_or(WriteError::Unencodable)?;
    let target = fs::canonicalize(path)?;
    let original = fs::metadata(&target)?;
    // Renaming asks only for the folder's permission, and would override the file's.
    if original.permissions().readonly() {
        return Err(WriteError::ReadOnly);
    }
    let folder = target.parent().unwrap_or(&target);
    let mut copy = tempfile::Builder::new().prefix(".arena-").suffix(".tmp").tempfile_in(folder)?;
    copy.as_file_mut().write_all(&bytes)?;
    #[cfg(unix)]
    keep_owner(copy.as_file(), &original);
    copy.as_file().set_permissions(original.permissions())?;
    copy.as_file().sync_all()?;
    copy.persist(&target).map_err(io::Error::from)?;
    Ok(())
}

/// As far as the system allows: only root may give a file away, but a member may keep its group.
#[cfg(unix)]
fn keep_owner(copy: &fs::File, original: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(copy, None, Some(original.gid()));
    let _ = fchown(copy, Some(original.uid()), None);
}

//! Replaces a file in one step, so that a crash or a full disk leaves the original whole.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::TempPath;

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
    let copy = staged(folder, |mut copy| {
        copy.write_all(&bytes)?;
        #[cfg(unix)]
        keep_owner(copy, &original);
        copy.set_permissions(original.permissions())?;
        copy.sync_all()
    })?;
    Ok(copy.persist(&target).map_err(io::Error::from)?)
}

/// A hidden file in `folder`, filled by `fill`.
fn staged(folder: &Path, fill: impl Fn(&fs::File) -> io::Result<()>) -> io::Result<TempPath> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".arena-").suffix(".tmp");
    // A file that gets its name only when it is whole leaves no litter if we are killed.
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{AtFlags, CWD, linkat};
        use std::os::fd::AsRawFd;
        let nameless = tempfile::tempfile_in(folder)?;
        fill(&nameless)?;
        let handle = format!("/proc/self/fd/{}", nameless.as_raw_fd());
        let link = |name: &Path| Ok(linkat(CWD, &handle, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        if let Ok(named) = builder.make_in(folder, link) {
            return Ok(named.into_temp_path());
        }
    }
    let named = builder.tempfile_in(folder)?;
    fill(named.as_file())?;
    Ok(named.into_temp_path())
}

/// As far as the system allows: only root may give a file away, but a member may keep its group.
#[cfg(unix)]
fn keep_owner(copy: &fs::File, original: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(copy, None, Some(original.gid()));
    let _ = fchown(copy, Some(original.uid()), None);
}

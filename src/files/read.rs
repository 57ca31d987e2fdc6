//! Reads a text of bounded size without ever waiting on a device or a named pipe.

use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::Path;

use super::encoding::{DecodeError, Encoding, decode};
use crate::limits::MAX_FILE_BYTES;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TextFile {
    /// Without a byte order mark. Line ends are as in the file.
    pub text: String,
    pub encoding: Encoding,
}

/// Reads well after "cannot read NAME: ".
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("{}", super::describe(.0))]
    Io(#[from] io::Error),
    #[error("it is a {0}, not a file")]
    NotAFile(&'static str),
    #[error("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error(transparent)]
    Encoding(#[from] DecodeError),
}

pub(crate) fn read(path: &Path) -> Result<TextFile, ReadError> {
    let (file, size) = open(path)?;
    read_text(file, size)
}

/// The file and its size, for a reader that streams.
pub(crate) fn open(path: &Path) -> Result<(File, usize), ReadError> {
    // Merely opening some devices has effects, so look first. Look again at what was opened,
    // because the path may have changed in between.
    size_of_file(&fs::metadata(path)?)?;
    let file = open_without_waiting(path)?;
    let size = size_of_file(&file.metadata()?)?;
    Ok((file, size))
}

pub(crate) fn read_standard_input() -> Result<TextFile, ReadError> {
    read_text(io::stdin().lock(), 0)
}

fn read_text(source: impl Read, expected_size: usize) -> Result<TextFile, ReadError> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected_size).map_err(io::Error::from)?;
    let mut source = source.take(MAX_FILE_BYTES as u64);
    source.read_to_end(&mut bytes)?;
    if source.limit() == 0 && source.into_inner().read(&mut [0])? > 0 {
        return Err(ReadError::TooLarge);
    }
    let (text, encoding) = decode(bytes)?;
    if text.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    Ok(TextFile { text, encoding })
}

fn size_of_file(metadata: &Metadata) -> Result<usize, ReadError> {
    if !metadata.is_file() {
        return Err(ReadError::NotAFile(special_kind(metadata)));
    }
    let size = usize::try_from(metadata.len()).ok();
    size.filter(|&size| size <= MAX_FILE_BYTES).ok_or(ReadError::TooLarge)
}

fn special_kind(metadata: &Metadata) -> &'static str {
    #[cfg(unix)]
    use std::os::unix::fs::FileTypeExt;
    match metadata.file_type() {
        kind if kind.is_dir() => "folder",
        #[cfg(unix)]
        kind if kind.is_fifo() => "named pipe",
        #[cfg(unix)]
        kind if kind.is_socket() => "socket",
        _ => "device",
    }
}

fn open_without_waiting(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        rustix::fs::OFlags::NONBLOCK.bits().cast_signed(),
    );
    options.read(true).open(path)
}

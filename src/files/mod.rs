//! Reading and writing files in their own encoding. Users' files are touched nowhere else.

mod encoding;
mod read;
mod real;
mod search;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use encoding::Encoding;
pub(crate) use read::{ReadError, TextFile, open, read, read_standard_input};
pub(crate) use real::{RealFileSystem, canonical_path};
pub(crate) use search::{has_extension, is_model, models_even_if_ignored, models_under};
pub(crate) use write::write;

/// The system's description of a failure, without its number.
pub(crate) fn describe(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

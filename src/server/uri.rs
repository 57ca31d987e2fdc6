//! From the many ways to spell a file's URI to one path.

use std::path::PathBuf;

use lsp_types::Url;

/// The path that a `file:` URI names, with its escapes decoded.
pub(super) fn file_path(uri: &Url) -> Option<PathBuf> {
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

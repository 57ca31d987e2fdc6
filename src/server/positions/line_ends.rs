//! Editors that depart from the protocol on what ends a line.
//!
//! Vim and its like give a buffer one kind of line end. Any other CR is a character with a column,
//! even just before an LF. They load a text that has only CRs as one line or as many, depending on
//! the user's options, and nothing that they send tells which.

use std::ops::Range;

use ropey::Rope;

/// Parts of the names that such editors give in `initialize`.
const LF_ONLY_EDITORS: [&str; 5] = ["vim", "helix", "eglot", "emacs", "kak"];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum LineEnds {
    /// LF, CRLF and CR, as the protocol says.
    #[default]
    Any,
    LfOnly,
}

impl LineEnds {
    pub fn of_editor(name: &str) -> Self {
        let name = name.to_lowercase();
        if LF_ONLY_EDITORS.iter().any(|it| name.contains(it)) { Self::LfOnly } else { Self::Any }
    }
}

/// How an editor breaks one text into lines.
#[derive(Clone, Debug, Default)]
pub(crate) enum Lines {
    /// As its rope does.
    #[default]
    Standard,
    /// As this copy does, which has a space for each CR that no LF follows.
    Copy(Rope),
    /// There is no telling, so no edit is safe.
    Unknown,
}

impl Lines {
    pub fn of(text: &Rope, line_ends: LineEnds) -> Self {
        Self::Standard.after_edit(text, 0..text.len_bytes(), line_ends)
    }

    /// `inserted` is where the new part of `text` lies. Without lone CRs, only that is looked at.
    pub fn after_edit(&self, text: &Rope, inserted: Range<usize>, line_ends: LineEnds) -> Self {
        let around = inserted.start.saturating_sub(1)..inserted.end;
        match self {
            // A change to such a text may have been put in the wrong place.
            Self::Unknown => Self::Unknown,
            _ if line_ends == LineEnds::Any => Self::Standard,
            Self::Standard if !has_lone_cr(text, around) => Self::Standard,
            Self::Standard | Self::Copy(_) => Self::with_lone_crs(&String::from(text)),
        }
    }

    fn with_lone_crs(text: &str) -> Self {
        let pieces: Vec<_> = text.split("\r\n").map(|piece| piece.replace('\r', " ")).collect();
        match pieces.join("\r\n") {
            copy if copy == text => Self::Standard,
            copy if copy.contains('\n') => Self::Copy(copy.into()),
            _ => Self::Unknown,
        }
    }
}

fn has_lone_cr(text: &Rope, bytes: Range<usize>) -> bool {
    let (chunks, mut start, ..) = text.chunks_at_byte(bytes.start.min(text.len_bytes()));
    for chunk in chunks.map(str::as_bytes) {
        // A rope never parts a CRLF.
        let is_lone = |at| bytes.contains(&(start + at)) && chunk.get(at + 1) != Some(&b'\n');
        if memchr::memchr_iter(b'\r', chunk).any(is_lone) {
            return true;
        }
        start += chunk.len();
        if start >= bytes.end {
            break;
        }
    }
    false
}

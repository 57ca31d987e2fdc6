//! Reads Aldebaran text. The header's sizes are checked against the text, and never trusted.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::io::Read;

use hashbrown::HashTable;
use index_vec::IndexVec;
use memchr::{memchr2, memchr2_iter, memrchr2};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use unicode_normalization::UnicodeNormalization;

use super::line::{Header, any_transition, usual_transition};
use super::{LabelId, Lts};
use crate::reduction::Transition;

/// Text is taken in batches of about this size, whose pieces are parsed side by side.
const BATCH_BYTES: usize = 512 << 10;
const PIECES_PER_BATCH: usize = 4;

const SHORTEST_TRANSITION: &str = "(0,a,0)\n";

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub(crate) struct Error {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

impl Error {
    /// An error on `line`, which is a slice of `text`.
    fn new(text: &str, line: &str, message: String) -> Error {
        let before = &text.as_bytes()[..line.as_ptr().addr() - text.as_ptr().addr()];
        let is_crlf = |at: usize| before[at..].starts_with(b"\r\n");
        let breaks = memchr2_iter(b'\n', b'\r', before).filter(|&at| !is_crlf(at)).count();
        Error { line: breaks + 1, message }
    }
}

/// A line, and what is wrong on it.
type Fault<'a> = (&'a str, String);

/// Takes any line ends, blank lines, and quoted or bare labels, which compare in NFC.
pub(crate) fn read(text: &str) -> Result<Lts, Error> {
    read_in_batches(text, BATCH_BYTES)
}

/// Like [`read`] for about `size` bytes of UTF-8, without ever holding them all, since they are
/// larger than the system. `None` for an error, another encoding or a huge line: [`read`] then
/// has the answer.
pub(crate) fn read_stream(source: impl Read, size: usize) -> Option<Lts> {
    stream_in_batches(source, size, BATCH_BYTES)
}

pub(super) fn read_in_batches(text: &str, batch_bytes: usize) -> Result<Lts, Error> {
    let located = |(line, message)| Error::new(text, line, message);
    let (header, body) = split_header(text);
    let header_error = |message| located((header, message));
    let mut reader = Reader::new(header, text.len(), batch_bytes).map_err(header_error)?;
    for batch in whole_lines(body, batch_bytes) {
        reader.add(batch).map_err(located)?;
    }
    reader.finish().map_err(header_error)
}

pub(super) fn stream_in_batches(
    mut source: impl Read,
    size: usize,
    batch_bytes: usize,
) -> Option<Lts> {
    let mut buffer = Vec::with_capacity(batch_bytes.min(size + 1));
    let mut reader = None;
    loop {
        let room = batch_bytes - buffer.len();
        let at_end = (&mut source).take(room as u64).read_to_end(&mut buffer).ok()? < room;
        let end = if at_end { buffer.len() } else { memrchr2(b'\n', b'\r', &buffer)? + 1 };
        let mut batch = str::from_utf8(&buffer[..end]).ok()?;
        if reader.is_none() {
            let header;
            (header, batch) = split_header(batch);
            reader = Reader::new(header, size, batch_bytes).ok();
        }
        reader.as_mut()?.add(batch).ok()?;
        if at_end {
            return reader?.finish().ok();
        }
        buffer.drain(..end);
    }
}

fn split_header(text: &str) -> (&str, &str) {
    split_line(text.trim_start_matches('\u{feff}').trim_start(), 0)
}

/// Cuts `text` after the first line break from byte `start` on.
fn split_line(text: &str, start: usize) -> (&str, &str) {
    let found = text.as_bytes().get(start..).and_then(|rest| memchr2(b'\n', b'\r', rest));
    text.split_at(found.map_or(text.len(), |distance| start + distance + 1))
}

/// Cuts `text` between lines, into parts of about `bytes`.
fn whole_lines(mut text: &str, bytes: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let part;
        (part, text) = split_line(text, bytes);
        (!part.is_empty()).then_some(part)
    })
}

struct Reader {
    header: Header,
    batch_bytes: usize,
    /// In NFC, in order of first use.
    labels: IndexVec<LabelId, String>,
    label_ids: HashTable<LabelId>,
    transitions: Vec<Transition<LabelId>>,
}

impl Reader {
    fn new(header: &str, size: usize, batch_bytes: usize) -> Result<Reader, String> {
        let header = Header::parse(header)?;
        let room = header.transition_count.min(size / SHORTEST_TRANSITION.len());
        let transitions = Vec::with_capacity(room);
        Ok(Reader {
            header,
            batch_bytes,
            labels: IndexVec::new(),
            label_ids: HashTable::new(),
            transitions,
        })
    }

    fn add<'a>(&mut self, batch: &'a str) -> Result<(), Fault<'a>> {
        let texts = whole_lines(batch, self.batch_bytes / PIECES_PER_BATCH);
        let state_count = self.header.state_count;
        let parse = |text| Piece::parse(text, state_count);
        // A small file is read before other threads could start.
        let pieces: Vec<_> = if batch.len() < self.batch_bytes * 9 / 10 {
            texts.map(parse).collect()
        } else {
            texts.collect::<Vec<_>>().into_par_iter().map(parse).collect()
        };
        for piece in pieces {
            let Piece { labels, transitions } = piece?;
            let ids: IndexVec<LabelId, LabelId> =
                labels.into_iter().map(|label| self.intern(label)).collect();
            let relabel = |t: Transition<LabelId>| Transition { label: ids[t.label], ..t };
            self.transitions.extend(transitions.into_iter().map(relabel));
        }
        Ok(())
    }

    fn intern(&mut self, label: &str) -> LabelId {
        let label: Cow<str> = if label.is_ascii() { label.into() } else { label.nfc().collect() };
        let hash = |text: &str| FxBuildHasher.hash_one(text);
        let text = |id: &LabelId| self.labels[*id].as_str();
        let entry = self.label_ids.entry(hash(&label), |id| text(id) == label, |id| hash(text(id)));
        let add = || self.labels.push(label.into_owned());
        *entry.or_insert_with(add).get()
    }

    fn finish(self) -> Result<Lts, String> {
        let Reader { header, labels, transitions, .. } = self;
        if transitions.len() != header.transition_count {
            return Err(format!(
                "the header gives the number of transitions as {}, but the file has {}",
                header.transition_count,
                transitions.len()
            ));
        }
        Ok(Lts { initial: header.initial, state_count: header.state_count, labels, transitions })
    }
}

/// Whole lines of transitions, with labels numbered in order of first use.
struct Piece<'a> {
    labels: IndexVec<LabelId, &'a str>,
    transitions: Vec<Transition<LabelId>>,
}

impl<'a> Piece<'a> {
    fn parse(mut rest: &'a str, state_count: usize) -> Result<Self, Fault<'a>> {
        let mut piece = Piece { labels: IndexVec::new(), transitions: Vec::new() };
        piece.transitions.reserve(rest.len() / (2 * SHORTEST_TRANSITION.len()));
        let mut ids = FxHashMap::default();
        while !rest.is_empty() {
            let (from, label, to);
            if let Some(parsed) = usual_transition(rest, state_count) {
                ((from, label, to), rest) = parsed;
            } else {
                let line;
                (line, rest) = split_line(rest, 0);
                if line.trim().is_empty() {
                    continue;
                }
                (from, label, to) = any_transition(line, state_count).map_err(|why| (line, why))?;
            }
            let label = *ids.entry(label).or_insert_with(|| piece.labels.push(label));
            piece.transitions.push(Transition { from, label, to });
        }
        Ok(piece)
    }
}

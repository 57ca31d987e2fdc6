//! Reads Aldebaran text. The header's sizes are checked against the text, and never trusted.

use std::borrow::Cow;

use memchr::{memchr2, memchr2_iter};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::Lts;
use crate::reduction::{StateId, Transition};

/// The most states, and the most transitions, that a header may claim.
const MAX_CLAIM: u64 = 50_000_000;

/// Text is parsed in pieces of about this size, several at once.
const PIECE_BYTES: usize = 1 << 20;
/// How many parsed pieces may wait to be joined.
const PIECES_AT_ONCE: usize = 16;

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

/// Takes any line ends, blank lines, and quoted or bare labels, which compare in NFC.
pub(crate) fn read(text: &str) -> Result<Lts, Error> {
    read_in_pieces(text, PIECE_BYTES)
}

pub(super) fn read_in_pieces(text: &str, piece_bytes: usize) -> Result<Lts, Error> {
    let (first_line, mut rest) = split_line(text.trim_start_matches('\u{feff}').trim_start(), 0);
    let header_error = |message| Error::new(text, first_line, message);
    let header = Header::parse(first_line).map_err(header_error)?;

    let mut pieces = Vec::new();
    while !rest.is_empty() {
        let piece;
        (piece, rest) = split_line(rest, piece_bytes);
        pieces.push(piece);
    }

    let mut labels = Labels::default();
    let room = text.len() / SHORTEST_TRANSITION.len();
    let mut transitions = Vec::with_capacity(header.transition_count.min(room));
    for batch in pieces.chunks(PIECES_AT_ONCE) {
        let parse = |piece| Piece::parse(piece, header.state_count);
        let parsed: Vec<_> = match batch {
            [piece] => vec![parse(piece)],
            _ => batch.par_iter().map(|piece| parse(piece)).collect(),
        };
        for piece in parsed {
            let piece = piece.map_err(|(line, message)| Error::new(text, line, message))?;
            let ids: Vec<u32> = piece.labels.iter().map(|label| labels.intern(label)).collect();
            let relabel = |t: &Transition| Transition { label: ids[t.label as usize], ..*t };
            transitions.extend(piece.transitions.iter().map(relabel));
        }
    }
    if transitions.len() != header.transition_count {
        return Err(header_error(format!(
            "the header gives the number of transitions as {}, but the file has {}",
            header.transition_count,
            transitions.len()
        )));
    }
    let Header { initial, state_count, .. } = header;
    Ok(Lts { initial, state_count, labels: labels.into_texts(), transitions })
}

/// The text before and after the first line break from byte `start` on.
fn split_line(text: &str, start: usize) -> (&str, &str) {
    let found = text.as_bytes().get(start..).and_then(|rest| memchr2(b'\n', b'\r', rest));
    match found {
        Some(distance) => (&text[..start + distance], &text[start + distance + 1..]),
        None => (text, ""),
    }
}

struct Header {
    initial: StateId,
    transition_count: usize,
    state_count: usize,
}

impl Header {
    fn parse(line: &str) -> Result<Header, String> {
        let numbers = || {
            let list = line.trim().strip_prefix("des")?.trim().strip_prefix('(')?;
            let mut fields = list.strip_suffix(')')?.splitn(3, ',').map(number);
            Some([fields.next()??, fields.next()??, fields.next()??])
        };
        let [initial, transitions, states] =
            numbers().ok_or("expected the header `des (INITIAL, TRANSITIONS, STATES)`")?;
        for (claim, what) in [(states, "states"), (transitions, "transitions")] {
            if claim > MAX_CLAIM {
                return Err(format!("the header claims more {what} than the limit of {MAX_CLAIM}"));
            }
        }
        let state_count = states as usize;
        let initial = state(initial, state_count, "initial")?;
        Ok(Header { initial, transition_count: transitions as usize, state_count })
    }
}

/// Decimal digits with any white space around them. Saturates.
fn number(text: &str) -> Option<u64> {
    let digits = text.trim();
    let valid = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    valid.then(|| digits.parse().unwrap_or(u64::MAX))
}

fn state(number: u64, state_count: usize, role: &str) -> Result<StateId, String> {
    match state_count.checked_sub(1) {
        Some(last) if number <= last as u64 => Ok(number as StateId),
        Some(last) => Err(format!("the {role} state is outside the header's states, 0 to {last}")),
        None => Err("the header declares no states".to_owned()),
    }
}

/// Whole lines of transitions, with labels numbered in order of first use.
struct Piece<'a> {
    labels: Vec<&'a str>,
    transitions: Vec<Transition>,
}

impl<'a> Piece<'a> {
    /// Fails with a line and what is wrong on it.
    fn parse(mut rest: &'a str, state_count: usize) -> Result<Self, (&'a str, String)> {
        let mut piece = Piece { labels: Vec::new(), transitions: Vec::new() };
        piece.transitions.reserve(rest.len() / (2 * SHORTEST_TRANSITION.len()));
        let mut ids = FxHashMap::default();
        while !rest.is_empty() {
            let line;
            (line, rest) = split_line(rest, 0);
            let (from, label, to) = match usual_transition(line, state_count) {
                Some(transition) => transition,
                None if line.trim().is_empty() => continue,
                None => any_transition(line, state_count).map_err(|message| (line, message))?,
            };
            let label = *ids.entry(label).or_insert_with(|| {
                piece.labels.push(label);
                piece.labels.len() as u32 - 1
            });
            piece.transitions.push(Transition { from, label, to });
        }
        Ok(piece)
    }
}

/// The format has no escapes: a label is all that stands between the first comma and the last.
pub(super) fn any_transition(
    line: &str,
    state_count: usize,
) -> Result<(StateId, &str, StateId), String> {
    let fields = || {
        let (from, rest) = line.trim().strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
        let (label, to) = rest.rsplit_once(',')?;
        Some((number(from)?, label.trim(), number(to)?))
    };
    let (from, label, to) = fields().ok_or("expected a transition `(FROM, \"LABEL\", TO)`")?;
    let label = match label.strip_prefix('"') {
        Some(open) => open.strip_suffix('"').ok_or("the label lacks its closing quote")?,
        None if label.is_empty() => return Err("the transition has no label".to_owned()),
        None => label,
    };
    Ok((state(from, state_count, "source")?, label, state(to, state_count, "target")?))
}

/// A shortcut for [`any_transition`] on lines as tools write them. `None` on all others.
pub(super) fn usual_transition(line: &str, state_count: usize) -> Option<(StateId, &str, StateId)> {
    const MAX_DIGITS: usize = 9;
    let bytes = line.as_bytes();
    let [b'(', .., b')'] = bytes else { return None };
    let digit = |at: usize| bytes[at].is_ascii_digit().then(|| u32::from(bytes[at] - b'0'));

    let (mut from, mut start) = (0, 1);
    while let Some(digit) = digit(start).filter(|_| start <= MAX_DIGITS) {
        (from, start) = (from * 10 + digit, start + 1);
    }
    let (mut to, mut scale, mut end) = (0, 1, bytes.len() - 2);
    while let Some(digit) = digit(end).filter(|_| bytes.len() - end <= MAX_DIGITS + 1) {
        (to, scale, end) = (to + digit * scale, scale * 10, end - 1);
    }
    if start == 1 || scale == 1 || from.max(to) as usize >= state_count {
        return None;
    }
    end -= usize::from(bytes[end] == b' ');
    if bytes[start] != b',' || bytes[end] != b',' {
        return None;
    }
    start += 1 + usize::from(bytes[start + 1] == b' ');
    let label = match bytes.get(start..end)? {
        [b'"', .., b'"'] => line.get(start + 1..end - 1),
        [first, ..] if first.is_ascii_alphanumeric() => line.get(start..end).map(str::trim_end),
        _ => None,
    };
    Some((from, label?, to))
}

/// The labels of the whole file, in NFC, numbered in order of first use.
#[derive(Default)]
struct Labels<'a>(FxHashMap<Cow<'a, str>, u32>);

impl<'a> Labels<'a> {
    fn intern(&mut self, label: &'a str) -> u32 {
        let composed = if is_nfc(label) { label.into() } else { label.nfc().collect() };
        let next = self.0.len() as u32;
        *self.0.entry(composed).or_insert(next)
    }

    fn into_texts(self) -> Vec<String> {
        let mut texts = vec![String::new(); self.0.len()];
        for (text, id) in self.0 {
            texts[id as usize] = text.into_owned();
        }
        texts
    }
}

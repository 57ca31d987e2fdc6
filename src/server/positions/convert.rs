//! Converts between byte offsets and the protocol's lines and columns.
//!
//! Every conversion clamps, so any position that an editor sends names some place in the text.

use std::borrow::Cow;

use lsp_types::{Position, PositionEncodingKind, Range, TextEdit};
use ropey::Rope;
use text_size::{TextRange, TextSize};

use super::line_ends::{LineEnds, Lines};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
        }
    }

    pub fn len(self, text: &str) -> usize {
        match self {
            Self::Utf16 if !text.is_ascii() => text.encode_utf16().count(),
            _ => text.len(),
        }
    }

    /// Stands for one unit of a character that was cut apart.
    fn filler(self) -> &'static str {
        match self {
            Self::Utf8 => "?",
            Self::Utf16 => "\u{fffd}",
        }
    }
}

/// The positions of one text.
pub(crate) struct Positions {
    /// It has the text's offsets, and the editor's lines.
    text: Rope,
    encoding: Encoding,
    line_ends: LineEnds,
    /// Whether the editor may see other lines.
    pub is_uncertain: bool,
}

/// A position as the character that holds it, and the units of that character before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CharOffset {
    offset: usize,
    units_inside: usize,
}

impl Positions {
    pub fn new(text: &Rope, lines: &Lines, encoding: Encoding, line_ends: LineEnds) -> Self {
        let text = if let Lines::Copy(copy) = lines { copy } else { text };
        Self {
            text: text.clone(),
            encoding,
            line_ends,
            is_uncertain: matches!(lines, Lines::Unknown),
        }
    }

    pub fn offset(&self, position: Position) -> TextSize {
        size(self.char_offset(position).offset)
    }

    pub fn text_range(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    /// The bytes that an editor's change replaces, and their replacement.
    ///
    /// If the change cuts a character apart, fillers stand for the units that the editor keeps,
    /// so that the columns of later changes still agree.
    pub fn change<'a>(&self, range: Range, new_text: &'a str) -> (TextRange, Cow<'a, str>) {
        let (one, other) = (self.char_offset(range.start), self.char_offset(range.end));
        let (start, end) = (one.min(other), one.max(other));
        let (end_offset, units_after) = match self.text.get_char(self.text.byte_to_char(end.offset))
        {
            Some(cut) if end.units_inside > 0 => {
                let units = self.encoding.len(cut.encode_utf8(&mut [0; 4]));
                (end.offset + cut.len_utf8(), units - end.units_inside)
            }
            _ => (end.offset, 0),
        };
        let replacement = if start.units_inside + units_after == 0 {
            Cow::Borrowed(new_text)
        } else {
            let fill = |units| self.encoding.filler().repeat(units);
            Cow::Owned(fill(start.units_inside) + new_text + &fill(units_after))
        };
        (TextRange::new(size(start.offset), size(end_offset)), replacement)
    }

    pub fn position(&self, offset: TextSize) -> Position {
        self.locate(offset).0
    }

    pub fn range(&self, range: TextRange) -> Range {
        let (start, following) = self.locate(range.start());
        // Most ranges are one name, whose end needs no second search.
        let in_line = |text: &&str| memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_none();
        let end = match following.and_then(|text| text.get(..range.len().into())).filter(in_line) {
            Some(text) => Position::new(
                start.line,
                start.character + u32::from(size(self.encoding.len(text))),
            ),
            None => self.position(range.end()),
        };
        Range::new(start, end)
    }

    /// The position, and some of the text from `offset` on if a character starts there.
    fn locate(&self, offset: TextSize) -> (Position, Option<&str>) {
        let offset = usize::from(offset).min(self.text.len_bytes());
        let (chunk, chunk_start, _, chunk_line) = self.text.chunk_at_byte(offset);
        let (mut before, after) = chunk.split_at(chunk.floor_char_boundary(offset - chunk_start));
        if after.starts_with('\n') {
            before = before.strip_suffix('\r').unwrap_or(before);
        }
        let line = chunk_line + ropey::str_utils::byte_to_line_idx(before, before.len());
        let last_break = memchr::memrchr2(b'\n', b'\r', before.as_bytes());
        let column = match last_break.and_then(|at| before.get(at + 1..)) {
            Some(line_so_far) => self.encoding.len(line_so_far),
            None => {
                self.units_before(chunk_start + before.len())
                    - self.units_before(self.text.line_to_byte(line))
            }
        };
        (Position::new(size(line).into(), size(column).into()), chunk.get(offset - chunk_start..))
    }

    /// No position that we send lies inside a CRLF, so an edit that starts or ends there takes in all of it.
    pub fn edit(&self, range: TextRange, mut new_text: String) -> TextEdit {
        let mut end = range.end();
        if self.splits_crlf(range.start().into()) {
            new_text.insert(0, '\r');
        }
        if self.splits_crlf(end.into()) {
            new_text.push('\n');
            end += TextSize::new(1);
        }
        TextEdit::new(self.range(TextRange::new(range.start(), end)), new_text)
    }

    fn splits_crlf(&self, offset: usize) -> bool {
        offset > 0
            && self.text.get_byte(offset) == Some(b'\n')
            && self.text.byte(offset - 1) == b'\r'
    }

    fn char_offset(&self, position: Position) -> CharOffset {
        let line = position.line as usize;
        if line >= self.text.len_lines() {
            return CharOffset { offset: self.text.len_bytes(), units_inside: 0 };
        }
        let start = self.units_before(self.text.line_to_byte(line));
        let end = self.units_before(self.line_end(line));
        let units = start.saturating_add(position.character as usize).min(end);
        let character = match self.encoding {
            Encoding::Utf8 => self.text.byte_to_char(units),
            Encoding::Utf16 => self.text.utf16_cu_to_char(units),
        };
        let offset = self.text.char_to_byte(character);
        CharOffset { offset, units_inside: units - self.units_before(offset) }
    }

    /// Where the line's text ends, before its line break.
    fn line_end(&self, line: usize) -> usize {
        if line + 1 >= self.text.len_lines() {
            return self.text.len_bytes();
        }
        let last_byte = self.text.line_to_byte(line + 1) - 1;
        last_byte - usize::from(self.line_ends == LineEnds::Any && self.splits_crlf(last_byte))
    }

    fn units_before(&self, offset: usize) -> usize {
        match self.encoding {
            Encoding::Utf8 => offset,
            Encoding::Utf16 => self.text.char_to_utf16_cu(self.text.byte_to_char(offset)),
        }
    }
}

/// Files are limited to far less than the largest `TextSize`.
fn size(bytes: usize) -> TextSize {
    TextSize::try_from(bytes).unwrap_or(TextSize::new(u32::MAX))
}

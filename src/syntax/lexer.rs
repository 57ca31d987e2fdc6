//! Splits text into words and punctuation. It keeps no state between tokens, so it can start
//! after any of them.

use std::collections::VecDeque;

use super::{Comment, CommentKind, TextRange, TextSize};
use crate::text::{Name, bare_name_length, is_space};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Bare,
    Quoted,
    Arrow,
    Comma,
    Colon,
    Semicolon,
    OpenBrace,
    CloseBrace,
    OpenParen,
    CloseParen,
    Unknown,
    End,
}

/// A misspelling whose meaning is clear enough to go on parsing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LexicalError {
    WrongArrow,
    CurlyQuotes,
    UnclosedQuote,
    UnknownEscape,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme {
    pub range: TextRange,
    pub name: Name,
    pub kind: Kind,
    pub error: Option<LexicalError>,
    pub starts_line: bool,
}

impl Lexeme {
    pub fn is_name(self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Quoted)
    }

    pub fn is_word(self, word: Name) -> bool {
        self.kind == Kind::Bare && self.name == word
    }
}

const WRONG_ARROWS: [&str; 9] = ["=>", "- >", "-->", "→", "⇒", "⟶", "–>", "—>", "−>"];
const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];
/// No token is decided by text further than this past its end.
const LOOKAHEAD_BYTES: usize = 4;

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    position: usize,
    /// Passed, and not yet claimed by the parser.
    pub comments: VecDeque<Comment>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Lexer { text, position: 0, comments: VecDeque::new() }
    }

    /// The end of all that was looked at. It lies past the text once the text's end mattered.
    pub fn reach(&self) -> TextSize {
        TextSize::new((self.position + LOOKAHEAD_BYTES) as u32)
    }

    pub fn next(&mut self) -> Lexeme {
        let starts_line = self.skip_trivia();
        let rest = &self.text[self.position..];
        let plain = |kind, length| (kind, length, Name::EMPTY, None);
        let (kind, length, name, error) = match rest.as_bytes() {
            [] => plain(Kind::End, 0),
            [b',', ..] => plain(Kind::Comma, 1),
            [b':', ..] => plain(Kind::Colon, 1),
            [b';', ..] => plain(Kind::Semicolon, 1),
            [b'{', ..] => plain(Kind::OpenBrace, 1),
            [b'}', ..] => plain(Kind::CloseBrace, 1),
            [b'(', ..] => plain(Kind::OpenParen, 1),
            [b')', ..] => plain(Kind::CloseParen, 1),
            [b'-', b'>', ..] => plain(Kind::Arrow, 2),
            _ => match bare_name_length(rest) {
                0 => uncommon_token(rest),
                length if rest.as_bytes()[..length].is_ascii() => {
                    (Kind::Bare, length, Name::of_ascii_word(&rest.as_bytes()[..length]), None)
                }
                length => (Kind::Bare, length, Name::new(&rest[..length]), None),
            },
        };
        Lexeme { range: self.take(length), name, kind, error, starts_line }
    }

    fn take(&mut self, length: usize) -> TextRange {
        let start = TextSize::new(self.position as u32);
        self.position += length;
        TextRange::at(start, TextSize::new(length as u32))
    }

    /// Returns whether a line break was among it.
    fn skip_trivia(&mut self) -> bool {
        let mut line_break = false;
        loop {
            match &self.text.as_bytes()[self.position..] {
                [b' ' | b'\t' | 0x0b | 0x0c, ..] => self.position += 1,
                [b'\n' | b'\r', ..] => {
                    line_break = true;
                    self.position += 1;
                }
                [b'/', b'/', b'/', b'/', ..] => self.comment(CommentKind::Plain),
                [b'/', b'/', b'/', ..] => self.comment(CommentKind::Doc),
                [b'/', b'/', ..] => self.comment(CommentKind::Plain),
                [b'#', ..] => self.comment(CommentKind::Hash),
                [0x80..=0xff, ..] => match self.text[self.position..].chars().next() {
                    Some(char) if is_space(char) => self.position += char.len_utf8(),
                    _ => return line_break,
                },
                _ => return line_break,
            }
        }
    }

    fn comment(&mut self, kind: CommentKind) {
        let rest = &self.text.as_bytes()[self.position..];
        let range = self.take(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
        self.comments.push_back(Comment { range, kind });
    }
}

fn uncommon_token(text: &str) -> (Kind, usize, Name, Option<LexicalError>) {
    if text.starts_with('"') || text.starts_with(CURLY_QUOTES) {
        let (length, name, error) = quoted(text);
        (Kind::Quoted, length, Name::new(&name), error)
    } else if let Some(arrow) = WRONG_ARROWS.iter().find(|arrow| text.starts_with(**arrow)) {
        (Kind::Arrow, arrow.len(), Name::EMPTY, Some(LexicalError::WrongArrow))
    } else {
        (Kind::Unknown, text.chars().next().map_or(0, char::len_utf8), Name::EMPTY, None)
    }
}

/// The length and the content of the quoted name that `text` starts with.
fn quoted(text: &str) -> (usize, String, Option<LexicalError>) {
    let curly = !text.starts_with('"');
    let mut error = curly.then_some(LexicalError::CurlyQuotes);
    let mut content = String::new();
    let mut chars = text.char_indices().skip(1).peekable();
    while let Some((index, char)) = chars.next() {
        match char {
            '\n' | '\r' => return (index, content, Some(LexicalError::UnclosedQuote)),
            '\\' => match chars.next_if(|&(_, next)| next == '"' || next == '\\') {
                Some((_, escaped)) => content.push(escaped),
                None => {
                    error = error.or(Some(LexicalError::UnknownEscape));
                    content.push('\\');
                }
            },
            _ if char == '"' || curly && CURLY_QUOTES.contains(&char) => {
                return (index + char.len_utf8(), content, error);
            }
            _ => content.push(char),
        }
    }
    (text.len(), content, Some(LexicalError::UnclosedQuote))
}

//! The tokens of the DOT language.

use crate::formats::ImportError;
use crate::text::line_after;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// Only a bare word can be a keyword.
    Word(String),
    /// With every escape but that of the quote still in it, since only labels expand them.
    Quoted(String),
    /// Without its outer angle brackets.
    Html(String),
    Arrow,
    Mark(char),
    End,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    after_equals: bool,
    /// The line of the byte `counted`.
    line: usize,
    counted: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.trim_end();
        Lexer { text, rest: text, after_equals: false, line: 1, counted: 0 }
    }

    /// The token, and the line on which it starts.
    pub fn next_token(&mut self) -> Result<(Token, usize), ImportError> {
        self.skip_blanks()?;
        let line = self.line();
        let token = match self.rest.chars().next() {
            None => Token::End,
            Some('"') => Token::Quoted(self.quoted(line)?),
            Some('<') => Token::Html(self.html(line)?),
            _ if self.eat("->") => Token::Arrow,
            Some(first) => self.word().unwrap_or_else(|| {
                self.rest = &self.rest[first.len_utf8()..];
                Token::Mark(first)
            }),
        };
        self.after_equals = token == Token::Mark('=');
        Ok((token, line))
    }

    fn line(&mut self) -> usize {
        let offset = self.text.len() - self.rest.len();
        self.line += line_after(&self.text.as_bytes()[self.counted..offset]) - 1;
        self.counted = offset;
        self.line
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take_until(&mut self, stop: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(stop).unwrap_or(self.rest.len()));
        taken
    }

    fn skip_blanks(&mut self) -> Result<(), ImportError> {
        loop {
            self.take_until(|c| !c.is_whitespace());
            if self.eat("//") || self.eat("#") {
                self.take_until(|c| matches!(c, '\n' | '\r'));
            } else if self.eat("/*") {
                let Some((_, rest)) = self.rest.split_once("*/") else {
                    return Err(ImportError::at(self.line(), "this comment is never closed"));
                };
                self.rest = rest;
            } else {
                return Ok(());
            }
        }
    }

    fn word(&mut self) -> Option<Token> {
        let word = if self.after_equals {
            self.bare_value().to_owned()
        } else {
            let sign = if self.eat("-") { "-" } else { "" };
            let in_word = |c: char| {
                c.is_ascii_alphanumeric()
                    || "_.".contains(c)
                    || !(c.is_ascii() || c.is_whitespace() || "“”→".contains(c))
            };
            match self.take_until(|c| !in_word(c)) {
                "" if !sign.is_empty() => return Some(Token::Mark('-')),
                word => [sign, word].concat(),
            }
        };
        (!word.is_empty()).then_some(Token::Word(word))
    }

    /// Learning tools leave values such as `a/1` unquoted, which Graphviz would not accept.
    fn bare_value(&mut self) -> &'a str {
        let ends = |&(at, c): &(usize, char)| {
            c.is_whitespace()
                || ",;]{}\"“”".contains(c)
                || c == '/' && self.rest[at + 1..].starts_with(['/', '*'])
        };
        let length = self.rest.char_indices().find(ends).map_or(self.rest.len(), |(at, _)| at);
        let value;
        (value, self.rest) = self.rest.split_at(length);
        value
    }

    /// One or more strings joined by `+`.
    fn quoted(&mut self, line: usize) -> Result<String, ImportError> {
        let mut value = String::new();
        self.eat("\"");
        loop {
            value.push_str(self.take_until(|c| matches!(c, '"' | '\\')));
            if self.eat("\"") {
                self.skip_blanks()?;
                if !self.eat("+") {
                    return Ok(value);
                }
                self.skip_blanks()?;
                if !self.eat("\"") {
                    return Err(ImportError::at(self.line(), "expected a quoted text after `+`"));
                }
            } else if !self.eat("\\") {
                return Err(ImportError::at(line, "this quoted text is never closed"));
            } else if self.eat("\"") {
                value.push('"');
            } else if self.eat("\\") {
                value.push_str("\\\\");
            } else if !(self.eat("\r\n") || self.eat("\n") || self.eat("\r")) {
                value.push('\\');
            }
        }
    }

    fn html(&mut self, line: usize) -> Result<String, ImportError> {
        let mut depth = 0_usize;
        for (at, bracket) in self.rest.match_indices(['<', '>']) {
            depth = if bracket == "<" { depth + 1 } else { depth - 1 };
            if depth == 0 {
                let value = self.rest[1..at].to_owned();
                self.rest = &self.rest[at + 1..];
                return Ok(value);
            }
        }
        Err(ImportError::at(line, "this `<` is never closed"))
    }
}

//! The tokens of the DOT language.

use crate::files::line_after;
use crate::formats::ImportError;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// Only a bare word can be a keyword.
    Word(String),
    Quoted(String),
    Arrow,
    Mark(char),
    End,
}

/// Where in the text something stands. Lines are counted only when there is an error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place<'a> {
    before: &'a str,
}

impl Place<'_> {
    pub fn error(self, message: impl Into<String>) -> ImportError {
        ImportError { line: Some(line_after(self.before.as_bytes())), message: message.into() }
    }
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    after_equals: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Lexer { text, rest: text, after_equals: false }
    }

    pub fn next_token(&mut self) -> Result<(Token, Place<'a>), ImportError> {
        self.skip_blanks()?;
        let place = self.place();
        let token = match self.rest.chars().next() {
            None => {
                return Ok((Token::End, Place { before: self.text.trim_end() }));
            }
            Some('"') => Token::Quoted(self.quoted()?),
            Some('<') => Token::Quoted(self.html()?),
            _ if self.eat("->") => Token::Arrow,
            Some(first) => self.word().unwrap_or_else(|| {
                self.rest = &self.rest[first.len_utf8()..];
                Token::Mark(first)
            }),
        };
        self.after_equals = token == Token::Mark('=');
        Ok((token, place))
    }

    fn place(&self) -> Place<'a> {
        Place { before: &self.text[..self.text.len() - self.rest.len()] }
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
            let place = self.place();
            if self.eat("//") || self.eat("#") {
                self.take_until(|c| matches!(c, '\n' | '\r'));
            } else if self.eat("/*") {
                let closed = self.rest.split_once("*/");
                self.rest = closed.ok_or_else(|| place.error("this comment is never closed"))?.1;
            } else {
                return Ok(());
            }
        }
    }

    fn word(&mut self) -> Option<Token> {
        // Learning tools leave values such as `a/1` unquoted, which Graphviz would not accept.
        let word = if self.after_equals {
            self.take_until(|c| c.is_whitespace() || ",;]}\"“”".contains(c)).to_owned()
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

    /// One or more strings joined by `+`. Graphviz's three kinds of line break become `\n`.
    fn quoted(&mut self) -> Result<String, ImportError> {
        let place = self.place();
        let mut value = String::new();
        self.eat("\"");
        loop {
            value.push_str(self.take_until(|c| matches!(c, '"' | '\\')));
            if self.eat("\"") {
                self.skip_blanks()?;
                if !self.eat("+") {
                    return Ok(without_entities(value));
                }
                self.skip_blanks()?;
                if !self.eat("\"") {
                    return Err(self.place().error("expected a quoted text after `+`"));
                }
            } else if !self.eat("\\") {
                return Err(place.error("this quoted text is never closed"));
            } else if self.eat("\"") {
                value.push('"');
            } else if self.eat("n") || self.eat("l") || self.eat("r") {
                value.push('\n');
            } else if !(self.eat("\r\n") || self.eat("\n") || self.eat("\r")) {
                self.eat("\\");
                value.push('\\');
            }
        }
    }

    fn html(&mut self) -> Result<String, ImportError> {
        let place = self.place();
        self.eat("<");
        let value = self.take_until(|c| matches!(c, '<' | '>'));
        if self.eat(">") {
            Ok(without_entities(value.to_owned()))
        } else {
            Err(place.error("a label with HTML tags cannot be read; write it in quotes"))
        }
    }
}

fn without_entities(value: String) -> String {
    if !value.contains('&') {
        return value;
    }
    value.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}

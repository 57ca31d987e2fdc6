//! Splits the input into message bodies, and finds the next one after anything malformed.

use std::io::{self, BufRead, Read};

const LENGTH_HEADER: &[u8] = b"content-length:";
const TYPE_HEADER: &[u8] = b"content-type:";

/// Only this much of a line's end is kept, so that skipping a huge body takes no memory.
const MAX_LINE_BYTES: usize = 256;

/// Memory reserved on the word of a header, before the bytes have arrived.
const MAX_RESERVED_BYTES: usize = 16 << 20;

#[derive(Debug, PartialEq)]
pub(super) enum Frame {
    Body(Vec<u8>),
    /// Headers without a usable `Content-Length`.
    NoLength,
    /// A body of this many bytes, which is skipped.
    TooLarge(u128),
}

pub(super) struct Frames<R> {
    input: R,
    max_bytes: usize,
    /// Set when a change to a document was among the bytes skipped.
    pub has_skipped_change: bool,
}

impl<R: BufRead> Frames<R> {
    pub fn new(input: R, max_bytes: usize) -> Self {
        Self { input, max_bytes, has_skipped_change: false }
    }

    /// Skips everything up to the next headers, and reads their body. Fails at the end of input.
    ///
    /// JSON escapes line breaks in strings, so a line that ends like a header is never part of a
    /// body. That is how the stream recovers from a body that was not read, or not read whole.
    pub fn read(&mut self) -> io::Result<Frame> {
        let mut length = None;
        let mut in_headers = false;
        loop {
            let line = self.read_line_end()?;
            if let Some(value) = header_value(&line, LENGTH_HEADER) {
                length = str::from_utf8(value).ok().and_then(|digits| digits.parse().ok());
                in_headers = true;
            } else if header_value(&line, TYPE_HEADER).is_some() {
                in_headers = true;
            } else if in_headers && line.trim_ascii().is_empty() {
                return length.map_or(Ok(Frame::NoLength), |length| self.read_body(length));
            }
        }
    }

    fn read_body(&mut self, claimed: u128) -> io::Result<Frame> {
        let Some(length) = usize::try_from(claimed).ok().filter(|&n| n <= self.max_bytes) else {
            return Ok(Frame::TooLarge(claimed));
        };
        let mut body = Vec::with_capacity(length.min(MAX_RESERVED_BYTES));
        if (&mut self.input).take(length as u64).read_to_end(&mut body)? < length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(Frame::Body(body))
    }

    fn read_line_end(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        while line.last() != Some(&b'\n') {
            line.drain(..line.len().saturating_sub(MAX_LINE_BYTES));
            if (&mut self.input).take(1 << 16).read_until(b'\n', &mut line)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            self.has_skipped_change |= is_change(&line);
        }
        Ok(line)
    }
}

/// Whether bytes that are not JSON seem to be, or to be part of, a change to a document.
pub(super) fn is_change(bytes: &[u8]) -> bool {
    let marks = ["textDocument/didChange", "contentChanges"];
    marks.iter().any(|mark| memchr::memmem::find(bytes, mark.as_bytes()).is_some())
}

/// What follows the last `name` in the line, whatever its case.
fn header_value<'a>(line: &'a [u8], name: &[u8]) -> Option<&'a [u8]> {
    let start = line.windows(name.len()).rposition(|text| text.eq_ignore_ascii_case(name))?;
    line.get(start + name.len()..).map(<[u8]>::trim_ascii)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames(input: &str) -> Vec<Frame> {
        let mut frames = Frames::new(input.as_bytes(), 100);
        std::iter::from_fn(|| frames.read().ok()).collect()
    }

    fn body(text: &str) -> Frame {
        Frame::Body(text.into())
    }

    #[test]
    fn headers_come_in_any_case_and_order() {
        let input =
            "content-type: x\r\nCONTENT-LENGTH:2\r\nOther: 1\r\n\r\n{}Content-Length: 1\n\n1";
        assert_eq!(frames(input), [body("{}"), body("1")]);
    }

    #[test]
    fn a_body_past_the_limit_is_skipped() {
        let huge = "x".repeat(200_000);
        let input = format!("Content-Length: 200000\r\n\r\n{huge}Content-Length: 1\r\n\r\n1");
        assert_eq!(frames(&input), [Frame::TooLarge(200_000), body("1")]);
    }

    #[test]
    fn a_wrong_length_costs_one_message() {
        let next = "Content-Length: 1\r\n\r\n1";
        assert_eq!(
            frames(&format!("Content-Length: 2\r\n\r\n[1, 2]{next}")),
            [body("[1"), body("1")]
        );
        assert_eq!(
            frames(&format!("Content-Length: -2\r\n\r\n[]{next}")),
            [Frame::NoLength, body("1")]
        );
    }

    #[test]
    fn a_truncated_body_is_the_end_of_input() {
        assert_eq!(frames("Content-Length: 9\r\n\r\n{}"), []);
    }
}

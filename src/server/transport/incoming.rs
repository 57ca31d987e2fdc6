//! Reads and decodes the editor's messages.

use std::io::{self, BufReader};
use std::sync::Arc;
use std::thread;

use serde::Deserialize;
use serde_json::{Map, Value};
use tokio::sync::mpsc;
use tower_lsp::jsonrpc::{Error, Id};

use super::framing::{Frame, Frames, is_change};
use super::lifetime::ExitStatus;
use crate::limits::MAX_MESSAGE_BYTES;

pub(crate) enum Incoming {
    /// A request, or without an `id` a notification.
    Call {
        id: Option<Id>,
        method: String,
        params: Value,
    },
    Exit,
    /// The answer to one of our requests; no `result` if the editor refused it.
    Reply {
        id: i64,
        result: Option<Value>,
    },
    Malformed(Id, Error),
    TooLarge(String),
    /// What is left of a change to a document that could not be read.
    LostChange(String),
}

/// Reads on a thread of its own, without bound: an editor that writes before it reads must not
/// block, and a read that never returns must not keep the process alive.
pub(crate) fn read_input(status: Arc<ExitStatus>) -> mpsc::UnboundedReceiver<Incoming> {
    let (sender, receiver) = mpsc::unbounded_channel();
    thread::spawn(move || {
        let input = BufReader::with_capacity(1 << 16, io::stdin());
        let mut frames = Frames::new(input, MAX_MESSAGE_BYTES);
        while let Ok(mut frame) = frames.read() {
            if std::mem::take(&mut frames.has_skipped_change) {
                sender.send(Incoming::LostChange(String::new())).ok();
            }
            let Some(message) = Incoming::decode(&mut frame) else { continue };
            if let (Incoming::Malformed(..), Frame::Body(body)) = (&message, frame)
                && is_change(&body)
            {
                sender.send(Incoming::LostChange(String::from_utf8_lossy(&body).into())).ok();
            }
            let is_last = matches!(message, Incoming::Exit);
            if sender.send(message).is_err() || is_last {
                break;
            }
        }
        drop(sender);
        status.exit_after_timeout()
    });
    receiver
}

impl Incoming {
    /// `None` for a stray reply, which must not be answered.
    fn decode(frame: &mut Frame) -> Option<Self> {
        let unparsable = |message: String| {
            Self::Malformed(Id::Null, Error { message: message.into(), ..Error::parse_error() })
        };
        match frame {
            Frame::NoLength => Some(unparsable("the headers have no valid Content-Length".into())),
            Frame::TooLarge(bytes) => Some(Self::TooLarge(format!(
                "a message of {bytes} bytes was skipped: the limit is {MAX_MESSAGE_BYTES} bytes"
            ))),
            Frame::Body(body) => match parse(body) {
                Ok(Value::Object(fields)) => Self::from_fields(fields),
                Ok(_) => Some(invalid(Id::Null, "a message must be a JSON object")),
                Err(error) => Some(unparsable(format!("the message is not JSON: {error}"))),
            },
        }
    }

    fn from_fields(mut fields: Map<String, Value>) -> Option<Self> {
        let id = fields.remove("id").filter(|id| !id.is_null());
        let Ok(id) = id.map(Id::deserialize).transpose() else {
            return Some(invalid(Id::Null, "an id must be an integer or a string"));
        };
        match (fields.remove("method"), id) {
            (Some(Value::String(method)), _) if method == "exit" => Some(Self::Exit),
            (Some(Value::String(method)), id) => {
                Some(Self::Call { id, method, params: fields.remove("params").unwrap_or_default() })
            }
            (None, Some(Id::Number(id))) => {
                Some(Self::Reply { id, result: fields.remove("result") })
            }
            (None, _) if fields.contains_key("result") || fields.contains_key("error") => None,
            (_, id) => Some(invalid(id.unwrap_or(Id::Null), "a request must name its method")),
        }
    }
}

fn invalid(id: Id, message: &'static str) -> Incoming {
    Incoming::Malformed(id, Error { message: message.into(), ..Error::invalid_request() })
}

/// Parses JSON whose strings may not be Unicode. Dropping such a change would leave our text
/// behind the editor's, so each bad unit gives way to one that is as long.
fn parse(body: &mut Vec<u8>) -> serde_json::Result<Value> {
    serde_json::from_slice(body).or_else(|_| {
        replace_invalid_bytes(body);
        replace_lone_surrogates(body);
        serde_json::from_slice(body)
    })
}

fn replace_invalid_bytes(body: &mut Vec<u8>) {
    let mut valid = Vec::with_capacity(body.len());
    for chunk in body.utf8_chunks() {
        valid.extend(chunk.valid().as_bytes());
        valid.extend(chunk.invalid().iter().map(|_| b'?'));
    }
    *body = valid;
}

fn replace_lone_surrogates(body: &mut [u8]) {
    const ESCAPE: usize = r"\uD800".len();
    let unit_at = |body: &[u8], at: usize| {
        let digits = body.get(at..at + ESCAPE)?.strip_prefix(br"\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(skipped) = body.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += skipped;
        match (unit_at(body, at), unit_at(body, at + ESCAPE)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => at += 2 * ESCAPE,
            (Some(0xD800..0xE000), _) => {
                if let Some(escape) = body.get_mut(at..at + ESCAPE) {
                    escape.copy_from_slice(br"\uFFFD");
                }
                at += ESCAPE;
            }
            _ => at += 2,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_is_not_unicode_keeps_its_length() {
        let parsed = |json: &[u8]| parse(&mut json.to_vec()).unwrap();
        assert_eq!(
            parsed(br#""\ud83d \ude00 \ud83d\ude00 \\ud83d""#),
            "\u{fffd} \u{fffd} 😀 \\ud83d"
        );
        assert_eq!(parsed(b"\"caf\xe9 \xf0\x9f \xc3\xa9\""), "caf? ?? é");
    }
}

//! Decodes a message, and mends what real editors send but the libraries refuse.

use serde::Deserialize;
use serde_json::{Map, Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request};

use super::framing::Frame;
use crate::limits::MAX_MESSAGE_BYTES;

pub(super) enum Incoming {
    /// A request or a notification.
    Call(Request),
    /// The answer to one of our requests; no `result` if the editor refused it.
    Reply {
        id: i64,
        result: Option<Value>,
    },
    Malformed(Id, Error),
    TooLarge(String),
}

impl Incoming {
    /// `None` for a stray reply, which must not be answered.
    pub(super) fn decode(frame: Frame) -> Option<Self> {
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
            (Some(Value::String(method)), id) => {
                let params = mend_params(&method, fields.remove("params"));
                let mut request = Request::build(method);
                if let Some(params) = params {
                    request = request.params(params);
                }
                if let Some(id) = id {
                    request = request.id(id);
                }
                Some(Self::Call(request.finish()))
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

fn mend_params(method: &str, params: Option<Value>) -> Option<Value> {
    match method {
        // `tower-lsp` refuses the `null` or `{}` that editors send here.
        "shutdown" | "exit" => None,
        "initialized" => Some(json!({})),
        // `lsp-types` refuses the whole request over one value newer than itself, so the
        // parameters travel as plain JSON, in the one field that may hold anything.
        "initialize" => Some(json!({ "capabilities": {}, "initializationOptions": params })),
        "workspace/didChangeConfiguration" => {
            Some(json!({ "settings": params.as_ref().and_then(|params| params.get("settings")) }))
        }
        _ => params,
    }
}

/// Parses JSON whose strings may not be Unicode. Dropping such a change would leave our text
/// behind the editor's, so each bad unit gives way to one that is as long.
fn parse(mut body: Vec<u8>) -> serde_json::Result<Value> {
    serde_json::from_slice(&body).or_else(|_| {
        replace_invalid_bytes(&mut body);
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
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
        let parsed = |json: &[u8]| parse(json.to_vec()).unwrap();
        assert_eq!(
            parsed(br#""\ud83d \ude00 \ud83d\ude00 \\ud83d""#),
            "\u{fffd} \u{fffd} 😀 \\ud83d"
        );
        assert_eq!(parsed(b"\"caf\xe9 \xf0\x9f \xc3\xa9\""), "caf? ?? é");
    }
}

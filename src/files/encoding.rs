//! Recognizes how a text was saved, and saves it the same way.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::text::line_after;

const BOM: &str = "\u{feff}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8 { bom: bool },
    Utf16 { big_endian: bool, bom: bool },
    Windows1252,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum DecodeError {
    #[error("line {line} is not valid UTF-8 although other parts are; save the file as UTF-8")]
    Mixed { line: usize },
    #[error(
        "line {line} is not UTF-8, and the encoding seems to be another, such as GBK or Shift JIS; \
         save the file as UTF-8"
    )]
    Unknown { line: usize },
    #[error("it is damaged UTF-16, with half a character in it; save the file as UTF-8")]
    DamagedUtf16,
    #[error("it is UTF-32; save the file as UTF-8")]
    Utf32,
    #[error("it holds binary data, not text")]
    Binary,
}

pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), DecodeError> {
    match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(DecodeError::Utf32),
        [1..=0x7f, 0, 0, 0, 1..=0x7f, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7f, 0, 0, 0, 1..=0x7f, ..] => {
            return Err(DecodeError::Utf32);
        }
        [0xff, 0xfe, rest @ ..] => return decode_utf16(rest, false, true),
        [0xfe, 0xff, rest @ ..] => return decode_utf16(rest, true, true),
        _ => {}
    }
    let bom = bytes.starts_with(BOM.as_bytes());
    let has_zeros = memchr::memchr(0, &bytes).is_some();
    if bom {
        bytes.drain(..BOM.len());
    } else if has_zeros && let Some(big_endian) = utf16_byte_order(&bytes) {
        return decode_utf16(&bytes, big_endian, false);
    }
    let error = match String::from_utf8(bytes) {
        Ok(text) => return Ok((text, Encoding::Utf8 { bom })),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    if has_zeros {
        return Err(DecodeError::Binary);
    }
    // Reading a mixture as either encoding would silently turn one name into two.
    if bom || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let line = line_after(&bytes[..error.utf8_error().valid_up_to()]);
        let is_mixed = bom || is_mostly_utf8(bytes);
        return Err(if is_mixed {
            DecodeError::Mixed { line }
        } else {
            DecodeError::Unknown { line }
        });
    }
    Ok((WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), Encoding::Windows1252))
}

/// Of the bytes beyond ASCII. Two-byte encodings have valid pairs by chance, but few valid words.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let words = bytes.split(u8::is_ascii);
    let valid: usize = words.filter(|word| str::from_utf8(word).is_ok()).map(<[u8]>::len).sum();
    2 * valid > bytes.iter().filter(|byte| !byte.is_ascii()).count()
}

/// Whether unmarked UTF-16 is big-endian, or `None` for anything else. Keywords and punctuation
/// are ASCII, so even a text with names in another script has many zero high bytes.
fn utf16_byte_order(bytes: &[u8]) -> Option<bool> {
    let units = bytes.as_chunks::<2>().0;
    let big = units.iter().filter(|unit| matches!(unit, [0, 1..=0x7f])).count();
    let little = units.iter().filter(|unit| matches!(unit, [1..=0x7f, 0])).count();
    let (most, least) = (big.max(little), big.min(little));
    (most * 16 > units.len() && most > least * 2 && (most > 1 || units.len() == 1))
        .then_some(big > little)
}

fn decode_utf16(
    bytes: &[u8],
    big_endian: bool,
    bom: bool,
) -> Result<(String, Encoding), DecodeError> {
    let text = if big_endian { UTF_16BE } else { UTF_16LE }
        .decode_without_bom_handling_and_without_replacement(bytes)
        .ok_or(DecodeError::DamagedUtf16)?;
    Ok((text.into_owned(), Encoding::Utf16 { big_endian, bom }))
}

impl Encoding {
    /// The bytes to save, or `None` if this encoding lacks one of the characters.
    pub(super) fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        match self {
            Encoding::Utf8 { bom: false } => Some(text.as_bytes().into()),
            Encoding::Utf8 { bom: true } => Some([BOM, text].concat().into_bytes().into()),
            Encoding::Utf16 { big_endian, bom } => {
                let mark = if bom { BOM } else { "" };
                let to_bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(mark.encode_utf16().chain(text.encode_utf16()).flat_map(to_bytes).collect())
            }
            Encoding::Windows1252 => {
                let (bytes, _, lacks_character) = WINDOWS_1252.encode(text);
                (!lacks_character).then_some(bytes)
            }
        }
    }
}

use lsp_types::{Position, Range, TextEdit};
use ropey::Rope;
use text_size::{TextRange, TextSize};

use super::*;

fn size(bytes: usize) -> TextSize {
    TextSize::try_from(bytes).unwrap()
}

fn standard(text: &Rope, encoding: Encoding) -> Positions {
    Positions::new(text, &Lines::Standard, encoding, LineEnds::Any)
}

const ENCODINGS: [Encoding; 2] = [Encoding::Utf8, Encoding::Utf16];

/// Long enough for several chunks of a rope, with lines both shorter and longer than a chunk.
fn random_text(rng: &mut fastrand::Rng) -> String {
    let pieces =
        ["a", "é", "e\u{301}", "😀", "\u{2028}", "\u{c}", "\u{85}", "\u{feff}", "\n", "\r\n", "\r"];
    let kinds = if rng.u8(..4) == 0 { 8 } else { pieces.len() };
    (0..rng.usize(..1500)).map(|_| pieces[rng.usize(..kinds)]).collect()
}

/// Every offset that a position can name, by reading the text from its start.
fn reference(text: &str, encoding: Encoding) -> Vec<(usize, Position)> {
    let mut places = Vec::new();
    let mut position = Position::default();
    for (offset, character) in text.char_indices() {
        if character == '\n' && text[..offset].ends_with('\r') {
            continue;
        }
        places.push((offset, position));
        match (character, encoding) {
            ('\n' | '\r', _) => position = Position::new(position.line + 1, 0),
            (_, Encoding::Utf8) => position.character += character.len_utf8() as u32,
            (_, Encoding::Utf16) => position.character += character.len_utf16() as u32,
        }
    }
    places.push((text.len(), position));
    places
}

#[test]
fn conversions_agree_with_reading_the_text() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let text = random_text(&mut rng);
        let rope = Rope::from_str(&text);
        for encoding in ENCODINGS {
            let positions = standard(&rope, encoding);
            let places = reference(&text, encoding);
            for &(offset, position) in &places {
                assert_eq!(positions.position(size(offset)), position);
                assert_eq!(positions.offset(position), size(offset));
            }
            // Whatever lies between two places, or past the last, goes to the place before it.
            for _ in 0..100 {
                let offset = rng.usize(..text.len() + 9);
                let before = places.iter().rfind(|place| place.0 <= offset).unwrap();
                assert_eq!(positions.position(size(offset)), before.1);
                let range = TextRange::at(size(offset), size(rng.usize(..12)));
                let end = places.iter().rfind(|place| size(place.0) <= range.end()).unwrap();
                assert_eq!(positions.range(range), Range::new(before.1, end.1));
                let position = Position::new(rng.u32(..rope.len_lines() as u32 + 2), rng.u32(..40));
                let before = places.iter().rfind(|place| place.1 <= position).unwrap();
                assert_eq!(positions.offset(position), size(before.0));
            }
        }
    }
}

fn changed(text: &str, encoding: Encoding, columns: (u32, u32), new_text: &str) -> String {
    let rope = Rope::from_str(text);
    let range = Range::new(Position::new(0, columns.0), Position::new(0, columns.1));
    let (range, replacement) = standard(&rope, encoding).change(range, new_text);
    let mut text = text.to_owned();
    text.replace_range(std::ops::Range::<usize>::from(range), &replacement);
    text
}

#[test]
fn a_change_inside_a_character_keeps_the_columns_in_step() {
    assert_eq!(changed("a😀b", Encoding::Utf16, (2, 2), "x"), "a\u{fffd}x\u{fffd}b");
    assert_eq!(changed("a😀b", Encoding::Utf16, (0, 2), ""), "\u{fffd}b");
    assert_eq!(changed("a😀b", Encoding::Utf16, (2, 4), ""), "a\u{fffd}");
    assert_eq!(changed("a😀b", Encoding::Utf8, (2, 3), "x"), "a?x??b");
}

#[test]
fn a_change_may_be_reversed_or_past_the_end() {
    assert_eq!(changed("abc\r\nd", Encoding::Utf16, (2, 1), "x"), "axc\r\nd");
    assert_eq!(changed("abc\r\nd", Encoding::Utf16, (4, u32::MAX), "x"), "abcx\r\nd");
}

#[test]
fn an_edit_inside_a_crlf_replaces_all_of_it() {
    let rope = Rope::from_str("a\r\nb");
    let edit = standard(&rope, Encoding::Utf16).edit(TextRange::empty(size(2)), "x".into());
    let range = Range::new(Position::new(0, 1), Position::new(1, 0));
    assert_eq!(edit, TextEdit::new(range, "\rx\n".into()));
}

/// The buffer is a list of lines, in which a CR is a character like any other.
#[test]
fn changes_from_an_editor_whose_lines_end_only_at_lf_land_where_it_made_them() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut copies = 0;
    for _ in 0..300 {
        let mut text = "a\r\né\n".repeat(rng.usize(1..3) * rng.choice([1, 1, 200]).unwrap());
        let mut lines = Lines::of(&Rope::from_str(&text), LineEnds::LfOnly);
        for _ in 0..8 {
            let rope = Rope::from_str(&text);
            let positions = Positions::new(&rope, &lines, Encoding::Utf8, LineEnds::LfOnly);
            let position = |offset: usize| {
                let (before, start) =
                    (&text[..offset], text[..offset].rfind('\n').map_or(0, |at| at + 1));
                Position::new(before.matches('\n').count() as u32, (offset - start) as u32)
            };
            // The last LF stays, as in a buffer.
            let start = text.floor_char_boundary(rng.usize(..text.len()));
            let end = text.floor_char_boundary((start + rng.usize(..4)).min(text.len() - 1));
            let new = rng.choice(["", "x", "\r", "\n", "\r\n", "é\r"]).unwrap();
            let (removed, _) = positions.change(Range::new(position(start), position(end)), new);
            assert_eq!(removed, TextRange::new(size(start), size(end)), "{text:?}");
            if !text[start..].starts_with('\n') {
                assert_eq!(positions.position(size(start)), position(start), "{text:?}");
            }
            text.replace_range(start..end, new);
            let inserted = start..start + new.len();
            lines = lines.after_edit(&Rope::from_str(&text), inserted, LineEnds::LfOnly);
            copies += usize::from(matches!(lines, Lines::Copy(_)));
        }
    }
    assert!((500..2_000).contains(&copies), "{copies}");
}

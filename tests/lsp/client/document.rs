//! An editor's buffer, with positions computed in the plainest way.

use serde_json::{Value, json};

#[derive(Clone, Debug)]
pub struct Document {
    pub uri: String,
    pub text: String,
    pub version: i64,
    pub utf8: bool,
}

impl Document {
    /// Parameters that name only the document.
    pub fn id(&self) -> Value {
        json!({ "textDocument": { "uri": self.uri } })
    }

    /// Parameters that name the place that [`Self::find`] finds.
    pub fn at(&self, pattern: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri }, "position": self.position(self.find(pattern)) })
    }

    /// The offset of the pattern's first occurrence, or of the `$0` inside it.
    pub fn find(&self, pattern: &str) -> usize {
        let start = self.text.find(&pattern.replace("$0", ""));
        start.unwrap_or_else(|| panic!("no {pattern:?} in the document"))
            + pattern.find("$0").unwrap_or(0)
    }

    pub fn position(&self, offset: usize) -> Value {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= offset) - 1;
        json!({ "line": line, "character": self.width(&self.text[starts[line]..offset]) })
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Value {
        json!({ "start": self.position(bytes.start), "end": self.position(bytes.end) })
    }

    /// Fails on a position that is not exactly a place in the text.
    pub fn offset(&self, position: &Value) -> usize {
        let mut offset = self.line_starts()[position["line"].as_u64().unwrap() as usize];
        let mut units = position["character"].as_u64().unwrap() as usize;
        while units > 0 {
            let character =
                self.text[offset..].chars().next().filter(|next| !"\r\n".contains(*next));
            let end = offset + character.expect("a position inside its line").len_utf8();
            units =
                units.checked_sub(self.width(&self.text[offset..end])).expect("a whole character");
            offset = end;
        }
        offset
    }

    pub fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        self.offset(&range["start"])..self.offset(&range["end"])
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.bytes(range)]
    }

    /// The text after an array of `TextEdit`s, which must not overlap.
    pub fn edited(&self, edits: &Value) -> String {
        let edits = edits.as_array().expect("an array of edits").iter();
        let mut edits: Vec<_> =
            edits.map(|edit| (self.bytes(&edit["range"]), &edit["newText"])).collect();
        edits.sort_by_key(|(bytes, _)| bytes.start);
        let (mut text, mut copied) = (String::new(), 0);
        for (bytes, new_text) in edits {
            text += &self.text[copied..bytes.start];
            text += new_text.as_str().unwrap();
            copied = bytes.end;
        }
        text + &self.text[copied..]
    }

    /// The text after a `WorkspaceEdit`, which must be for this very version.
    pub fn after(&self, edit: &Value) -> String {
        let Some(changes) = edit["documentChanges"].as_array() else {
            return self.edited(&edit["changes"][&self.uri]);
        };
        let change = changes.iter().find(|change| change["textDocument"]["uri"] == self.uri);
        let change = change.unwrap_or_else(|| panic!("no edit for {} in {edit}", self.uri));
        assert_eq!(change["textDocument"]["version"], self.version);
        self.edited(&change["edits"])
    }

    fn width(&self, text: &str) -> usize {
        if self.utf8 { text.len() } else { text.encode_utf16().count() }
    }

    fn line_starts(&self) -> Vec<usize> {
        let bytes = self.text.as_bytes();
        let ends_line = |at: usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        std::iter::once(0)
            .chain((0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at + 1))
            .collect()
    }
}

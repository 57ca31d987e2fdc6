//! Keeps a text and its tree in step.

use std::sync::Arc;

use ropey::Rope;

use crate::limits::MAX_FILE_BYTES;
use crate::syntax::{TextRange, TextSize, Tree};

/// A text and its tree, which stays empty while the text is past the size limit.
#[derive(Clone, Debug)]
pub(in crate::analysis) struct Source {
    pub text: Rope,
    pub(super) tree: Arc<Tree>,
}

impl Source {
    pub fn new(text: &str) -> Source {
        let parsed = if text.len() > MAX_FILE_BYTES { "" } else { text };
        Source { text: Rope::from_str(text), tree: Arc::new(Tree::parse(parsed)) }
    }

    pub fn is_too_large(&self) -> bool {
        self.text.len_bytes() > MAX_FILE_BYTES
    }

    /// Ends past the text or inside a character move back to the nearest boundary.
    pub fn edit(&mut self, range: TextRange, inserted: &str) {
        let was_too_large = self.is_too_large();
        let text = &mut self.text;
        let [start, end] = [range.start(), range.end()]
            .map(|offset| text.byte_to_char(text.len_bytes().min(offset.into())));
        let [first, last] = [start, end].map(|char| TextSize::new(text.char_to_byte(char) as u32));
        text.remove(start..end);
        text.insert(start, inserted);
        self.tree = Arc::new(if self.is_too_large() {
            Tree::parse("")
        } else if was_too_large {
            Tree::parse(&String::from(&self.text))
        } else {
            self.tree.reparse(&self.text, TextRange::new(first, last), TextSize::of(inserted))
        });
    }
}

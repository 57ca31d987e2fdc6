//! A tree as text, for tests and fuzzing.

use super::{Item, TextRange, Tree};
use crate::text::is_space;

impl Tree {
    /// All that the tree says about `text`, however it is cut into chunks.
    ///
    /// # Panics
    /// If the tree is not lossless, or an error lies outside its item.
    pub fn describe(&self, text: &str) -> Vec<String> {
        let mut lines = Vec::new();
        let mut covered: Vec<TextRange> = self.comments().map(|comment| comment.range).collect();
        for item in self.items() {
            lines.push(format!("{:?} {:?}", item.kind(), item.full_range()));
            lines.extend(item.comments().map(|comment| format!("{comment:?}")));
            for statement in item.statements() {
                let tokens: Vec<_> = statement.tokens().collect();
                lines.push(format!("{:?} {} {tokens:?}", statement.kind(), statement.is_broken()));
                covered.extend(tokens.iter().map(|token| token.range));
            }
            for error in item.errors() {
                assert!(item.full_range().contains_range(error.range), "{error:?} in {text:?}");
                lines.push(format!("{error:?}"));
            }
        }
        assert!(self.errors().eq(self.items().flat_map(Item::errors)), "hidden error in {text:?}");
        covered.sort_by_key(|range| range.start());
        let mut end = 0;
        for range in covered {
            assert!(text[end..range.start().into()].chars().all(is_space), "lost text in {text:?}");
            end = range.end().into();
        }
        assert!(text[end..].chars().all(is_space), "lost text at the end of {text:?}");
        lines
    }
}

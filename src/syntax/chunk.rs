//! The unit of storage and of reparsing: a few statements in a row from one item.
//!
//! A chunk owns the white space and comments before each of its statements, and its offsets count
//! from its own start, so trees before and after an edit share all chunks but a few.

use super::{Comment, StatementKind, SyntaxError, TextSize, Token};

/// All that the parser remembers from one statement to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Context {
    File,
    Machine,
    Arena,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct StatementData {
    pub kind: StatementKind,
    pub is_broken: bool,
    /// Its tokens start where those of the previous statement end.
    pub tokens_end: u32,
}

#[derive(Debug)]
pub(super) struct ChunkData {
    /// Of the first statement. [`Context::File`] starts an item.
    pub context: Context,
    pub len: TextSize,
    /// How far the parser had looked when it finished the chunk. An edit after that leaves it valid.
    pub reach: TextSize,
    pub statements: Box<[StatementData]>,
    pub tokens: Box<[Token]>,
    pub comments: Box<[Comment]>,
    pub errors: Box<[SyntaxError]>,
    pub has_name_with_odd_space: bool,
}

impl ChunkData {
    pub fn tokens_start(&self, statement: usize) -> usize {
        statement.checked_sub(1).map_or(0, |previous| self.statements[previous].tokens_end as usize)
    }
}

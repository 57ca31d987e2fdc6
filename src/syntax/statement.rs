//! Statements, and the chunks that hold them, as parts of a tree that know where they are.

use std::sync::Arc;

use super::chunk::ChunkData;
use super::token::StatementKind;
use super::{Comment, Role, TextRange, TextSize, Token};

/// Some statements in a row. Two chunks are equal exactly when reparsing kept one as the other.
#[derive(Clone, Debug)]
pub(crate) struct Chunk(pub(super) Arc<ChunkData>);

impl Chunk {
    pub fn statements(&self, start: TextSize) -> impl Iterator<Item = Statement<'_>> {
        statements_of(start, &self.0)
    }
}

impl PartialEq for Chunk {
    fn eq(&self, other: &Chunk) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Has at least one token. Its `;`, if any, is the last.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Statement<'a> {
    chunk_start: TextSize,
    chunk: &'a ChunkData,
    index: usize,
}

impl<'a> Statement<'a> {
    /// The chunk must have a statement.
    pub(super) fn first_of(chunk_start: TextSize, chunk: &'a ChunkData) -> Self {
        Statement { chunk_start, chunk, index: 0 }
    }

    pub(super) fn kind(self) -> StatementKind {
        self.chunk.statements[self.index].kind
    }

    /// Whether it has a syntax error, and so may lack parts or hold stray ones.
    pub fn is_broken(self) -> bool {
        self.chunk.statements[self.index].is_broken
    }

    pub fn range(self) -> TextRange {
        let tokens = self.stored_tokens();
        tokens[0].range.cover(tokens[tokens.len() - 1].range) + self.chunk_start
    }

    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token> + ExactSizeIterator + Clone {
        self.stored_tokens().iter().map(move |token| token.shifted(self.chunk_start))
    }

    /// For where the grammar fixes what stands at `index`.
    #[inline]
    pub(super) fn token(self, index: usize) -> Token {
        self.stored_tokens()[index].shifted(self.chunk_start)
    }

    /// The token at `index`, if there is one and it has `role`.
    #[inline]
    pub(super) fn token_if(self, index: usize, role: Role) -> Option<Token> {
        let token = self.stored_tokens().get(index).filter(|token| token.role == role)?;
        Some(token.shifted(self.chunk_start))
    }

    pub(super) fn all(self, role: Role) -> impl DoubleEndedIterator<Item = Token> + Clone {
        self.tokens().filter(move |token| token.role == role)
    }

    #[inline]
    pub(super) fn first(self, role: Role) -> Option<Token> {
        self.all(role).next()
    }

    /// The comments between the previous statement and this one.
    pub fn leading_comments(self) -> impl DoubleEndedIterator<Item = Comment> {
        let first = self.chunk.tokens_start(self.index);
        let after = first.checked_sub(1).map(|last| self.chunk.tokens[last].range.end());
        let count_before =
            |offset| self.chunk.comments.partition_point(|c| c.range.start() < offset);
        let comments =
            after.map_or(0, count_before)..count_before(self.chunk.tokens[first].range.start());
        (self.chunk.comments[comments].iter())
            .map(move |&comment| Comment { range: comment.range + self.chunk_start, ..comment })
    }

    pub(super) fn chunk_start(self) -> TextSize {
        self.chunk_start
    }

    /// Their ranges count from the start of the chunk.
    #[inline]
    pub(super) fn stored_tokens(self) -> &'a [Token] {
        let end = self.chunk.statements[self.index].tokens_end as usize;
        &self.chunk.tokens[self.chunk.tokens_start(self.index)..end]
    }
}

pub(super) fn statements_of(
    chunk_start: TextSize,
    chunk: &ChunkData,
) -> impl DoubleEndedIterator<Item = Statement<'_>> + Clone {
    (0..chunk.statements.len()).map(move |index| Statement { chunk_start, chunk, index })
}

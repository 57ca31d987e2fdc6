//! Packs parsed statements into chunks.

use crate::syntax::chunk::{ChunkData, Context, StatementData};
use crate::syntax::lexer::Lexer;
use crate::syntax::{
    Comment, CommentKind, StatementKind, SyntaxError, TextEdit, TextRange, TextSize, Token,
};
use crate::text::{Name, intern_pending, is_odd_space};

/// A chunk splits in two when it has grown to twice this many statements, so that repeated
/// insertions leave no trail of tiny chunks. Tests use tiny chunks to meet every boundary.
const CHUNK_STATEMENTS: usize = if cfg!(any(test, fuzzing)) { 2 } else { 48 };

struct Pending {
    data: StatementData,
    reach: TextSize,
    next_context: Context,
}

pub(super) struct Builder {
    pub chunks: Vec<ChunkData>,
    /// Not yet in a chunk, like `errors` and `statements`.
    pub tokens: Vec<Token>,
    pub errors: Vec<SyntaxError>,
    statements: Vec<Pending>,
    start: TextSize,
    context: Context,
}

impl Builder {
    pub fn new(context: Context) -> Builder {
        Builder {
            chunks: Vec::new(),
            tokens: Vec::new(),
            errors: Vec::new(),
            statements: Vec::new(),
            start: TextSize::new(0),
            context,
        }
    }

    /// The tokens that the unfinished statement has so far.
    pub fn current_statement(&self) -> &[Token] {
        &self.tokens[self.statements.last().map_or(0, |last| last.data.tokens_end as usize)..]
    }

    /// Returns where the statement ends.
    pub fn end_statement(
        &mut self,
        kind: StatementKind,
        is_broken: bool,
        next_context: Context,
        lexer: &mut Lexer<'_>,
    ) -> TextSize {
        let end = self.tokens.last().map_or(self.start, |token| token.range.end());
        let data = StatementData { kind, is_broken, tokens_end: self.tokens.len() as u32 };
        self.statements.push(Pending { data, reach: lexer.reach(), next_context });
        if next_context == Context::File {
            self.flush(lexer);
        } else if self.statements.len() == 2 * CHUNK_STATEMENTS {
            self.pack(CHUNK_STATEMENTS, lexer);
        }
        end
    }

    pub fn flush(&mut self, lexer: &mut Lexer<'_>) {
        if !self.statements.is_empty() {
            self.pack(self.statements.len(), lexer);
        }
    }

    /// Adds the chunk for whatever follows the last statement.
    pub fn finish(mut self, end: TextSize, lexer: &mut Lexer<'_>) -> Vec<ChunkData> {
        self.context = Context::File;
        self.push_chunk(Box::new([]), end, lexer.reach(), lexer);
        self.chunks
    }

    fn pack(&mut self, count: usize, lexer: &mut Lexer<'_>) {
        let Pending { data: StatementData { tokens_end, .. }, reach, next_context } =
            self.statements[count - 1];
        let end = self.tokens[tokens_end as usize - 1].range.end();
        let statements = self.statements.drain(..count).map(|pending| pending.data).collect();
        for pending in &mut self.statements {
            pending.data.tokens_end -= tokens_end;
        }
        self.push_chunk(statements, end, reach, lexer);
        self.context = next_context;
    }

    fn push_chunk(
        &mut self,
        statements: Box<[StatementData]>,
        end: TextSize,
        reach: TextSize,
        lexer: &mut Lexer<'_>,
    ) {
        let start = std::mem::replace(&mut self.start, end);
        let token_count = statements.last().map_or(0, |last| last.tokens_end as usize);
        let pending = self.tokens[..token_count].iter_mut().filter(|t| t.name == Name::PENDING);
        intern_pending(pending.map(|token| (&lexer.text[token.range], &mut token.name)));
        let has_name_with_odd_space = !lexer.text[TextRange::new(start, end)].is_ascii()
            && self.tokens[..token_count]
                .iter()
                .any(|token| lexer.text[token.range].contains(is_odd_space));
        let tokens = (self.tokens.drain(..token_count))
            .map(|token| Token { range: token.range - start, ..token })
            .collect();
        let comment_count = lexer.comments.partition_point(|comment| comment.range.start() < end);
        let comments: Box<[Comment]> = (lexer.comments.drain(..comment_count))
            .map(|comment| Comment { range: comment.range - start, ..comment })
            .collect();
        let error_count = self.errors.partition_point(|error| error.range.start() < end);
        let mut errors: Vec<SyntaxError> = (self.errors.drain(..error_count))
            .map(|error| error.map_ranges(|range| range - start))
            .chain(comments.iter().filter_map(hash_comment_error))
            .collect();
        errors.sort_by_key(|error| error.range.start());
        self.chunks.push(ChunkData {
            context: self.context,
            len: end - start,
            reach: reach - start,
            statements,
            tokens,
            comments,
            errors: errors.into(),
            has_name_with_odd_space,
        });
    }
}

fn hash_comment_error(comment: &Comment) -> Option<SyntaxError> {
    (comment.kind == CommentKind::Hash).then(|| {
        let hash = TextRange::at(comment.range.start(), TextSize::of('#'));
        SyntaxError::new(hash, "expected `//`, found `#`: a comment starts with `//`")
            .fixed_by("Replace `#` with `//`", TextEdit::replace(hash, "//"))
    })
}

//! The tree and its items.

use std::sync::Arc;

use super::chunk::{ChunkData, Context};
use super::statement::{Chunk, Statement, statements_of};
use super::{
    Comment, Role, StatementKind, SyntaxError, TextEdit, TextRange, TextSize, Token, parser,
};

/// Parts in order, each with its offset from the start of the whole.
pub(super) type WithOffsets<T> = Vec<(TextSize, Arc<T>)>;

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    /// They tile the text, and the last is of kind [`ItemKind::End`].
    pub(super) items: WithOffsets<ItemData>,
}

#[derive(Debug)]
pub(super) struct ItemData {
    pub kind: ItemKind,
    pub len: TextSize,
    /// These three sum up the chunks, so that a pass over a file need not look into them.
    ends_with_brace: bool,
    has_errors: bool,
    has_name_with_odd_space: bool,
    /// The furthest reach of its chunks.
    pub reach: TextSize,
    pub chunks: WithOffsets<ChunkData>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ItemKind {
    Import,
    Machine,
    Arena,
    Junk,
    /// No statements: only what follows the last one.
    End,
}

impl Tree {
    pub fn parse(text: &str) -> Tree {
        let parsed = parser::parse(text, Context::File, |_, _| false);
        Tree { items: group_into_items(TextSize::new(0), parsed.into_iter().map(Arc::new)) }
    }

    pub fn items(&self) -> impl DoubleEndedIterator<Item = Item<'_>> + ExactSizeIterator {
        self.items.iter().map(|(start, data)| Item { start: *start, data })
    }

    pub fn item(&self, index: usize) -> Item<'_> {
        let (start, data) = &self.items[index];
        Item { start: *start, data }
    }

    /// The item whose text, with the white space and comments before it, holds or ends at `offset`.
    pub fn item_index_at(&self, offset: TextSize) -> usize {
        index_at(&self.items, offset)
    }

    pub fn item_at(&self, offset: TextSize) -> Item<'_> {
        self.item(self.item_index_at(offset))
    }

    pub fn statements(&self) -> impl Iterator<Item = Statement<'_>> {
        self.items().flat_map(Item::statements)
    }

    /// The statements from the first that ends at or after `offset`, to the end of the file.
    pub fn statements_from(&self, offset: TextSize) -> impl Iterator<Item = Statement<'_>> {
        let items = self.item_index_at(offset)..self.items.len();
        items.flat_map(move |index| self.item(index).statements_from(offset))
    }

    /// The last statement that starts before `offset`.
    pub fn statement_before(&self, offset: TextSize) -> Option<Statement<'_>> {
        (0..=self.item_index_at(offset)).rev().find_map(|index| {
            let item = self.item(index);
            let chunks = &item.data.chunks[..=item.chunk_index_at(offset)];
            (chunks.iter().rev())
                .flat_map(|(start, chunk)| statements_of(item.start + *start, chunk).rev())
                .find(|statement| statement.range().start() < offset)
        })
    }

    /// The token that a cursor at `offset` touches. Of two, a name wins, and then the right one.
    pub fn token_at(&self, offset: TextSize) -> Option<(Statement<'_>, Token)> {
        self.statements_from(offset)
            .take_while(|statement| statement.range().start() <= offset)
            .flat_map(|statement| statement.tokens().map(move |token| (statement, token)))
            .filter(|(_, token)| token.range.contains_inclusive(offset))
            .max_by_key(|(_, token)| token.is_name())
    }

    pub fn errors(&self) -> impl Iterator<Item = SyntaxError> {
        self.items()
            .filter(|item| item.data.has_errors || item.is_unclosed())
            .flat_map(Item::errors)
    }

    pub fn has_name_with_odd_space(&self) -> bool {
        self.items.iter().any(|(_, item)| item.has_name_with_odd_space)
    }

    pub fn comments(&self) -> impl Iterator<Item = Comment> {
        self.items().flat_map(Item::comments)
    }

    /// The comment that text typed at `offset` would become part of.
    pub fn comment_at(&self, offset: TextSize) -> Option<Comment> {
        let item = self.item_at(offset);
        let (start, chunk) = &item.data.chunks[item.chunk_index_at(offset)];
        comments_of(item.start + *start, chunk)
            .find(|comment| comment.range.start() < offset && offset <= comment.range.end())
    }
}

/// An import, a machine or an arena, with the white space and comments before it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Item<'a> {
    start: TextSize,
    data: &'a Arc<ItemData>,
}

/// Equal for two items exactly when reparsing carried one over as the other.
/// It means something only while a tree holds the item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ItemId(usize);

impl<'a> Item<'a> {
    pub(super) fn kind(self) -> ItemKind {
        self.data.kind
    }

    pub fn id(self) -> ItemId {
        ItemId(Arc::as_ptr(self.data) as usize)
    }

    /// Starts where the previous item ends.
    pub fn full_range(self) -> TextRange {
        TextRange::at(self.start, self.data.len)
    }

    /// From the first token to the last.
    pub fn range(self) -> TextRange {
        let end = self.full_range().end();
        TextRange::new(self.header().map_or(end, |header| header.range().start()), end)
    }

    /// The same item with offsets that count from its own start, and so survive edits elsewhere.
    pub fn at_origin(self) -> Item<'a> {
        Item { start: TextSize::new(0), ..self }
    }

    /// The first statement.
    pub fn header(self) -> Option<Statement<'a>> {
        self.statements().next()
    }

    /// For any item but the last of a tree, which is empty.
    pub(super) fn first_statement(self) -> Statement<'a> {
        Statement::first_of(self.start, &self.data.chunks[0].1)
    }

    pub fn last_statement(self) -> Option<Statement<'a>> {
        let (start, chunk) = self.data.chunks.last()?;
        statements_of(self.start + *start, chunk).next_back()
    }

    /// Whether this is a machine or an arena without its closing brace.
    pub fn is_unclosed(self) -> bool {
        matches!(self.kind(), ItemKind::Machine | ItemKind::Arena) && !self.data.ends_with_brace
    }

    /// The header and the closing brace are among them.
    pub fn statements(self) -> impl Iterator<Item = Statement<'a>> + Clone {
        self.statements_from_chunk(0)
    }

    /// The statements from the first that ends at or after `offset`.
    pub fn statements_from(self, offset: TextSize) -> impl Iterator<Item = Statement<'a>> {
        self.statements_from_chunk(self.chunk_index_at(offset))
            .skip_while(move |statement| statement.range().end() < offset)
    }

    /// Its statements in chunks, each with its offset.
    pub fn chunks(self) -> impl ExactSizeIterator<Item = (TextSize, Chunk)> {
        (self.data.chunks.iter())
            .map(move |(start, chunk)| (self.start + *start, Chunk(Arc::clone(chunk))))
    }

    pub fn tokens(self) -> impl Iterator<Item = Token> + Clone {
        self.statements().flat_map(Statement::tokens)
    }

    pub fn comments(self) -> impl Iterator<Item = Comment> {
        let chunks = self.data.chunks.iter();
        chunks.flat_map(move |(start, chunk)| comments_of(self.start + *start, chunk))
    }

    pub fn errors(self) -> impl Iterator<Item = SyntaxError> {
        let in_statements = self.data.chunks.iter().flat_map(move |(start, chunk)| {
            let by = self.start + *start;
            chunk.errors.iter().map(move |error| error.clone().map_ranges(|range| range + by))
        });
        in_statements.chain(self.unclosed_error())
    }

    /// None if the header or the last statement is broken, which explains the missing brace too.
    fn unclosed_error(self) -> Option<SyntaxError> {
        let (header, last) = (self.header()?, self.last_statement()?);
        if !self.is_unclosed() || header.is_broken() || last.is_broken() {
            return None;
        }
        let keyword = header.first(Role::Keyword)?.name.as_str();
        let message = format!("expected `}}` at the end of this {keyword}");
        let error = SyntaxError::new(header.first(Role::OpenBrace)?.range, message);
        Some(error.fixed_by("Add the missing `}`", TextEdit::insert(last.range().end(), " }")))
    }

    fn chunk_index_at(self, offset: TextSize) -> usize {
        index_at(&self.data.chunks, offset.checked_sub(self.start).unwrap_or_default())
    }

    fn statements_from_chunk(self, first: usize) -> impl Iterator<Item = Statement<'a>> + Clone {
        let chunks = self.data.chunks[first..].iter();
        chunks.flat_map(move |(start, chunk)| statements_of(self.start + *start, chunk))
    }
}

fn comments_of(start: TextSize, chunk: &ChunkData) -> impl Iterator<Item = Comment> {
    chunk.comments.iter().map(move |&comment| Comment { range: comment.range + start, ..comment })
}

fn index_at<T>(parts: &WithOffsets<T>, offset: TextSize) -> usize {
    parts.partition_point(|(start, _)| *start < offset).saturating_sub(1)
}

pub(super) fn group_into_items(
    mut start: TextSize,
    chunks: impl Iterator<Item = Arc<ChunkData>>,
) -> WithOffsets<ItemData> {
    let mut items = Vec::new();
    let mut chunks = chunks.peekable();
    while let Some(first) = chunks.next() {
        let mut item = ItemData::starting_with(first);
        while let Some(chunk) = chunks.next_if(|chunk| chunk.context != Context::File) {
            item.push(chunk);
        }
        let len = item.len;
        items.push((start, Arc::new(item)));
        start += len;
    }
    items
}

impl ItemData {
    fn starting_with(first: Arc<ChunkData>) -> ItemData {
        let mut item = ItemData {
            kind: match first.statements.first().map(|statement| statement.kind) {
                Some(StatementKind::Import) => ItemKind::Import,
                Some(StatementKind::MachineHeader) => ItemKind::Machine,
                Some(StatementKind::ArenaHeader) => ItemKind::Arena,
                Some(_) => ItemKind::Junk,
                None => ItemKind::End,
            },
            len: TextSize::new(0),
            reach: TextSize::new(0),
            ends_with_brace: false,
            has_errors: false,
            has_name_with_odd_space: false,
            chunks: Vec::with_capacity(1),
        };
        item.push(first);
        item
    }

    fn push(&mut self, chunk: Arc<ChunkData>) {
        let offset = self.len;
        self.len += chunk.len;
        self.reach = self.reach.max(offset + chunk.reach);
        self.ends_with_brace =
            chunk.statements.last().is_some_and(|last| last.kind == StatementKind::Close);
        self.has_errors |= !chunk.errors.is_empty();
        self.has_name_with_odd_space |= chunk.has_name_with_odd_space;
        self.chunks.push((offset, chunk));
    }
}

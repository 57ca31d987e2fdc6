//! Brings a tree up to date after an edit.
//!
//! Parsing restarts at the first chunk that had looked at the changed text, and stops at the first
//! old chunk boundary behind the change that it meets in the same context. From there on the
//! parser would see the same text in the same state, so the old chunks stand.

use std::sync::Arc;

use ropey::Rope;

use super::chunk::ChunkData;
use super::tree::group_into_items;
use super::{TextRange, TextSize, Tree, parser};

/// How much text behind the change is copied out of the rope at the first try.
const FIRST_WINDOW: usize = if cfg!(any(test, fuzzing)) { 16 } else { 4096 };

/// A chunk, by its item and its place in that item.
#[derive(Clone, Copy, Debug)]
struct Position {
    item: usize,
    chunk: usize,
}

impl Tree {
    /// The tree of `text`, which is this tree's text with `replaced` changed to `inserted` bytes.
    pub fn reparse(&self, text: &Rope, replaced: TextRange, inserted: TextSize) -> Tree {
        let first = self.first_chunk_reaching(replaced.start());
        let (start, context) = (self.start_of(first), self.chunk(first).context);
        let change_end = replaced.start() + inserted;
        let mut margin = FIRST_WINDOW;
        loop {
            let end = text.len_bytes().min(usize::from(change_end) + margin);
            let end = text.char_to_byte(text.byte_to_char(end));
            let window = String::from(text.byte_slice(start.into()..end));
            let mut resumed = None;
            let parsed = parser::parse(&window, context, |offset, context| {
                resumed = (start + offset)
                    .checked_sub(change_end)
                    .and_then(|behind| self.chunk_starting_at(replaced.end() + behind))
                    .filter(|&old| self.chunk(old).context == context);
                resumed.is_some()
            });
            if end == text.len_bytes() || reach_of(&parsed) <= TextSize::of(&window) {
                return self.splice(first, parsed, resumed);
            }
            margin *= 4;
        }
    }

    fn first_chunk_reaching(&self, offset: TextSize) -> Position {
        // The last chunk has seen the end of the text, so some chunk reaches every offset.
        let item = (self.items.iter())
            .position(|(start, item)| *start + item.reach > offset)
            .unwrap_or_default();
        let (item_start, data) = &self.items[item];
        let chunk = (data.chunks.iter())
            .position(|(start, chunk)| *item_start + *start + chunk.reach > offset)
            .unwrap_or_default();
        Position { item, chunk }
    }

    fn chunk_starting_at(&self, offset: TextSize) -> Option<Position> {
        let item = self.items.partition_point(|(start, _)| *start <= offset).checked_sub(1)?;
        let (start, data) = &self.items[item];
        let chunk = data.chunks.binary_search_by_key(&(offset - *start), |(start, _)| *start);
        Some(Position { item, chunk: chunk.ok()? })
    }

    fn chunk(&self, position: Position) -> &ChunkData {
        &self.items[position.item].1.chunks[position.chunk].1
    }

    fn start_of(&self, position: Position) -> TextSize {
        let (start, item) = &self.items[position.item];
        *start + item.chunks[position.chunk].0
    }

    /// Puts `parsed` in the place of the chunks from `first` up to `resumed`, or up to the end.
    fn splice(&self, first: Position, parsed: Vec<ChunkData>, resumed: Option<Position>) -> Tree {
        let (start, first_item) = &self.items[first.item];
        let (rest_of_item, kept_items) = match resumed {
            None => (&[][..], &[][..]),
            Some(Position { item, chunk: 0 }) => (&[][..], &self.items[item..]),
            Some(Position { item, chunk }) => {
                (&self.items[item].1.chunks[chunk..], &self.items[item + 1..])
            }
        };
        let share = |(_, chunk): &(TextSize, Arc<ChunkData>)| Arc::clone(chunk);
        let chunks = (first_item.chunks[..first.chunk].iter().map(share))
            .chain(parsed.into_iter().map(Arc::new))
            .chain(rest_of_item.iter().map(share));

        let mut items = Vec::with_capacity(self.items.len() + 1);
        items.extend_from_slice(&self.items[..first.item]);
        items.extend(group_into_items(*start, chunks));
        let mut start = items.last().map_or(*start, |(start, item)| *start + item.len);
        for (_, item) in kept_items {
            items.push((start, Arc::clone(item)));
            start += item.len;
        }
        Tree { items }
    }
}

fn reach_of(chunks: &[ChunkData]) -> TextSize {
    chunks.split_last().map_or_else(TextSize::default, |(last, earlier)| {
        earlier.iter().map(|chunk| chunk.len).sum::<TextSize>() + last.reach
    })
}

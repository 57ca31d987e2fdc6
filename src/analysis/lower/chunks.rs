//! Lowers a declaration chunk by chunk, and reads only those that an edit touched.
//!
//! Machines and arenas alike declare names (states, nodes) and join them by edges (transitions,
//! links). A chunk that is as it was and had no mistake is replayed from the flat lists of the
//! previous lowering, which is far quicker than reading its tokens.

use std::ops::Range;

use index_vec::{Idx, IndexVec};

use super::names::Names;
use crate::analysis::diagnostics::{Findings, Problem, Severity};
use crate::analysis::work::Work;
use crate::syntax::{Chunk, Item, Statement, TextRange, TextSize, Token};
use crate::text::Name;

/// What a lowered machine and a lowered arena have in common.
#[derive(Debug, Default)]
pub(in crate::analysis) struct Body<I: Idx> {
    pub names: Names<I>,
    /// For each edge, the text that best tells it from the others.
    pub edge_ranges: Vec<TextRange>,
    pub findings: Findings,
    /// Whether it has a syntax error that leaves its meaning in doubt.
    pub is_broken: bool,
    /// Ends of edges that are not declared, reported or not.
    pub(super) unresolved_ends: usize,
    pub(super) spans: Vec<Span>,
}

/// What one chunk added to the lists.
#[derive(Debug)]
pub(super) struct Span {
    chunk: Chunk,
    start: TextSize,
    pub names: Range<usize>,
    pub edges: Range<usize>,
    /// Whether the lists say all that the chunk does.
    pub is_complete: bool,
}

impl Span {
    pub fn sound_statements(&self) -> impl Iterator<Item = Statement<'_>> {
        self.chunk.statements(self.start).filter(|statement| !statement.is_broken())
    }
}

/// A chunk in the previous lowering, and where it is now.
pub(super) struct Replay<'a, L> {
    pub old: &'a L,
    pub span: &'a Span,
    /// Where the next chunk started, unless it was the last.
    old_end: Option<TextSize>,
    start: TextSize,
}

impl<L> Replay<'_, L> {
    pub fn moved(&self, range: TextRange) -> TextRange {
        range - self.span.start + self.start
    }

    pub fn moved_token(&self, token: Token) -> Token {
        Token { range: self.moved(token.range), ..token }
    }

    /// The chunk's part of an old list that is in the order of the text.
    pub fn select<'t, T>(
        &self,
        list: &'t [T],
        range: impl Fn(&T) -> TextRange,
    ) -> impl Iterator<Item = &'t T> {
        let (first, end) =
            (list.partition_point(|it| range(it).start() < self.span.start), self.old_end);
        list[first..].iter().take_while(move |it| end.is_none_or(|end| range(it).start() < end))
    }
}

/// Two passes, since a name may be used before it is declared.
pub(super) trait Lowering: Sized {
    type Id: Idx;
    type Lowered: AsRef<Body<Self::Id>>;

    fn body(&mut self) -> &mut Body<Self::Id>;

    /// The first pass. False if the statement does what no replay would.
    fn declare(&mut self, statement: Statement<'_>) -> bool;

    /// Whether the rest of the declaration is sure to mean what it seems to, in spite of this
    /// statement's syntax error.
    fn tolerates(&mut self, _broken: Statement<'_>) -> bool {
        false
    }

    fn replay_declarations(&mut self, replay: &Replay<'_, Self::Lowered>);

    /// The second pass, over statements without a syntax error.
    fn add_edges(&mut self, statement: Statement<'_>);

    /// `new_ids` has the present id of each old name. If it gives up, it must add no edge.
    fn replay_edges(
        &mut self,
        replay: &Replay<'_, Self::Lowered>,
        new_ids: &IndexVec<Self::Id, Option<Self::Id>>,
    ) -> Option<()>;

    /// `item` is at its origin.
    fn lower(&mut self, item: Item<'_>, previous: Option<&Self::Lowered>) {
        let old_body = previous.map(AsRef::as_ref);
        if let Some(old) = old_body {
            self.body().names = Names::with_capacity(old.names.tokens.len() + 16);
            self.body().edge_ranges.reserve(old.edge_ranges.len() + 16);
        }
        self.body().is_broken = item.is_unclosed();
        let old_spans = old_body.map_or(&[][..], |old| &old.spans);
        let count = item.chunks().len();
        // An edit leaves a chunk its place from the start, or else its place from the end.
        let replay = |index: usize, chunk: &Chunk, start| {
            let is_same = |&at: &usize| old_spans.get(at).is_some_and(|old| old.chunk == *chunk);
            let at =
                [index, (old_spans.len() + index).wrapping_sub(count)].into_iter().find(is_same)?;
            let (span, old_end) = (&old_spans[at], old_spans.get(at + 1).map(|next| next.start));
            span.is_complete.then_some(Replay { old: previous?, span, old_end, start })
        };

        let mut spans = Vec::with_capacity(count);
        for (index, (start, chunk)) in item.chunks().enumerate() {
            let (first, mistakes) = (self.body().names.tokens.len(), self.body().mistakes());
            let mut is_complete = true;
            if let Some(replay) = replay(index, &chunk, start) {
                self.replay_declarations(&replay);
            } else {
                Work::ReadChunk.record();
                for statement in chunk.statements(start) {
                    is_complete &= !statement.is_broken();
                    if statement.is_broken() && !self.tolerates(statement) {
                        self.body().is_broken = true;
                        self.body().names.note_strays(statement);
                    }
                    is_complete &= self.declare(statement);
                }
            }
            is_complete &= self.body().mistakes() == mistakes;
            let names = first..self.body().names.tokens.len();
            spans.push(Span { chunk, start, names, edges: 0..0, is_complete });
        }

        let old_names = old_body.iter().flat_map(|old| &old.names.tokens);
        let new_ids = old_names.map(|old| self.body().names.id(old.name)).collect();
        for (index, span) in spans.iter_mut().enumerate() {
            let (first, mistakes) = (self.body().edge_ranges.len(), self.body().mistakes());
            match replay(index, &span.chunk, span.start) {
                Some(replay) if self.replay_edges(&replay, &new_ids).is_some() => {
                    let ranges = &replay.old.as_ref().edge_ranges[replay.span.edges.clone()];
                    self.body().edge_ranges.extend(ranges.iter().map(|&range| replay.moved(range)));
                }
                _ => span.sound_statements().for_each(|statement| self.add_edges(statement)),
            }
            span.edges = first..self.body().edge_ranges.len();
            span.is_complete &= self.body().mistakes() == mistakes;
        }
        self.body().spans = spans;
    }
}

impl<I: Idx> Body<I> {
    pub fn has_errors(&self) -> bool {
        self.is_broken || self.findings.has_errors()
    }

    /// Looks up an end of an edge.
    #[inline]
    pub(super) fn resolve(&mut self, end: Token, undeclared: fn(Name) -> Problem) -> Option<I> {
        let id = self.names.id(end.name);
        if id.is_none() {
            self.unresolved_ends += 1;
            if !self.names.is_stray(end.name) {
                self.findings.add(end.range, undeclared(end.name));
            }
        }
        id
    }

    fn mistakes(&self) -> usize {
        self.findings.count(Severity::Hint) + self.unresolved_ends
    }
}

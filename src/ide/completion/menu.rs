//! Collects the items that match what was typed, and keeps the best.

use super::cursor::Cursor;
use super::{Completion, CompletionKind, Completions, Request};
use crate::analysis::Module;
use crate::ide::markup::{Format, Markup};
use crate::ide::navigation::{Match, Query};
use crate::syntax::{TextRange, Token};
use crate::text::{Name, excerpt, quote};

/// Of each kind of item. An editor asks again as more is typed.
pub(super) const MAX_ITEMS: usize = 200;

pub(super) struct Menu<'a> {
    pub cursor: &'a Cursor<'a>,
    pub request: Request,
    range: TextRange,
    query: Query,
    items: Vec<(Match, Completion)>,
    is_incomplete: bool,
    worst_match: Match,
    is_keyword: fn(Name) -> bool,
}

impl Completion {
    /// An item that inserts its label.
    pub(super) fn new(kind: CompletionKind, text: &str) -> Completion {
        Completion {
            label: text.to_owned(),
            filter_text: text.to_owned(),
            kind,
            detail: None,
            documentation: None,
            text: text.to_owned(),
            is_snippet: false,
            import: None,
        }
    }
}

impl<'a> Menu<'a> {
    pub fn new(cursor: &'a Cursor<'a>, request: Request) -> Self {
        let (range, query) = (cursor.range, Query::new(&cursor.typed()));
        let (items, worst_match, is_keyword) = (Vec::new(), Match::Scattered, |_| false);
        Menu { cursor, request, range, query, items, is_incomplete: false, worst_match, is_keyword }
    }

    /// Names that are keywords at the cursor get quotes.
    pub fn quote_where(&mut self, is_keyword: fn(Name) -> bool) {
        self.is_keyword = is_keyword;
    }

    /// The editor would match more loosely by itself, so it must ask again after each letter.
    pub fn match_only_starts(&mut self) {
        (self.worst_match, self.is_incomplete) = (Match::Start, true);
    }

    fn compare(&mut self, text: &str) -> Option<Match> {
        self.query.compare(text).filter(|&quality| quality <= self.worst_match)
    }

    /// Completes only a part of the word.
    pub fn narrow(&mut self, range: TextRange, typed: &str) {
        (self.range, self.query) = (range, Query::new(typed));
    }

    /// Whether more can be offered once something is typed. If so, the editor will ask again.
    pub fn waits_for_a_letter(&mut self) -> bool {
        self.is_incomplete |= self.query.is_empty();
        self.query.is_empty()
    }

    pub fn add(&mut self, item: Completion) {
        match self.compare(&item.filter_text) {
            Some(quality) => self.items.push((quality, item)),
            None => self.is_incomplete = true,
        }
    }

    /// Adds the candidates that match best, then by rank, then by their text. Only those are built.
    pub fn add_best<Text: AsRef<str>, Rank: Ord, Data>(
        &mut self,
        candidates: impl IntoIterator<Item = (Text, Rank, Data)>,
        build: impl Fn(&Self, Text, Rank, Data) -> Completion,
    ) {
        let mut total = 0;
        let mut matching: Vec<_> = (candidates.into_iter().inspect(|_| total += 1))
            .filter_map(|(text, rank, data)| Some((self.compare(text.as_ref())?, rank, text, data)))
            .collect();
        let order = |a: &(Match, Rank, Text, Data), b: &(Match, Rank, Text, Data)| {
            (a.0, &a.1, a.2.as_ref()).cmp(&(b.0, &b.1, b.2.as_ref()))
        };
        if matching.len() > MAX_ITEMS {
            matching.select_nth_unstable_by(MAX_ITEMS, order);
            matching.truncate(MAX_ITEMS);
        }
        matching.sort_by(order);
        self.is_incomplete |= matching.len() < total;
        for (quality, rank, text, data) in matching {
            let item = build(self, text, rank, data);
            self.items.push((quality, item));
        }
    }

    /// Like [`Menu::add_best`]. `describe` gets an item that inserts the name, and adds to it.
    pub fn add_names<Rank: Ord, Data>(
        &mut self,
        kind: CompletionKind,
        candidates: impl IntoIterator<Item = (Name, Rank, Data)>,
        describe: impl Fn(&Self, Completion, Data) -> Completion,
    ) {
        let candidates =
            candidates.into_iter().map(|(name, rank, data)| (name.as_str(), rank, (name, data)));
        let is_quoted = self.cursor.is_quoted();
        self.add_best(candidates, |menu, text, _, (name, data)| {
            let filter_text = if is_quoted { quote(text) } else { text.to_owned() };
            let spelling =
                if (menu.is_keyword)(name) { quote(text).into() } else { name.spelling() };
            let item = Completion::new(kind, &spelling);
            describe(menu, Completion { label: excerpt(&spelling), filter_text, ..item }, data)
        });
    }

    /// The `///` comment of a declaration.
    pub fn documentation(&self, module: &Module, declaration: Token) -> Option<String> {
        // Most have none, and finding that out by the token takes a pass over a long list of nodes.
        module.tree().statement_before(declaration.range.end())?.leading_comments().next()?;
        Some(prose(&module.documentation(declaration.range.start())?, self.request.format))
    }

    pub fn finish(mut self) -> Completions {
        self.items.sort_by_key(|&(quality, _)| quality);
        let items = self.items.into_iter().map(|(_, item)| item).collect();
        Completions { range: self.range, items, is_incomplete: self.is_incomplete }
    }
}

pub(super) fn prose(text: &str, format: Format) -> String {
    let mut markup = Markup::new(format);
    markup.lines(text);
    markup.finish()
}

//! A file by itself: its text, its tree and its lowered declarations.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use ropey::Rope;
use rustc_hash::FxHashMap;

use super::MachineDecl;
use super::lower::{LoweredArena, LoweredMachine};
use crate::limits::{MAX_FILE_BYTES, MAX_LINKS};
use crate::syntax::ast::ItemView;
use crate::syntax::{CommentKind, Item, TextRange, TextSize, Token, Tree};
use crate::text::{Name, is_space};

/// A text and its tree, which stays empty while the text is past the size limit.
#[derive(Clone, Debug)]
pub(super) struct Source {
    pub text: Rope,
    tree: Arc<Tree>,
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

/// A lowered declaration, with the index of its item in the tree.
#[derive(Debug)]
pub(super) struct Declared<T> {
    pub item: usize,
    pub name: Name,
    pub lowered: Arc<T>,
}

#[derive(Debug)]
pub(crate) struct Module {
    path: Arc<Path>,
    pub(super) source: Source,
    flat_text: OnceLock<String>,
    pub(super) machines: Vec<Declared<LoweredMachine>>,
    pub(super) arenas: Vec<Declared<LoweredArena>>,
    /// The items that are imports.
    pub(super) imports: Vec<usize>,
    /// Names that a misspelled declaration may have meant to declare.
    pub(super) stray_names: Vec<Name>,
}

impl Module {
    pub(super) fn new(path: Arc<Path>, source: Source, previous: Option<&Module>) -> Module {
        let (mut machines, mut arenas) = (Vec::new(), Vec::new());
        let (mut imports, mut stray_names) = (Vec::new(), Vec::new());
        let mut old_machines =
            Predecessors::new(previous.map(|old| (old.tree(), &old.machines[..])));
        let mut old_arenas = Predecessors::new(previous.map(|old| (old.tree(), &old.arenas[..])));
        let mut max_links = MAX_LINKS;
        for (index, item) in source.tree.items().map(Item::at_origin).enumerate() {
            match item.view() {
                ItemView::Import(_) => imports.push(index),
                ItemView::Machine(_) => machines.extend(old_machines.declare(
                    (index, item),
                    |_| true,
                    |name, old| LoweredMachine::new(item, name, old),
                )),
                ItemView::Arena(_) => {
                    let declared = old_arenas.declare(
                        (index, item),
                        |old| !old.has_too_many_links && old.graph.links.len() <= max_links,
                        |name, old| LoweredArena::new(item, name, max_links, old),
                    );
                    max_links -= declared.as_ref().map_or(0, |new| new.lowered.graph.links.len());
                    arenas.extend(declared);
                }
                ItemView::Junk => stray_names.extend(item.tokens().take(2).map(|token| token.name)),
                ItemView::End => {}
            }
        }
        Module { path, source, flat_text: OnceLock::new(), machines, arenas, imports, stray_names }
    }

    /// Whether both have the very same machines, and the same other names in the same places.
    pub(super) fn declares_the_same(&self, other: &Module) -> bool {
        let machine =
            |machine: &Declared<LoweredMachine>| (machine.item, Arc::as_ptr(&machine.lowered));
        let arena = |arena: &Declared<LoweredArena>| (arena.item, arena.name);
        self.machines.iter().map(machine).eq(other.machines.iter().map(machine))
            && self.arenas.iter().map(arena).eq(other.arenas.iter().map(arena))
            && (&self.imports, &self.stray_names) == (&other.imports, &other.stray_names)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &Rope {
        &self.source.text
    }

    /// The text in one piece, copied at the first call.
    pub fn flat_text(&self) -> &str {
        self.flat_text.get_or_init(|| self.text().into())
    }

    pub fn tree(&self) -> &Tree {
        &self.source.tree
    }

    pub fn slice(&self, range: TextRange) -> Cow<'_, str> {
        self.text().byte_slice(Range::<usize>::from(range)).into()
    }

    /// The line that holds `offset`, without its line break.
    pub fn line_at(&self, offset: TextSize) -> TextRange {
        let text = self.text();
        let index = text.byte_to_line(offset.into());
        let (start, line) = (text.line_to_byte(index), text.line(index));
        let backwards = line.bytes_at(line.len_bytes()).reversed();
        let length =
            line.len_bytes() - backwards.take_while(|b| matches!(b, b'\r' | b'\n')).count();
        TextRange::at(TextSize::new(start as u32), TextSize::new(length as u32))
    }

    /// The white space that the line of `offset` starts with.
    pub fn indent_at(&self, offset: TextSize) -> String {
        let line = self.text().line(self.text().byte_to_line(offset.into()));
        line.chars().take_while(|char| matches!(char, ' ' | '\t' | '\u{a0}')).collect()
    }

    /// The line break for new text near `offset`: that of its line, or else of the line before.
    pub fn line_break_at(&self, offset: TextSize) -> &'static str {
        let text = self.text();
        let lines_before_last = text.len_lines() - 1;
        if lines_before_last == 0 {
            return "\n";
        }
        let index = text.byte_to_line(offset.into()).min(lines_before_last - 1);
        let end = text.line_to_byte(index + 1);
        match (end.checked_sub(2).map(|at| text.byte(at)), text.byte(end - 1)) {
            (_, b'\r') => "\r",
            (Some(b'\r'), _) => "\r\n",
            _ => "\n",
        }
    }

    /// The `///` lines above the statement that holds `offset`, without their markers. A blank
    /// line ends them, which lets an edit remove a declaration and keep its comments.
    pub fn documentation(&self, offset: TextSize) -> Option<String> {
        let (statement, _) = self.tree().token_at(offset)?;
        let line_of = |offset: TextSize| self.text().byte_to_line(offset.into());
        let lines_above = (0..line_of(statement.range().start())).rev();
        let mut lines: Vec<String> = (statement.leading_comments().rev().zip(lines_above))
            .take_while(|(comment, line)| {
                let start = comment.range.start();
                let before = TextRange::new(self.line_at(start).start(), start);
                line_of(start) == *line && self.slice(before).chars().all(is_space)
            })
            .filter(|(comment, _)| comment.kind == CommentKind::Doc)
            .map(|(comment, _)| {
                self.slice(comment.range)["///".len()..].trim_matches(is_space).to_owned()
            })
            .collect();
        lines.reverse();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// The machines that this file declares itself, in order.
    pub fn machines(&self) -> impl ExactSizeIterator<Item = MachineDecl<'_>> + Clone {
        self.machines.iter().map(|declared| MachineDecl::new(self, declared))
    }

    pub(super) fn machine(&self, index: usize) -> MachineDecl<'_> {
        MachineDecl::new(self, &self.machines[index])
    }
}

/// Finds what each item was lowered to before the edit.
struct Predecessors<'a, T> {
    previous: Option<(&'a Tree, &'a [Declared<T>])>,
    /// Most items follow the one that they followed before, and need no search.
    next: usize,
    by_name: Option<FxHashMap<Name, usize>>,
}

impl<'a, T> Predecessors<'a, T> {
    fn new(previous: Option<(&'a Tree, &'a [Declared<T>])>) -> Self {
        Predecessors { previous, next: 0, by_name: None }
    }

    /// Lowers the item unless it is an old one. None if it has no name.
    fn declare(
        &mut self,
        (index, item): (usize, Item<'_>),
        still_holds: impl Fn(&T) -> bool,
        lower: impl FnOnce(Token, Option<&T>) -> T,
    ) -> Option<Declared<T>> {
        let previous = self.previous;
        let kept = |old: &Declared<T>| {
            let is_same = previous?.0.item(old.item).id() == item.id() && still_holds(&old.lowered);
            is_same.then(|| Declared {
                item: index,
                name: old.name,
                lowered: Arc::clone(&old.lowered),
            })
        };
        if let Some(declared) = previous.and_then(|(_, old)| old.get(self.next)).and_then(kept) {
            self.next += 1;
            return Some(declared);
        }
        let name = item.name()?;
        let old = self.find(name.name);
        old.and_then(kept).or_else(|| {
            let lowered = Arc::new(lower(name, old.map(|old| &*old.lowered)));
            Some(Declared { item: index, name: name.name, lowered })
        })
    }

    fn find(&mut self, name: Name) -> Option<&'a Declared<T>> {
        let (_, old) = self.previous?;
        let index = if old.get(self.next).is_some_and(|next| next.name == name) {
            self.next
        } else {
            let names = || old.iter().enumerate().map(|(index, old)| (old.name, index)).collect();
            *self.by_name.get_or_insert_with(names).get(&name)?
        };
        self.next = index + 1;
        old.get(index)
    }
}

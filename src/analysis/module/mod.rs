//! A file by itself: its text, its tree and its lowered declarations.

mod lines;
mod machine;
mod predecessors;
mod source;

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use ropey::Rope;
use rustc_hash::FxHashMap;

pub(crate) use self::machine::MachineDecl;
use self::predecessors::Predecessors;
pub(super) use self::source::Source;
use super::lower::{LoweredArena, LoweredMachine};
use crate::limits::MAX_LINKS;
use crate::syntax::ast::ItemView;
use crate::syntax::{Item, TextRange, Tree};
use crate::text::Name;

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
    first_machines: OnceLock<FxHashMap<Name, usize>>,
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
                        |old| !old.has_too_many_links && old.topology.links.len() <= max_links,
                        |name, old| LoweredArena::new(item, name, max_links, old),
                    );
                    max_links -=
                        declared.as_ref().map_or(0, |new| new.lowered.topology.links.len());
                    arenas.extend(declared);
                }
                ItemView::Junk => stray_names.extend(item.tokens().take(2).map(|token| token.name)),
                ItemView::End => {}
            }
        }
        let (flat_text, first_machines) = Default::default();
        Module { path, source, flat_text, first_machines, machines, arenas, imports, stray_names }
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

    /// The machines that this file declares itself, in order.
    pub fn machines(&self) -> impl ExactSizeIterator<Item = MachineDecl<'_>> + Clone {
        self.machines.iter().map(|declared| MachineDecl::new(self, declared))
    }

    /// The first of this name that it declares itself.
    pub fn own_machine(&self, name: Name) -> Option<MachineDecl<'_>> {
        let first = self.first_machines.get_or_init(|| {
            self.machines.iter().enumerate().rev().map(|(index, it)| (it.name, index)).collect()
        });
        Some(self.machine(*first.get(&name)?))
    }

    pub(super) fn machine(&self, index: usize) -> MachineDecl<'_> {
        MachineDecl::new(self, &self.machines[index])
    }
}

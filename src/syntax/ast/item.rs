//! Imports, machines and arenas, and their headers.

use super::List;
use crate::syntax::{Item, ItemKind, Role, Statement, StatementKind, Token, Tree};

#[derive(Clone, Copy, Debug)]
pub(crate) enum ItemView<'a> {
    Import(Import<'a>),
    Machine(Machine<'a>),
    Arena(Arena<'a>),
    /// Text between declarations that begins like none.
    Junk,
    /// No statements: only what follows the last one.
    End,
}

impl<'a> Item<'a> {
    #[inline]
    pub fn view(self) -> ItemView<'a> {
        match self.kind() {
            ItemKind::Import => ItemView::Import(Import(self.first_statement())),
            ItemKind::Machine => ItemView::Machine(Machine(self)),
            ItemKind::Arena => ItemView::Arena(Arena(self)),
            ItemKind::Junk => ItemView::Junk,
            ItemKind::End => ItemView::End,
        }
    }

    pub fn as_import(self) -> Option<Import<'a>> {
        if let ItemView::Import(import) = self.view() { Some(import) } else { None }
    }

    pub fn as_machine(self) -> Option<Machine<'a>> {
        (self.kind() == ItemKind::Machine).then_some(Machine(self))
    }

    pub fn as_arena(self) -> Option<Arena<'a>> {
        (self.kind() == ItemKind::Arena).then_some(Arena(self))
    }

    /// Of a machine or an arena.
    pub fn name(self) -> Option<Token> {
        match self.view() {
            ItemView::Machine(machine) => machine.header().name(),
            ItemView::Arena(arena) => arena.header().name(),
            ItemView::Import(_) | ItemView::Junk | ItemView::End => None,
        }
    }

    /// The brace that opens the body of a machine or an arena.
    pub fn open_brace(self) -> Option<Token> {
        self.header().filter(|header| header.is_header())?.first(Role::OpenBrace)
    }
}

impl Tree {
    pub fn imports(&self) -> impl DoubleEndedIterator<Item = Import<'_>> {
        self.items().filter_map(Item::as_import)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Machine<'a>(Item<'a>);

impl<'a> Machine<'a> {
    pub fn header(self) -> MachineHeader<'a> {
        MachineHeader(self.0.first_statement())
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arena<'a>(Item<'a>);

impl<'a> Arena<'a> {
    pub fn header(self) -> ArenaHeader<'a> {
        ArenaHeader(self.0.first_statement())
    }
}

statement_view! {
    /// `import "path"`
    Import: Import
}

impl Import<'_> {
    pub fn path(self) -> Option<Token> {
        self.token_if(1, Role::Path)
    }
}

statement_view! {
    /// `machine M(p, q) {`
    MachineHeader: MachineHeader
}

impl<'a> MachineHeader<'a> {
    pub fn name(self) -> Option<Token> {
        self.token_if(1, Role::MachineName)
    }

    pub fn parameters(self) -> List<'a> {
        List::at(self.0, 2, Role::Parameter)
    }
}

statement_view! {
    /// `arena A {`
    ArenaHeader: ArenaHeader
}

impl ArenaHeader<'_> {
    pub fn name(self) -> Option<Token> {
        self.token_if(1, Role::ArenaName)
    }
}

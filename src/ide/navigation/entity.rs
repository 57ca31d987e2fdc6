//! The thing that a name stands for, and all places that name it.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{ArenaDecl, File, MachineDecl, Module, Target};
use crate::ide::machine_uses::{is_visible, starts_of};
use crate::syntax::ast::{self, Declared, Referent};
use crate::syntax::{Item, Statement, TextSize, Token};
use crate::text::Name;

/// Of two declarations of one name, the first has all the uses and the second has none.
#[derive(Clone, Copy)]
pub(super) enum Entity<'a> {
    Machine(MachineDecl<'a>),
    Arena(ArenaDecl<'a>),
    Member(Member<'a>),
    Symbol(Name),
}

/// A parameter, a state or a node.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub module: &'a Module,
    pub item: Item<'a>,
    /// Of a state.
    pub machine: Option<MachineDecl<'a>>,
    pub declaration: Token,
    is_first: bool,
}

#[derive(Clone, Copy)]
pub(in crate::ide) struct Occurrence<'a> {
    pub module: &'a Module,
    pub statement: Statement<'a>,
    pub token: Token,
}

impl<'a> Member<'a> {
    fn occurrences(self, files: &[&'a File]) -> Vec<Occurrence<'a>> {
        let (home, name) = (self.module.path(), self.declaration.name);
        let is_use = |token: Token| self.is_first && token.name == name && self.is_used_as(token);
        let module = files.iter().find(|file| file.path() == home).map_or(self.module, |file| file);
        let mut found: Vec<_> = occurrences_in(module, self.item)
            .filter(|found| found.token == self.declaration || is_use(found.token))
            .collect();
        if self.is_first {
            found.extend(self.starts(files).filter(|found| found.token.name == name));
            found.sort_by_key(|at| {
                (at.module.path() != home, at.module.path(), at.token.range.start())
            });
        }
        found
    }

    /// For a state: all names after `starts` that are to be states of its machine.
    pub fn starts(self, files: &[&'a File]) -> impl Iterator<Item = Occurrence<'a>> {
        self.machine.into_iter().flat_map(move |machine| {
            viewers(self.module.path(), files).flat_map(move |file| {
                let found = |(node, token): (ast::Node<'a>, _)| Occurrence {
                    module: file,
                    statement: *node,
                    token,
                };
                starts_of(file, machine).map(found)
            })
        })
    }

    /// Whether a token of the member's item refers to something of the member's kind.
    pub fn is_used_as(self, token: Token) -> bool {
        let referred = token.referent().and_then(|referent| match referent {
            Referent::Symbol => Some(Declared::Parameter),
            Referent::State(_) => Some(Declared::State),
            Referent::Node(_) => Some(Declared::Node),
            Referent::Machine | Referent::Argument => None,
            Referent::ArenaSymbol | Referent::StartState => None,
        });
        referred == self.declaration.declared()
    }
}

impl Occurrence<'_> {
    /// Whether this is the `M` of `node M`, which names both a node and its machine.
    pub fn is_shorthand(self) -> bool {
        self.token.declared() == Some(Declared::Node)
            && self.statement.cast().is_some_and(ast::Node::is_shorthand)
    }

    pub fn uses_machine(self, name: Name) -> bool {
        self.token.name == name
            && (self.token.referent() == Some(Referent::Machine) || self.is_shorthand())
    }
}

impl<'a> Entity<'a> {
    /// The name that a cursor at `offset` touches, and what it stands for.
    pub fn at(file: &'a File, offset: TextSize) -> Option<(Token, Entity<'a>)> {
        let (token, target) = file.target_at(offset)?;
        let member = |module, item, machine, first: Token| {
            let declaration = if token.declared().is_some() { token } else { first };
            Entity::Member(Member {
                module,
                item,
                machine,
                declaration,
                is_first: declaration == first,
            })
        };
        let entity = match target {
            Target::Import(_) => return None,
            Target::Machine(machine) => Entity::Machine(machine),
            Target::Arena(arena) => Entity::Arena(arena),
            Target::Parameter(machine, index) => {
                member(machine.module(), machine.item(), None, machine.parameters().nth(index)?)
            }
            Target::State(machine, state) => {
                member(machine.module(), machine.item(), Some(machine), machine.state(state))
            }
            Target::Node(arena, node) => member(file, arena.item(), None, arena.node(node)),
            Target::Symbol(name) => Entity::Symbol(name),
        };
        Some((token, entity))
    }

    /// File by file, each in the order of its text. `files` start with the one that was asked about.
    pub fn occurrences(self, files: &[&'a File]) -> Vec<Occurrence<'a>> {
        match self {
            Entity::Machine(machine) => machine_occurrences(machine, files),
            Entity::Arena(arena) => {
                occurrence_of(arena.file(), arena.name_token()).into_iter().collect()
            }
            Entity::Member(member) => member.occurrences(files),
            Entity::Symbol(name) => (connected_modules(files).into_iter())
                .flat_map(free_symbols)
                .filter(|found| found.token.name == name)
                .collect(),
        }
    }
}

/// `file`, and then the other files of the workspace in order of their paths.
pub(in crate::ide) fn with_workspace<'a>(file: &'a File, files: &'a [Arc<File>]) -> Vec<&'a File> {
    let mut all: Vec<&File> = files.iter().map(Arc::as_ref).collect();
    all.retain(|other| other.path() != file.path());
    all.sort_by_key(|&other| other.path());
    all.insert(0, file);
    all
}

/// Every token of the item.
pub(super) fn occurrences_in<'a>(
    module: &'a Module,
    item: Item<'a>,
) -> impl Iterator<Item = Occurrence<'a>> {
    item.statements().flat_map(move |statement| {
        statement.tokens().map(move |token| Occurrence { module, statement, token })
    })
}

pub(super) fn all_occurrences(module: &Module) -> impl Iterator<Item = Occurrence<'_>> {
    module.tree().items().flat_map(move |item| occurrences_in(module, item))
}

fn occurrence_of(module: &Module, token: Token) -> Option<Occurrence<'_>> {
    let statement = module.tree().statement_before(token.range.end())?;
    Some(Occurrence { module, statement, token })
}

/// Empty unless the item is a machine.
pub(in crate::ide) fn parameter_names(item: Item<'_>) -> FxHashSet<Name> {
    item.as_machine().into_iter().flat_map(|m| m.header().parameters().names()).collect()
}

/// The symbols of arenas, and those of machines that are not parameters.
pub(in crate::ide) fn free_symbols(module: &Module) -> impl Iterator<Item = Occurrence<'_>> {
    module.tree().items().flat_map(move |item| {
        let parameters = parameter_names(item);
        occurrences_in(module, item)
            .filter(move |found| found.token.is_symbol() && !parameters.contains(&found.token.name))
    })
}

/// The files whose namespace holds the machines of the file at `path`.
pub(super) fn viewers<'a>(path: &Path, files: &[&'a File]) -> impl Iterator<Item = &'a File> {
    files.iter().copied().filter(move |file| {
        file.path() == path || file.imported_modules().any(|module| module.path() == path)
    })
}

fn machine_occurrences<'a>(machine: MachineDecl<'a>, files: &[&'a File]) -> Vec<Occurrence<'a>> {
    let (home, name, token) = (machine.module(), machine.name(), machine.name_token());
    let mut found = Vec::new();
    if files.iter().all(|file| file.path() != home.path()) {
        found.extend(occurrence_of(home, token));
    }
    for file in viewers(home.path(), files) {
        let is_meant = is_visible(file, machine);
        let is_home = file.path() == home.path();
        found.extend(all_occurrences(file).filter(|found| {
            is_home && found.token == token || is_meant && found.uses_machine(name)
        }));
    }
    found
}

/// The first of `files` and all that imports join to it, in either direction and over any number
/// of steps. A symbol in any other file never meets one of these.
pub(super) fn connected_modules<'a>(files: &[&'a File]) -> Vec<&'a Module> {
    let mut unvisited: FxHashMap<&Path, &Module> = FxHashMap::default();
    let mut neighbors: FxHashMap<&Path, Vec<&Path>> = FxHashMap::default();
    for &file in files {
        unvisited.insert(file.path(), file);
        for imported in file.imported_modules() {
            unvisited.entry(imported.path()).or_insert(imported);
            neighbors.entry(file.path()).or_default().push(imported.path());
            neighbors.entry(imported.path()).or_default().push(file.path());
        }
    }
    let mut connected: Vec<&Module> = unvisited.remove(files[0].path()).into_iter().collect();
    let mut next = 0;
    while let Some(module) = connected.get(next) {
        let neighbors = neighbors.remove(module.path()).unwrap_or_default();
        connected.extend(neighbors.into_iter().filter_map(|path| unvisited.remove(path)));
        next += 1;
    }
    connected
}

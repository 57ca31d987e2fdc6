//! Which declaration a cursor asks for, which of its nodes, and what keeps it from being drawn.

use crate::analysis::{ArenaDecl, Diagnostic, File, MachineDecl, Stage, Target};
use crate::reduction::{NodeId, StateId};
use crate::syntax::{Item, TextRange, TextSize, Token};

#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Arena(ArenaDecl<'a>),
    Machine(MachineDecl<'a>),
}

impl<'a> Subject<'a> {
    /// The declaration that holds `offset`. Broken text there may have been one a moment ago.
    pub fn at(file: &'a File, offset: TextSize) -> Result<Option<Self>, Broken> {
        // An offset between two items belongs to the first, even if the second starts there.
        let next = offset + TextSize::new(1);
        let holds = |&at: &TextSize| file.tree().item_at(at).range().contains_inclusive(offset);
        let Some(inside) = [next, offset].into_iter().find(holds) else { return Ok(None) };
        let item = file.tree().item_at(inside);
        let arena = file.arena_at(inside).map(Subject::Arena);
        match arena.or_else(|| file.machine_at(inside).map(Subject::Machine)) {
            None if item.errors().next().is_some() => {
                Broken::first(file, &[item]).map_or(Ok(None), Err)
            }
            subject => Ok(subject),
        }
    }

    pub fn choose(
        file: &'a File,
        cursor: TextSize,
        fallback: Option<TextSize>,
    ) -> Result<Option<Self>, Broken> {
        for offset in [cursor].into_iter().chain(fallback) {
            if let Some(subject) = Subject::at(file, offset)? {
                return Ok(Some(subject));
            }
        }
        let arena = file.arenas().next().map(Subject::Arena);
        match arena.or_else(|| file.machines().next().map(Subject::Machine)) {
            None => Broken::first(file, &[]).map_or(Ok(None), Err),
            subject => Ok(subject),
        }
    }

    fn item(self) -> Item<'a> {
        match self {
            Subject::Arena(decl) => decl.item(),
            Subject::Machine(decl) => decl.item(),
        }
    }
}

/// Where a cursor is among the nodes of an arena or the states of a machine.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Attention<I> {
    /// The one whose name it touches, or else the first that its statement names.
    pub focus: Option<I>,
    /// The focus, or else one that is named close by.
    pub center: I,
}

impl Attention<NodeId> {
    pub fn in_arena(arena: ArenaDecl<'_>, cursor: TextSize) -> Self {
        Attention::new(arena.file(), arena.item(), cursor, |target| match target {
            Target::Node(_, id) => Some(id),
            _ => None,
        })
    }
}

impl Attention<StateId> {
    pub fn in_machine(file: &File, machine: MachineDecl<'_>, cursor: TextSize) -> Self {
        Attention::new(file, machine.item(), cursor, |target| match target {
            Target::State(_, id) => Some(id),
            _ => None,
        })
    }
}

impl<I: Copy + Default> Attention<I> {
    fn new(file: &File, item: Item<'_>, cursor: TextSize, id_of: fn(Target) -> Option<I>) -> Self {
        if !item.range().contains_inclusive(cursor) {
            return Attention::default();
        }
        let node_of = |token: Token| id_of(file.target_of(token)?);
        let following = item.statements_from(cursor).next();
        let focus =
            following.filter(|next| next.range().contains_inclusive(cursor)).and_then(|own| {
                let touched = file.tree().token_at(cursor).map(|(_, token)| token);
                let within = touched.filter(|token| item.range().contains_range(token.range));
                within.into_iter().chain(own.tokens()).find_map(node_of)
            });
        let preceding = (file.tree().statement_before(cursor))
            .filter(|statement| item.range().contains_range(statement.range()));
        let mut nearby = following.into_iter().chain(preceding).flat_map(|near| near.tokens());
        Attention { focus, center: focus.or_else(|| nearby.find_map(node_of)).unwrap_or_default() }
    }
}

/// The error that keeps a declaration from being drawn.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Broken {
    pub message: String,
    pub range: TextRange,
}

impl Broken {
    /// The error that keeps the arena or the assertion at `offset` from being checked.
    pub fn at(file: &File, offset: TextSize) -> Option<Broken> {
        let arena = match Subject::at(file, offset) {
            Ok(Some(Subject::Arena(arena))) => arena,
            other => return other.err(),
        };
        if arena.model().is_none() {
            return Some(Broken::of(file, Subject::Arena(arena)));
        }
        let assertion = file.assertion_at(offset).filter(|it| it.formula().is_none())?;
        let errors = file.diagnostics(Stage::Errors);
        let own = errors.iter().find(|error| error.range.end() >= assertion.range().start())?;
        Some(Broken { message: own.message.clone(), range: own.range })
    }

    /// Any error that may hide something from a search of the whole file.
    pub fn in_file(file: &File) -> Option<Broken> {
        let unsound = file.arenas().find(|arena| arena.model().is_none());
        unsound.map(|it| Broken::of(file, Subject::Arena(it))).or_else(|| Broken::first(file, &[]))
    }

    /// For a declaration that has no model.
    pub(super) fn of(file: &File, subject: Subject<'_>) -> Broken {
        let mut suspects = vec![subject.item()];
        let name = match subject {
            Subject::Machine(decl) => decl.name_token(),
            Subject::Arena(decl) => {
                let is_own = |machine: &MachineDecl<'_>| std::ptr::eq(machine.module(), &**file);
                suspects.extend(decl.machines().filter(is_own).map(MachineDecl::item));
                decl.name_token()
            }
        };
        Broken::first(file, &suspects).unwrap_or_else(|| Broken {
            message: format!("`{}` needs a machine that has an error", name.name.display()),
            range: name.range,
        })
    }

    /// The first error in one of `suspects`, or else in the file.
    fn first(file: &File, suspects: &[Item<'_>]) -> Option<Broken> {
        let errors = file.diagnostics(Stage::Errors);
        let is_suspect = |error: &&Diagnostic| {
            suspects.iter().any(|item| item.range().contains_inclusive(error.range.start()))
        };
        let error = errors.iter().find(is_suspect).or(errors.first())?;
        Some(Broken { message: error.message.clone(), range: error.range })
    }
}

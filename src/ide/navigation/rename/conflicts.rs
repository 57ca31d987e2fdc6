//! The reasons to refuse a rename: clashes, captures, and text whose meaning is not known.

use super::Refusal;
use crate::analysis::{File, Module};
use crate::ide::machine_uses::file_name;
use crate::ide::navigation::entity::{
    Entity, Member, Occurrence, all_occurrences, connected_modules, free_symbols, occurrences_in,
    parameter_names, viewers,
};
use crate::syntax::ast::{Declared, ItemView, NameKind, Node};
use crate::syntax::{Item, Token};
use crate::text::Name;

pub(super) struct Conflicts<'a> {
    /// The first is where the user asked.
    pub files: &'a [&'a File],
    pub old: Name,
    pub new: Name,
}

type Checked = Result<(), Refusal>;

impl<'a> Conflicts<'a> {
    pub fn check(&self, entity: Entity<'a>, occurrences: &[Occurrence<'a>]) -> Checked {
        for in_file in occurrences.chunk_by(|a, b| std::ptr::eq(a.module, b.module)) {
            self.check_in_workspace(in_file[0].module)?;
        }
        match entity {
            Entity::Machine(machine) => viewers(machine.module().path(), self.files)
                .try_for_each(|file| self.check_namespace(file))?,
            Entity::Arena(arena) => self.check_namespace(arena.file())?,
            Entity::Member(member) => self.check_member(member)?,
            Entity::Symbol(_) => self.check_symbol(occurrences)?,
        }
        // A broken `node M` may yet get a `:`, and then `M` would not be its machine.
        let doubtful = occurrences.iter().find(|at| at.statement.is_broken() && at.is_shorthand());
        doubtful.map_or(Ok(()), |&found| Err(self.unclear(found)))
    }

    fn check_in_workspace(&self, module: &Module) -> Checked {
        if self.files.iter().any(|file| file.path() == module.path()) {
            return Ok(());
        }
        let (old, file) = (self.old.display(), file_name(module));
        Err(format!("`{old}` is also in {file}, which is outside the workspace. Open it first."))
    }

    fn check_namespace(&self, file: &'a File) -> Checked {
        let new = self.new.display();
        if let Some(other) = file.machine_named(self.new) {
            let place = self.place(other.module(), other.name_token());
            let paths = [file.path(), other.module().path(), self.files[0].path()];
            return Err(if paths[0] == paths[1] || paths[0] == paths[2] {
                format!("There is a machine `{new}` already, {place}.")
            } else {
                format!("{} also imports a machine `{new}`, declared {place}.", file_name(file))
            });
        }
        if let Some(other) = file.arena_named(self.new) {
            let place = self.place(file, other.name_token());
            return Err(format!("There is an arena `{new}` already, {place}."));
        }
        if let Some(found) = all_occurrences(file).find(|found| found.uses_machine(self.new)) {
            return Err(self.undeclared(found));
        }
        self.check_strays(file, file.tree().items().filter(|i| i.as_machine().is_none()))
    }

    fn check_member(&self, member: Member<'a>) -> Checked {
        let (file, kind, new) = (member.module, member.declaration.declared(), self.new.display());
        let namesakes =
            || occurrences_in(file, member.item).filter(|found| found.token.name == self.new);
        if let Some(other) = namesakes().find(|found| found.token.declared() == kind) {
            let kind = match kind {
                Some(Declared::Parameter) => "parameter",
                Some(Declared::State) => "state",
                _ => "node",
            };
            let place = self.place(file, other.token);
            return Err(format!("There is a {kind} `{new}` already, {place}."));
        }
        if let Some(found) = namesakes().find(|found| member.is_used_as(found.token)) {
            return Err(if kind == Some(Declared::Parameter) {
                let place = self.place(file, found.token);
                format!("The parameter would capture the symbol `{new}` {place}.")
            } else {
                self.undeclared(found)
            });
        }
        if let Some(found) = member.starts(self.files).find(|found| found.token.name == self.new) {
            return Err(self.undeclared(found));
        }
        if member.machine.is_some() {
            let all = viewers(file.path(), self.files).flat_map(|viewer| all_occurrences(viewer));
            self.check_among(all.filter(|found| found.statement.cast::<Node>().is_some()))?;
        }
        // A brace too many turns the rest of a body into junk.
        let index = file.tree().item_index_at(member.item.range().end());
        let junk =
            file.tree().items().skip(index + 1).take_while(|i| matches!(i.view(), ItemView::Junk));
        self.check_strays(file, [member.item].into_iter().chain(junk))
    }

    fn check_symbol(&self, occurrences: &[Occurrence<'a>]) -> Checked {
        let (old, new) = (self.old.display(), self.new.display());
        for module in connected_modules(self.files) {
            if let Some(other) = free_symbols(module).find(|found| found.token.name == self.new) {
                let place = self.place(module, other.token);
                return Err(format!(
                    "There is a symbol `{new}` already, {place}, and `{old}` would become one with it."
                ));
            }
            self.check_strays(module, module.tree().items())?;
        }
        let item_of = |at: &Occurrence<'a>| at.module.tree().item_at(at.token.range.end());
        for in_item in occurrences.chunk_by(|a, b| item_of(a).id() == item_of(b).id()) {
            let found = in_item[0];
            if parameter_names(item_of(&found)).contains(&self.new) {
                let place = self.place(found.module, found.token);
                return Err(format!("The parameter `{new}` would capture the symbol {place}."));
            }
        }
        Ok(())
    }

    /// A name that the parser skipped can be anything once the error is fixed.
    fn check_strays(&self, module: &'a Module, items: impl Iterator<Item = Item<'a>>) -> Checked {
        self.check_among(items.flat_map(|item| occurrences_in(module, item)))
    }

    fn check_among(&self, mut tokens: impl Iterator<Item = Occurrence<'a>>) -> Checked {
        let stray = tokens.find(|found| {
            found.token.name_kind() == Some(NameKind::Stray)
                && [self.old, self.new].contains(&found.token.name)
        });
        stray.map_or(Ok(()), |found| Err(self.unclear(found)))
    }

    fn unclear(&self, found: Occurrence<'_>) -> Refusal {
        let (name, place) = (found.token.name.display(), self.place(found.module, found.token));
        format!("Fix the syntax error {place} first: it leaves open what `{name}` is there.")
    }

    fn undeclared(&self, found: Occurrence<'_>) -> Refusal {
        let (old, new) = (self.old.display(), self.new.display());
        let place = self.place(found.module, found.token);
        format!("The undeclared `{new}` {place} would come to mean `{old}`.")
    }

    fn place(&self, module: &Module, token: Token) -> String {
        let line = module.text().byte_to_line(token.range.start().into()) + 1;
        if module.path() == self.files[0].path() {
            format!("on line {line}")
        } else {
            format!("on line {line} of {}", file_name(module))
        }
    }
}

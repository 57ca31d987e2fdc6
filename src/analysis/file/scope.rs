//! The namespace that a file's machines, its arenas and the machines that it imports share.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{Import, Module};
use crate::syntax::Token;
use crate::text::Name;

/// A declaration, by its index among the module's machines or arenas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Meaning {
    Machine(u32),
    Arena(u32),
    /// `module` is an index into [`Scope::imported`].
    Imported {
        module: u32,
        machine: u32,
    },
}

#[derive(Debug)]
pub(in crate::analysis) struct Scope {
    /// The first declaration of each name, with imports before the file's own.
    meanings: FxHashMap<Name, Meaning>,
    /// Each later declaration of a name, and the first.
    pub clashes: Vec<(Meaning, Meaning)>,
    /// Each import that reads a file again, and the one that read it first.
    pub repeated_imports: Vec<(usize, usize)>,
    /// The other files that it imports, each once, with the path that does so.
    pub imported: Vec<(Token, Arc<Module>)>,
    /// Declared twice, or perhaps by a broken declaration.
    doubtful: FxHashSet<Name>,
    /// An import failed, and might have declared any name.
    lacks_import: bool,
}

impl Scope {
    pub fn new(module: &Arc<Module>, imports: &[Import]) -> Scope {
        let capacity = module.machines.len() + module.arenas.len();
        let mut scope = Scope {
            meanings: FxHashMap::with_capacity_and_hasher(capacity, Default::default()),
            clashes: Vec::new(),
            repeated_imports: Vec::new(),
            imported: Vec::new(),
            doubtful: FxHashSet::default(),
            lacks_import: imports.iter().filter(|i| i.module.is_ok()).count()
                < module.imports.len(),
        };
        let mut stray_names = module.stray_names.clone();
        let mut first_import = FxHashMap::default();
        for (index, import) in imports.iter().enumerate() {
            let Ok(imported) = &import.module else { continue };
            let first = *first_import.entry(Arc::as_ptr(imported)).or_insert(index);
            if first != index {
                scope.repeated_imports.push((index, first));
            } else if !Arc::ptr_eq(imported, module) {
                let module = scope.imported.len() as u32;
                scope.imported.push((import.token, Arc::clone(imported)));
                stray_names.extend(&imported.stray_names);
                for (machine, declared) in (0..).zip(&imported.machines) {
                    scope.declare(declared.name, Meaning::Imported { module, machine });
                }
            }
        }

        let mut arenas = (0..).zip(&module.arenas).peekable();
        for (index, machine) in (0..).zip(&module.machines) {
            while let Some((index, arena)) = arenas.next_if(|(_, arena)| arena.item < machine.item)
            {
                scope.declare(arena.name, Meaning::Arena(index));
            }
            scope.declare(machine.name, Meaning::Machine(index));
        }
        arenas.for_each(|(index, arena)| scope.declare(arena.name, Meaning::Arena(index)));

        stray_names.retain(|name| !scope.meanings.contains_key(name));
        scope.doubtful.extend(stray_names);
        scope
    }

    fn declare(&mut self, name: Name, meaning: Meaning) {
        match self.meanings.entry(name) {
            Entry::Vacant(entry) => {
                entry.insert(meaning);
            }
            Entry::Occupied(first) => {
                self.clashes.push((meaning, *first.get()));
                self.doubtful.insert(name);
            }
        }
    }

    pub fn meaning(&self, name: Name) -> Option<Meaning> {
        self.meanings.get(&name).copied()
    }

    /// Whether mending an error elsewhere may change what the name means.
    pub fn is_in_doubt(&self, name: Name) -> bool {
        self.doubtful.contains(&name) || self.lacks_import && !self.meanings.contains_key(&name)
    }
}

//! The crate's tree of modules, and what a path in one of them leads to.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;

use crate::scan::{Contents, Path};

/// Gives the text of a file of `src/`.
type Read<'a> = &'a dyn Fn(&str) -> Option<String>;

/// Imports can lead in a circle. No real chain of them is this long.
const MAX_HOPS: usize = 8;

pub struct Module {
    pub file: String,
    pub contents: Contents,
}

/// Each module under its path, which starts with `crate`.
pub struct Modules(pub BTreeMap<Path, Module>);

impl Modules {
    pub fn load(read: Read<'_>) -> Modules {
        let mut modules = Modules(BTreeMap::new());
        let root = read("lib.rs").expect("the crate has a root").parse().unwrap();
        modules.add(read, vec!["crate".into()], "lib.rs".into(), root, false);
        modules
    }

    fn add(&mut self, read: Read<'_>, path: Path, file: String, body: TokenStream, is_test: bool) {
        let contents = Contents::of(body, is_test);
        for child in &contents.children {
            let path = [&path[..], std::slice::from_ref(&child.name)].concat();
            let stem = path[1..].join("/");
            let (file, body) = match &child.body {
                Some(body) => (file.clone(), body.clone()),
                None => [format!("{stem}.rs"), format!("{stem}/mod.rs")]
                    .into_iter()
                    .find_map(|file| read(&file).map(|text| (file, text.parse().unwrap())))
                    .unwrap_or_else(|| panic!("the module {stem} has no file")),
            };
            self.add(read, path, file, body, child.is_test);
        }
        self.0.insert(path, Module { file, contents });
    }

    /// The full path of what `path` means in `module`, with every import and re-export followed.
    /// It starts with `crate` or with another crate's name. A name that is not found, such as a
    /// primitive type, stays as it is.
    pub fn resolve(&self, module: &[String], path: &[String]) -> Path {
        self.follow(module, path, MAX_HOPS)
    }

    fn follow(&self, module: &[String], path: &[String], hops: usize) -> Path {
        let mut at = module.to_vec();
        for (index, name) in path.iter().enumerate() {
            match name.as_str() {
                "crate" => at.truncate(1),
                "super" => at.truncate(at.len() - 1),
                "self" => {}
                _ => match self.member(&at, name, index + 1 == path.len(), hops) {
                    Some(member) => at = member,
                    None if index == 0 => return path.to_vec(),
                    None => at.push(name.clone()),
                },
            }
        }
        at
    }

    fn member(&self, module: &[String], name: &String, is_last: bool, hops: usize) -> Option<Path> {
        let contents = &self.0.get(module)?.contents;
        let hops = hops.checked_sub(1)?;
        let own = [module, std::slice::from_ref(name)].concat();
        // A function may share its name with a module, but no path goes on after it.
        if self.0.contains_key(&own) || (is_last && contents.defined.contains(name)) {
            return Some(own);
        }
        if let Some((_, path)) = contents.imports.iter().find(|(bound, _)| bound == name) {
            return Some(if path[0] == *name {
                path.clone()
            } else {
                self.follow(module, path, hops)
            });
        }
        if name.starts_with(char::is_uppercase) && contents.defined.contains(name) {
            return Some(own);
        }
        let globs =
            contents.imports.iter().filter(|(bound, path)| bound == "*" && path[0] != *name);
        globs
            .map(|(_, path)| self.follow(module, path, hops))
            .find_map(|source| self.member(&source, name, is_last, hops))
    }

    /// The innermost module on a resolved path.
    pub fn owner<'a>(&self, path: &'a [String]) -> &'a [String] {
        let length = (1..=path.len()).take_while(|&end| self.0.contains_key(&path[..end])).count();
        &path[..length]
    }
}

//! The open buffers and the files read from disk.

use std::path::Path;
use std::sync::Arc;

use ropey::Rope;
use rustc_hash::FxHashMap;

use super::module::Source;
use super::{File, Import, Module, import};
use crate::files;
use crate::syntax::{Role, TextRange};

/// Files are known by their [`canonical_path`](super::canonical_path). A buffer that is not a
/// file takes any relative path.
#[derive(Clone, Debug, Default)]
pub(crate) struct Workspace {
    entries: FxHashMap<Arc<Path>, Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    /// The text, or why it cannot be read.
    source: Result<Source, Arc<str>>,
    is_open: bool,
    /// Whether `source` changed after `module` was made.
    is_edited: bool,
    module: Option<Arc<Module>>,
    file: Option<Arc<File>>,
}

/// A file as it is on disk. Reading one takes time, and needs no workspace.
#[derive(Debug)]
pub(crate) struct OnDisk {
    path: Arc<Path>,
    module: Result<Arc<Module>, Arc<str>>,
}

impl OnDisk {
    pub fn read(path: &Path) -> OnDisk {
        let path: Arc<Path> = path.into();
        let source = files::read(&path).map(|file| Source::new(&file.text));
        let module = source.map(|source| Arc::new(Module::new(Arc::clone(&path), source, None)));
        OnDisk { path, module: module.map_err(|error| error.to_string().into()) }
    }
}

impl Workspace {
    /// Sets the whole text of a buffer, which from now on wins over the disk. A buffer that is open
    /// already is always parsed afresh.
    pub fn open(&mut self, path: &Path, text: &str) {
        if let Some(entry) = self.entries.get_mut(path)
            && !entry.is_open
            && entry.source.as_ref().is_ok_and(|source| source.text == text)
        {
            entry.is_open = true;
            return;
        }
        let old = self.entries.remove(path);
        let (module, file) = old.map_or((None, None), |old| (old.module, old.file));
        let source = Ok(Source::new(text));
        self.entries
            .insert(path.into(), Entry { source, is_open: true, is_edited: true, module, file });
    }

    /// Changes an open buffer, and reparses the statements around the change.
    pub fn edit(&mut self, path: &Path, range: TextRange, text: &str) {
        if let Some(Entry { source: Ok(source), is_open: true, is_edited, .. }) =
            self.entries.get_mut(path)
        {
            source.edit(range, text);
            *is_edited = true;
        }
    }

    /// The disk counts again.
    pub fn close(&mut self, path: &Path) {
        self.entries.remove(path);
    }

    /// Drops what was read from disk, so that the next use reads it again. A buffer stays.
    pub fn forget(&mut self, path: &Path) {
        if !self.is_open(path) {
            self.entries.remove(path);
        }
    }

    /// Takes a file that was read elsewhere, unless its buffer is open or its text is known already.
    pub fn insert(&mut self, file: OnDisk) {
        let text = file.module.as_ref().ok().map(|module| module.text());
        let is_known = text.is_some() && text == self.text(&file.path);
        if !is_known && !self.is_open(&file.path) {
            self.entries.insert(Arc::clone(&file.path), file.into());
        }
    }

    /// Takes a file that a clone of the workspace analysed, as the base for the next analysis.
    pub fn remember(&mut self, file: Arc<File>) {
        if let Some(entry) = self.entries.get_mut(file.path()) {
            entry.file = Some(file);
        }
    }

    pub fn is_open(&self, path: &Path) -> bool {
        self.entries.get(path).is_some_and(|entry| entry.is_open)
    }

    /// The current text, without analysing it or reading the disk.
    pub fn text(&self, path: &Path) -> Option<&Rope> {
        Some(&self.entries.get(path)?.source.as_ref().ok()?.text)
    }

    /// The analysed file, or why it cannot be read. It is the same `Arc` for as long as neither
    /// its text nor anything that it imports changes.
    pub fn file(&mut self, path: &Path) -> Result<Arc<File>, Arc<str>> {
        let module = self.module(path)?;
        let imports = self.imports(&module);
        let entry = self.entry(path);
        let file = match &entry.file {
            Some(old) if old.is_made_of(&module, &imports) => Arc::clone(old),
            old => Arc::new(File::new(module, imports, old.as_deref())),
        };
        Ok(Arc::clone(entry.file.insert(file)))
    }

    fn imports(&mut self, importer: &Module) -> Vec<Import> {
        let headers =
            importer.imports.iter().filter_map(|&item| importer.tree().item(item).header());
        (headers.filter(|header| !header.is_broken()).filter_map(|header| header.first(Role::Path)))
            .map(|token| {
                let path = import::resolve(importer.path(), token.name);
                let module = match &path {
                    Some(path) => self.module(path),
                    None => Err("this buffer has no folder until it is saved as a file".into()),
                };
                Import { token, path, module }
            })
            .collect()
    }

    fn module(&mut self, path: &Path) -> Result<Arc<Module>, Arc<str>> {
        let entry = self.entry(path);
        let source = entry.source.as_ref().map_err(Arc::clone)?;
        let module = match &entry.module {
            Some(old) if !entry.is_edited => Arc::clone(old),
            old => Arc::new(Module::new(path.into(), source.clone(), old.as_deref())),
        };
        entry.is_edited = false;
        Ok(Arc::clone(entry.module.insert(module)))
    }

    fn entry(&mut self, path: &Path) -> &mut Entry {
        self.entries.entry(path.into()).or_insert_with(|| OnDisk::read(path).into())
    }
}

impl From<OnDisk> for Entry {
    fn from(OnDisk { module, .. }: OnDisk) -> Entry {
        let source = module.clone().map(|module| module.source.clone());
        Entry { source, is_open: false, is_edited: false, module: module.ok(), file: None }
    }
}

//! The open buffers, and the saved files that have been read.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use ropey::Rope;
use rustc_hash::FxHashMap;

use super::module::Source;
use super::{File, FileSystem, Import, Module, import};
use crate::syntax::{TextRange, Token};

/// Files are known by their [canonical path](FileSystem::canonical_path). A buffer that is not a
/// file takes any relative path.
#[derive(Clone, Debug)]
pub(crate) struct Workspace {
    file_system: Arc<dyn FileSystem>,
    entries: FxHashMap<Arc<Path>, Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    content: Content,
    file: Option<Arc<File>>,
}

/// Or why the file cannot be read.
type Parsed = Result<Arc<Module>, Arc<str>>;

#[derive(Clone, Debug)]
enum Content {
    Buffer {
        source: Source,
        module: Option<Arc<Module>>,
        /// Whether `source` changed after `module` was made.
        is_edited: bool,
    },
    /// Clones of the workspace share it, so that one of them can read it for all.
    Saved(Arc<OnceLock<Parsed>>),
}

/// What [`Workspace::read`] gives for [`Workspace::insert`].
#[derive(Debug)]
pub(crate) struct SavedFile {
    path: Arc<Path>,
    module: Parsed,
}

impl Workspace {
    pub fn new(file_system: Arc<dyn FileSystem>) -> Workspace {
        Workspace { file_system, entries: FxHashMap::default() }
    }

    /// Sets the whole text of a buffer, which from now on wins over the saved file. A buffer that
    /// is open already is always parsed afresh.
    pub fn open(&mut self, path: &Path, text: &str) {
        let entry = self.entry(path);
        let (module, is_edited) = match &entry.content {
            Content::Buffer { module, .. } => (module.clone(), true),
            Content::Saved(saved) => {
                let module = saved.get().cloned().and_then(Result::ok);
                let is_edited = module.as_ref().is_none_or(|module| *module.text() != text);
                (module, is_edited)
            }
        };
        let unedited = module.as_ref().filter(|_| !is_edited);
        let source = unedited.map_or_else(|| Source::new(text), |module| module.source.clone());
        entry.content = Content::Buffer { source, module, is_edited };
    }

    /// Changes an open buffer, and reparses the statements around the change.
    pub fn edit(&mut self, path: &Path, range: TextRange, text: &str) {
        if let Some(Entry { content: Content::Buffer { source, is_edited, .. }, .. }) =
            self.entries.get_mut(path)
        {
            source.edit(range, text);
            *is_edited = true;
        }
    }

    /// The saved file counts again.
    pub fn close(&mut self, path: &Path) {
        self.entries.remove(path);
    }

    /// Drops what was read, so that the next use reads it again. A buffer stays.
    pub fn forget(&mut self, path: &Path) {
        if !self.is_open(path) {
            self.entries.remove(path);
        }
    }

    /// Reads and parses a file as it is saved now, whatever is known of it.
    pub fn read(&self, path: &Path) -> SavedFile {
        let module = (self.file_system.read(path).map_err(Arc::from))
            .map(|text| Arc::new(Module::new(path.into(), Source::new(&text), None)));
        SavedFile { path: path.into(), module }
    }

    /// Takes a file that a clone read, unless its buffer is open or it is known already. Says
    /// whether it did.
    pub fn insert(&mut self, SavedFile { path, module }: SavedFile) -> bool {
        let Content::Saved(saved) = &mut self.entry(&path).content else { return false };
        let is_new = match (saved.get(), &module) {
            (Some(Ok(old)), Ok(new)) => old.text() != new.text(),
            (Some(Err(old)), Err(new)) => old != new,
            _ => true,
        };
        if is_new {
            *saved = Arc::new(module.into());
        }
        is_new
    }

    /// Takes a file that a clone analyzed, as the base for the next analysis.
    pub fn remember(&mut self, file: Arc<File>) {
        if let Some(entry) = self.entries.get_mut(file.path()) {
            entry.file = Some(file);
        }
    }

    pub fn is_open(&self, path: &Path) -> bool {
        matches!(self.content(path), Some(Content::Buffer { .. }))
    }

    /// Whether [`Self::file_if_read`] has asked for it, and no clone has read it since.
    pub fn is_unread(&self, path: &Path) -> bool {
        matches!(self.content(path), Some(Content::Saved(saved)) if saved.get().is_none())
    }

    /// The current text, without analyzing or reading anything.
    pub fn text(&self, path: &Path) -> Option<&Rope> {
        match self.content(path)? {
            Content::Buffer { source, .. } => Some(&source.text),
            Content::Saved(saved) => Some(saved.get()?.as_ref().ok()?.text()),
        }
    }

    /// The analyzed file, or why it cannot be read. It is the same `Arc` for as long as neither
    /// its text nor anything that it imports changes.
    pub fn file(&mut self, path: &Path) -> Result<Arc<File>, Arc<str>> {
        let module = self.module(path)?;
        let imports = self.import_paths(&module);
        Ok(self.bind(module, imports))
    }

    /// Like [`Self::file`], but reads nothing. If it would have to, it gives the paths that the file
    /// is made of, and succeeds once `file` has been called on a clone.
    pub fn file_if_read(&mut self, path: &Path) -> Result<Arc<File>, Vec<PathBuf>> {
        let module = self.is_read(path).then(|| self.module(path).ok()).flatten();
        let module = module.ok_or_else(|| vec![path.to_owned()])?;
        let imports = self.import_paths(&module);
        let paths = imports.iter().flat_map(|(_, path)| path);
        match paths.clone().filter(|path| !self.is_read(path)).count() {
            0 => Ok(self.bind(module, imports)),
            _ => Err(paths.cloned().collect()),
        }
    }

    fn is_read(&mut self, path: &Path) -> bool {
        self.entry(path);
        !self.is_unread(path)
    }

    fn import_paths(&self, importer: &Module) -> Vec<(Token, Option<PathBuf>)> {
        let imports = importer.imports.iter().map(|&item| importer.tree().item(item));
        (imports.filter_map(|item| item.as_import().filter(|import| !import.is_broken())?.path()))
            .map(|token| (token, import::resolve(&*self.file_system, importer.path(), token.name)))
            .collect()
    }

    fn bind(&mut self, module: Arc<Module>, imports: Vec<(Token, Option<PathBuf>)>) -> Arc<File> {
        let imports = imports.into_iter().map(|(token, path)| {
            let module = match &path {
                Some(path) => self.module(path),
                None => Err("this buffer has no folder until it is saved as a file".into()),
            };
            Import { token, path, module }
        });
        let (imports, file_system) = (imports.collect::<Vec<_>>(), Arc::clone(&self.file_system));
        let entry = self.entry(module.path());
        let file = match &entry.file {
            Some(old) if old.is_made_of(&module, &imports) => Arc::clone(old),
            old => Arc::new(File::new(module, imports, file_system, old.as_deref())),
        };
        Arc::clone(entry.file.insert(file))
    }

    fn module(&mut self, path: &Path) -> Parsed {
        match &mut self.entry(path).content {
            Content::Saved(saved) => {
                Arc::clone(saved).get_or_init(|| self.read(path).module).clone()
            }
            Content::Buffer { module: Some(module), is_edited: false, .. } => {
                Ok(Arc::clone(module))
            }
            Content::Buffer { source, module, is_edited } => {
                let new = Arc::new(Module::new(path.into(), source.clone(), module.as_deref()));
                *is_edited = false;
                Ok(Arc::clone(module.insert(new)))
            }
        }
    }

    fn content(&self, path: &Path) -> Option<&Content> {
        self.entries.get(path).map(|entry| &entry.content)
    }

    fn entry(&mut self, path: &Path) -> &mut Entry {
        let unread = || Entry { content: Content::Saved(Arc::default()), file: None };
        self.entries.entry(path.into()).or_insert_with(unread)
    }
}

//! The manual is true: its links lead somewhere, and its examples do what it shows.

mod examples;
#[allow(dead_code)]
#[path = "../cli/folder.rs"]
mod folder;
mod links;

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Options, Parser};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

struct Page {
    path: PathBuf,
    text: String,
}

impl Page {
    fn all() -> Vec<Page> {
        let root = Path::new(ROOT);
        let docs = ignore::Walk::new(root.join("docs")).map(|entry| entry.unwrap().into_path());
        let others = ["README.md", "CONTRIBUTING.md", "benches/README.md"];
        let paths = docs.chain(others.map(|name| root.join(name)));
        paths.filter_map(Page::read).collect()
    }

    /// Absent unless the file is Markdown.
    fn read(path: PathBuf) -> Option<Page> {
        path.extension().filter(|&extension| extension == "md")?;
        Some(Page { text: fs::read_to_string(&path).unwrap(), path })
    }

    /// A page of `docs/` that is not on disk, to test the checks themselves.
    fn made_up(text: &str) -> Page {
        Page { path: Path::new(ROOT).join("docs/made-up.md"), text: text.into() }
    }

    fn events(&self) -> Parser<'_> {
        Parser::new_ext(&self.text, Options::ENABLE_TABLES)
    }

    fn fault(&self, offset: usize, message: impl std::fmt::Display) -> String {
        let line = self.text[..offset].matches('\n').count() + 1;
        format!("{}:{line}: {message}\n", self.path.strip_prefix(ROOT).unwrap().display())
    }
}

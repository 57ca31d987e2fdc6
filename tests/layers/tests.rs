//! Each rule can fail, however the offence is spelled.

use crate::modules::Modules;
use crate::rules::violations;

const CRATE: [(&str, &str); 13] = [
    ("lib.rs", "mod text; mod reduction; mod syntax; mod analysis; mod ide; mod files; mod cli;"),
    ("text.rs", "pub struct Name;"),
    ("reduction.rs", ""),
    ("syntax.rs", "mod token { pub enum Role {} } pub use token::Role; pub struct Tree;"),
    ("analysis/mod.rs", "mod a; mod b; mod c; pub use a::{A, f}; pub use c::*; pub struct Shared;"),
    ("analysis/a.rs", "pub struct A; pub fn f() {}"),
    ("analysis/b.rs", "use super::a::A; pub struct B;"),
    ("analysis/c/mod.rs", "mod deep; pub use deep::C;"),
    ("analysis/c/deep.rs", "use crate::analysis::b::B; pub struct C;"),
    ("ide.rs", "pub use crate::text::Name; pub fn hover() {} mod decorations { mod tokens; }"),
    ("ide/decorations/tokens.rs", "use crate::syntax::Role;"),
    ("files.rs", "use std::fs; pub struct Disk;"),
    ("cli.rs", "use crate::{files::Disk, ide::hover}; fn f() { println!(); }"),
];

/// The violations of a small crate, once `code` is added to one of its files.
fn found(file: &str, code: &str) -> Vec<String> {
    assert!(CRATE.iter().any(|(name, _)| *name == file));
    let read = |wanted: &str| {
        let (_, text) = CRATE.iter().find(|(name, _)| *name == wanted)?;
        Some(format!("{text} {}", if wanted == file { code } else { "" }))
    };
    violations(&Modules::load(&read)).into_keys().collect()
}

#[track_caller]
fn each_breaks(rule: &str, file: &str, codes: &[&str]) {
    for code in codes {
        assert_eq!(found(file, code), [rule], "{code}");
    }
}

#[test]
fn a_later_layer_is_seen_in_every_kind_of_path() {
    let codes = [
        "use crate::ide::hover;",
        "use crate::{syntax::Tree, ide::hover};",
        "use crate::{syntax::{self, Tree}, {ide::{self as features}}};",
        "use {std::fmt, crate::ide::*};",
        "use super::super::ide;",
        "use crate::ide::Name;",
        "use crate as root; fn g() { root::ide::hover() }",
        "use crate::*; fn g() { ide::hover() }",
        "fn g() { for _ in 0..crate::ide::hover() {} }",
        "fn g() { assert!(super::super::ide::hover()) }",
        "fn g(disk: Vec<crate::files::Disk>) {}",
        "mod inner { use super::super::super::ide; }",
        "#[cfg(test)] mod tests { use crate::ide; }",
        "use lsp_types::Range;",
    ];
    each_breaks("layer: analysis/a.rs", "analysis/a.rs", &codes);
    each_breaks("layer: reduction.rs", "reduction.rs", &["use crate::{text::Name};"]);
    each_breaks("layer: lib.rs", "lib.rs", &["mod extra { struct S(Vec<u8>); }"]);
}

#[test]
fn io_is_seen_above_files() {
    let codes = [
        "use std::{fmt, fs::File};",
        "fn g() { ::std::fs::read(path); }",
        "use std::io::{self, Write}; fn g() { io::stdout(); }",
        "use std::io as streams; fn g() { streams::stdin(); }",
        "fn g() { path.exists() }",
        "fn g() { path.parent()?.canonicalize() }",
        "use std::path::Path; fn g() { paths.map(Path::is_dir) }",
        "fn g() { eprintln!(\"here\") }",
        "#[cfg(test)] use std::fmt; use std::fs;",
        "#[cfg(test)] fn t() {} fn g() { path.exists() }",
        "struct S { #[cfg(test)] count: u8, file: std::fs::File }",
        "#[cfg(not(test))] use std::fs;",
    ];
    each_breaks("io: analysis/a.rs", "analysis/a.rs", &codes);
}

#[test]
fn roles_are_seen_outside_the_features_for_tokens() {
    let codes = [
        "use crate::syntax::{Role as Kind, Tree};",
        "use crate::syntax; fn g() { syntax::Role::Keyword }",
        "use crate::syntax::*; fn g(role: Role) {}",
        "fn g() { first.role == second.role }",
    ];
    each_breaks("role: analysis/a.rs", "analysis/a.rs", &codes);
}

#[test]
fn cycles_are_seen_through_folders_and_re_exports() {
    let codes = [
        "use super::b::B;",
        "use crate::analysis::{Shared, b};",
        "fn g() { super::b::B }",
        "use super::C;",
        "use super::*; impl C {}",
    ];
    each_breaks("cycle: analysis", "analysis/a.rs", &codes);
    each_breaks("cycle: analysis", "analysis/b.rs", &["use crate::analysis::C;"]);
}

#[test]
fn what_is_fair_passes() {
    for code in [
        "",
        "// crate::ide::hover\nconst S: &str = \"std::fs\";",
        "use super::Shared; impl Shared { pub(in crate::analysis) fn g(b: u8) {} }",
        "use std::io::{self, Write}; fn g(out: impl Write) -> io::Result<()> {}",
        "fn g() { files.exists(path) }",
        "enum Role {} fn g(role: Role) {}",
        "#[cfg(test)] mod tests { use {super::super::B, crate::files::Disk, std::fs}; }",
        "#[cfg(test)] fn t<X, Y>(b: super::b::B) { path.exists() }",
    ] {
        assert_eq!(found("analysis/a.rs", code), [""; 0], "{code}");
    }
}

mod attractors;
mod expansion;
mod figures;
mod runs;
mod words;

use crate::analysis::{ArenaDecl, File};
use crate::text::Name;

fn arena<'a>(file: &'a File, name: &str) -> ArenaDecl<'a> {
    file.arena_named(Name::new(name)).unwrap()
}

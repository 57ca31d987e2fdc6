//! The checks of the fuzz targets, on seeded input.

use fastrand::Rng;

use super::*;
use crate::reduction::testing::for_seeds;
use crate::syntax::random::{grammatical_text, pick, random_change};

fn files_in(folder: &str) -> Vec<Vec<u8>> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().filter_map(|path| std::fs::read(path).ok()).collect()
}

/// One of `seeds`, with a few pieces removed, replaced by others of it, or made random.
fn mutated(rng: &mut Rng, seeds: &[Vec<u8>]) -> Vec<u8> {
    let mut data = rng.choice(seeds).unwrap().clone();
    for _ in 0..rng.usize(..4) {
        let mut piece = || {
            let start = rng.usize(..=data.len());
            start..data.len().min(start + pick(rng, &[0, 1, 1, 3, 12]))
        };
        let (replaced, copied) = (piece(), piece());
        let inserted = if rng.u8(..4) == 0 { vec![rng.u8(..)] } else { data[copied].to_vec() };
        data.splice(replaced, inserted);
    }
    data
}

/// An example or a random text, and up to three changes.
fn edited_model(rng: &mut Rng, examples: &[Vec<u8>]) -> Vec<u8> {
    let mut data = if rng.bool() { mutated(rng, examples) } else { grammatical_text(rng).into() };
    for _ in 0..rng.usize(..4) {
        data.extend([SEPARATOR, rng.u8(..SEPARATOR), rng.u8(..8), pick(rng, &[0, 0, 1, 5])]);
        data.extend(if rng.bool() { random_change(rng, "").1 } else { String::new() }.bytes());
    }
    data
}

fn is_imported(seed: &[u8], format: FileFormat) -> bool {
    let (text, names) = (str::from_utf8(seed).unwrap(), &mut UniqueNames::default());
    format.import(text, "M", names, &ImportOptions::default()).is_ok()
}

#[test]
fn reparsing() {
    let examples = files_in("examples");
    for_seeds(200, |rng| reparse(&edited_model(rng, &examples)));
}

#[test]
fn formatting() {
    let examples = files_in("examples");
    for_seeds(150, |rng| format(&mutated(rng, &examples)));
    for_seeds(500, |rng| format(grammatical_text(rng).as_bytes()));
}

#[test]
fn analysis_and_editor_features() {
    let examples = files_in("examples");
    for_seeds(200, |rng| model(&edited_model(rng, &examples)));
}

#[test]
fn aldebaran_files() {
    let seeds = files_in("fuzz/seeds/aut");
    assert!(seeds.iter().all(|seed| is_imported(seed, FileFormat::Aut)));
    for_seeds(1_000, |rng| aut(&mutated(rng, &seeds)));
}

#[test]
fn dot_files() {
    let seeds = files_in("fuzz/seeds/dot");
    assert!(seeds.iter().all(|seed| is_imported(seed, FileFormat::Dot)));
    for_seeds(1_000, |rng| dot(&mutated(rng, &seeds)));
}

#[test]
fn networks() {
    type Target = fn(&[u8]);
    let targets: [(_, _, Target); 5] = [
        ("bnet", FileFormat::Bnet, bnet),
        ("booleannet", FileFormat::BooleanNet, booleannet),
        ("aeon", FileFormat::Aeon, aeon),
        ("sbml", FileFormat::Sbml, sbml),
        ("table", FileFormat::Sif, table),
    ];
    for (folder, format, target) in targets {
        let seeds = files_in(&format!("fuzz/seeds/{folder}"));
        assert!(seeds.iter().all(|seed| is_imported(seed, format)));
        for_seeds(400, |rng| target(&mutated(rng, &seeds)));
    }
}

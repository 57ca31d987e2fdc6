//! However a file was saved, it means the same, and is saved that way again.

use std::fs;

use crate::folder::Folder;
use crate::import::{MEALY, SYSTEM};

const LIBRARY: &str = "machine Gène {\n  initial state été emits {café}\n  été -> été\n}\n";
const MODEL: &str = "\
import \"lib.arena\"

// Deux gènes à 5 €.
arena Réseau {
  node Zoé: Gène
  node Chloé: Gène
}
";

type Save = fn(&str) -> Vec<u8>;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The ways that rewriting a file must keep.
const KEPT: [(&str, Save); 9] = [
    ("BOM", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE, BOM", |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
    ("UTF-16BE, BOM", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("UTF-16LE", |text| utf16(text, u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(text, u16::to_be_bytes)),
    ("Windows-1252", |text| encoding_rs::WINDOWS_1252.encode(text).0.into()),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("UTF-16, CRLF", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
];

const SPELLINGS: [(&str, Save); 5] = [
    ("mixed line ends", |text| text.replacen('\n', "\r", 1).replacen('\n', "\r\n", 1).into()),
    ("decomposed", |text| text.replacen('é', "e\u{301}", 1).replace('è', "e\u{300}").into()),
    ("tabs", |text| text.replace("  ", "\t\t").replace(", ", ",\t").into()),
    ("non-breaking spaces", |text| text.replace(' ', "\u{a0}").into()),
    ("no final newline", |text| text.trim_end().into()),
];

#[test]
fn every_way_of_saving_gives_the_same_results() {
    let results = |save: Save| {
        let folder = Folder::new();
        folder.write("lib.arena", save(LIBRARY)).write("a.arena", save(MODEL));
        folder.write("a.dot", save(MEALY)).write("a.aut", save(SYSTEM));
        [
            folder.run("classes a.arena").ok(),
            folder.pipe(save(MODEL), "check - --format json").ok(),
            folder.run("expand a.arena --format aut").ok(),
            folder.run("import a.dot a.aut").ok(),
            folder.run("minimize a.aut").ok(),
        ]
    };
    let clean = results(|text| text.into());
    for (way, save) in KEPT.into_iter().chain(SPELLINGS) {
        assert_eq!(results(save), clean, "{way}");
    }
}

#[test]
fn rewriting_keeps_the_encoding_and_the_line_ends() {
    let folder = Folder::new();
    folder.write("lib.arena", LIBRARY);
    let untidy = MODEL.replace(": ", "  :");
    let merged = MODEL.replace("  node Chloé: Gène\n", "");
    for (way, save) in KEPT {
        folder.write("a.arena", save(&untidy)).run("fmt a.arena").ok();
        assert_eq!(fs::read(folder.path("a.arena")).unwrap(), save(MODEL), "{way}");
        assert_eq!(folder.run("minimize a.arena --write").ok(), "");
        assert_eq!(fs::read(folder.path("a.arena")).unwrap(), save(&merged), "{way}");
    }
    let printed = folder.pipe(MODEL.replace('\n', "\r\n"), "minimize -").ok();
    assert_eq!(printed, merged.replace('\n', "\r\n"));
}

#[test]
fn a_mixture_of_encodings_is_refused_with_its_line() {
    let folder = Folder::new();
    folder.write("lib.arena", b"// caf\xc3\xa9\n// caf\xe9\n").write("a.arena", MODEL);
    folder.run("fmt lib.arena").refuses(2, "line 2 is not valid UTF-8");
    assert!(folder.run("check a.arena").exits(1).stdout.contains("line 2 is not valid UTF-8"));
}

#[test]
fn a_guessed_code_page_is_named() {
    let run = Folder::new().pipe(b"// caf\xe9\n", "fmt -").exits(0);
    assert_eq!(run.stdout, "// café\n");
    assert_eq!(run.stderr, "note: <stdin> is not UTF-8, and was read as Windows-1252\n");
}

#[test]
fn a_non_breaking_space_that_splits_a_symbol_is_named_beside_the_result() {
    let folder = Folder::new();
    let machine = |name: &str, space: char| {
        format!("machine {name} {{ initial state s; s -> s on {{\"a{space}b\"}} }}\n")
    };
    let model = |space| machine("M", ' ') + &machine("N", space) + "arena A { node M, N }";
    let aut = |space| format!("des (0, 2, 2)\n(0, \"a b\", 1)\n(1, \"a{space}b\", 0)\n");
    for (space, warns) in [(' ', false), ('\u{a0}', true)] {
        folder.write("a.arena", model(space)).write("a.aut", aut(space));
        for arguments in ["classes a.arena", "minimize a.arena", "equiv a.arena M N"] {
            let stderr = folder.run(arguments).stderr;
            assert_eq!(stderr.matches("confusable-symbol").count(), usize::from(warns), "{stderr}");
        }
        assert_eq!(folder.run("minimize a.aut").exits(0).stderr.contains("non-breaking"), warns);
    }
}

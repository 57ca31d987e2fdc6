//! Each layer uses only those before it, as `docs/architecture.md` says.

use std::fs;
use std::path::Path;

const LAYERS: [&str; 10] = [
    "text",
    "reduction",
    "behavior",
    "syntax",
    "files",
    "formats",
    "analysis",
    "ide",
    "server",
    "cli",
];

#[test]
fn no_layer_uses_a_later_one() {
    for (index, layer) in LAYERS.iter().enumerate() {
        let mut forbidden: Vec<_> =
            LAYERS[index + 1..].iter().map(|later| format!("crate::{later}")).collect();
        if *layer != "server" {
            forbidden.push("lsp_types".to_owned());
        }
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer);
        for entry in
            ignore::Walk::new(folder).map(Result::unwrap).filter(|entry| entry.path().is_file())
        {
            let source = fs::read_to_string(entry.path()).unwrap();
            for path in &forbidden {
                assert!(!source.contains(path), "{} uses {path}", entry.path().display());
            }
        }
    }
}

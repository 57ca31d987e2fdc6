//! What each part of `src/` may mention. Of these rules, only the order of layers binds its tests.

use std::collections::{BTreeMap, BTreeSet};

use crate::cycles::SiblingUses;
use crate::modules::Modules;
use crate::scan::Mentioned;

/// Each uses only those before it.
const LAYERS: [&str; 12] = [
    "limits",
    "text",
    "reduction",
    "behavior",
    "syntax",
    "formats",
    "analysis",
    "report",
    "ide",
    "files",
    "server",
    "cli",
];
const WITHOUT_TEXT: [&str; 2] = ["reduction", "behavior"];
const LSP_CRATES: [&str; 2] = ["lsp_types", "tower_lsp"];

/// The features that are about tokens, and so may see a `Role`.
const TOKEN_FEATURES: [&str; 5] = [
    "ide/completion/context.rs",
    "ide/completion/cursor.rs",
    "ide/completion/signature_help.rs",
    "ide/decorations/tokens.rs",
    "ide/navigation/selection.rs",
];

/// `Read` and `Write` are not here: whoever passes the stream decides where it leads.
const IO_PATHS: [&str; 18] = [
    "std::env",
    "std::fs",
    "std::io::Stderr",
    "std::io::Stdin",
    "std::io::Stdout",
    "std::io::stderr",
    "std::io::stdin",
    "std::io::stdout",
    "std::net",
    "std::os",
    "std::path::absolute",
    "std::process",
    "anstream",
    "ignore",
    "indicatif",
    "rustix",
    "tempfile",
    "tokio",
];
const IO_MACROS: [&str; 5] = ["dbg", "eprint", "eprintln", "print", "println"];
/// Those of `Path`. Types are not known here, so any method of such a name without arguments counts.
const IO_METHODS: [&str; 10] = [
    "canonicalize",
    "exists",
    "is_dir",
    "is_file",
    "is_symlink",
    "metadata",
    "read_dir",
    "read_link",
    "symlink_metadata",
    "try_exists",
];

/// What breaks a rule, under `rule: place`.
pub fn violations(modules: &Modules) -> BTreeMap<String, String> {
    let mut found = BTreeMap::<String, BTreeSet<String>>::new();
    let mut report = |rule: &str, place: &str, what: String| {
        found.entry(format!("{rule}: {place}")).or_default().insert(what);
    };
    let mut siblings = SiblingUses::default();
    for (path, module) in &modules.0 {
        let Some(layer) = path.get(1).map(String::as_str) else { continue };
        let file = module.file.as_str();
        for mention in &module.contents.mentions {
            let is_product = !mention.is_test;
            if rank(layer).is_none() {
                if is_product {
                    report("layer", file, format!("{layer} is in no layer"));
                }
                continue;
            }
            let bans_io = is_product && rank(layer) < rank("files");
            let bans_role =
                is_product && rank(layer) > rank("syntax") && !TOKEN_FEATURES.contains(&file);
            match &mention.what {
                Mentioned::Macro(name) if bans_io && IO_MACROS.contains(&name.as_str()) => {
                    report("io", file, format!("{name}!"));
                }
                Mentioned::Member(name) if bans_io && IO_METHODS.contains(&name.as_str()) => {
                    report("io", file, format!(".{name}"));
                }
                Mentioned::Member(name) if bans_role && name == "role" => {
                    report("role", file, ".role".into());
                }
                Mentioned::Macro(_) | Mentioned::Member(_) => {}
                Mentioned::Path(written) => {
                    let item = modules.resolve(path, written);
                    // A later layer may re-export what an earlier one defines.
                    let as_written = anchored(path, written);
                    if let Some(used) = [&item, &as_written]
                        .into_iter()
                        .find(|used| !may_use(layer, used, mention.is_test))
                    {
                        report("layer", file, used[..used.len().min(2)].join("::"));
                    }
                    if bans_io && is_io(&item) {
                        report("io", file, item.join("::"));
                    }
                    if bans_role && is_role(&item) {
                        report("role", file, "Role".into());
                    }
                    if is_product {
                        siblings.add(path, modules.owner(&item), &item);
                    }
                }
            }
        }
    }
    for (folder, usage) in siblings.on_cycles() {
        report("cycle", folder, usage);
    }
    found.into_iter().map(|(place, all)| (place, Vec::from_iter(all).join(", "))).collect()
}

fn rank(layer: &str) -> Option<usize> {
    LAYERS.iter().position(|&known| known == layer)
}

/// The path with each leading `super` replaced by the module that it stands for.
fn anchored(module: &[String], path: &[String]) -> Vec<String> {
    match path.iter().take_while(|&segment| segment == "super").count() {
        0 => path.to_vec(),
        up => [&module[..module.len() - up], &path[up..]].concat(),
    }
}

fn may_use(layer: &str, path: &[String], is_test: bool) -> bool {
    match path {
        [root, used, ..] if root == "crate" => match used.as_str() {
            "text" if WITHOUT_TEXT.contains(&layer) => false,
            // A test may run against the real disk.
            "files" if is_test => true,
            used => rank(used) <= rank(layer),
        },
        [root, ..] => layer == "server" || !LSP_CRATES.contains(&root.as_str()),
        [] => true,
    }
}

fn is_io(path: &[String]) -> bool {
    let text = path.join("::") + "::";
    IO_PATHS.iter().any(|io| text.starts_with(&format!("{io}::")))
        || IO_METHODS.iter().any(|method| text == format!("std::path::Path::{method}::"))
}

fn is_role(path: &[String]) -> bool {
    path.get(1).is_some_and(|layer| layer == "syntax") && path.iter().any(|name| name == "Role")
}

//! Renames at random in random workspaces.

use std::sync::Arc;

use fastrand::Rng;

use super::rename;
use crate::analysis::{File, Stage, Target, fixture};
use crate::ide::navigation::testing::name_of;
use crate::ide::testing::{assert_no_errors, comments};
use crate::reduction::{Arena, Link, Machine};
use crate::syntax::random::{lay_out, pick, random_change};
use crate::syntax::{TextEdit, Token, apply_edits};
use crate::text::{Name, NameKey};

/// Few, and shared by all kinds of names, so that clashes and captures are common.
const NAMES: [&str; 18] = [
    "a",
    "b*",
    "\"not\"",
    "\"x y\"",
    "é",
    "node",
    "state",
    "on",
    "emits",
    "initial",
    "machine",
    "import",
    "7",
    "when",
    "otherwise",
    "starts",
    "assert",
    "\"until\"",
];

/// Every machine has it, so that any node can start there.
const SHARED_STATE: &str = "inputs";

/// `main` imports `lib` and `more`, and `user` imports `lib`. None has an error.
fn random_workspace(rng: &mut Rng) -> Vec<String> {
    let mut names = NAMES;
    rng.shuffle(&mut names);
    let machines: Vec<(&str, usize)> =
        names[..5].iter().map(|&name| (name, pick(rng, &[0, 0, 1, 2]))).collect();
    let (lib, more, own) = (&machines[..2], &machines[2..3], &machines[3..]);
    [
        (&["lib", "more"][..], own, machines.clone()),
        (&[], lib, lib.to_vec()),
        (&[], more, more.to_vec()),
        (&["lib"], more, [lib, more].concat()),
    ]
    .map(|(imports, declared, visible)| {
        let mut statements: Vec<String> =
            imports.iter().map(|name| format!("import|\"{name}.arena\"")).collect();
        for &(name, parameters) in declared {
            statements.extend(random_machine(rng, name, parameters));
        }
        let name = pick(rng, &names[5..]);
        statements.extend(random_arena(rng, name, &visible));
        let words = statements.iter().map(|s| s.split('|').map(str::to_owned).collect());
        lay_out(rng, &words.collect::<Vec<_>>())
    })
    .into()
}

fn distinct(rng: &mut Rng, count: usize) -> Vec<&'static str> {
    rng.choose_multiple(NAMES, count)
}

/// Some symbols are rare, or every new name for a symbol would be taken.
fn symbol(rng: &mut Rng) -> &'static str {
    let common = if rng.u8(..12) == 0 { NAMES.len() } else { 3 };
    pick(rng, &NAMES[..common])
}

fn in_parentheses(names: &[&str]) -> String {
    if names.is_empty() { String::new() } else { format!("|(|{}|)", names.join("|,|")) }
}

/// Statements with `|` between their words.
fn random_machine(rng: &mut Rng, name: &str, parameter_count: usize) -> Vec<String> {
    let parameters = distinct(rng, parameter_count);
    let states = [pick(rng, &NAMES), SHARED_STATE];
    let member = |rng: &mut Rng| match rng.choice(&parameters) {
        Some(&parameter) if rng.bool() => parameter,
        _ => symbol(rng),
    };
    let mut statements = vec![format!("machine|{name}{}|{{", in_parentheses(&parameters))];
    for state in &states {
        statements.push(format!("state|{state}|emits|{{|{}|}}", member(rng)));
        let label = match rng.u8(..4) {
            0 => String::new(),
            1 => format!("|on|{{|{}|}}", member(rng)),
            2 => format!("|when|{}|or|not|{}", member(rng), member(rng)),
            _ => "|otherwise".to_owned(),
        };
        statements.push(format!("{state}|->|{}{label}", pick(rng, &states)));
    }
    statements.push("}".to_owned());
    statements
}

fn random_arena(rng: &mut Rng, name: &str, machines: &[(&'static str, usize)]) -> Vec<String> {
    let (input, start) = (symbol(rng), format!("|starts|{SHARED_STATE}"));
    let start = |rng: &mut Rng| pick(rng, &["", start.as_str()]).to_owned();
    let mut statements = vec![
        format!("arena|{name}|{{"),
        format!("inputs|{{|{input}|}}"),
        format!("assert|never|(|{input}|)|or|{input}"),
    ];
    let mut nodes: Vec<&str> =
        machines.iter().filter(|machine| machine.1 == 0).map(|machine| machine.0).collect();
    nodes.retain(|_| rng.u8(..4) > 0);
    if !nodes.is_empty() {
        statements.push(format!(
            "node|{}{}{}",
            nodes.join("|,|"),
            start(rng),
            pick(rng, &["", "|;"])
        ));
    }
    for node in distinct(rng, 3) {
        if !nodes.contains(&node) {
            let (machine, count) = pick(rng, machines);
            let arguments: Vec<_> = (0..count).map(|_| symbol(rng)).collect();
            statements.push(format!(
                "node|{node}|:|{machine}{}{}",
                in_parentheses(&arguments),
                start(rng)
            ));
            nodes.push(node);
        }
    }
    for _ in 0..3 {
        rng.shuffle(&mut nodes);
        statements.push(format!("{}|->|{}", nodes[0], nodes[1..rng.usize(2..=3)].join("|,|")));
    }
    statements.push("}".to_owned());
    statements
}

fn analysed(texts: &[String]) -> Vec<Arc<File>> {
    let [main, lib, more, user] = texts else { unreachable!() };
    let mut workspace = crate::analysis::Workspace::default();
    let files = [("main", main), ("lib", lib), ("more", more), ("user", user)]
        .map(|(name, text)| (fixture::path(&format!("{name}.arena")), text));
    files.iter().for_each(|(path, text)| workspace.open(path, text));
    files.iter().map(|(path, _)| workspace.file(path).unwrap()).collect()
}

struct Renamed {
    file: usize,
    token: Token,
    new: Name,
    files: Vec<Arc<File>>,
}

/// None if the rename is refused.
fn rename_at_random(rng: &mut Rng, files: &[Arc<File>]) -> Option<Renamed> {
    let file = rng.usize(..files.len());
    let tokens = files[file].tree().statements().flat_map(|statement| statement.tokens());
    let token = rng.choice(tokens.filter(|token| token.is_name()).collect::<Vec<_>>())?;
    let new_name = pick(rng, &NAMES);
    let changes = rename(&files[file], token.range.start(), new_name, files).ok()?;
    let edited = files.iter().map(|file| {
        let edits = changes.iter().find(|change| change.module.path() == file.path());
        apply_edits(&file.text().to_string(), edits.map_or(&[], |change| &change.edits))
    });
    let (new, files) =
        (Name::new(new_name.trim_matches('"')), analysed(&edited.collect::<Vec<_>>()));
    Some(Renamed { file, token, new, files })
}

/// Each node's machine with its arguments filled in, and the links.
fn meaning(
    arena: &Arena<NameKey>,
    symbol: impl Fn(NameKey) -> NameKey,
) -> (Vec<Machine<NameKey>>, Vec<Link>) {
    let machines =
        arena.nodes.indices().map(|n| arena.machine_of(n).map_symbols(&symbol)).collect();
    (machines, arena.links.clone())
}

#[test]
fn an_accepted_rename_changes_one_name_and_no_model() {
    let mut accepted = 0;
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let files = analysed(&random_workspace(&mut rng));
        files.iter().for_each(|file| assert_no_errors(file));
        let Some(renamed) = rename_at_random(&mut rng, &files) else { continue };
        accepted += 1;
        let Renamed { token, new, .. } = renamed;
        let target = files[renamed.file].target_of(token).unwrap();
        let is_symbol = matches!(target, Target::Symbol(_));
        let symbol = |id| if is_symbol && id == token.name.key() { new.key() } else { id };
        // Swapping, so that two symbols that became one would not compare equal.
        let swapped = |id| if is_symbol && id == new.key() { token.name.key() } else { symbol(id) };

        for (before, after) in files.iter().zip(&renamed.files) {
            let context = format!("seed {seed}, {}:\n{}", name_of(before), after.text());
            assert_no_errors(after);
            assert_eq!(comments(before), comments(after), "{context}");
            let [old, new] = [before, after].map(|file| file.arenas().next().unwrap());
            let [old, new] = [old, new].map(|arena| arena.model().unwrap().to_arena());
            assert_eq!(meaning(&old, swapped), meaning(&new, |id| id), "{context}");
        }
        let after = &renamed.files[renamed.file];
        let name_now = match target {
            Target::Machine(_) => after.machine_named(new).map(|machine| machine.name()),
            Target::Arena(_) => after.arena_named(new).map(|arena| arena.name()),
            Target::Node(_, node) => after.arenas().next().map(|arena| arena.node(node).name),
            Target::State(machine, state) => {
                after.machine_named(machine.name()).map(|machine| machine.state(state).name)
            }
            Target::Parameter(machine, index) => (after.machine_named(machine.name()))
                .and_then(|machine| Some(machine.parameters().nth(index)?.name)),
            Target::Symbol(_) | Target::Import(_) => continue,
        };
        assert_eq!(name_now, Some(new), "seed {seed}");
    }
    assert!((230..430).contains(&accepted), "{accepted} of the renames were accepted");
}

#[test]
fn a_rename_in_broken_text_adds_no_error_and_loses_no_comment() {
    let errors = |files: &[Arc<File>]| -> Vec<usize> {
        files.iter().map(|file| file.diagnostics(Stage::Errors).len()).collect()
    };
    let mut accepted = 0;
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let mut texts = random_workspace(&mut rng);
        for text in &mut texts {
            let (range, inserted) = random_change(&mut rng, text);
            *text = apply_edits(text, &[TextEdit::replace(range, inserted)]);
        }
        let files = analysed(&texts);
        let Some(Renamed { files: after, token, new, .. }) = rename_at_random(&mut rng, &files)
        else {
            continue;
        };
        accepted += 1;
        for (index, (old, now)) in errors(&files).into_iter().zip(errors(&after)).enumerate() {
            let (before, after) = (&files[index], &after[index]);
            let context = format!("seed {seed}: {token:?} to {new:?}\n{}", before.text());
            assert!(now <= old, "{context}\n{:?}", after.diagnostics(Stage::Errors));
            assert_eq!(comments(before), comments(after), "{context}");
        }
    }
    assert!(accepted > 130, "{accepted} of the renames were accepted");
}

//! What the tests of several features share.

pub(super) mod closed;

use std::fmt::Write;

use expect_test::Expect;
use fastrand::Rng;
use index_vec::Idx;

use super::code_actions::actions;
use crate::analysis::{File, Stage, fixture};
use crate::behavior::Budget;
use crate::reduction::{Arena, Machine, NodeId, Symbol};
use crate::syntax::random::{lay_out, pick};
use crate::syntax::{TextRange, apply_edits};

/// Shows the title of each action at the cursor `$0`, and the lines that it removes and adds.
pub(super) fn check_actions(text: &str, expected: Expect) {
    let (text, offset) = fixture::cursor(text);
    let files = fixture::files(&text);
    let (before, budget) = (files[0].text().to_string(), Budget::default());
    files[0].arenas().filter_map(|arena| arena.model()?.closed()).for_each(|closed| {
        closed.coverage(&budget).unwrap();
    });
    let mut shown = String::new();
    for action in actions(&files[0], TextRange::empty(offset), &files[1..], &budget) {
        writeln!(shown, "{}{}", action.title, if action.is_preferred { " ★" } else { "" }).unwrap();
        let after = action.edits().map(|edits| apply_edits(&before, &edits));
        let Ok(after) = after.inspect_err(|why| writeln!(shown, "  Refused: {why}").unwrap())
        else {
            continue;
        };
        for change in similar::TextDiff::from_lines(&before, &after).iter_all_changes() {
            if change.tag() != similar::ChangeTag::Equal {
                writeln!(
                    shown,
                    "  {}|{}",
                    change.tag(),
                    change.value().trim_end_matches('\n').replace('\r', "␍")
                )
                .unwrap();
            }
        }
    }
    expected.assert_eq(&shown);
}

pub(crate) fn comments(file: &File) -> Vec<String> {
    file.tree().comments().map(|comment| file.slice(comment.range).into_owned()).collect()
}

pub(crate) fn assert_no_errors(file: &File) {
    assert_eq!(file.diagnostics(Stage::Errors), [], "{}", file.text());
}

/// Awkward on purpose: keywords, names that need quotes, and names that need no space after them.
const NAMES: [&str; 12] =
    ["a", "node", "\"x y\"", "b*", "state", "on", "é", "initial", "7", "\"q\"", "emits", "arena"];

/// The source of machines `M0`, `M1`, … and of an arena `A`, in a random layout with comments.
/// Node and state ids are those of `arena`, which may have up to twelve of each.
pub(crate) fn random_source(rng: &mut Rng, arena: &Arena) -> String {
    let mut statements = Vec::new();
    for (index, machine) in arena.machines.iter().enumerate() {
        statements.push(words(&["machine", &format!("M{index}"), "{"]));
        statements.extend(machine_body(rng, machine));
        statements.push(words(&["}"]));
    }
    statements.push(words(&["arena", "A", "{"]));
    statements.extend(arena_body(rng, arena));
    statements.push(words(&["}"]));
    for statement in &mut statements {
        if statement.last().is_some_and(|last| last != "{") && rng.u8(..8) == 0 {
            statement.push(";".to_owned());
        }
    }
    lay_out(rng, &statements)
}

fn machine_body(rng: &mut Rng, machine: &Machine) -> Vec<Vec<String>> {
    let set = |keyword: &str, symbols: &[Symbol]| match symbols {
        [] => Vec::new(),
        _ => [words(&[keyword, "{"]), list(symbols), words(&["}"])].concat(),
    };
    let states = machine.outputs.indices().map(|state| {
        let initial =
            if machine.initial.contains(&state) { words(&["initial"]) } else { Vec::new() };
        [initial, words(&["state"]), list(&[state]), set("emits", machine.output(state))].concat()
    });
    let transitions = (machine.transitions.iter()).map(|t| {
        [list(&[t.from]), words(&["->"]), list(&[t.to]), set("on", machine.set(t.label))].concat()
    });
    scatter(rng, states.collect(), transitions.collect())
}

fn arena_body(rng: &mut Rng, arena: &Arena) -> Vec<Vec<String>> {
    let ids: Vec<NodeId> = arena.nodes.indices().collect();
    let machine = |&node: &NodeId| arena.nodes[node].index();
    let nodes = (ids.chunk_by(|a, b| machine(a) == machine(b))).map(|run| {
        [words(&["node"]), list(run), words(&[":", &format!("M{}", machine(&run[0]))])].concat()
    });

    // Covers the links with random rectangles, which overlap now and then.
    let mut uncovered: Vec<_> = arena.links.iter().map(|link| (link.from, link.to)).collect();
    let all = uncovered.clone();
    let mut links = Vec::new();
    while let Some(&(from, to)) = rng.choice(&uncovered) {
        let allowed = if rng.u8(..6) == 0 { &all } else { &uncovered };
        let (mut sources, mut targets) = (vec![from], vec![to]);
        for _ in 0..pick(rng, &[0, 8, 30]) {
            let node = pick(rng, &ids);
            if !targets.contains(&node) && sources.iter().all(|&s| allowed.contains(&(s, node))) {
                targets.push(node);
            } else if !sources.contains(&node)
                && targets.iter().all(|&t| allowed.contains(&(node, t)))
            {
                sources.push(node);
            }
        }
        uncovered.retain(|(from, to)| !(sources.contains(from) && targets.contains(to)));
        links.push([list(&sources), words(&["->"]), list(&targets)].concat());
    }
    scatter(rng, nodes.collect(), links)
}

/// Puts `uses` anywhere among `declarations`, which keep their order.
fn scatter(
    rng: &mut Rng,
    mut declarations: Vec<Vec<String>>,
    uses: Vec<Vec<String>>,
) -> Vec<Vec<String>> {
    for statement in uses {
        declarations.insert(rng.usize(..=declarations.len()), statement);
    }
    declarations
}

fn words(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}

fn list(ids: &[impl Idx]) -> Vec<String> {
    let names = ids.iter().flat_map(|&id| [",", NAMES[id.index() % NAMES.len()]]);
    names.skip(1).map(str::to_owned).collect()
}

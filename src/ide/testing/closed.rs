//! Random closed arenas as text, and what an edit must leave of them.

use fastrand::Rng;

use crate::analysis::{ArenaDecl, File, number_closed_symbols};
use crate::behavior::closed::{self, Outcome};
use crate::behavior::{Budget, Verdict};
use crate::syntax::random::{lay_out, pick};

const STATES: [&str; 5] = ["s", "when", "\"t u\"", "starts", "otherwise"];
const MACHINES: [&str; 3] = ["M", "assert", "N"];
const NODES: [&str; 4] = ["a", "or", "inputs", "b*"];
const CONDITIONS: [&str; 10] = [
    "",
    "|otherwise",
    "|otherwise",
    "|when|i",
    "|on|{|i|}",
    "|when|not|i",
    "|when|\"and\"",
    "|when|not|(|i|or|\"and\"|)",
    "|when|i|and|not|i",
    "|when|x|or|not|x",
];
/// `@` stands for a symbol.
const FORMULAS: [&str; 6] = [
    "never|@",
    "always|possibly|@",
    "always|(|i|implies|next|@|)",
    "eventually|@|or|stuck",
    "not|@|until|@",
    "never|stuck",
];

/// Machines that are often bisimilar to each other and often have bisimilar or unreachable states,
/// and one or two sound closed arenas of them, in a random layout with comments.
pub(in crate::ide) fn random_closed_source(rng: &mut Rng) -> String {
    let (mut statements, mut machines) = (Vec::new(), Vec::new());
    let (mut core, mut count) = (Vec::new(), 0);
    for name in MACHINES {
        if core.is_empty() || rng.bool() {
            count = rng.usize(1..STATES.len());
            core = machine_body(rng, count);
        }
        let mut body = core.clone();
        let has_spare = rng.bool();
        if has_spare {
            let spare = STATES[count];
            body.push(format!("state|{spare}|emits|{{|{}|}}", pick(rng, &["y", "z", "x"])));
            body.push(format!("{spare}|->|{}", pick(rng, &STATES[..=count])));
        }
        rng.shuffle(&mut body);
        let emitted: Vec<&str> = (["x", "y", "z", "\"and\""].into_iter())
            .filter(|symbol| body.iter().any(|it| it.contains(&format!("emits|{{|{symbol}"))))
            .collect();
        statements.push(format!("machine|{name}|{{"));
        statements.extend(body.into_iter().chain(["}".to_owned()]));
        machines.push(Declared { name, states: count + usize::from(has_spare), emitted });
    }
    for name in &["A", "B"][..rng.usize(1..=2)] {
        statements.push(format!("arena|{name}|{{"));
        statements.extend(arena_body(rng, &machines).into_iter().chain(["}".to_owned()]));
    }
    let words = statements.iter().map(|it| it.split('|').map(str::to_owned).collect());
    lay_out(rng, &words.collect::<Vec<_>>())
}

struct Declared {
    name: &'static str,
    states: usize,
    emitted: Vec<&'static str>,
}

/// Statements with `|` between their words. States share their conditions, but not their targets.
fn machine_body(rng: &mut Rng, count: usize) -> Vec<String> {
    let shapes = [(); 2].map(|()| {
        let conditions: Vec<&str> = (0..rng.usize(1..4)).map(|_| pick(rng, &CONDITIONS)).collect();
        (pick(rng, &["", "|emits|{|x|}", "|emits|{|\"and\"|}"]), conditions)
    });
    let mut body = Vec::new();
    for (index, state) in STATES[..count].iter().enumerate() {
        let (emits, conditions) = &shapes[rng.usize(..2)];
        let initial = if index == 0 || rng.u8(..8) == 0 { "initial|" } else { "" };
        body.push(format!("{initial}state|{state}{emits}"));
        for condition in conditions {
            body.push(format!("{state}|->|{}{condition}", pick(rng, &STATES[..count])));
        }
    }
    body
}

fn arena_body(rng: &mut Rng, machines: &[Declared]) -> Vec<String> {
    let (mut body, mut nodes, mut symbols) = (Vec::new(), Vec::new(), vec!["i"]);
    let mut declare = |rng: &mut Rng, statement: String, run: &[&Declared]| {
        let states = &STATES[..run.iter().map(|machine| machine.states).min().unwrap()];
        let start =
            if rng.u8(..3) == 0 { format!("|starts|{}", pick(rng, states)) } else { String::new() };
        symbols.extend(run.iter().flat_map(|machine| &machine.emitted));
        body.push(statement + &start);
    };
    if rng.u8(..3) == 0 {
        let run = rng.choose_multiple(machines, 2);
        nodes.extend(run.iter().map(|machine| machine.name));
        declare(rng, format!("node|{}", nodes.join("|,|")), &run);
    }
    for names in NODES[..rng.usize(2..=4 - nodes.len())].chunks(rng.usize(1..=2)) {
        let machine = &machines[rng.usize(..machines.len())];
        nodes.extend(names);
        declare(rng, format!("node|{}|:|{}", names.join("|,|"), machine.name), &[machine]);
    }
    for _ in 0..rng.usize(..3) {
        rng.shuffle(&mut nodes);
        let split = rng.usize(1..nodes.len());
        body.push(format!("{}|->|{}", nodes[..split].join("|,|"), nodes[split..].join("|,|")));
    }
    body.push(format!("inputs|{{|i{}|}}", pick(rng, &["", "", "|,|x"])));
    if rng.u8(..3) == 0 {
        body.push(format!("outputs|{{|{}|}}", pick(rng, &symbols)));
    }
    for _ in 0..rng.usize(..4) {
        body.push(format!("assert|{}", pick(rng, &FORMULAS).replace('@', pick(rng, &symbols))));
    }
    rng.shuffle(&mut body);
    body
}

/// Each arena behaves as it did, and each of its assertions has the verdict that it had.
pub(in crate::ide) fn assert_same_meaning(before: &File, after: &File) {
    let (budget, context) = (Budget::default(), format!("{}\n{}", before.text(), after.text()));
    assert_eq!(before.arenas().len(), after.arenas().len(), "{context}");
    for (old, new) in before.arenas().zip(after.arenas()) {
        let closed = [old, new].map(|arena| arena.model().unwrap().closed().unwrap().to_closed());
        let ([first, second], _) = number_closed_symbols(closed);
        let verdict = closed::compare(&first, &second, &budget).unwrap();
        assert!(matches!(verdict, Verdict::Preserved(_)), "{context}");
        let holding = |arena: ArenaDecl<'_>| -> Vec<bool> {
            let outcomes = arena.assertions().map(|it| it.outcome(&budget).unwrap().unwrap());
            outcomes.map(|outcome| matches!(outcome, Outcome::Holds(_))).collect()
        };
        assert_eq!(holding(old), holding(new), "{context}");
    }
}

//! Random files whose closed arenas often have nodes in step.

use fastrand::Rng;

use crate::syntax::random::{lay_out, pick};

/// Awkward on purpose: keywords, names that need quotes, and names that are parameters too.
const SYMBOLS: [&str; 6] = ["p", "q", "\"not\"", "\"x y\"", "on", "b*"];
const PARAMETERS: [&str; 2] = ["q", "p"];
const STATES: [&str; 3] = ["on", "when", "\"s 3\""];
const NODES: [&str; 6] = ["a", "starts", "\"n 2\"", "M0", "M1", "é*"];
/// One is the name that the machine of a kept node would get.
const MACHINES: [&str; 4] = ["M0", "M1", "a_group", "M3"];

type Words = Vec<String>;

/// With `@` for each space in a name.
fn words(text: &str) -> Words {
    text.split_whitespace().map(|word| word.replace('@', " ")).collect()
}

fn word(name: &str) -> String {
    name.replace(' ', "@")
}

fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().map(word).collect::<Vec<_>>().join(" , ")
}

fn some(rng: &mut Rng, names: &[&'static str], one_in: u8) -> Vec<&'static str> {
    names.iter().copied().filter(|_| rng.u8(..one_in) == 0).collect()
}

fn guard(rng: &mut Rng, depth: usize) -> String {
    let operand = |rng: &mut Rng| guard(rng, depth - 1);
    match rng.u8(if depth == 0 { 0..10 } else { 6..24 }) {
        0 => pick(rng, &["true", "false"]).to_owned(),
        1..10 => word(pick(rng, &SYMBOLS)),
        10..13 => format!("not {}", operand(rng)),
        13..15 => format!("( {} )", operand(rng)),
        15..18 => format!("( {} {} {} )", operand(rng), pick(rng, &["and", "or"]), operand(rng)),
        _ => format!("{} {} {}", operand(rng), pick(rng, &["and", "or"]), operand(rng)),
    }
}

/// Transitions that give each state exactly one successor, but for a few that leave a choice.
fn rules(rng: &mut Rng, states: &[&str]) -> Vec<String> {
    let mut rules = Vec::new();
    for from in states.iter().map(|state| word(state)) {
        let [yes, no] = [(); 2].map(|()| format!("{from} -> {}", word(pick(rng, states))));
        let (first, second) = (guard(rng, 3), guard(rng, 1));
        let set = format!("{{ {} }}", list(some(rng, &SYMBOLS, 3)));
        rules.extend(match rng.u8(..16) {
            0 => vec![yes],
            1 => vec![yes, no],
            2..5 => vec![format!("{yes} on {set}"), format!("{no} otherwise")],
            5..7 => vec![format!("{yes} when {first}"), format!("{no} when not ( {first} )")],
            7..9 => {
                vec![
                    format!("{no} otherwise"),
                    format!("{yes} when {second}"),
                    format!("{yes} on {set}"),
                ]
            }
            _ => vec![format!("{yes} when {first}"), format!("{no} otherwise")],
        });
    }
    rules
}

struct Machine {
    arguments: usize,
    statements: Vec<String>,
}

fn machine(rng: &mut Rng, name: &str, states: &[&str], rules: &[String]) -> Machine {
    let parameters = &PARAMETERS[..rng.usize(..=2)];
    let (mut body, mut emitted) = (rules.to_vec(), some(rng, &SYMBOLS, 6));
    for (index, state) in states.iter().enumerate() {
        let (initial, emits) = (if index == 0 { "initial" } else { "" }, some(rng, &SYMBOLS, 5));
        let set = format!("emits {{ {} }}", list(emits.iter().copied()));
        let set = if emits.is_empty() && rng.u8(..4) > 0 { "" } else { &set };
        body.push(format!("{initial} state {} {set}", word(state)));
        emitted.extend(emits);
    }
    if rng.u8(..4) == 0 {
        emitted.sort_unstable();
        emitted.dedup();
        body.push(format!("outputs {{ {} }}", list(emitted)));
        body.push(format!("inputs {{ {} , }}", list(SYMBOLS)));
    }
    rng.shuffle(&mut body);
    let header = format!("machine {name} {} {{", bracketed(parameters));
    let statements = [vec![header], body, vec!["}".to_owned()]].concat();
    Machine { arguments: parameters.len(), statements }
}

fn bracketed(names: &[&str]) -> String {
    if names.is_empty() { String::new() } else { format!("( {} )", list(names.iter().copied())) }
}

fn arena(rng: &mut Rng, name: &str, machines: &[Machine]) -> Vec<String> {
    let nodes = &NODES[..rng.usize(2..=NODES.len())];
    let mut body = vec![format!("inputs {{ {} }}", list(some(rng, &SYMBOLS, 5)))];
    let mut rest = nodes;
    while !rest.is_empty() {
        let (declared, later) = rest.split_at(pick(rng, &[1, 1, 1, 2, 3]).min(rest.len()));
        let starts = pick(rng, &["", "", "", "", "", "starts on", "starts when"]);
        let is_machine = |node: &&str| {
            MACHINES.iter().zip(machines).any(|(name, it)| name == node && it.arguments == 0)
        };
        let index = rng.usize(..machines.len());
        let arguments = PARAMETERS[..machines[index].arguments].iter();
        let arguments: Vec<&str> = arguments
            .map(|&same| if rng.u8(..3) > 0 { same } else { pick(rng, &SYMBOLS) })
            .collect();
        let runs = format!(": {} {}", MACHINES[index], bracketed(&arguments));
        let runs = if declared.iter().all(is_machine) { "" } else { &runs };
        body.push(format!("node {} {runs} {starts}", list(declared.iter().copied())));
        rest = later;
    }
    for _ in 0..rng.usize(..6) {
        let mut ends = nodes.to_vec();
        rng.shuffle(&mut ends);
        let (sources, targets) = ends.split_at(rng.usize(1..ends.len().min(3)));
        let targets = &targets[..rng.usize(1..=targets.len())];
        body.push(format!(
            "{} -> {}",
            list(sources.iter().copied()),
            list(targets.iter().copied())
        ));
    }
    if rng.bool() {
        body.push(format!("outputs {{ {} }}", list(some(rng, &SYMBOLS, 6))));
    }
    if rng.u8(..3) == 0 {
        let formula = pick(rng, &["never", "possibly", "always eventually", "always next not"]);
        body.push(format!("assert {formula} {}", word(pick(rng, &SYMBOLS))));
    }
    rng.shuffle(&mut body);
    [vec![format!("arena {name} {{")], body, vec!["}".to_owned()]].concat()
}

/// A fixture of three files: `main.arena`, a library that it imports, and a file that imports it.
/// It has an error if `outputs` or an assertion names a symbol that nothing emits.
pub(super) fn random_files(rng: &mut Rng) -> [String; 3] {
    let states = &STATES[..pick(rng, &[2, 2, 2, 3])];
    let rules = [(); 2].map(|()| rules(rng, states));
    let machines: Vec<Machine> = (MACHINES.iter().take(rng.usize(1..=MACHINES.len())))
        .map(|name| {
            let rules = &rules[usize::from(rng.u8(..4) == 0)];
            machine(rng, name, states, rules)
        })
        .collect();
    let (mut main, mut library) = (vec![arena(rng, "A", &machines)], Vec::new());
    let mut user = "import \"main.arena\" machine starts_group { initial state s }".to_owned();
    if rng.u8(..4) == 0 {
        main.push(arena(rng, "B", &machines));
    }
    for (index, machine) in machines.iter().enumerate() {
        if rng.u8(..4) == 0 {
            library.push(machine.statements.clone());
            continue;
        }
        main.insert(rng.usize(..=main.len()), machine.statements.clone());
        if rng.u8(..4) == 0 {
            let (name, arguments) = (MACHINES[index], bracketed(&PARAMETERS[..machine.arguments]));
            user += &format!(" arena Uses{name} {{ inputs {{p, q}} node n: {name}{arguments} }}");
        }
    }
    main.insert(0, vec!["import \"lib.arena\"".to_owned()]);
    let mut text = |items: Vec<Vec<String>>| {
        let mut statements: Vec<Words> = items.iter().flatten().map(|it| words(it)).collect();
        for statement in &mut statements {
            if statement.last().is_some_and(|last| last != "{") && rng.u8(..8) == 0 {
                statement.push(";".to_owned());
            }
        }
        lay_out(rng, &statements)
    };
    [text(main), text(library), user]
}

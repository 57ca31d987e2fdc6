//! A closed arena and its assertions in the language of NuSMV.
//!
//! A state of the model is a moment, less the inputs that no assertion names. Where no node can
//! block, a small node without a choice is a plain assignment.

use std::borrow::Cow;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::named_arena::{Exits, NamedArena, exits, may_block, may_choose};
use super::quantifier::{Part, exists};
use super::signals::{SMV, Signal, Signals};
use crate::behavior::closed::{Assertion, Operator};
use crate::formats::folding::{constant, folded};
use crate::formats::infix::{LONGEST_CHAIN, Piece, Precedence};
use crate::reduction::{Guard, MachineId, NodeId, StateId};
use crate::text::{NameKey, excerpt, printable};

/// What holds of a machine whatever its nodes hear.
struct Plan {
    exits: IndexVec<StateId, Exits>,
    blocking: Vec<StateId>,
    has_choice: bool,
}

struct Node {
    id: NodeId,
    exits: IndexVec<StateId, Exits<Signal>>,
    has_choice: bool,
    /// The inputs that it is the first to read.
    inputs: Vec<NameKey>,
}

/// Each assertion comes with its text. The error says why there is no such model.
pub(crate) fn smv_text(
    arena: &NamedArena,
    assertions: &[(String, &Assertion<NameKey>)],
) -> Result<String, String> {
    let asserted = assertions.iter().flat_map(|(_, assertion)| assertion.symbols()).collect();
    let mut signals = Signals::new(arena, asserted);
    let (nodes, conditions) = nodes_and_conditions(arena, &mut signals);
    let specifications: Vec<String> = (assertions.iter())
        .map(|(text, formula)| {
            format!("-- {}\nCTLSPEC {}\n", printable(text), ctl(formula, &mut signals))
        })
        .collect();
    let inputs: Vec<NameKey> = nodes.iter().flat_map(|node| node.inputs.clone()).collect();
    let ranks: FxHashMap<Signal, usize> =
        inputs.iter().map(|&input| Signal::Supplied(input)).zip(0..).collect();
    let can_step = exists(&conditions, &|signal| ranks.get(&signal).copied()).ok_or(
        "its nodes can block, and depend on so many inputs that SMV cannot say when it is stuck",
    )?;
    let can_be_stuck = can_step.last().and_then(constant) != Some(true);

    let mut sections = vec![header(arena, &signals), variables(arena, &nodes, &signals)];
    sections.push(definitions(&can_step, &signals));
    // NuSMV makes a constant of a variable with one value, and refuses to assign to it.
    for node in nodes.iter().filter(|node| node.exits.len() > 1) {
        let initial = &arena.closed.arena.machine_of(node.id).initial;
        let start = match signals.word_width(node.id) {
            Some(_) => format!("INIT {}", signals.is_in(node.id, initial)),
            None => {
                format!(
                    "ASSIGN init({}) := {};",
                    signals.node(node.id),
                    signals.states(node.id, initial)
                )
            }
        };
        // NuSMV recurses along the cases of an assignment, and overflows its stack.
        let is_long = node.exits.iter().map(Vec::len).sum::<usize>() > LONGEST_CHAIN;
        let step = if node.has_choice || is_long { relation } else { assignment };
        sections.push(format!("{start}\n{}", step(node, can_be_stuck, &signals)));
    }
    let remembered = inputs.iter().filter(|&&input| signals.is_remembered(input));
    sections.extend(remembered.map(|&input| {
        let name = signals.input(input);
        let when_stuck =
            if can_be_stuck { format!("TRANS stuck -> !next({name})\n") } else { String::new() };
        format!("ASSIGN init({name}) := FALSE;\n{when_stuck}")
    }));
    if !conditions.is_empty() {
        let escape = if can_be_stuck { "stuck | " } else { "" };
        let lines = conditions.iter().map(|it| format!("TRANS {escape}{}\n", signals.write(it)));
        sections.push(format!(
            "-- A step needs a transition of each node.\n{}",
            lines.collect::<String>()
        ));
    }
    sections.extend(specifications);
    Ok(sections.join("\n"))
}

/// The conditions are what must hold for no node to block.
fn nodes_and_conditions(
    arena: &NamedArena,
    signals: &mut Signals,
) -> (Vec<Node>, Vec<Guard<Signal>>) {
    let plans: IndexVec<MachineId, Plan> = (arena.closed.arena.machines.iter())
        .map(|machine| {
            let exits = exits(machine);
            let blocking = exits.indices().filter(|&state| may_block(&exits[state])).collect();
            Plan { blocking, has_choice: exits.iter().any(may_choose), exits }
        })
        .collect();
    let mut unread: FxHashSet<NameKey> = arena.closed.inputs.iter().copied().collect();
    let (mut nodes, mut conditions) = (Vec::new(), Vec::new());
    for (id, &machine) in arena.closed.arena.nodes.iter_enumerated() {
        let plan = &plans[machine];
        let mut meet = |exits: &Exits| -> Exits<Signal> {
            let met = exits.iter().map(|(to, guard)| (*to, signals.of_guard(id, guard)));
            met.filter(|(_, guard)| constant(guard) != Some(false)).collect()
        };
        let exits: IndexVec<StateId, _> = plan.exits.iter().map(&mut meet).collect();
        for &state in &plan.blocking {
            let elsewhere = Guard::literal(Signal::InState(id, state), false);
            let open = exits[state].iter().map(|(_, guard)| guard.clone());
            let condition = folded(&Guard::any([elsewhere].into_iter().chain(open)));
            conditions.extend((constant(&condition) != Some(true)).then_some(condition));
        }
        let read = plan.exits.iter().flatten().flat_map(|(_, guard)| guard.symbols());
        let inputs = by_name(read.filter(|symbol| unread.remove(symbol)));
        nodes.push(Node { id, exits, has_choice: plan.has_choice, inputs });
    }
    if let Some(last) = nodes.last_mut() {
        last.inputs.extend(by_name(unread));
    }
    (nodes, conditions)
}

fn by_name(symbols: impl IntoIterator<Item = NameKey>) -> Vec<NameKey> {
    let mut symbols = Vec::from_iter(symbols);
    symbols.sort_by_cached_key(|symbol| symbol.name().as_str());
    symbols
}

fn header(arena: &NamedArena, signals: &Signals) -> String {
    let respelled = signals.respelled().into_iter();
    let legend =
        respelled.map(|(name, spelled)| format!("-- {spelled} stands for {}\n", name.display()));
    let name = excerpt(arena.name.as_str());
    format!(
        "-- The arena {name}. All nodes step together.\n{}MODULE main\n",
        legend.collect::<String>()
    )
}

/// Each input stands beside its first reader, which is a good order for BDDs.
fn variables(arena: &NamedArena, nodes: &[Node], signals: &Signals) -> String {
    let mut text = String::new();
    for node in nodes {
        for &input in &node.inputs {
            let keyword = if signals.is_remembered(input) { "VAR" } else { "IVAR" };
            text += &format!("{keyword} {} : boolean;\n", signals.input(input));
        }
        let states = arena.closed.arena.machine_of(node.id).outputs.indices();
        let name = signals.node(node.id);
        if let Some(width) = signals.word_width(node.id) {
            text += &format!("VAR {name} : unsigned word[{width}];\n");
            text.extend(states.map(|state| {
                let own = (arena.state_name)(node.id, state).display();
                format!("-- {} stands for {own}\n", state.index())
            }));
        } else {
            let states: Vec<String> = states.map(|state| signals.state(node.id, state)).collect();
            text += &format!("VAR {name} : {{{}}};\n", states.join(", "));
        }
    }
    text
}

fn definitions(can_step: &[Guard<Part<Signal>>], signals: &Signals) -> String {
    let part = |part| match part {
        Part::Symbol(signal) => Cow::Owned(signals.name(signal)),
        Part::Shared(index) => Cow::Owned(format!("part_{index}")),
    };
    let parts = can_step.iter().enumerate().map(|(index, formula)| {
        if index + 1 < can_step.len() {
            (format!("part_{index}"), SMV.write(formula, part))
        } else {
            ("stuck".to_owned(), SMV.write(&folded(&Guard::otherwise([formula.clone()])), part))
        }
    });
    let lines =
        signals.definitions().chain(parts).map(|(name, value)| format!("  {name} := {value};\n"));
    format!("DEFINE\n{}", lines.collect::<String>())
}

/// The last exit of a state needs no guard: a step that opens none is ruled out elsewhere.
fn assignment(node: &Node, can_be_stuck: bool, signals: &Signals) -> String {
    let name = signals.node(node.id);
    let mut cases = Vec::from_iter(can_be_stuck.then(|| format!("  stuck : {name};\n")));
    for (state, exits) in node.exits.iter_enumerated() {
        let here = Guard::literal(Signal::InState(node.id, state), true);
        for (index, (to, guard)) in exits.iter().enumerate() {
            let is_last = index + 1 == exits.len();
            if !(is_last && *to == state) {
                let guards = [here.clone()].into_iter().chain((!is_last).then(|| guard.clone()));
                let condition = signals.write(&Guard::all(guards));
                cases.push(format!("  {condition} : {};\n", signals.state(node.id, *to)));
            }
        }
    }
    format!("ASSIGN next({name}) := case\n{}  TRUE : {name};\nesac;\n", cases.concat())
}

fn relation(node: &Node, can_be_stuck: bool, signals: &Signals) -> String {
    let name = signals.node(node.id);
    let mut moves = Vec::from_iter(can_be_stuck.then(|| format!("stuck & next({name}) = {name}")));
    for (state, exits) in node.exits.iter_enumerated() {
        let here = Guard::literal(Signal::InState(node.id, state), true);
        for (to, guard) in exits {
            let condition = folded(&Guard::all([here.clone(), guard.clone()]));
            let (condition, to) = (signals.write(&condition), signals.state(node.id, *to));
            let unless_stuck = if can_be_stuck { "!stuck & " } else { "" };
            moves.push(format!("{unless_stuck}{condition} & next({name}) = {to}"));
        }
    }
    format!("TRANS\n    {}\n", SMV.write_any(moves, "\n  | "))
}

fn ctl(assertion: &Assertion<NameKey>, signals: &mut Signals) -> String {
    let temporal = |word| Piece::Prefix(word, Precedence::Loose);
    SMV.write_pieces(assertion.operators().iter().map(|&operator| match operator {
        Operator::Constant(value) => Piece::Atom(SMV.constants[usize::from(value)].into()),
        Operator::Stuck => Piece::Atom("stuck".into()),
        Operator::Symbol(symbol) => Piece::Atom(signals.at_moment(symbol).into()),
        Operator::Not => Piece::Prefix(SMV.not, Precedence::Tight),
        Operator::And => Piece::Infix(SMV.and, Precedence::And),
        Operator::Or => Piece::Infix(SMV.or, Precedence::Or),
        Operator::Implies => Piece::Infix(" -> ", Precedence::Loose),
        Operator::Always => temporal("AG "),
        Operator::Never => temporal("AG !"),
        Operator::Eventually => temporal("AF "),
        Operator::Possibly => temporal("EF "),
        Operator::Next => temporal("AX "),
        Operator::Until => Piece::Around(["A [", " U ", "]"]),
    }))
}

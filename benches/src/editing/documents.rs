//! Generated documents, each with a place in its middle to type at.

use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

impl Position {
    pub fn right(self, characters: usize) -> Position {
        Position { character: self.character + characters, ..self }
    }

    pub fn json(self) -> Value {
        json!({ "line": self.line, "character": self.character })
    }
}

#[derive(Clone)]
pub struct Document {
    pub text: String,
    /// The `1` at the end of a name. With a `2` in its place, the name is another declared one.
    pub digit: Position,
    /// The declaration of `right`, which is equivalent to `left` only while the digit is `1`.
    pub probe: Position,
}

impl Document {
    /// The digit is the last character of `edited`. Blank lines fill the text up to `lines`.
    pub fn new(mut text: String, lines: usize, edited: &str, probe: &str) -> Document {
        text += &"\n".repeat(lines.saturating_sub(text.lines().count()));
        Document { digit: last_character(&text, edited), probe: last_character(&text, probe), text }
    }
}

fn last_character(text: &str, part: &str) -> Position {
    let before = &text[..text.find(part).expect("the generator wrote it") + part.len() - 1];
    let line_start = before.rfind('\n').map_or(0, |offset| offset + 1);
    Position { line: before.matches('\n').count(), character: before.len() - line_start }
}

/// The text of [`network`], typed at in one of its small machines.
pub fn in_small_machine(lines: usize) -> Document {
    Document::new(network(lines), lines, "machine Right {\n  s0 -> s1", "node right")
}

/// The text of [`network`], typed at in a link.
pub fn in_arena(lines: usize) -> Document {
    Document::new(network(lines), lines, "right -> n1", "node right")
}

/// Half of the lines are machines of ten lines. The others are one arena: a ring with a random
/// second link from each node, in which every fiftieth node has a twin to merge.
pub fn network(lines: usize) -> String {
    let machine = |name: &str, id: usize| {
        format!(
            "machine {name} {{\n  s0 -> s1 on {{go}}\n  s1 -> s2 on {{in{id}}}\n  s1 -> s0 on {{reset}}\n  \
             s2 -> s0\n  initial state s0\n  state s1 emits {{go}}\n  state s2 emits {{out{id}}}\n}}\n\n"
        )
    };
    let machines = lines / 20 - 2;
    let mut text = String::new();
    for id in 0..machines {
        text += &machine(&format!("M{id}"), id);
        if id == machines / 2 {
            text += &(machine("Left", machines) + &machine("Right", machines));
        }
    }

    let nodes = (lines / 2 - 10) * 50 / 153;
    let mut rng = Rng::with_seed(4);
    text += "arena Network {\n";
    for node in 0..nodes {
        let (id, next) = (node % machines, (node + 1) % nodes);
        let other = (node + rng.usize(2..nodes - 1)) % nodes;
        text += &format!("  node n{node}: M{id}\n  n{node} -> n{next}\n  n{node} -> n{other}\n");
        if node % 50 == 49 {
            let previous = node - 1;
            text += &format!(
                "  node t{node}: M{id}\n  n{previous} -> t{node}\n  t{node} -> n{next}, n{other}\n"
            );
        }
        if node == nodes / 2 {
            text += "  node left: Left\n  node right: Right\n  n0 -> left, right\n  left -> n1\n  right -> n1\n";
        }
    }
    text + "}\n"
}

/// One machine whose states each have a transition to the next and two at random.
pub fn in_large_machine(lines: usize) -> Document {
    let states = lines / 4 - 3;
    let mut rng = Rng::with_seed(5);
    let mut text = String::from("machine Large {\n");
    for state in 0..states {
        let initial = if state == 0 { "initial " } else { "" };
        text += &format!("  {initial}state s{state} emits {{out{}}}\n", state % 16);
        let targets = [(state + 1) % states, rng.usize(..states), rng.usize(..states)];
        for (event, target) in targets.into_iter().enumerate() {
            text += &format!("  s{state} -> s{target} on {{e{event}}}\n");
        }
        if state == states / 2 {
            text += "  state left\n  state right\n  s0 -> left\n  s0 -> right\n  left -> s1\n  right -> s1\n";
        }
    }
    Document::new(text + "}\n", lines, "right -> s1", "state right")
}

/// A machine like that of [`in_large_machine`], in the language of Langium's example.
pub fn for_langium(lines: usize) -> Document {
    let states = lines / 5 - 2;
    let mut rng = Rng::with_seed(5);
    let mut text = String::from("statemachine Large\nevents e0 e1 e2\ninitialState S0\n");
    for state in 0..states {
        let [a, b, c] = [(state + 1) % states, rng.usize(..states), rng.usize(..states)];
        text += &format!("state S{state}\n  e0 => S{a}\n  e1 => S{b}\n  e2 => S{c}\nend\n");
        if state == states / 2 {
            text += "state Right\n  e0 => S1\nend\n";
        }
    }
    Document::new(text, lines, "state Right\n  e0 => S1", "state Right")
}

//! Writes formulas that are kept in postfix order, with no bracket that precedence makes needless.

use std::borrow::Cow;

use crate::reduction::{Guard, SymbolKind, Term};
use crate::text::NameKey;

/// How tightly something binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    /// Always bracketed as an operand.
    Loose,
    Or,
    And,
    Tight,
}

pub(super) enum Piece<'a> {
    Atom(Cow<'a, str>),
    /// Its operand must be tight.
    Prefix(&'static str, Precedence),
    /// Associative, unless it is loose.
    Infix(&'static str, Precedence),
    /// What stands before, between and after two operands.
    Around([&'static str; 3]),
}

/// How a language spells the parts of a guard.
pub(super) struct Notation {
    /// False, then true.
    pub constants: [&'static str; 2],
    pub not: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    /// Whether its readers recurse along a chain such as `a | b | c`, so that long ones need brackets.
    pub groups_chains: bool,
}

/// The most operands of a chain that is never grouped.
pub(super) const LONGEST_CHAIN: usize = 1_000;

pub(super) const ARENA: Notation = Notation {
    constants: ["false", "true"],
    not: "not ",
    and: " and ",
    or: " or ",
    groups_chains: false,
};

/// As it stands after `when`.
pub(super) fn guard_text(guard: &Guard<NameKey>) -> String {
    ARENA.write(guard, |symbol| symbol.name().spelling_in_formula())
}

impl Notation {
    pub fn write<'a, S: SymbolKind>(
        &self,
        guard: &Guard<S>,
        mut symbol: impl FnMut(S) -> Cow<'a, str>,
    ) -> String {
        self.write_pieces(guard.terms().iter().map(|&term| match term {
            Term::Constant(value) => Piece::Atom(self.constants[usize::from(value)].into()),
            Term::Symbol(name) => Piece::Atom(symbol(name)),
            Term::Not => Piece::Prefix(self.not, Precedence::Tight),
            Term::And => Piece::Infix(self.and, Precedence::And),
            Term::Or => Piece::Infix(self.or, Precedence::Or),
        }))
    }

    /// The pieces must make exactly one formula.
    pub fn write_pieces<'a>(&self, postfix: impl IntoIterator<Item = Piece<'a>>) -> String {
        write(postfix, self.groups_chains)
    }

    /// Each alternative must bind as tightly as `or` does, and there must be one.
    pub fn write_any(
        &self,
        alternatives: impl IntoIterator<Item = String>,
        or: &'static str,
    ) -> String {
        self.write_pieces(alternatives.into_iter().enumerate().flat_map(|(index, alternative)| {
            let or = (index > 0).then_some(Piece::Infix(or, Precedence::Or));
            [Piece::Atom(alternative.into())].into_iter().chain(or)
        }))
    }
}

enum Task {
    /// The subformula that ends at this piece, bracketed unless it binds at least so tightly.
    Operand(usize, Precedence),
    Text(&'static str),
}

fn write<'a>(postfix: impl IntoIterator<Item = Piece<'a>>, groups_chains: bool) -> String {
    let pieces: Vec<Piece> = postfix.into_iter().collect();
    // Where the subformula that ends at each piece starts.
    let mut starts: Vec<usize> = Vec::with_capacity(pieces.len());
    for (at, piece) in pieces.iter().enumerate() {
        starts.push(match piece {
            Piece::Atom(_) => at,
            Piece::Prefix(..) => starts[at - 1],
            Piece::Infix(..) | Piece::Around(_) => starts[starts[at - 1] - 1],
        });
    }
    let mut text = String::new();
    let mut tasks = vec![Task::Operand(pieces.len() - 1, Precedence::Loose)];
    while let Some(task) = tasks.pop() {
        let (at, least) = match task {
            Task::Operand(at, least) => (at, least),
            Task::Text(words) => {
                text.push_str(words);
                continue;
            }
        };
        if matches!(pieces[at], Piece::Prefix(_, own) | Piece::Infix(_, own) if own < least) {
            text.push('(');
            tasks.push(Task::Text(")"));
        }
        let both = |between, least| {
            let [right, left] = [at - 1, starts[at - 1] - 1].map(|at| Task::Operand(at, least));
            [right, Task::Text(between), left]
        };
        match pieces[at] {
            Piece::Atom(ref atom) => text.push_str(atom),
            Piece::Prefix(word, _) => {
                text.push_str(word);
                tasks.push(Task::Operand(at - 1, Precedence::Tight));
            }
            Piece::Infix(word, own) if groups_chains && own != Precedence::Loose => {
                let (mut operands, mut pending) = (Vec::new(), vec![at]);
                while let Some(at) = pending.pop() {
                    match pieces[at] {
                        Piece::Infix(other, _) if other == word => {
                            pending.extend([starts[at - 1] - 1, at - 1])
                        }
                        _ => operands.push(at),
                    }
                }
                push_chain(&operands, word, own, &mut tasks);
            }
            Piece::Infix(word, own) => tasks.extend(both(word, own.max(Precedence::Or))),
            Piece::Around([before, between, after]) => {
                text.push_str(before);
                tasks.push(Task::Text(after));
                tasks.extend(both(between, Precedence::Tight));
            }
        }
    }
    text
}

/// The last operand comes first. A long chain gets as many groups as each has operands.
fn push_chain(operands: &[usize], word: &'static str, least: Precedence, tasks: &mut Vec<Task>) {
    let size = if operands.len() > LONGEST_CHAIN { operands.len().isqrt() } else { 1 };
    for (index, group) in operands.chunks(size).enumerate() {
        let bracket = |mark| (group.len() > 1).then_some(Task::Text(mark));
        tasks.extend((index > 0).then_some(Task::Text(word)).into_iter().chain(bracket(")")));
        let each = group.iter().flat_map(|&at| [Task::Text(word), Task::Operand(at, least)]);
        tasks.extend(each.skip(1).chain(bracket("(")));
    }
}

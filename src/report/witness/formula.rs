//! A formula in words: as an outline to read, and as one line for programs.
//!
//! A clause that is used twice gets a name, because writing it out could double the text at every
//! level.

use index_vec::IndexVec;

use crate::behavior::Formula;
use crate::reduction::Symbol;
use crate::report::detail::SetNames;
use crate::text::{Name, plural};

const DEEPEST_INDENT: usize = 20;

/// One clause at its place in the text.
struct Entry {
    clause: usize,
    depth: usize,
    /// The number of a shared clause. At depth 0 it is defined, and elsewhere referred to.
    name: Option<usize>,
}

/// The formula depth first, and then each shared clause.
fn entries(formula: &Formula) -> Vec<Entry> {
    let clauses = &formula.clauses;
    let mut uses = vec![0; clauses.len()];
    clauses.iter().flat_map(|clause| &clause.then).for_each(|&next| uses[next] += 1);
    let shared: Vec<usize> = (0..clauses.len())
        .filter(|&index| uses[index] > 1 && !clauses[index].then.is_empty())
        .collect();
    let mut pending: Vec<_> = shared.iter().rev().chain([&0]).map(|&clause| (clause, 0)).collect();
    let mut entries = Vec::new();
    while let Some((clause, depth)) = pending.pop() {
        let name = shared.binary_search(&clause).ok().map(|index| index + 1);
        entries.push(Entry { clause, depth, name });
        if name.is_none() || depth == 0 {
            pending.extend(clauses[clause].then.iter().rev().map(|&next| (next, depth + 1)));
        }
    }
    entries
}

/// `cannot step on {a} to`, up to the state that it speaks of.
fn opening(formula: &Formula, clause: usize, list: impl Fn(&[Symbol]) -> String) -> String {
    let verb = if formula.clauses[clause].possible { "can" } else { "cannot" };
    match clause {
        0 => format!("{verb} start in"),
        _ => format!("{verb} step on {{{}}} to", list(&formula.clauses[clause].step.inputs)),
    }
}

/// For a formula that speaks of some symbols only.
fn watched(formula: &Formula, list: impl Fn(&[Symbol]) -> String) -> Option<String> {
    let only = formula.watched.as_ref()?;
    let (inputs, outputs) = (list(&only.inputs), list(&only.outputs));
    Some(format!("counting only the inputs {{{inputs}}} and the outputs {{{outputs}}}"))
}

pub(in crate::report) fn outline(formula: &Formula, names: &SetNames) -> Vec<String> {
    let entries = entries(formula);
    let line = |entry: &Entry| {
        let indent = "  ".repeat(entry.depth.min(DEEPEST_INDENT));
        let clause = &formula.clauses[entry.clause];
        let definition = match entry.name {
            Some(name) if entry.depth > 0 => return format!("{indent}satisfies F{name}"),
            Some(name) => format!("F{name}: "),
            None => String::new(),
        };
        format!(
            "{indent}{definition}{} a state that emits {{{}}}{}",
            opening(formula, entry.clause, |set| names.list(set)),
            names.list(&clause.step.outputs),
            if clause.then.is_empty() { "" } else { " and that" },
        )
    };
    let mut lines: Vec<String> = entries.iter().take(names.detail.most_lines()).map(line).collect();
    if lines.len() < entries.len() {
        lines.push(format!("… ({})", plural(entries.len() - lines.len(), "more line")));
    }
    lines.extend(watched(formula, |set| names.list(set)));
    lines
}

/// `can start in (emits {} and cannot step on {a} to (emits {x}))`
pub(in crate::report) fn text(formula: &Formula, symbols: &IndexVec<Symbol, Name>) -> String {
    let list =
        |set: &[Symbol]| set.iter().map(|&s| symbols[s].spelling()).collect::<Vec<_>>().join(", ");
    let mut text = String::new();
    let mut open = 0;
    for Entry { clause, depth, name } in entries(formula) {
        text.push_str(&")".repeat(open - depth));
        open = depth;
        match (name, depth) {
            (None, 0) => {}
            (None, _) => text.push_str(" and "),
            (Some(name), 0) => text.push_str(&format!("; F{name} = ")),
            (Some(name), _) => {
                text.push_str(&format!(" and F{name}"));
                continue;
            }
        }
        let outputs = list(&formula.clauses[clause].step.outputs);
        text.push_str(&format!("{} (emits {{{outputs}}}", opening(formula, clause, list)));
        open += 1;
    }
    text + &")".repeat(open) + &watched(formula, list).map_or(String::new(), |it| format!("; {it}"))
}

//! Where a closed arena ends up: each attractor as a table of symbols against steps.
//!
//! A network of hundreds of genes stays readable, because symbols that never change are listed
//! instead, and symbols that change alike share a row.

use indexmap::IndexMap;
use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use super::count::{ExactCount, counted, number};
use super::detail::{Detail, SetNames, indented};
use super::table::{self, Cell};
use crate::analysis::{ArenaDecl, RankedArena};
use crate::behavior::closed::{Attractor, Attractors};
use crate::behavior::outputs;
use crate::reduction::{Symbol, SymbolSet, Tuple, difference, sorted, state_product};
use crate::text::{plural, thousands};

/// With more states than this, a table has blocks of ten in place of a numbered column for each.
const MOST_NUMBERED_STATES: usize = 20;
/// What all attractors emit throughout is said once, if it is at least this much.
const FEWEST_SHARED_SYMBOLS: usize = 8;

pub(crate) struct AttractorReport<'a> {
    ranked: &'a RankedArena,
    attractors: &'a Attractors<Tuple>,
    max_states: usize,
}

impl<'a> AttractorReport<'a> {
    /// `attractors` must be from this arena's model, with a budget of `max_states`.
    pub fn new(arena: ArenaDecl<'a>, attractors: &'a Attractors<Tuple>, max_states: usize) -> Self {
        let ranked = arena.model().expect("an arena with attractors has a model").ranked();
        AttractorReport { ranked, attractors, max_states }
    }

    /// Whether the budget ran out on the basin of some attractor.
    pub fn lacks_a_basin(&self) -> bool {
        self.attractors.list.iter().any(|attractor| attractor.basin.is_none())
    }

    /// `2 attractors`
    pub fn summary(&self) -> String {
        let Attractors { list, is_complete, is_exhausted } = self.attractors;
        let count = plural(list.len(), "attractor");
        match (is_complete, is_exhausted) {
            (true, _) => count,
            (false, true) if list.is_empty() => {
                "no attractor found before the budget ran out".to_owned()
            }
            (false, true) => format!("{count} found before the budget ran out"),
            (false, false) => format!("more than {count}"),
        }
    }

    /// A paragraph for each attractor, to show in a fixed-width font.
    pub fn lines(&self, detail: Detail) -> Vec<String> {
        let all = &self.attractors.list;
        let (most, most_states) =
            if detail == Detail::Brief { (3, MOST_NUMBERED_STATES) } else { (usize::MAX, 60) };
        let names = SetNames { symbols: &self.ranked.symbols, focus: &[], detail };
        let shown: Vec<(&Attractor<Tuple>, Vec<SymbolSet>)> = all
            .iter()
            .take(most)
            .map(|it| (it, self.emitted(it).take(most_states).collect()))
            .collect();

        let mut paragraphs = Vec::new();
        let mut shared = common(shown.iter().flat_map(|(_, emitted)| emitted));
        if shown.len() > 1 && shared.len() >= FEWEST_SHARED_SYMBOLS {
            let row = vec![table::text("Every state below also emits"), names.cell(&shared)];
            paragraphs.push(table::lay_out(&[row]).lines);
        } else {
            shared.clear();
        }
        for (index, (attractor, emitted)) in shown.iter().enumerate() {
            let mut heading = format!("{}. {}", thousands(index + 1), self.heading(attractor));
            if attractor.size > emitted.len().into() {
                heading += &format!(". The first {}:", emitted.len());
            }
            let chart = chart(attractor, emitted, &shared, &names);
            paragraphs.push([heading].into_iter().chain(indented(chart)).collect());
        }
        if shown.len() < all.len() {
            paragraphs
                .push(vec![format!("… ({})", plural(all.len() - shown.len(), "more attractor"))]);
        }
        paragraphs.join(&String::new())
    }

    /// `A cycle of 6 states, reached from 6 of 8 initial states`
    pub fn heading(&self, attractor: &Attractor<Tuple>) -> String {
        let nodes = self.ranked.arena.nodes.indices();
        let starts =
            state_product(nodes.map(|node| self.ranked.arena.machine_of(node).initial.len()));
        heading(attractor, &starts, self.max_states)
    }

    fn emitted(&self, attractor: &Attractor<Tuple>) -> impl Iterator<Item = SymbolSet> {
        attractor.states.iter().map(|states| outputs(&self.ranked.arena, states))
    }
}

fn heading(attractor: &Attractor<Tuple>, starts: &BigUint, max_states: usize) -> String {
    let states = counted(&attractor.size, "state");
    let kind = match (attractor.size == 1_u8.into(), attractor.is_cycle) {
        (true, true) => "A steady state".to_owned(),
        (true, false) => "A stuck state".to_owned(),
        (false, true) => format!("A cycle of {states}"),
        (false, false) => format!("{states} that all lead to each other"),
    };
    let basin = match &attractor.basin {
        None => {
            format!("with a basin that a budget of {} could not count", plural(max_states, "state"))
        }
        Some(_) if *starts == 1_u8.into() => "reached from the initial state".to_owned(),
        Some(basin) => {
            format!("reached from {} of {}", number(basin), counted(starts, "initial state"))
        }
    };
    format!("{kind}, {basin}")
}

/// What the states emit, but for the symbols in `shared`.
fn chart(
    attractor: &Attractor<Tuple>,
    emitted: &[SymbolSet],
    shared: &[Symbol],
    names: &SetNames,
) -> Vec<String> {
    let constant = common(emitted.iter());
    let mut rows: IndexMap<Vec<bool>, Vec<Symbol>> = IndexMap::new();
    for symbol in difference(&sorted(emitted.iter().flatten().copied()), &constant) {
        let pattern = emitted.iter().map(|set| set.binary_search(&symbol).is_ok()).collect();
        rows.entry(pattern).or_default().push(symbol);
    }
    let mut lines = Vec::new();
    if !rows.is_empty() {
        let corner = table::text(if attractor.is_cycle { "Step" } else { "State" });
        let mut table = vec![vec![corner, scale(emitted.len())]];
        let shown = rows.iter().take(names.detail.most_lines());
        table.extend(shown.map(|(pattern, symbols)| vec![names.cell(symbols), dots(pattern)]));
        lines = table::lay_out(&table).lines;
        let hidden: usize = rows.values().skip(names.detail.most_lines()).map(Vec::len).sum();
        lines.extend((hidden > 0).then(|| format!("… ({})", plural(hidden, "more symbol"))));
    }
    let own: Vec<Symbol> = difference(&constant, shared).collect();
    if rows.is_empty() || !own.is_empty() {
        let label = if emitted.len() == 1 { "Emits" } else { "Throughout" };
        let symbols = if own.is_empty() && !shared.is_empty() {
            table::text("(nothing else)")
        } else {
            names.cell(&own)
        };
        lines.extend(table::lay_out(&[vec![table::text(label), symbols]]).lines);
    }
    lines
}

/// The symbols that are in all of the sets.
fn common<'a>(mut sets: impl Iterator<Item = &'a SymbolSet>) -> Vec<Symbol> {
    let mut common = sets.next().map_or(Vec::new(), |first| first.to_vec());
    sets.for_each(|set| common.retain(|symbol| set.binary_search(symbol).is_ok()));
    common
}

/// The numbers above [`dots`].
fn scale(count: usize) -> Cell {
    let (stride, width) = spacing(count);
    let numbers: Vec<String> = (1..=count)
        .step_by(stride)
        .map(|number| format!("{number:width$}", number = number.to_string()))
        .collect();
    table::text(numbers.join(" ").trim_end())
}

fn dots(pattern: &[bool]) -> Cell {
    let (stride, width) = spacing(pattern.len());
    let block = |block: &[bool]| {
        format!("{:width$}", block.iter().map(|&holds| table::dot(holds)).collect::<String>())
    };
    table::text(pattern.chunks(stride).map(block).collect::<Vec<_>>().join(" ").trim_end())
}

/// How many states share a number, and the room that they take.
fn spacing(count: usize) -> (usize, usize) {
    match count {
        0..10 => (1, 1),
        10..=MOST_NUMBERED_STATES => (1, 2),
        _ => (10, 10),
    }
}

#[derive(Serialize)]
struct NamedAttractors<'a> {
    complete: bool,
    attractors: Vec<NamedAttractor<'a>>,
}

#[derive(Serialize)]
struct NamedAttractor<'a> {
    size: ExactCount<'a>,
    basin: Option<ExactCount<'a>>,
    states: Vec<Vec<&'static str>>,
}

impl Serialize for AttractorReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let names = |set: SymbolSet| {
            set.iter().map(|&symbol| self.ranked.symbols[symbol].as_str()).collect()
        };
        let attractors = self.attractors.list.iter().map(|attractor| NamedAttractor {
            size: ExactCount(&attractor.size),
            basin: attractor.basin.as_ref().map(ExactCount),
            states: self.emitted(attractor).map(names).collect(),
        });
        NamedAttractors { complete: self.attractors.is_complete, attractors: attractors.collect() }
            .serialize(serializer)
    }
}

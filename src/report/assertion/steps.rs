//! A failing run as a table of steps.

use unicode_width::UnicodeWidthStr;

use super::RunReport;
use crate::reduction::{NodeId, Symbol, difference, sorted};
use crate::report::detail::{Detail, SetNames};
use crate::report::states::NodeStates;
use crate::report::table::{self, Cell, Layout, Span};

/// The assertion's symbols get a column each if their names take no more room than this.
const SYMBOL_COLUMNS_WIDTH: usize = 44;
const MOST_NODE_COLUMNS: usize = 12;

/// For a fixed-width font.
pub(crate) struct RunTable {
    pub lines: Vec<String>,
    /// Each moment that has a row, in order, and the index of its line.
    pub moment_lines: Vec<(usize, usize)>,
    pub spans: Vec<Span>,
}

/// What a table shows besides the steps, the inputs and the assertion's symbols.
#[derive(Clone, Copy)]
struct Columns {
    /// The state of every node, or else a list of those that change.
    has_all_nodes: bool,
    has_other_symbols: bool,
}

/// What is the same for every row.
struct Rows<'a> {
    report: &'a RunReport<'a>,
    detail: Detail,
    /// The assertion's symbols, sorted.
    named: Vec<Symbol>,
    /// Those that get a column: all of them, or none.
    charted: Vec<Symbol>,
    emitters: Vec<NodeId>,
}

impl RunReport<'_> {
    /// A long run keeps its ends, its fault and the start of its loop.
    pub fn table(&self, detail: Detail) -> RunTable {
        let ends = table::ends(self.run.moments.len(), detail.most_lines());
        let moments =
            sorted(ends.into_iter().flatten().chain([self.run.fault]).chain(self.run.loop_start));
        let rows = Rows::new(self, detail);
        let most_others = moments.iter().map(|&moment| rows.other_symbols(moment).len()).max();
        let are_others_few = (1..=Detail::Brief.most_symbols()).contains(&most_others.unwrap_or(0));
        let must_list = rows.charted.len() < rows.named.len();
        let wants_others = must_list || detail == Detail::Full && are_others_few;

        let build = |has_all_nodes, has_other_symbols| {
            let columns = Columns { has_all_nodes, has_other_symbols };
            let (mut table, mut moment_rows) = (vec![rows.headings(columns)], Vec::new());
            for (index, &moment) in moments.iter().enumerate() {
                let unseen = index.checked_sub(1).map_or(0, |before| moments[before] + 1)..moment;
                table.extend(
                    (!unseen.is_empty())
                        .then(|| table::omitted(rows.loop_bracket(unseen.start), unseen)),
                );
                moment_rows.push(table.len());
                table.push(rows.row(moment, columns));
            }
            (table, moment_rows)
        };
        let is_narrow = self.run.moments[0].states.len() <= MOST_NODE_COLUMNS;
        let (table, moment_rows) = [(is_narrow, wants_others), (is_narrow, must_list)]
            .into_iter()
            .map(|(has_all_nodes, has_other_symbols)| build(has_all_nodes, has_other_symbols))
            .find(|(table, _)| table::fits(table))
            .unwrap_or_else(|| build(false, must_list));
        let Layout { lines, row_lines, spans } = table::lay_out(&table);
        let moment_lines =
            moments.into_iter().zip(moment_rows.into_iter().map(|row| row_lines[row]));
        RunTable { lines, moment_lines: moment_lines.collect(), spans }
    }
}

impl<'a> Rows<'a> {
    fn new(report: &'a RunReport<'a>, detail: Detail) -> Self {
        let mut charted = report.symbols();
        let named = sorted(charted.clone());
        let room = charted.iter().map(|&symbol| report.symbol_name(symbol).display().width() + 2);
        if room.sum::<usize>() > SYMBOL_COLUMNS_WIDTH {
            charted.clear();
        }
        Rows { report, detail, named, charted, emitters: report.emitters() }
    }

    fn has_inputs(&self) -> bool {
        !self.report.model.arena().inputs.is_empty()
    }

    fn headings(&self, columns: Columns) -> Vec<Cell> {
        let report = self.report;
        let mut headings =
            vec![if report.run.loop_start.is_some() { "  Step" } else { "Step" }.to_owned()];
        headings.extend(self.has_inputs().then(|| "Inputs".to_owned()));
        headings.extend(self.charted.iter().map(|&symbol| report.symbol_name(symbol).display()));
        if columns.has_other_symbols {
            headings.push(if self.charted.is_empty() { "Emits" } else { "Also emits" }.to_owned());
        }
        if columns.has_all_nodes {
            headings.extend(
                report.assertion.arena().nodes().map(|node| format!("  {}", node.name.display())),
            );
        } else {
            headings.push("Nodes".to_owned());
        }
        headings.into_iter().map(table::text).collect()
    }

    fn row(&self, moment: usize, columns: Columns) -> Vec<Cell> {
        let (report, moments) = (self.report, &self.report.run.moments);
        let list = |set: &[Symbol], detail| match set {
            [] => Cell::new(),
            _ => SetNames { symbols: &report.model.ranked().symbols, focus: &self.named, detail }
                .cell(set),
        };
        let mut row =
            vec![table::text(self.loop_bracket(moment).to_owned() + &table::step_number(moment))];
        row.extend(self.has_inputs().then(|| list(&moments[moment].inputs, self.detail)));
        let holding = report.holding(moment);
        row.extend(
            self.charted.iter().map(|symbol| table::text(table::dot(holding.contains(symbol)))),
        );
        row.extend(
            columns.has_other_symbols.then(|| list(&self.other_symbols(moment), Detail::Brief)),
        );
        let states = NodeStates {
            before: moment.checked_sub(1).map(|before| &moments[before].states),
            now: &moments[moment].states,
            names: &|node, state| report.names(node, state),
        };
        if columns.has_all_nodes {
            row.extend(states.columns());
        } else {
            row.push(states.changes(&self.emitters, self.detail));
        }
        row
    }

    /// What is emitted and has no column, with the assertion's symbols first.
    fn other_symbols(&self, moment: usize) -> Vec<Symbol> {
        let charted = if self.charted.is_empty() { &[][..] } else { &self.named };
        let mut others: Vec<Symbol> = difference(&self.report.emitted(moment), charted).collect();
        others.sort_by_key(|symbol| self.named.binary_search(symbol).is_err());
        others
    }

    fn loop_bracket(&self, moment: usize) -> &'static str {
        let run = self.report.run;
        let Some(first) = run.loop_start else { return "" };
        match (moment == first, moment + 1 == run.moments.len()) {
            _ if moment < first => "  ",
            (true, true) => "↻ ",
            (true, false) => "┌ ",
            (false, false) => "│ ",
            (false, true) => "└ ",
        }
    }
}

//! A witness's run as a table of steps.

use crate::behavior::Run;
use crate::reduction::Tuple;
use crate::report::detail::SetNames;
use crate::report::states::{NodeStates, StateNames};
use crate::report::table::{self, Cell};

/// A long run loses its middle: the sides part at its end. `path` has the states at each moment.
pub(super) fn run_table(
    run: &Run,
    is_closed: bool,
    path: Option<(&[Tuple], StateNames)>,
    names: &SetNames,
) -> Vec<String> {
    let row = |moment: usize| {
        let before = moment.checked_sub(1);
        let step = before.map(|index| &run.steps[index]);
        let mut row = vec![
            table::text(table::step_number(moment)),
            step.map_or(Cell::new(), |step| names.cell(&step.inputs)),
            names.cell(step.map_or(&run.start, |step| &step.outputs)),
        ];
        row.extend(path.map(|(states, state_names)| {
            let before = before.map(|index| &states[index]);
            NodeStates { before, now: &states[moment], names: state_names }
                .changes(&[], names.detail)
        }));
        row
    };
    let inputs = if is_closed { "Inputs" } else { "Needs from outside" };
    let headings = ["Step", inputs, "Then emits"].into_iter().chain(path.map(|_| "Nodes"));
    let [head, tail] = table::ends(run.steps.len() + 1, names.detail.most_lines());
    let mut rows = vec![headings.map(table::text).collect()];
    rows.extend(head.clone().map(row));
    rows.extend((head.end < tail.start).then(|| table::omitted("", head.end..tail.start)));
    rows.extend(tail.map(row));
    table::lay_out(&rows).lines
}

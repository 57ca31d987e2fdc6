//! Where the groups show, and what an edit makes of them.

use expect_test::expect;

use crate::analysis::{Effort, File, Workspace, fixture};
use crate::behavior::Budget;
use crate::ide::decorations::{code_lenses, in_step_hints};
use crate::syntax::{TextRange, TextSize};

fn groups(file: &File, effort: Effort<'_>) -> Option<usize> {
    Some(file.arenas().next()?.in_step(effort).ok()?.groups().len())
}

#[test]
fn hints_and_the_lens_wait_for_the_groups() {
    let text = fixture::example("operon");
    let (file, budget) = (fixture::file(&text), Budget::default());
    let shown = [Effort::Compute(&budget).cached(), Effort::Compute(&budget)].map(|effort| {
        let hints = in_step_hints(&file, TextRange::up_to(TextSize::of(&text)), effort);
        let hints = hints.map(|all| all.into_iter().map(|it| (file.line_at(it.offset), it.label)));
        let hints =
            hints.map(|all| all.map(|(line, label)| (file.slice(line), label)).collect::<Vec<_>>());
        let lens = code_lenses(&file, effort).remove(0);
        format!("{hints:?}\n{} {}\n", lens.title, lens.is_pending)
    });
    expect![[r#"
        Err(Pending)
        5 nodes, 4 classes, at most 32 states true
        Ok([("  node lacZ: Gene(CRP, LacI, Digestion)", "in step with lacY")])
        5 nodes, 4 classes, at most 32 → 8 states false
    "#]]
    .assert_eq(&shown.concat());
}

#[test]
fn the_names_of_states_decide_and_other_edits_keep_the_answer() {
    let text = "machine M { initial state a  state b emits {x}  a -> b  b -> a }
        machine N { state b emits {y}  initial state a  b -> a  a -> b }
        arena A { inputs {} node M, N }";
    let (mut workspace, path) = (Workspace::default(), fixture::path("a.arena"));
    let budget = Budget::default();
    let effort = Effort::Compute(&budget);
    workspace.open(&path, text);
    assert_eq!(groups(&workspace.file(&path).unwrap(), effort), Some(1));
    let mut after = |text: &str| {
        let length = workspace.text(&path).unwrap().len_bytes();
        workspace.edit(&path, TextRange::up_to(TextSize::new(length as u32)), text);
        let file = workspace.file(&path).unwrap();
        [effort.cached(), effort].map(|effort| groups(&file, effort))
    };
    assert_eq!(after(&text.replace("M, N", "M, N // both\n assert possibly x")), [Some(1); 2]);
    assert_eq!(after(&text.replacen(" b ", " c ", 3)), [None, Some(0)]);
}

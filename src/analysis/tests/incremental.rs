use expect_test::expect;
use fastrand::Rng;

use super::{describe, describe_within};
use crate::analysis::work::{DONE, Work};
use crate::analysis::{Workspace, fixture};
use crate::behavior::Budget;
use crate::syntax::random::{pick, random_change};
use crate::syntax::{TextRange, TextSize};

/// The work that it takes to have all diagnostics again after replacing `old` in E. coli.
fn work_after(old: &str, new: &str) -> String {
    let text = fixture::example("ecoli") + "arena Other { node l, r: CRP }";
    work_of(text, &[(old, new)]).0
}

/// The same after each of some edits, with all that hover shows of closed arenas. Also counts how
/// often the first arena's checker has explored since the start.
fn work_of(mut text: String, edits: &[(&str, &str)]) -> (String, usize) {
    let (path, mut workspace) = (fixture::path("main.arena"), Workspace::default());
    let ask = |workspace: &mut Workspace| {
        let file = workspace.file(&path).unwrap();
        describe(&file);
        let Some(closed) = file.arenas().next().and_then(|arena| arena.model()?.closed()) else {
            return 0;
        };
        file.bisimilar_arenas();
        closed.size(&Budget::default()).unwrap();
        closed.attractors(10, &Budget::default()).unwrap();
        closed.checker().explorations()
    };
    workspace.open(&path, &text);
    let (before, mut after) = (ask(&mut workspace), 0);
    DONE.take();
    for (old, new) in edits {
        let start = TextSize::new(text.find(old).unwrap() as u32);
        workspace.edit(&path, TextRange::at(start, TextSize::of(*old)), new);
        text = text.replacen(old, new, 1);
        after = ask(&mut workspace);
    }
    let done = DONE.take().into_iter().filter(|&work| work != Work::ReadChunk);
    (format!("{:?}", done.collect::<Vec<_>>()), after.saturating_sub(before))
}

fn closed_work(edits: &[(&str, &str)]) -> String {
    let other = "arena Other { inputs {a}  node f: Factor(a, b)  assert possibly b }";
    let (work, explorations) = work_of(fixture::example("operon") + other, edits);
    assert_eq!(explorations, 0);
    work
}

#[test]
fn a_comment_costs_no_check() {
    expect!["[LowerArena, BindArena]"]
        .assert_eq(&closed_work(&[("  assert possibly", "  // Why\n  assert  possibly")]));
    expect!["[LowerMachine]"]
        .assert_eq(&closed_work(&[("off -> off otherwise", "off -> off otherwise // Stay")]));
}

#[test]
fn an_edit_to_an_assertion_checks_only_that_assertion() {
    let edit = ("possibly Digestion", "never (LacI and CRP and lactose)");
    expect!["[LowerArena, BindArena, Verify]"].assert_eq(&closed_work(&[edit]));
    let back = (edit.1, edit.0);
    expect!["[LowerArena, BindArena, Verify, LowerArena, BindArena]"]
        .assert_eq(&closed_work(&[edit, back]));
}

#[test]
fn typing_an_assertion_never_explores_the_arena_again() {
    let line = "assert always (CRP implies possibly LacI)";
    let typed = |length| format!("\n{}\n  assert possibly", &line[..length]);
    let steps: Vec<String> = (0..=line.len()).map(typed).collect();
    let edits: Vec<_> = steps.windows(2).map(|pair| (&*pair[0], &*pair[1])).collect();
    let work = closed_work(&[&[("\n  assert possibly", &*steps[0])], &edits[..]].concat());
    let costly = ["NewChecker", "Verdict", "Coverage", "Size", "Attractors", "Minimize"];
    assert!(costly.iter().all(|step| !work.contains(step)), "{work}");
    assert_eq!(work.matches("Verify").count(), 1);
}

#[test]
fn naming_a_hidden_symbol_judges_the_merges_again_and_no_more() {
    let text = fixture::example("operon").replace("node crp", "outputs {Transport}  node crp");
    let work = |new| work_of(text.clone(), &[("possibly Digestion", new)]);
    assert_eq!(work("possibly LacI"), ("[LowerArena, BindArena, Verify, Verdict]".into(), 0));
    assert_eq!(work("possibly Transport"), ("[LowerArena, BindArena, Verify]".into(), 0));
}

#[test]
fn an_edit_to_the_inputs_keeps_the_classes() {
    let (work, _) = work_of(fixture::example("operon"), &[("{glucose,", "{salt, glucose,")]);
    expect!["[LowerArena, BindArena, Verify, NewChecker, Verify, Verify, Verdict, Coverage, Size, Attractors]"].assert_eq(&work);
}

#[test]
fn comments_white_space_and_names_of_states_recompute_no_classes() {
    expect!["[LowerArena, BindArena]"].assert_eq(&work_after("// Galactose", "// Sugar"));
    expect!["[LowerMachine]"]
        .assert_eq(&work_after("basal -> crp_first", "basal\n  ->  \"crp_first\""));
    expect!["[LowerMachine, LowerMachine]"]
        .assert_eq(&work_after("/// A gene", "// Some\n\n/// One gene"));
}

#[test]
fn an_edit_to_one_machine_minimizes_no_other() {
    expect!["[LowerMachine, Minimize, ClassifyMachines, ClassifyNodes, ClassifyMachines, Verdict, Verdict, Verdict, Verdict]"]
        .assert_eq(&work_after("active -> high on {HiGal}", "off -> high on {HiGal}"));
}

#[test]
fn an_edit_to_a_link_leaves_all_machines_and_other_arenas_alone() {
    expect!["[LowerArena, BindArena, ClassifyNodes, Verdict, Verdict, Verdict, Verdict]"]
        .assert_eq(&work_after("GalK -> GalS, LacI", "GalK -> GalS"));
}

#[test]
fn an_edit_in_a_large_declaration_reads_only_the_statements_around_it() {
    for (header, keyword) in [("machine M", "state"), ("arena A", "node")] {
        let lines: String = (1..2_000).map(|n| format!("{keyword} s{n}  s{n} -> s0\n")).collect();
        let (path, text) =
            (fixture::path("main.arena"), format!("{header} {{\n{lines}{keyword} s0 }}"));
        let mut workspace = Workspace::default();
        workspace.open(&path, &text);
        workspace.file(&path).unwrap();
        DONE.take();
        let offset = TextSize::new(text.find(&format!("{keyword} s1000")).unwrap() as u32);
        workspace.edit(
            &path,
            TextRange::empty(offset),
            &format!("{keyword} a  {keyword} b  a -> b\n"),
        );
        workspace.file(&path).unwrap();
        let read = DONE.take().into_iter().filter(|&work| work == Work::ReadChunk).count();
        assert!((1..=6).contains(&read), "{header}: {read}");
    }
}

#[test]
fn after_any_edits_the_analysis_equals_a_fresh_one() {
    let paths = ["main.arena", "library.arena"].map(fixture::path);
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let example = fixture::example(pick(
            &mut rng,
            &[
                "unfed-twin",
                "ring",
                "norm",
                "converse",
                "coins",
                "ecoli",
                "crossing",
                "mutex",
                "operon",
                "repressilator",
                "token-ring",
            ],
        ));
        let (library, main) = example.split_at(example.rfind("\nmachine").unwrap());
        let mut texts = [format!("import \"library.arena\"\n{main}"), library.to_owned()];
        let open = |texts: &[String; 2]| {
            let mut workspace = Workspace::default();
            paths.iter().zip(texts).for_each(|(path, text)| workspace.open(path, text));
            workspace
        };
        let mut workspace = open(&texts);
        let mut undo = Vec::new();
        for _ in 0..40 {
            // Most random changes break the text, so most are soon undone.
            let is_undo = !undo.is_empty() && rng.u8(..5) < 3;
            let (file, range, inserted) = undo.pop_if(|_| is_undo).unwrap_or_else(|| {
                let file = rng.usize(..2);
                let (range, inserted) = meaningful_change(&mut rng, &texts[file]);
                (file, range, inserted)
            });
            if !is_undo {
                let written = TextRange::at(range.start(), TextSize::of(&inserted));
                undo.push((file, written, texts[file][range].to_owned()));
            }
            texts[file].replace_range(std::ops::Range::<usize>::from(range), &inserted);
            workspace.edit(&paths[file], range, &inserted);
            if rng.u8(..4) > 0 {
                let [kept, fresh] = [&mut workspace, &mut open(&texts)].map(|workspace| {
                    let file = workspace.file(&paths[0]).unwrap();
                    let arenas = file.arenas().map(|arena| {
                        let nodes =
                            arena.nodes_with_ids().map(|(id, node)| (node, arena.arguments_of(id)));
                        let model =
                            arena.model().map(|it| (it.to_arena(), it.observed(), it.classes()));
                        let assertions = arena.assertions().map(|it| (it.range(), it.formula()));
                        let model = (model, assertions.collect::<Vec<_>>());
                        format!("{:?}", (nodes.collect::<Vec<_>>(), arena.written_links(), model))
                    });
                    let machines = file
                        .visible_machines()
                        .map(|machine| format!("{:?}", (machine.machine(), machine.symbols())));
                    (
                        describe_within(&file, &Budget::new(100)),
                        arenas.chain(machines).collect::<Vec<_>>(),
                    )
                });
                assert_eq!(kept, fresh, "{texts:#?}");
            }
        }
    }
}

/// Often removes or repeats a line, or swaps a word, which tends to leave the syntax whole.
fn meaningful_change(rng: &mut Rng, text: &str) -> (TextRange, String) {
    let is_by_line = rng.bool();
    let parts: Vec<&str> = match is_by_line {
        true => text.split_inclusive('\n').collect(),
        false => text
            .split(|char: char| !char.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect(),
    };
    if parts.is_empty() || rng.u8(..4) == 0 {
        return random_change(rng, text);
    }
    let part = pick(rng, &parts);
    let start = TextSize::new((part.as_ptr() as usize - text.as_ptr() as usize) as u32);
    let inserted =
        if is_by_line { part.repeat(pick(rng, &[0, 2])) } else { pick(rng, &parts).to_owned() };
    (TextRange::at(start, TextSize::of(part)), inserted)
}

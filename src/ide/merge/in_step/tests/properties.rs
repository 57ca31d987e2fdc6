//! Every edit against plain expansion, on random files.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::sources::random_files;
use crate::analysis::{ArenaDecl, Code, File, InStepMerge, Stage, fixture, number_closed_symbols};
use crate::behavior::Budget;
use crate::behavior::closed::in_step::tests::behave_alike;
use crate::behavior::closed::tests::reference::Plain;
use crate::ide::merge::in_step_edits;
use crate::ide::testing::{assert_no_errors, comments};
use crate::reduction::testing::for_seeds;
use crate::reduction::{ClosedArena, NodeId};
use crate::syntax::{apply_edits, ast};
use crate::text::NameKey;

fn analyze([main, library, user]: &[String; 3]) -> Vec<Arc<File>> {
    // The texts stay exactly as they are, since each marker follows directly.
    fixture::files(&format!("{main}//- lib.arena\n{library}//- user.arena\n{user}"))
}

fn closed(arena: ArenaDecl<'_>) -> ClosedArena<NameKey> {
    arena.model().unwrap().closed().unwrap().to_closed()
}

fn assert_alike(before: ArenaDecl<'_>, after: ArenaDecl<'_>) {
    let asserted = || before.item().all::<ast::Assertion>().flat_map(|it| it.formula().symbols());
    let observed = [before, after].map(|it| closed(it).showing(asserted().map(|it| it.name.key())));
    let ([first, second], names) = number_closed_symbols(observed);
    assert!(behave_alike(&first, &second));
    for assertion in before.assertions() {
        let rank = |key: NameKey| names.position(|&name| name == key.name()).unwrap();
        let formula = assertion.formula().unwrap().map(rank);
        assert_eq!(Plain::new(&first).holds(&formula), Plain::new(&second).holds(&formula));
    }
}

/// Returns the file after the edit.
fn check(
    texts: &[String; 3],
    files: &[Arc<File>],
    merges: &[(ArenaDecl<'_>, &InStepMerge)],
) -> Arc<File> {
    let edits = in_step_edits(&files[0], merges, files);
    assert!(edits.is_sorted_by(|a, b| a.range.end() <= b.range.start()));
    let text = apply_edits(&texts[0], &edits);
    let edited = analyze(&[text, texts[1].clone(), texts[2].clone()]);
    edited.iter().for_each(|file| assert_no_errors(file));

    for (before, after) in files.iter().zip(&edited).flat_map(|(a, b)| a.arenas().zip(b.arenas())) {
        match merges.iter().find(|(arena, _)| *arena == before) {
            Some((_, merge)) => {
                assert_alike(before, after);
                assert!(before.becomes(merge, after) && !before.becomes(merge, before));
            }
            None => assert_eq!(closed(before), closed(after)),
        }
    }
    let mut written = comments(&edited[0]).into_iter();
    assert!(comments(&files[0]).iter().all(|comment| written.any(|it| it == *comment)));

    let is_run = |files: &[Arc<File>], name| {
        files
            .iter()
            .flat_map(|it| it.arenas())
            .flat_map(|it| it.machines())
            .any(|it| it.name() == name)
    };
    for machine in edited[0].machines() {
        let old = files[0].machine_named(machine.name());
        assert!(old.is_none_or(|old| old.machine() == machine.machine()));
        assert!(is_run(&edited, machine.name()) || old.is_some() && !is_run(files, machine.name()));
    }
    let has = |file: &File, code| file.diagnostics(Stage::Checks).iter().any(|it| it.code == code);
    if merges.iter().all(|(_, merge)| merge.classes().is_empty()) {
        assert!(has(&files[0], Code::UnheardSymbol) || !has(&edited[0], Code::UnheardSymbol));
    }
    Arc::clone(&edited[0])
}

#[test]
fn every_merge_leaves_a_sound_file_that_behaves_as_before() {
    let (budget, mut tally) = (Budget::default(), BTreeMap::<&str, usize>::new());
    let mut count =
        |case, is_reached: bool| *tally.entry(case).or_default() += usize::from(is_reached);
    for_seeds(1_000, |rng| {
        let texts = random_files(rng);
        let files = analyze(&texts);
        let errors = files[0].diagnostics(Stage::Errors);
        assert!(
            errors.iter().all(|it| it.code == Code::UndeclaredSymbol),
            "{errors:?} {}",
            texts[0]
        );
        if !errors.is_empty() {
            return;
        }
        let mut minimizations = Vec::new();
        for arena in files[0].arenas() {
            let in_step = arena.in_step(&budget).unwrap();
            let plain = Plain::new(arena.model().unwrap().closed().unwrap().arena());
            for group in in_step.groups() {
                for state in &plain.states {
                    let name =
                        |node: NodeId| arena.machine_of(node).unwrap().state(state[node]).name;
                    assert!(group.iter().all(|&member| name(member) == name(group[0])));
                }
                let merge = in_step.merge_of(group[0], &budget).unwrap().unwrap();
                count("a group stays", !merge.unmerged.is_empty());
                if let Some(kept) = merge.kept_nodes.first() {
                    let edited = check(&texts, &files, &[(arena, &merge)]);
                    let machine = arena.machine_of(kept.node()).unwrap();
                    let (own, read) = (!kept.keeps_machine(), machine.symbols());
                    let hears =
                        |(state, _)| read.read().any(|it| kept.presence(state, it).is_some());
                    count("a member is heard", machine.states_with_ids().any(hears));
                    count("imported", own && machine.module().path() != files[0].path());
                    count("starts", own && arena.start_of(kept.node()).is_some());
                    count("replaced", own && edited.machine_named(machine.name()).is_none());
                    count("copied", own && edited.machine_named(machine.name()).is_some());
                }
            }
            let all = arena.minimization_in_step(&budget).unwrap();
            minimizations.extend(all.filter(|it| !it.kept_nodes.is_empty()).map(|it| (arena, it)));
        }
        let merges: Vec<_> =
            minimizations.iter().map(|(arena, merge)| (*arena, &**merge)).collect();
        count("two arenas", merges.len() > 1);
        count("with classes", merges.iter().any(|(_, it)| !it.classes().is_empty()));
        count("several groups", merges.iter().any(|(_, it)| it.kept_nodes.len() > 1));
        check(&texts, &files, &merges);
    });
    assert!(tally.values().all(|&count| count >= 3), "{tally:#?}");
}

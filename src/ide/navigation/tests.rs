//! Asks for everything at every offset of broken texts, and checks what editors rely on.

use std::sync::Arc;

use fastrand::Rng;

use super::testing::whole;
use super::*;
use crate::analysis::{File, fixture};
use crate::behavior::Budget;
use crate::ide::completion::{Request, completions, signature_help};
use crate::ide::decorations::{code_lenses, inlay_hints, semantic_tokens};
use crate::ide::markup::Format;
use crate::syntax::random::{grammatical_text, random_change};
use crate::syntax::{TextSize, apply_edits};

fn random_files(rng: &mut Rng) -> Vec<Arc<File>> {
    let [main, library] = [(); 2].map(|()| {
        (0..rng.usize(..6)).fold(grammatical_text(rng), |text, _| {
            let (range, inserted) = random_change(rng, &text);
            apply_edits(&text, &[TextEdit::replace(range, inserted)])
        })
    });
    fixture::files(&format!("{main}//- lib.arena\n{library}"))
}

fn is_on_one_line(module: &Module, range: TextRange) -> bool {
    !module.slice(range).contains(['\n', '\r'])
}

fn check_file(file: &File, files: &[Arc<File>]) {
    let tokens: Vec<_> = semantic_tokens(file, whole(file)).collect();
    assert!(tokens.iter().all(|token| is_on_one_line(file, token.range)));
    assert!(tokens.is_sorted_by(|a, b| a.range.end() <= b.range.start()));
    assert!(inlay_hints(file, whole(file)).is_sorted_by_key(|hint| hint.offset));
    assert!(code_lenses(file, &Budget::new(100)).len() >= file.arenas().len());
    assert!(import_links(file).iter().all(|link| is_on_one_line(file, link.range)));
    assert!(folds(file).iter().all(|fold| (fold.last_line as usize) < file.text().len_lines()));
    assert!(workspace_symbols(files, "a").iter().all(|found| !found.name.trim().is_empty()));
    for parent in document_symbols(file) {
        for symbol in parent.children.iter().chain([&parent]) {
            assert!(parent.range.contains_range(symbol.range));
            assert!(symbol.range.contains_range(symbol.name_range));
        }
    }
}

fn check_offset(file: &File, offset: TextSize, files: &[Arc<File>]) {
    let request = Request { snippets: true, format: Format::Markdown, is_triggered: false };
    let offered = completions(file, offset, files, request);
    assert!(offered.range.contains_inclusive(offset) && is_on_one_line(file, offered.range));
    if let Some(help) = signature_help(file, offset, Format::Markdown) {
        assert!(help.parameters.iter().all(|&range| !help.label[range].is_empty()));
    }
    let ranges = selection_ranges(file, offset);
    assert!(ranges[0].contains_inclusive(offset) && ranges.last() == Some(&whole(file)));
    assert!(ranges.is_sorted_by(|inner, outer| outer.contains_range(*inner) && inner != outer));
    let definitions = [definition(file, offset, files), type_definition(file, offset)];
    for place in definitions.into_iter().flatten().flat_map(|found| found.targets) {
        assert!(place.range.contains_range(place.name_range));
        assert!(whole(place.module).contains_range(place.range));
    }
    if let Some(item) = call_item(file, offset) {
        let calls = [incoming_calls(file, &item.key), outgoing_calls(file, &item.key)];
        assert!(calls.iter().flatten().all(|call| !call.ranges.is_empty()));
    }

    let Ok(renamable) = prepare_rename(file, offset) else { return };
    let marked: Vec<_> = highlights(file, offset).iter().map(|mark| mark.range).collect();
    let mut found = references(file, offset, files, true);
    found.retain(|location| location.module.path() == file.path());
    assert!(marked.contains(&renamable.range));
    assert_eq!(marked, found.iter().map(|location| location.range).collect::<Vec<_>>());
    if offset == renamable.range.start() {
        for FileEdits { edits, .. } in rename(file, offset, "node", files).unwrap_or_default() {
            assert!(edits.is_sorted_by(|a, b| a.range.end() <= b.range.start()));
        }
    }
}

#[test]
fn every_answer_is_well_formed_at_every_offset_of_any_text() {
    for seed in 0..80 {
        let files = random_files(&mut Rng::with_seed(seed));
        let text = files[0].text().to_string();
        println!("seed {seed}");
        check_file(&files[0], &files);
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            check_offset(&files[0], TextSize::new(offset as u32), &files);
        }
    }
}

#[test]
fn completion_and_navigation_compute_no_classes() {
    let files = fixture::files(&fixture::example("ecoli"));
    files[0].bisimilar_machines();
    for token in files[0].tree().statements().flat_map(|statement| statement.tokens()) {
        check_offset(&files[0], token.range.start(), &files);
    }
    assert!(!files[0].has_classes());
    code_lenses(&files[0], &Budget::new(100));
    assert!(files[0].has_classes());
}

//! Types whole models key by key, as in an editor where Enter accepts the first suggestion.

use super::*;

/// The lines at whose end Enter would change the text. With `closes_brackets`, the editor has put
/// the closing brace of the declaration below.
fn derailed_lines(model: &str, closes_brackets: bool) -> Vec<String> {
    let ends = model.match_indices('\n').map(|(end, _)| end);
    let in_word = ends.filter(|&end| model[..end].ends_with(|c: char| !" \n{}()".contains(c)));
    let derailed = in_word.filter_map(|end| {
        let typed = &model[..end];
        let is_open = typed.matches('{').count() > typed.matches('}').count();
        let file = fixture::file(
            &(typed.to_owned() + if closes_brackets && is_open { "\n}" } else { "" }),
        );
        let Completions { range, items, .. } = completions(&file, TextSize::of(typed), &[], RICH);
        let first = items.first().filter(|first| first.text != file.slice(range))?;
        Some(format!("{} => {}", typed.lines().last()?, first.text))
    });
    derailed.collect()
}

#[test]
fn no_suggestion_derails_an_example() {
    let mut count = 0;
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "arena") {
            let model = std::fs::read_to_string(&path).unwrap();
            for closes_brackets in [false, true] {
                assert_eq!(derailed_lines(&model, closes_brackets), [""; 0], "{}", path.display());
            }
            count += 1;
        }
    }
    assert!(count >= 5);
}

#[test]
fn a_guard_may_end_with_a_new_symbol() {
    let guards = ["t", "f", "no", "n", "rest", "Request", "request", "next", "not true"];
    let lines: String = guards.map(|guard| format!("s -> s when {guard}\n")).concat();
    let model = format!("machine M {{\nstate s emits {{request, Request, next}}\n{lines}");
    // Only the start of a known symbol cannot be told from a request for it.
    assert_eq!(derailed_lines(&model, true), ["s -> s when n => next"]);
}

//! The verdicts of a file's classes, one at a time and those on screen first.

use text_size::TextRange;

use crate::analysis::{File, Listed};
use crate::behavior::{Budget, Cancelled};
use crate::server::work::cancellation::WorkCounter;

/// Fills the cache, and calls `on_verdict` after each class.
pub(super) fn check_classes(
    file: &File,
    budget: &Budget,
    work: &WorkCounter,
    mut on_verdict: impl FnMut(),
) -> Result<(), Cancelled> {
    let mut waiting = Vec::new();
    for (arena, model) in file.arenas().filter_map(|arena| Some((arena, arena.model()?))) {
        let classes = model.groups().iter().filter(|class| model.is_reducible(class));
        // The diagnostic is on the second node.
        waiting.extend(classes.filter_map(|it| Some((arena.node(*it.get(1)?).range, model, it))));
    }
    waiting.reverse();
    let mut sorted_for = TextRange::default();
    loop {
        let screen = work.on_screen();
        if std::mem::replace(&mut sorted_for, screen) != screen {
            waiting.sort_by_key(|(range, ..)| screen.intersect(*range).is_some());
        }
        let Some((_, model, class)) = waiting.pop() else { break };
        model.quick_verdict(class, budget)?;
        model.safe_part(class, budget)?;
        on_verdict();
    }
    // The classes that need the whole budget must not hold up the others.
    for model in file.arenas().filter_map(|arena| arena.model()) {
        for (class, listed) in model.listed_verdicts(budget) {
            if listed? != Listed::Skipped && model.quick_verdict(class, budget)?.is_none() {
                on_verdict();
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Effort;
    use crate::analysis::fixture::file;

    #[test]
    fn the_classes_on_screen_come_first_and_the_others_in_order() {
        let file = file(
            "machine M(x) { initial state s emits {x}  s -> s }
             arena A { node a1, a2: M(a)  node b1, b2: M(b)  node c1, c2: M(c) }",
        );
        let arena = file.arenas().next().unwrap();
        let (model, budget) = (arena.model().unwrap(), Budget::default());
        let work = WorkCounter::default();
        work.set_on_screen(arena.node(5.into()).range);
        let mut known = Vec::new();
        let note = || {
            let cached = Effort::from(&budget).cached();
            let has_verdict = |class: &Vec<_>| model.quick_verdict(class, cached).is_ok();
            known.push(model.groups().iter().map(has_verdict).collect::<Vec<_>>());
        };
        check_classes(&file, &budget, &work, note).unwrap();
        assert_eq!(known, [[false, false, true], [true, false, true], [true, true, true]]);
    }
}

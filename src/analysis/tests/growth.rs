//! Families of models whose cost must grow gently. Work is counted, and never timed.

use crate::analysis::{ArenaModel, File, Topic, fixture};
use crate::behavior::closed::Outcome;
use crate::behavior::{Budget, Cancelled, Verdict, with_work};

fn each(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn model(file: &File) -> &ArenaModel {
    file.arenas().next().unwrap().model().unwrap()
}

#[test]
fn the_attractor_of_a_countdown_takes_linear_work_however_many_states_it_may_start_in() {
    let work = |count: usize| {
        let states =
            each(count, "\n", |at| format!("state s{at}  s{at} -> s{}", at.saturating_sub(1)));
        let file = fixture::file(&format!(
            "machine Timer {{ {states} }}  arena A {{ inputs {{}}  node Timer }}"
        ));
        let closed = model(&file).closed().unwrap();
        let (found, work) = with_work(|| closed.attractors(100, &Budget::new(10_000_000)).unwrap());
        assert!(found.is_complete && found.list.len() == 1);
        assert_eq!(found.list[0].basin, Some(count.into()));
        work / count as u64
    };
    let per_state = [1_024, 4_096, 4_097, 16_000].map(work);
    assert!(per_state.iter().all(|&it| it < 1_000), "{per_state:?}");
}

#[test]
fn a_wide_guard_takes_about_linear_work() {
    let work = |count: usize| {
        let [guard, inputs] = [" or ", ", "].map(|it| each(count, it, |at| format!("i{at}")));
        let file = fixture::file(&format!(
            "machine M {{ initial state a  state b emits {{x}}  a -> b when {guard}  a -> a otherwise  b -> a }}
             arena A {{ inputs {{{inputs}}}  node M  assert always possibly x }}"
        ));
        let assertion = file.arenas().flat_map(|arena| arena.assertions()).next().unwrap();
        let (outcome, work) = with_work(|| assertion.outcome(&Budget::default()));
        assert!(matches!(outcome, Some(Ok(Outcome::Holds(_)))), "{outcome:?}");
        work
    };
    let [narrow, wide] = [1_250, 5_000].map(work);
    assert!(wide < 7 * narrow, "{narrow} and {wide}");
}

#[test]
fn a_thousand_coins_minimize_to_two_in_open_and_in_closed_arenas() {
    let coin = fixture::example("coins");
    let (coin, nodes) =
        (coin.split("arena").next().unwrap(), each(1_000, ", ", |at| format!("C{at}")));
    for inputs in ["", "inputs {toss}"] {
        let file = fixture::file(&format!("{coin}\narena A {{ {inputs}  node {nodes}: Coin }}"));
        let plan = model(&file).plan(&Budget::default()).unwrap();
        assert_eq!(model(&file).merge(&plan.groups).kept().count(), 2, "{inputs}");
        assert!(matches!(plan.left[..], [ref left] if matches!(left.verdict, Verdict::Changed(_))));
    }
}

/// Its one guard always holds, since the pigeons cannot all sit apart, but that is hard to show.
fn pigeons(holes: usize) -> String {
    let seated = each(holes + 1, " and ", |pigeon| {
        format!("({})", each(holes, " or ", |hole| format!("p{pigeon}_{hole}")))
    });
    let apart = each(holes, "", |hole| {
        each(holes + 1, "", |one| {
            each(one, "", |other| format!(" and not (p{one}_{hole} and p{other}_{hole})"))
        })
    });
    let inputs =
        each(holes + 1, ", ", |pigeon| each(holes, ", ", |hole| format!("p{pigeon}_{hole}")));
    format!(
        "machine M {{ initial state a  a -> a when not ({seated}{apart}) }}
         arena A {{ inputs {{{inputs}}}  node M  assert never stuck }}"
    )
}

#[test]
fn a_hard_guard_takes_what_the_budget_allows_and_can_be_cancelled() {
    let file = fixture::file(&pigeons(7));
    let checker = model(&file).closed().unwrap().checker();
    let can_block = |max_states| with_work(|| checker.can_block(&Budget::new(max_states)).unwrap());
    let (small, large) = (can_block(1), can_block(100_000_000));
    assert!(small.0 && !large.0 && 2 * small.1 < large.1, "{small:?} {large:?}");
    assert!(can_block(1).0, "no answer depends on what was asked before");

    let warnings = |max_states| {
        let topic = Topic { arenas: file.arenas().collect(), ..Topic::default() };
        file.warnings(&topic, &Budget::new(max_states)).into_iter().map(|it| it.1.message)
    };
    assert!(warnings(1).any(|it| it.contains("the budget did not settle that")));
    assert_eq!(warnings(100_000_000).count(), 0);

    let file = fixture::file(&pigeons(12));
    let (checker, budget) = (model(&file).closed().unwrap().checker(), Budget::new(usize::MAX));
    assert_eq!(checker.can_block(&Budget::new(1)), Ok(true));
    std::thread::scope(|scope| {
        let asking = scope.spawn(|| checker.can_block(&budget));
        std::thread::sleep(std::time::Duration::from_millis(100));
        budget.cancel.store(true, std::sync::atomic::Ordering::Relaxed);
        assert_eq!(asking.join().unwrap(), Err(Cancelled));
    });
}

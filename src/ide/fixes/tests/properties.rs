//! Applies every fix for random models with random mistakes, and compares what the texts say.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::mem::discriminant;
use std::sync::Arc;

use fastrand::Rng;

use crate::analysis::{Code, Diagnostic, File, Problem, Severity, Stage, fixture};
use crate::ide::fixes::fixes;
use crate::ide::testing::{comments, random_source};
use crate::reduction::testing::{for_seeds, random};
use crate::reduction::{ListIndex, machine_classes};
use crate::syntax::ast::{ArenaStatement as A, List, MachineStatement as M, StatementView as S};
use crate::syntax::random::{pick, random_change};
use crate::syntax::{Item, TextEdit, TextRange, Token, apply_edits};
use crate::text::Name;

const LIBRARY: &str = "//- lib/other.arena\nmachine Lib { initial state s  s -> s }";

/// A random model in which some names are changed, and some statements added or removed.
fn mistaken_model(rng: &mut Rng) -> String {
    let arena = random::arena(rng, 6, 4);
    let mut text =
        "machine M70(p, q, r) { initial state s } ".to_owned() + &random_source(rng, &arena);
    for _ in 0..rng.usize(..4) {
        let file = fixture::file(&text);
        let statements: Vec<_> = file.tree().statements().collect();
        let statement = pick(rng, &statements);
        let names: Vec<Token> = statement.tokens().filter(|token| token.is_name()).collect();
        let (range, end) = (statement.range(), statement.range().end());
        let edit = match (rng.u8(..10), statement.view(), rng.choice(&names)) {
            (0, _, _) => {
                let (range, inserted) = random_change(rng, &text);
                TextEdit::replace(range, inserted)
            }
            (1, S::Machine(M::State(_)) | S::Arena(A::Node(_)), _) => TextEdit::delete(range),
            (2, S::Machine(M::State(_)), Some(name)) => {
                TextEdit::replace(TextRange::new(range.start(), name.range.start()), " state ")
            }
            (1, _, Some(_)) => TextEdit::insert(end, format!(" {}", &text[range])),
            (..5, S::Machine(M::State(_) | M::Transition(_)), _) => {
                let sets =
                    [" inputs {a, nod}", " outputs {}", " inputs {\n a,\n }", " outputs {a,}"];
                TextEdit::insert(end, pick(rng, &sets))
            }
            (..5, S::Arena(_), _) => {
                let nodes = [
                    " node M0, M1",
                    " node Lib",
                    " node M9, M0",
                    " node M7, M1",
                    " node n: M7",
                    " node n: M7(a, a)",
                    " M0 -> a",
                ];
                TextEdit::insert(end, format!("{} ", pick(rng, &nodes)))
            }
            (_, _, Some(token)) => {
                let names =
                    ["a", "node", "\"x y\"", "A", "nod", "\"x z\"", "b", "M9", "a, a", "stat"];
                TextEdit::replace(token.range, format!(" {} ", pick(rng, &names)))
            }
            _ => continue,
        };
        text = apply_edits(&text, &[edit]);
    }
    text
}

/// What the statements without errors say, one fact each, with how often they say it.
fn facts(file: &File) -> BTreeMap<String, isize> {
    let mut facts = BTreeMap::new();
    for item in file.tree().items() {
        let owner = item.tokens().nth(1).map(|token| token.name).unwrap_or(Name::EMPTY);
        let mut say = |fact: String| *facts.entry(format!("{owner:?}: {fact}")).or_default() += 1;
        for statement in item.statements().filter(|statement| !statement.is_broken()) {
            let shown = |token: Option<Token>| token.unwrap().name.display();
            let names = |list: List| BTreeSet::from_iter(list.names().map(Name::display));
            let list = |list: List| Vec::from_iter(list.names().map(Name::display)).join(", ");
            let set = |list| Vec::from_iter(names(list)).join(", ");
            match statement.view() {
                S::Import(_) => say("import".into()),
                S::MachineHeader(header) => say(format!("machine({})", list(header.parameters()))),
                S::Machine(M::State(state)) => {
                    say(format!("state {} emits {{{}}}", shown(state.name()), set(state.emits())));
                    if state.initial_keyword().is_some() {
                        say(format!("initial {}", shown(state.name())));
                    }
                }
                S::Machine(M::Transition(step)) => {
                    let (from, to) = (shown(Some(step.source())), shown(step.target()));
                    say(format!("step {from} -> {to} on {{{}}}", set(step.on())));
                }
                S::Machine(M::Inputs(alphabet) | M::Outputs(alphabet))
                | S::Arena(A::Inputs(alphabet) | A::Outputs(alphabet)) => {
                    let kind = if alphabet.is_inputs() { "Inputs" } else { "Outputs" };
                    names(alphabet.symbols()).iter().for_each(|name| say(format!("{kind} {name}")));
                }
                S::Arena(A::Node(nodes)) => {
                    for node in nodes.nodes().iter() {
                        let machine = nodes.machine_of(node).unwrap().name;
                        say(format!(
                            "node {:?}: {machine:?}({})",
                            node.name,
                            list(nodes.arguments())
                        ));
                    }
                }
                S::Arena(A::Link(link)) => {
                    for from in names(link.sources()) {
                        names(link.targets())
                            .iter()
                            .for_each(|to| say(format!("link {from} -> {to}")));
                    }
                }
                S::Arena(A::Assert(assertion)) => {
                    say(format!("assert {}", assertion.formula().spelling()))
                }
                S::ArenaHeader(_) | S::Close | S::Junk => {}
            }
        }
    }
    facts
}

/// The facts that `a` says more often than `b`, without their owners.
fn surplus(a: &BTreeMap<String, isize>, b: &BTreeMap<String, isize>) -> Vec<String> {
    let more = a.iter().filter(|(fact, count)| **count > b.get(*fact).copied().unwrap_or(0));
    more.map(|(fact, _)| fact.split_once(": ").unwrap().1.to_owned()).collect()
}

fn check_title(title: &str, diagnostic: &Diagnostic, before: &File, after: &File) {
    let (old, new) = (facts(before), facts(after));
    let (removed, added) = (surplus(&old, &new), surplus(&new, &old));
    let ticked: Vec<&str> = title.split('`').skip(1).step_by(2).collect();
    let all = |facts: &[String], part: &str| facts.iter().all(|fact| fact.contains(part));
    let only_adds =
        |start: String| removed.is_empty() && added.len() == 1 && added[0].starts_with(&start);
    let creates =
        |name: &str| new.keys().any(|fact| fact.starts_with(&format!("{name}: machine(")));
    let says = |start: &str| title.starts_with(start);
    let holds = if says("Remove the link") || says("Remove the repeated link") {
        added.is_empty() && removed == [format!("link {}", ticked[0])]
    } else if says("Remove the repeated") {
        added.is_empty() && removed.len() == usize::from(title.ends_with("transition"))
    } else if says("Remove the state") {
        added.is_empty() && all(&removed, &format!(" {} ", ticked[0]))
    } else if says("Remove all") {
        let states = removed.iter().filter(|fact| fact.starts_with("state ")).count();
        added.is_empty() && title == format!("Remove all {states} unreachable states")
    } else if says("Add the link") {
        only_adds(format!("link {}", ticked[0]))
    } else if says("Mark") {
        only_adds(format!("initial {}", ticked[0]))
    } else if says("Declare the state") {
        only_adds(format!("state {} emits {{}}", ticked[0]))
    } else if title.ends_with("puts") {
        only_adds(format!(
            "{}puts {}",
            if title.ends_with("inputs") { "In" } else { "Out" },
            ticked[0]
        ))
    } else if says("Import") {
        only_adds("import".into())
    } else if says("Create the machine") || title.ends_with("create its machine") {
        removed.is_empty() && creates(ticked[0]) && added.len() == 4 + usize::from(says("Add"))
    } else if says("Add the node") {
        only_adds(format!("node {}", ticked[0]))
    } else if says("Change to") {
        let written = before.tree().token_at(diagnostic.range.start()).unwrap().1.name.display();
        !added.is_empty() && all(&added, ticked[0]) && all(&removed, &written)
    } else {
        assert!(says("Use"));
        let is_node = |fact: &&String| fact.starts_with("node ");
        !creates(ticked[1])
            && all(&added, &format!(": {}(", ticked[0]))
            && added.len() == removed.iter().filter(is_node).count()
    };
    assert!(holds, "removed {removed:?}, added {added:?}");
}

/// The same nodes run bisimilar machines.
fn check_behavior(before: &File, after: &File) {
    for (old, new) in before.arenas().zip(after.arenas()) {
        let Some(model) = old.model() else { continue };
        let (old_arena, new_arena) = (model.to_arena(), new.model().unwrap().to_arena());
        for (node, token) in old.nodes_with_ids() {
            let twin = new.node_id(token.name).unwrap();
            let minima = [(&old_arena, node), (&new_arena, twin)]
                .map(|(arena, node)| arena.machine_of(node).minimize().machine);
            assert_eq!(machine_classes::<ListIndex, _>(&minima).count, 1);
        }
    }
}

fn check_diagnostics(fixed: &Diagnostic, before: &File, after: &File) {
    let (old, new) = (before.diagnostics(Stage::Classes), after.diagnostics(Stage::Classes));
    let count = |all: &[Diagnostic], like: &Diagnostic| {
        all.iter().filter(|other| other.message == like.message).count()
    };
    assert!(count(&new, fixed) < count(&old, fixed), "it is still there");
    // A declaration lets the statements that use it be checked, as they were written.
    let declares = matches!(fixed.code, Code::UndeclaredMachine | Code::UndeclaredState);
    let is_same_use = |d: &Diagnostic| declares && d.code == Code::ArgumentCount;
    for d in new.iter().filter(|d| d.severity == Severity::Error && !is_same_use(d)) {
        assert!(count(&new, d) <= count(&old, d), "new: {}", d.message);
    }
    let repeats = |file: &File| -> isize {
        let facts = facts(file).into_iter();
        facts.filter(|(fact, _)| fact.contains(" -> ")).map(|(_, count)| count - 1).sum()
    };
    assert!(repeats(after) <= repeats(before), "a new repeat");
}

fn documentation(file: &File) -> BTreeSet<(String, String)> {
    let declared = file.tree().items().flat_map(Item::tokens).filter(|t| t.declared().is_some());
    declared
        .filter_map(|token| Some((token.name.display(), file.documentation(token.range.start())?)))
        .collect()
}

fn check_fix(title: &str, diagnostic: &Diagnostic, before: &File, after: &File) {
    if let Problem::Syntax(error) = &diagnostic.problem {
        let mut errors = after.tree().items().flat_map(Item::errors);
        assert!(errors.all(|new| (new.range, &new.message) != (error.range, &error.message)));
        let bodies = |file| -> Vec<String> {
            comments(file).iter().map(|text| text.trim_start_matches(['#', '/']).into()).collect()
        };
        return assert_eq!(bodies(after), bodies(before));
    }
    assert_eq!(comments(after), comments(before));
    check_diagnostics(diagnostic, before, after);
    check_title(title, diagnostic, before, after);
    if matches!(diagnostic.code, Code::EquivalentMachines | Code::UnreachableState | Code::Repeated)
    {
        check_behavior(before, after);
    }
    if !title.starts_with("Change to") {
        assert!(documentation(after).is_subset(&documentation(before)), "documentation moved");
    }
    let uses = |file: &File, char: char| file.text().chars().any(|other| other == char);
    assert!(!uses(before, '\r') || uses(before, '\n') || !uses(after, '\n'), "a new line end");
}

#[test]
fn every_fix_mends_its_diagnostic_and_does_only_what_it_says() {
    let mut kinds = BTreeSet::new();
    for_seeds(400, |rng| {
        let text = mistaken_model(rng);
        let files = fixture::files(&format!("{text}{LIBRARY}"));
        let before = &files[0];
        let mut diagnostics = before.diagnostics(Stage::Classes);
        rng.shuffle(&mut diagnostics);
        let mut seen = HashSet::new();
        diagnostics.retain(|diagnostic| seen.insert(discriminant(&diagnostic.problem)));
        for diagnostic in diagnostics {
            for fix in fixes(before, &diagnostic, &files) {
                let fixed = apply_edits(&text, &fix.edits().unwrap());
                let after: Arc<File> = fixture::file(&format!("{fixed}{LIBRARY}"));
                let check = || check_fix(&fix.title, &diagnostic, before, &after);
                if std::panic::catch_unwind(std::panic::AssertUnwindSafe(check)).is_err() {
                    panic!("{}: {}\n{text:?}\n{fixed:?}", diagnostic.message, fix.title);
                }
                let verb = fix.title.split(' ').next().unwrap();
                kinds.insert(format!("{:?} {verb}", diagnostic.code));
            }
        }
    });
    kinds.retain(|kind| !kind.starts_with("Syntax"));
    let all_kinds = expect_test::expect![[r#"
        DeadLink Remove
        EquivalentMachines Use
        MissingLink Add
        NoInitialState Mark
        Repeated Remove
        SelfLoop Remove
        UndeclaredMachine Add
        UndeclaredMachine Change
        UndeclaredMachine Create
        UndeclaredMachine Import
        UndeclaredState Change
        UndeclaredState Declare
        UndeclaredSymbol Add
        UndeclaredSymbol Change
        UnreachableState Remove"#]];
    all_kinds.assert_eq(&Vec::from_iter(kinds).join("\n"));
}

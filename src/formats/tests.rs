use clap::{Args, Command, FromArgMatches};
use expect_test::expect;
use fastrand::Rng;

use super::*;
use crate::reduction::testing::{for_seeds, naive, random};
use crate::reduction::{
    Guard, Link, Machine, Partition, SetId, StateId, Symbol, Term, Transition, refine,
};
use crate::syntax::{Tree, ast};
use crate::text::{Name, NameKey};

const AWKWARD: [&str; 12] = [
    "a",
    "a, b",
    "{a}",
    "",
    " a",
    "\"",
    "\\n",
    "%41",
    "&amp;",
    "\u{1b}[2J",
    "é\u{a0}",
    "in/out|x)",
];

fn awkward_symbols(rng: &mut Rng) -> impl Fn(Symbol) -> NameKey + use<> {
    let mut names = AWKWARD;
    rng.shuffle(&mut names);
    move |symbol| Name::new(names[symbol.index()]).key()
}

pub(super) fn options(flags: &str) -> ImportOptions {
    let command = ImportOptions::augment_args(Command::new("import").no_binary_name(true));
    let matches = command.try_get_matches_from(flags.split_whitespace()).unwrap();
    ImportOptions::from_arg_matches(&matches).unwrap()
}

fn from_aut(text: &str) -> automaton::Automaton {
    aut_machine::import(text, &ImportOptions::default(), &mut Notes::default()).unwrap()
}

/// An export leaves nothing to guess, so the summary is the only note.
fn from_dot(text: &str) -> automaton::Automaton {
    let mut notes = Notes::default();
    let automaton = dot::import(text, &ImportOptions::default(), &mut notes).unwrap();
    assert_eq!(notes.iter().count(), 1, "{notes:?}");
    automaton
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn an_exported_aut_comes_back_bisimilar_even_after_reduction() {
    for_seeds(500, |rng| {
        let machine = random::machine(rng, 5).map_symbols(awkward_symbols(rng));
        let lts = aut_machine::export(&machine);
        for lts in [lts.clone(), lts.minimize()] {
            let text = written(|out| aut::write(&lts, out));
            assert!(!text.contains('\u{1b}'));
            assert!(naive::bisimilar(&from_aut(&text).machine, &machine));
        }
    });
}

#[test]
fn exported_systems_are_bisimilar_exactly_when_the_machines_are() {
    let systems_agree = |machines: [&Machine<NameKey>; 2]| {
        let (mut transitions, mut initial, mut offset) = (Vec::new(), Vec::new(), 0);
        for lts in machines.map(aut_machine::export) {
            transitions.extend(lts.transitions.iter().map(|t| Transition {
                from: t.from + offset,
                label: SetId::from_raw(Name::new(&lts.labels[t.label]).id()),
                to: t.to + offset,
            }));
            initial.push(lts.initial + offset);
            offset += lts.state_count;
        }
        let class_of = refine(vec![0; offset], &transitions).class_of;
        class_of[initial[0]] == class_of[initial[1]]
    };
    for_seeds(1_000, |rng| {
        let left = random::machine(rng, 3);
        let right = if rng.bool() {
            random::bisimilar_machine(rng, &left)
        } else {
            random::machine(rng, 3)
        };
        let symbols = awkward_symbols(rng);
        let (left, right) = (left.map_symbols(&symbols), right.map_symbols(&symbols));
        assert_eq!(systems_agree([&left, &right]), naive::bisimilar(&left, &right));
    });
}

#[test]
fn a_drawn_machine_comes_back_bisimilar() {
    for_seeds(500, |rng| {
        let machine = random::machine(rng, 5).map_symbols(awkward_symbols(rng));
        let first = rng.usize(..AWKWARD.len());
        let state_name =
            |state: StateId| AWKWARD[(first + state.index()) % AWKWARD.len()].to_owned();
        let named = NamedMachine { name: "\"M\\", machine: &machine, state_name: &state_name };
        let text = written(|out| Diagram::of_machine(&named, None).write_dot(out));
        assert!(naive::bisimilar(&from_dot(&text).machine, &machine), "{text}");
    });
}

#[test]
fn a_huge_set_is_drawn_in_strings_that_graphviz_accepts() {
    let mut builder = super::automaton::Builder::default();
    let set = builder.set((0..5_000).map(|index| format!("é{index}")));
    builder.transition(StateId::FIRST, set, StateId::FIRST);
    let machine = builder.finish(vec![set], vec![StateId::FIRST], None).machine;
    let named = NamedMachine { name: "M", machine: &machine, state_name: &|_| "s".to_owned() };
    let text = written(|out| Diagram::of_machine(&named, None).write_dot(out));
    assert!(text.split('"').all(|string| string.len() < 16_000));
    assert!(naive::bisimilar(&from_dot(&text).machine, &machine));
}

#[test]
fn a_foreign_aut_has_one_symbol_for_each_label() {
    let text = "des (1, 4, 3)\n(1, \"on {a}\", 0)\n(0, i, 1)\n(0, i, 1)\n(0, \"r(1,2)\", 2)\n";
    expect![[r#"
        machine M {
          state s0
          initial state s1
          state s2
          s1 -> s0 on {"on {a}"}
          s0 -> s1 on {i}
          s0 -> s2 on {"r(1,2)"}
        }
    "#]]
    .assert_eq(&from_aut(text).text("M").unwrap());
}

#[test]
fn names_stay_text_in_diagrams() {
    let names = ["<b>&lt;\"]; x", "*_a_*`\\N\u{1b}\u{ffff}", "end"].map(str::to_owned);
    let diagram = Diagram::of_arena(
        "a\"b",
        names.into(),
        &[Link { from: 0.into(), to: 2.into() }],
        &Partition::by_key([0, 1, 0]),
    );
    expect![[r##"
        digraph "a\"b" {
          rankdir=LR;
          node [shape=box, style="rounded,filled", fillcolor=white];
          n0 [label="<b>&amp;lt;\"]; x\nclass 1", fillcolor="#a7d3f7"];
          n1 [label="*_a_*`\\N\\u001b\\uffff\nclass 2", fillcolor="#fdc1d2"];
          n2 [label="end\nclass 1", fillcolor="#a7d3f7"];
          n0 -> n2;
        }
    "##]]
    .assert_eq(&written(|out| diagram.write_dot(out)));
    expect![[r##"
        flowchart LR
          n0("#60;b#62;#38;lt#59;#34;#93;#59; x<br>class 1")
          n1("#42;#95;a_#42;#96;#92;N#92;u001b#92;uffff<br>class 2")
          n2("end<br>class 1")
          n0 --> n2
          style n0 fill:#a7d3f7,color:#000
          style n1 fill:#fdc1d2,color:#000
          style n2 fill:#a7d3f7,color:#000
    "##]]
    .assert_eq(&written(|out| diagram.write_mermaid(out)));
}

#[test]
fn mermaid_finds_no_direction_in_a_name() {
    let names = ["redirection  LR", "direction\u{2003}TB", "a direction"].map(str::to_owned);
    let mut builder = automaton::Builder::default();
    let set = builder.set(&names);
    builder.transition(StateId::FIRST, set, StateId::FIRST);
    let machine = builder.finish(vec![set], vec![StateId::FIRST], None).machine;
    let named = NamedMachine { name: "M", machine: &machine, state_name: &|_| names[0].clone() };
    let text = written(|out| Diagram::of_machine(&named, None).write_mermaid(out));
    assert_eq!(text.matches("direction").count(), 7);
    assert!(text.split("direction").skip(1).all(|rest| !rest.starts_with(char::is_whitespace)));
}

#[test]
fn a_label_has_no_bar_or_bracket_for_mcrl2_to_act_on() {
    let names = ["FIN|ACK", "f(x]"];
    assert_eq!(set_label::write(&names), "{FIN%7CACK, f%28x%5D}");
    for label in ["{FIN%7CACK, f%28x%5D}", "{FIN|ACK, f(x]}"] {
        assert_eq!(set_label::parse(label).unwrap(), names);
    }
}

fn awkward_guarded_machine(rng: &mut Rng) -> Machine<NameKey> {
    let words = ["and", "not", "true", "next", "a|b", "", "{x}, y"];
    let first = rng.usize(..words.len());
    let name = |symbol: Symbol| Name::new(words[(first + symbol.index()) % words.len()]).key();
    random::guarded_machine(rng, 3, 4).map_symbols(name)
}

#[test]
fn a_drawn_machine_comes_back_with_its_guards() {
    let mut guarded = 0;
    for_seeds(300, |rng| {
        let machine = awkward_guarded_machine(rng);
        let named = NamedMachine {
            name: "M",
            machine: &machine,
            state_name: &|s| format!("s{}", s.index()),
        };
        let some = machine.transitions.iter().copied().filter(|_| rng.bool());
        let text =
            written(|out| Diagram::of_machine(&named, None).with_otherwise(some).write_dot(out));
        assert_eq!(from_dot(&text).text("M").ok(), machine_text(&named), "{text}");
        guarded += usize::from(machine.has_guards());
    });
    assert!(guarded > 100);
    for label in ["when ", "when not", "when {a}|{b}", "when {a, b}", "when {a}|and|{b}", "{a}"] {
        assert_eq!(set_label::parse_guard(label), None, "{label}");
    }
}

#[test]
fn a_guard_that_is_written_and_folded_means_what_it_did() {
    for_seeds(1_000, |rng| {
        let words = ["or", "b", "c d"];
        let guard = random::guard(rng, 3, 7).map(|symbol| Name::new(words[symbol.index()]).key());
        for shown in [guard.clone(), folding::folded(&guard)] {
            let text = format!("machine M {{ a -> a when {} }}", infix::guard_text(&shown));
            let tree = Tree::parse(&text);
            let transition = tree.statements().find_map(|it| it.cast::<ast::Transition>()).unwrap();
            let ast::Condition::When(parsed) = transition.condition() else { panic!("{text}") };
            let terms = parsed.boolean_terms().map(|term| match term {
                ast::GuardTerm::Constant(value) => Term::Constant(value),
                ast::GuardTerm::Symbol(token) => Term::Symbol(token.name.key()),
                ast::GuardTerm::Not => Term::Not,
                ast::GuardTerm::And => Term::And,
                ast::GuardTerm::Or => Term::Or,
            });
            assert!(Guard::from_postfix(terms.collect()).is_equivalent(&guard), "{text}");
        }
    });
}

#[test]
fn a_guard_has_no_needless_bracket_at_any_depth() {
    let [a, b] = ["a", "b"].map(|name| Term::Symbol(Name::new(name).key()));
    let text = |terms: Vec<_>| infix::guard_text(&Guard::from_postfix(terms));
    let (and, or, not) = (Term::And, Term::Or, Term::Not);
    assert_eq!(text(vec![a, b, a, not, and, b, or, or]), "a or b and not a or b");
    assert_eq!(text(vec![a, b, or, a, b, and, not, and]), "(a or b) and not (a and b)");
    let deep = [vec![a; 100_001], [and, not].repeat(100_000)].concat();
    assert_eq!(text(deep).matches('(').count(), 100_000);
}

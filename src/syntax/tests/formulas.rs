//! The structure of guards and formulas.

use fastrand::Rng;
use ropey::Rope;

use crate::syntax::ast::{self, Condition, GuardTerm, Prefix, Term, TermKind};
use crate::syntax::random::{CLOSED_WORDS, formula};
use crate::syntax::{TextRange, TextSize, Tree, format};
use crate::text::Name;

fn first_formula(tree: &Tree) -> ast::Formula<'_> {
    assert_eq!(tree.errors().next(), None);
    tree.statements().find_map(|statement| statement.formula()).unwrap()
}

/// The grammar of the manual, rule by rule. It lists each subformula when it has read it.
struct Reference<'a> {
    words: &'a [&'a str],
    next: usize,
    is_guard: bool,
    /// The word that heads it, its text, and its text with the brackets around it.
    subformulas: Vec<[String; 3]>,
}

impl Reference<'_> {
    fn formula(&mut self) {
        let start = self.next;
        self.or();
        self.operator(start, "implies", Reference::formula);
    }

    fn or(&mut self) {
        let start = self.next;
        self.and();
        while self.operator(start, "or", Reference::and) {}
    }

    fn and(&mut self) {
        let start = self.next;
        self.until();
        while self.operator(start, "and", Reference::until) {}
    }

    fn until(&mut self) {
        let start = self.next;
        self.unary();
        self.operator(start, "until", Reference::until);
    }

    fn unary(&mut self) {
        let start = self.next;
        let prefixes = ["not", "always", "never", "eventually", "possibly", "next"];
        let prefixes = &prefixes[..if self.is_guard { 1 } else { 6 }];
        if prefixes.iter().any(|prefix| self.operator(start, prefix, Reference::unary)) {
            return;
        }
        self.next += 1;
        if self.words[start] == "(" {
            self.formula();
            self.next += 1;
            self.subformulas.last_mut().unwrap()[2] = self.words[start..self.next].join(" ");
        } else {
            self.list(start, self.words[start]);
        }
    }

    fn operator(&mut self, start: usize, word: &str, operand: fn(&mut Self)) -> bool {
        let is_there = self.words.get(self.next) == Some(&word);
        if is_there {
            self.next += 1;
            operand(self);
            self.list(start, word);
        }
        is_there
    }

    fn list(&mut self, start: usize, head: &str) {
        let text = self.words[start..self.next].join(" ");
        self.subformulas.push([head.to_owned(), text.clone(), text]);
    }
}

#[test]
fn terms_are_the_subformulas_of_the_grammar_in_postfix_order() {
    for seed in 0..3_000 {
        let mut rng = Rng::with_seed(seed);
        let is_guard = rng.bool();
        let words = formula(&mut rng, is_guard);
        let mut reference = Reference { words: &words, next: 0, is_guard, subformulas: Vec::new() };
        reference.formula();
        assert_eq!(reference.next, words.len());

        let start = if is_guard { "machine M { s -> t when" } else { "arena A { assert" };
        let text = format!("{start} {}; }}", words.join(" "));
        let tree = Tree::parse(&text);
        let terms = first_formula(&tree).terms();
        let shown = |term: &Term| {
            [term.token.range, term.range, term.outer_range].map(|range| text[range].to_owned())
        };
        assert_eq!(terms.iter().map(shown).collect::<Vec<_>>(), reference.subformulas, "{text}");
        for (index, term) in terms.iter().enumerate() {
            assert_eq!(term.left.is_some(), matches!(term.kind, TermKind::Infix(_)));
            if let Some(left) = term.left {
                let (left, right) = (terms[left].outer_range, terms[index - 1].outer_range);
                assert_eq!(left.cover(right), term.range);
                assert_eq!(left.end() + TextSize::new(1), term.token.range.start());
            }
        }

        let spelled = format!("{start} {} }}", first_formula(&tree).spelling());
        let meaning = |terms: &[Term]| Vec::from_iter(terms.iter().map(|t| (t.kind, t.token.name)));
        assert_eq!(meaning(&first_formula(&Tree::parse(&spelled)).terms()), meaning(&terms));
    }
}

#[test]
fn a_guard_has_only_its_own_words_as_keywords() {
    let tree = Tree::parse("machine M { s -> t when not next and (stuck or \"not\") or false }");
    let transition = tree.item(0).all::<ast::Transition>().next().unwrap();
    let Condition::When(guard) = transition.condition() else { panic!() };
    let terms = guard.boolean_terms().map(|term| match term {
        GuardTerm::Symbol(token) => token.name.as_str().to_owned(),
        other => format!("{other:?}"),
    });
    let expected = ["next", "Not", "stuck", "not", "Or", "And", "Constant(false)", "Or"];
    assert_eq!(terms.collect::<Vec<_>>(), expected);
}

#[test]
fn any_name_can_be_spelled_as_a_symbol() {
    for name in CLOSED_WORDS.into_iter().chain(["a", "x y", "node"]).map(Name::new) {
        let is_keyword = TermKind::of_word(name) != TermKind::Symbol;
        assert_eq!(name.spelling_in_formula() != name.spelling(), is_keyword);
        for template in ["machine M { s -> t when $ }", "arena A { assert $ }"] {
            let old = first_formula(&Tree::parse(&template.replace('$', "x"))).terms()[0].token;
            let terms =
                first_formula(&Tree::parse(&template.replace('$', &old.spelling_for(name))))
                    .terms();
            assert_eq!((terms[0].kind, terms[0].token.name), (TermKind::Symbol, name));
        }
    }
}

/// Recursion would overflow a test's stack on these, and quadratic work would not end in a test run.
#[test]
fn formulas_of_any_depth_are_read_formatted_and_reparsed() {
    let depth = 30_000;
    let shapes = [("(", ")", 1), ("not ", "", depth + 1), ("(a and ", ")", 2 * depth + 1)];
    let more = [("(", " or a)", 2 * depth + 1), ("a implies ", "", 2 * depth + 1)];
    for (before, after, count) in shapes.into_iter().chain(more) {
        let text = format!("arena A {{ assert {}x{} }}", before.repeat(depth), after.repeat(depth));
        let tree = Tree::parse(&text);
        assert_eq!(first_formula(&tree).terms().len(), count);

        let formatted = format::formatted(&text);
        assert!(
            formatted.len() < 10 * text.len() && formatted.lines().all(|line| line.len() <= 100)
        );

        let at = TextRange::empty(TextSize::of("arena A { assert "));
        for (typed, errors) in [("next ", 0), ("(", 1), ("!", 1)] {
            let edited = Rope::from_str(&text.replace("assert ", &format!("assert {typed}")));
            let tree = tree.reparse(&edited, at, TextSize::of(typed));
            assert_eq!(tree.errors().count(), errors);
            if errors == 0 {
                let terms = first_formula(&tree).terms();
                assert!(terms.iter().any(|term| term.kind == TermKind::Prefix(Prefix::Next)));
            }
        }
    }
}

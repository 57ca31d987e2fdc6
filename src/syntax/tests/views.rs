//! The typed views, against a scan of the tokens' roles.

use fastrand::Rng;

use crate::syntax::ast::{ArenaStatement, Condition, MachineStatement, StatementView};
use crate::syntax::random::{grammatical_text, random_change};
use crate::syntax::{Role, Statement, TextEdit, Token, Tree, apply_edits};

/// The names of a statement as its view gives them, in order.
fn viewed_names(statement: Statement<'_>) -> Vec<Token> {
    let mut names = Vec::new();
    match statement.view() {
        StatementView::Import(import) => names.extend(import.path()),
        StatementView::MachineHeader(header) => {
            names.extend(header.name().into_iter().chain(header.parameters().iter()));
        }
        StatementView::ArenaHeader(header) => names.extend(header.name()),
        StatementView::Machine(MachineStatement::Inputs(set) | MachineStatement::Outputs(set))
        | StatementView::Arena(ArenaStatement::Inputs(set) | ArenaStatement::Outputs(set)) => {
            names.extend(set.symbols().iter());
        }
        StatementView::Machine(MachineStatement::State(state)) => {
            names.extend(state.name().into_iter().chain(state.emits().iter()));
        }
        StatementView::Machine(MachineStatement::Transition(transition)) => {
            names.extend([transition.source()].into_iter().chain(transition.target()));
            let symbols: Vec<Token> = match transition.condition() {
                Condition::On(set) => set.iter().collect(),
                Condition::When(guard) => guard.symbols().collect(),
                Condition::Always | Condition::Otherwise(_) => Vec::new(),
            };
            assert!(transition.is_broken() || transition.symbols().eq(symbols));
            names.extend(transition.symbols());
        }
        StatementView::Arena(ArenaStatement::Node(node)) => {
            names.extend(node.nodes().iter().chain(node.machine()));
            names.extend(node.arguments().iter().chain(node.start()));
        }
        StatementView::Arena(ArenaStatement::Link(link)) => {
            names.extend(link.sources().iter().chain(link.targets().iter()));
            assert!(link.single().is_none_or(|ends| ends == names[..]));
        }
        StatementView::Arena(ArenaStatement::Assert(assertion)) => {
            names.extend(assertion.formula().symbols());
        }
        StatementView::Close | StatementView::Junk => {}
    }
    names
}

#[test]
fn views_give_every_name_also_of_broken_statements() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let mut text = grammatical_text(&mut rng);
        for _ in 0..6 {
            for statement in Tree::parse(&text).statements() {
                let names = statement.tokens().filter(|t| t.is_name() && t.role != Role::StrayName);
                assert_eq!(viewed_names(statement), names.collect::<Vec<_>>(), "{text}");
            }
            let (range, inserted) = random_change(&mut rng, &text);
            text = apply_edits(&text, &[TextEdit::replace(range, inserted)]);
        }
    }
}

//! Turns a machine into one that serves only the kept node of a group: it has no parameters, emits
//! what all members did, and knows in each state what it heard from them.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::guards::{Folded, fold};
use crate::analysis::{ArenaDecl, KeptNode, MachineDecl};
use crate::ide::editor::Editor;
use crate::reduction::{Machine, StateId, Transition};
use crate::syntax::ast::{self, Condition, List};
use crate::syntax::{Statement, TextRange, Token};
use crate::text::Name;

pub(super) struct OwnMachine<'a> {
    pub arena: ArenaDecl<'a>,
    pub kept: &'a KeptNode,
    /// The one that the node runs so far.
    pub original: MachineDecl<'a>,
    pub name: Name,
}

impl OwnMachine<'_> {
    /// `editor` is that of the original's file.
    pub fn rewrite(&self, editor: &mut Editor<'_>) {
        let (item, name) = (self.original.item(), self.original.name_token());
        editor.replace(name, self.name);
        if let Some((header, brace)) = item.header().zip(item.open_brace()) {
            delete_within(editor, header, &[TextRange::new(name.range.end(), brace.range.start())]);
        }
        let mut gained = Vec::new();
        for (state, statement) in (0..).map(StateId::new).zip(item.all::<ast::State>()) {
            let (before, set) = (gained.len(), statement.emits());
            gained.extend(self.kept.gained_in(state));
            let added = &gained[before..];
            match statement.name() {
                Some(name) if set.open().is_none() && !added.is_empty() => {
                    editor.insert(name.range.end(), format!(" emits {{{}}}", spell(added)));
                }
                _ => self.rewrite_set(editor, set, added, |_| true),
            }
        }
        let declared = item.all::<ast::Alphabet>().filter(|alphabet| !alphabet.is_inputs());
        let declared: FxHashSet<Name> =
            declared.flat_map(|it| it.symbols().names()).map(|it| self.argument(it)).collect();
        gained.retain(|symbol| !declared.contains(symbol));
        for alphabet in item.all::<ast::Alphabet>() {
            let added = if alphabet.is_inputs() { Vec::new() } else { std::mem::take(&mut gained) };
            self.rewrite_set(editor, alphabet.symbols(), &added, |_| true);
        }
        self.rewrite_transitions(editor);
    }

    /// What a symbol of the original stands for.
    fn argument(&self, symbol: Name) -> Name {
        let arguments = self.arena.arguments_of(self.kept.node());
        self.original.parameter_index(symbol).map_or(symbol, |index| arguments[index])
    }

    /// The set gets the arguments, the symbols that `stays` accepts, and `added`, each once.
    fn rewrite_set(
        &self,
        editor: &mut Editor<'_>,
        set: List<'_>,
        added: &[Name],
        stays: impl Fn(Name) -> bool,
    ) {
        let mut seen = FxHashSet::default();
        let own = set.names().map(|symbol| self.argument(symbol)).filter(|&symbol| stays(symbol));
        let wanted: Vec<Name> =
            own.chain(added.iter().copied()).filter(|&it| seen.insert(it)).collect();
        match set.open() {
            Some(open) if set.is_empty() && !wanted.is_empty() => {
                editor.insert(open.range.end(), spell(&wanted));
            }
            _ => {
                let mut written: FxHashSet<Name> =
                    set.names().filter(|it| seen.contains(it)).collect();
                let new: Vec<Name> =
                    wanted.into_iter().filter(|it| !written.contains(it)).collect();
                editor.edit_list(set, |token| written.remove(&token.name), new);
            }
        }
    }

    fn rewrite_transitions(&self, editor: &mut Editor<'_>) {
        let Some(template) = self.original.model().map(|model| model.template()) else { return };
        let statements: Vec<ast::Transition> = self.original.item().all().collect();
        let transitions = || template.transitions.iter().zip(&statements);
        let mut folded: Vec<Folded> = transitions().map(|(t, it)| self.fold(t.from, *it)).collect();

        // The machine has no choice, so beside a transition that is always taken it needs no other.
        let mut certain: IndexVec<StateId, _> = index_vec![None; template.state_count()];
        for (at, transition) in template.transitions.iter().enumerate().rev() {
            if matches!(folded[at], Folded::Constant(true)) {
                certain[transition.from] = Some(at);
            }
        }
        for (at, transition) in template.transitions.iter().enumerate() {
            if certain[transition.from].is_some_and(|only| only != at) {
                folded[at] = Folded::Constant(false);
            }
        }

        // A state that nothing led to would get a warning, and a fix that takes its outputs away.
        let is_possible = |&at: &usize| !matches!(folded[at], Folded::Constant(false));
        let possible = (0..folded.len()).filter(is_possible).map(|at| template.transitions[at]);
        let start = self.arena.start_of(self.kept.node());
        let initial = template.initial.iter().copied().chain(start).collect();
        let reachable =
            Machine { initial, transitions: possible.collect(), ..template.clone() }.reachable();
        let stays = |at: usize| is_possible(&at) || !reachable[template.transitions[at].to];
        let mut remaining: IndexVec<StateId, usize> = index_vec![0; template.state_count()];
        for at in (0..folded.len()).filter(|&at| stays(at)) {
            remaining[template.transitions[at].from] += 1;
        }

        for (at, (&Transition { from, .. }, &statement)) in transitions().enumerate() {
            match (&folded[at], statement.condition()) {
                _ if !stays(at) => editor.delete_statement(*statement),
                (Folded::Constant(value), _) => self.set_condition(editor, statement, *value),
                (_, Condition::Otherwise(_)) if remaining[from] == 1 => {
                    self.set_condition(editor, statement, true);
                }
                (_, Condition::On(set)) => {
                    self.rewrite_set(editor, set, &[], |it| self.kept.presence(from, it).is_none());
                }
                (Folded::Without(ranges), _) => {
                    delete_within(editor, *statement, ranges);
                    for symbol in statement.symbols().filter(|&it| !is_within(ranges, it)) {
                        if self.argument(symbol.name) != symbol.name {
                            editor.replace(symbol, self.argument(symbol.name));
                        }
                    }
                }
            }
        }
    }

    fn fold(&self, state: StateId, statement: ast::Transition<'_>) -> Folded {
        let known = |symbol: Token| self.kept.presence(state, self.argument(symbol.name));
        match statement.condition() {
            Condition::When(guard) => fold(guard, known),
            Condition::On(set) if set.iter().any(|symbol| known(symbol) == Some(false)) => {
                Folded::Constant(false)
            }
            Condition::On(set) if !set.is_empty() && set.iter().all(|it| known(it).is_some()) => {
                Folded::Constant(true)
            }
            _ => Folded::Without(Vec::new()),
        }
    }

    fn set_condition(&self, editor: &mut Editor<'_>, statement: ast::Transition<'_>, holds: bool) {
        let Some(target) = statement.target() else { return };
        let is_semicolon = |token: &Token| self.original.module().slice(token.range) == ";";
        let last = statement.tokens().rfind(|token| !is_semicolon(token)).unwrap_or(target);
        if !holds {
            editor.insert(target.range.end(), " when false");
        }
        delete_within(editor, *statement, &[TextRange::new(target.range.end(), last.range.end())]);
    }
}

/// `ranges` are sorted.
pub(super) fn delete_within(
    editor: &mut Editor<'_>,
    statement: Statement<'_>,
    ranges: &[TextRange],
) {
    statement.tokens().filter(|&token| is_within(ranges, token)).for_each(|it| editor.delete(it));
}

fn is_within(ranges: &[TextRange], token: Token) -> bool {
    let first = ranges.partition_point(|range| range.end() <= token.range.start());
    ranges.get(first).is_some_and(|range| range.contains_range(token.range))
}

fn spell(symbols: &[Name]) -> String {
    symbols.iter().map(|symbol| symbol.spelling()).collect::<Vec<_>>().join(", ")
}

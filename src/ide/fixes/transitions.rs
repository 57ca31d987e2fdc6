//! Adds and removes transitions, and compares them so that no fix repeats one.

use rustc_hash::FxHashSet;

use super::{Site, last_or_header, tick};
use crate::analysis::{MachineDecl, lower_guard};
use crate::ide::action::Action;
use crate::ide::machine_uses::arenas_of;
use crate::reduction::{self, Logic};
use crate::syntax::ast::{
    Condition, Guard, GuardTerm, Infix, Side, State, Term, TermKind, Transition,
};
use crate::text::Name;

/// Not where an open arena runs the machine too, which an `otherwise` would break.
pub(super) fn add_otherwise<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
    state: Name,
) -> Option<Action<'a>> {
    let files = site.importers().chain([site.file]);
    if files.flat_map(|file| arenas_of(file, machine)).any(|arena| !arena.is_closed()) {
        return None;
    }
    let transitions = machine.item().sound::<Transition>();
    let sibling = transitions.clone().filter(|other| other.source().name == state).last();
    let anchor = sibling.or(transitions.last()).map(|last| *last);
    let anchor = anchor.or_else(|| last_or_header::<State>(machine.item()))?;
    let title = format!("Add `{0} -> {0} otherwise`", state.display());
    Some(site.fix(title, move |editor| {
        editor.insert_statement_after(anchor, &format!("{0} -> {0} otherwise", state.spelling()));
    }))
}

/// Lets one of two transitions with a `when` win, by ruling its guard out in the other's. Not where
/// that would leave the other none.
pub(super) fn prioritize<'a>(site: &Site<'a, '_>) -> Option<Vec<Action<'a>>> {
    let (earlier, _) =
        site.file.tree().token_at(site.diagnostic.related.as_ref()?.range.start())?;
    let [earlier, later] = [earlier, site.statement].map(|statement| {
        let transition = statement.cast::<Transition>()?;
        let Condition::When(guard) = transition.condition() else { return None };
        Some((transition.target()?.name, guard, *guard.terms().last()?))
    });
    let fix = |(target, winner, top): (Name, Guard<'a>, Term),
               (_, other, loser): (Name, Guard<'a>, Term)| {
        let [won, lost] = [winner, other].map(|guard| lower_guard(guard, Name::key));
        if reduction::Guard::rule_out(&[&lost, &won], |circuit, both| {
            circuit.and_not(&both[0], &both[1])
        }) {
            return None;
        }
        let spelled = winner.spelling_of(top.range);
        let negation = match top.kind {
            TermKind::Infix(_) => format!("not ({spelled})"),
            _ => format!("not {spelled}"),
        };
        let title = format!("Prefer the transition to {}", tick(target));
        Some(site.fix(title, move |editor| {
            let needs_brackets = loser.kind == TermKind::Infix(Infix::Or) && !loser.is_bracketed();
            if needs_brackets {
                editor.insert(loser.range.start(), "(");
            }
            let bracket = if needs_brackets { ")" } else { "" };
            editor.insert(loser.outer_range.end(), format!("{bracket} and {negation}"));
        }))
    };
    Some(fix(earlier?, later?).into_iter().chain(fix(later?, earlier?)).collect())
}

/// Not where another file runs the machine, whose nodes may take it.
pub(super) fn remove_never_taken<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
) -> Option<Action<'a>> {
    let statement = site.statement;
    let is_shared = site.importers().any(|file| arenas_of(file, machine).next().is_some());
    let title = "Remove the transition".to_owned();
    (!is_shared).then(|| site.fix(title, move |editor| editor.delete_statement(statement)))
}

pub(super) fn end(transition: Transition<'_>, side: Side) -> Option<Name> {
    transition.end(side).map(|token| token.name)
}

/// Equal for two transitions that are written alike.
#[derive(PartialEq, Eq)]
pub(super) enum Label {
    /// Also for a guard such as `a and b`.
    All(FxHashSet<Name>),
    Guard(String),
    Otherwise,
}

pub(super) fn label(transition: Transition<'_>) -> Label {
    let is_set =
        |term| matches!(term, GuardTerm::Symbol(_) | GuardTerm::And | GuardTerm::Constant(true));
    match transition.condition() {
        Condition::Otherwise(_) => Label::Otherwise,
        Condition::When(guard) if !guard.boolean_terms().all(is_set) => {
            Label::Guard(guard.spelling())
        }
        Condition::Always | Condition::On(_) | Condition::When(_) => {
            Label::All(transition.symbols().map(|symbol| symbol.name).collect())
        }
    }
}

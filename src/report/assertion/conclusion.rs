//! What goes wrong in a failing run, in a sentence or two. Each is checked against the run.

use std::collections::BTreeMap;

use super::RunReport;
use super::fault::{Fault, Part};
use crate::behavior::closed::{Operator, Stepper, Subformulas};
use crate::reduction::{NodeId, Symbol, sorted};
use crate::text::{listing, plural, thousands};

const LISTED_NAMES: usize = 6;
const NEVER_COMES: &str = "what the assertion waits for never comes";

/// Symbols, each with whether it holds.
type Facts = Vec<(Symbol, bool)>;

impl RunReport<'_> {
    /// `After 4 steps, drive and walk hold together.`
    pub fn conclusion(&self) -> String {
        let (formula, run) = (Subformulas::new(self.formula.operators()), self.run);
        let stuck_from = self.stuck_from();
        let values = |moment| {
            formula.values(&self.holding(moment), stuck_from.is_some_and(|it| it <= moment))
        };
        let at_fault = values(run.fault);
        let (premises, fault) = formula.fault(&at_fault, run.loop_start.is_some());
        let mut met: BTreeMap<usize, Facts> = BTreeMap::new();
        for alike in premises.chunk_by(|a, b| a.1 == b.1) {
            let Some(moment) = run.fault.checked_sub(alike[0].1) else { continue };
            let values = values(moment);
            let reasons = alike.iter().filter_map(|&(part, _)| formula.reasons(part, &values));
            met.insert(moment, sorted(reasons.flatten()));
        }

        let mut ending = self.ending(stuck_from);
        let at_the_fault = match fault {
            Fault::Now(parts) => {
                let reasons = parts.into_iter().filter_map(|part| formula.reasons(part, &at_fault));
                let facts = sorted(reasons.flatten());
                if let Some(sentence) = self.missed_deadline(&mut met, &facts) {
                    let sentences =
                        [self.premises(&met), Some(sentence), ending.map(|it| it + ".")];
                    let sentences =
                        sentences.into_iter().chain([stuck_from.map(|_| self.blocked())]);
                    return sentences.flatten().collect::<Vec<_>>().join(" ");
                }
                let broken = || {
                    (stuck_from != Some(run.fault)).then(|| "the assertion is broken".to_owned())
                };
                self.facts(&facts).or_else(broken)
            }
            Fault::Waits(part) => {
                let since = match run.fault {
                    fault if fault > 0 && met.values().all(Vec::is_empty) => {
                        format!("from step {} on ", thousands(fault))
                    }
                    _ => String::new(),
                };
                let awaited = match formula.is_temporal[part.index] {
                    true => self.awaited_on_all_runs(&formula.operators[..=part.index]),
                    false => {
                        self.awaited(&formula, part, &at_fault).unwrap_or(NEVER_COMES.to_owned())
                    }
                };
                ending = ending.map(|ending| format!("{ending}, and {since}{awaited}"));
                None
            }
            Fault::Impossible(index) => Some(match formula.operators[index] {
                Operator::Symbol(symbol) => {
                    format!("no run leads to {}", self.symbol_name(symbol).display())
                }
                _ => "no run leads to what should be possible".to_owned(),
            }),
            Fault::Other => Some("the assertion is broken".to_owned()),
        };
        if at_the_fault.is_some() && stuck_from == Some(run.fault) {
            ending = Some("The arena is stuck there".to_owned());
        }
        let at_the_fault = at_the_fault.map(|what| format!("{}, {what}.", when(run.fault)));
        let sentences = [
            self.premises(&met),
            at_the_fault,
            ending.map(|it| it + "."),
            stuck_from.map(|_| self.blocked()),
        ];
        sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// What holds at the first few moments that meet a premise.
    fn premises(&self, met: &BTreeMap<usize, Facts>) -> Option<String> {
        let sentence =
            |(&moment, facts)| Some(format!("{}, {}.", when(moment), self.facts(facts)?));
        met.iter().filter_map(sentence).take(LISTED_NAMES).reduce(|all, next| all + " " + &next)
    }

    /// One sentence for the moments up to the fault, if `facts` are wrong at each, as they are when
    /// `a or next (a or next a)` fails. It takes those moments out of `met`.
    fn missed_deadline(&self, met: &mut BTreeMap<usize, Facts>, facts: &Facts) -> Option<String> {
        let has_facts = |moment: usize| {
            met.get(&moment).is_some_and(|own| facts.iter().all(|it| own.binary_search(it).is_ok()))
        };
        let is_repeat = |&moment: &usize| has_facts(moment) && met[&moment].len() == facts.len();
        let repeats =
            (0..self.run.fault).rev().take_while(is_repeat).last().unwrap_or(self.run.fault);
        let first = repeats.checked_sub(1).filter(|&it| has_facts(it)).unwrap_or(repeats);
        let what = self.facts(facts).filter(|_| first < self.run.fault)?;
        let mut trigger = met.split_off(&first).remove(&first).unwrap_or_default();
        trigger.retain(|it| facts.binary_search(it).is_err());
        let last = thousands(self.run.fault);
        Some(match (self.facts(&trigger), first) {
            (Some(trigger), _) => {
                format!("{}, {trigger}, and from then to step {last} {what}.", when(first))
            }
            (None, 0) => format!("From the start to step {last}, {what}."),
            (None, _) => format!("From step {} to step {last}, {what}.", thousands(first)),
        })
    }

    /// The first moment at which the run is stuck.
    fn stuck_from(&self) -> Option<usize> {
        let moments = &self.run.moments;
        let last = moments.last().filter(|_| self.run.is_stuck)?;
        Some(moments.iter().rposition(|it| it.states != last.states).map_or(0, |before| before + 1))
    }

    fn ending(&self, stuck_from: Option<usize>) -> Option<String> {
        Some(match (stuck_from, self.run.loop_start, self.run.moments.len() - 1) {
            (Some(moment), ..) => format!("{}, the arena is stuck", when(moment)),
            (None, None, _) => return None,
            (None, Some(0), 0) => "The start repeats for ever".to_owned(),
            (None, Some(0), _) => "The whole run repeats for ever".to_owned(),
            (None, Some(first), last) if first == last => {
                format!("Step {} repeats for ever", thousands(last))
            }
            (None, Some(first), last) => {
                format!("Steps {} to {} repeat for ever", thousands(first), thousands(last))
            }
        })
    }

    /// The nodes that have no transition in the last state.
    fn blocked(&self) -> String {
        let (closed, states) =
            (self.model.arena(), &self.run.moments[self.run.moments.len() - 1].states);
        let nodes = Stepper::new(closed).blocked(states, &[]);
        let shown = &nodes[..nodes.len().min(LISTED_NAMES)];
        let reads_input = |&node: &NodeId| {
            let machine = closed.arena.machine_of(node);
            let leaving = machine.transitions.iter().filter(|it| it.from == states[node]);
            leaving
                .flat_map(|it| machine.set(it.label))
                .any(|it| closed.inputs.binary_search(it).is_ok())
        };
        let names = shown.iter().map(|&node| self.names(node, states[node]));
        let names = names.map(|(node, state)| format!("{} in {}", node.display(), state.display()));
        let condition =
            if shown.iter().any(reads_input) { "Without inputs, there" } else { "There" };
        format!("{condition} is no transition for {}.", joined(names.collect(), nodes.len()))
    }

    /// `walk never comes`, if the same symbols keep `part` from changing all along the loop.
    fn awaited(&self, formula: &Subformulas, part: Part, at_fault: &[bool]) -> Option<String> {
        let facts = formula.reasons(part, at_fault)?;
        let are_kept = |moment| {
            let holding = self.holding(moment);
            facts.iter().all(|(symbol, holds)| holding.binary_search(symbol).is_ok() == *holds)
        };
        let first = self.run.fault.min(self.run.loop_start?);
        (first..self.run.moments.len()).all(are_kept).then_some(())?;
        let clauses = [
            self.clause(&facts, false, ["never comes", "never come"]),
            self.clause(&facts, true, ["never ends", "never end"]),
        ];
        clauses.into_iter().flatten().reduce(|first, second| format!("{first} and {second}"))
    }

    /// A temporal formula speaks of all runs from a moment, so the one shown may seem to satisfy it.
    fn awaited_on_all_runs(&self, operators: &[Operator]) -> String {
        let name = |symbol| self.symbol_name(symbol).display();
        let way = "at each moment some run can still lead to";
        match *operators {
            [.., Operator::Symbol(it), Operator::Always] => {
                format!("{way} where {} does not hold", name(it))
            }
            [.., Operator::Symbol(it), Operator::Never] => format!("{way} {}", name(it)),
            _ => format!("{NEVER_COMES}, since that also depends on the runs that branch off"),
        }
    }

    /// `a and b hold together, but c does not`
    fn facts(&self, facts: &Facts) -> Option<String> {
        let Some(holding) = self.clause(facts, true, ["holds", "hold together"]) else {
            return self.clause(facts, false, ["does not hold", "do not hold"]);
        };
        let lacking = self.clause(facts, false, ["does not", "do not"]);
        Some(holding + &lacking.map_or(String::new(), |lacking| format!(", but {lacking}")))
    }

    /// The symbols that have this value, and a verb for one or for many.
    fn clause(&self, facts: &Facts, value: bool, [one, many]: [&str; 2]) -> Option<String> {
        let symbols = sorted(facts.iter().filter(|fact| fact.1 == value).map(|fact| fact.0));
        let names = symbols.iter().take(LISTED_NAMES).map(|&it| self.symbol_name(it).display());
        let verb = if symbols.len() == 1 { one } else { many };
        (!symbols.is_empty()).then(|| format!("{} {verb}", joined(names.collect(), symbols.len())))
    }
}

fn when(moment: usize) -> String {
    if moment == 0 {
        "At the start".to_owned()
    } else {
        format!("After {}", plural(moment, "step"))
    }
}

/// `a, b and c`, or `a, b and 7 more`
fn joined(names: Vec<String>, total: usize) -> String {
    match &names[..] {
        [others @ .., last] if total == names.len() && total > 1 => {
            format!("{} and {last}", others.join(", "))
        }
        _ => listing(names, total),
    }
}

//! Finds out whether an assertion holds only for want of a case to speak of.
//!
//! Each suspicion is itself an assertion, which holds if the premise is never met.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::assertion::{Assertion, Operator, Subformulas};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::weights;

/// What is known of the premises of an assertion that holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Premises {
    /// Some run meets each, if it has any.
    Met,
    Unmet(Vacuity),
    /// The budget ran out.
    Unknown,
}

/// A subformula that leaves a part of its assertion with nothing to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Vacuity {
    /// By the index of its last operator.
    pub part: usize,
    pub role: Role,
    pub scope: Scope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It stands before `implies`, and is never met.
    Premise,
    /// It is one side of an `or` that stands there, and is never met. The other side is.
    Case,
    /// It is an operand of `and` or `or` that always has this value, which settles the matter.
    Operand(bool),
    /// It stands before an `implies` that needs to hold only at some moment, as after `possibly`.
    /// One at which it is not met will do.
    AvoidablePremise,
}

/// The moments at which a subformula is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Start,
    Everywhere,
    /// Those that other premises or a `next` select.
    Selected,
}

/// `holds` decides a suspicion.
pub(super) fn check(
    assertion: &Assertion,
    meter: &mut Meter,
    mut holds: impl FnMut(&Assertion, &mut Meter) -> Result<bool, Stop>,
) -> Result<Premises, Stop> {
    let suspects = Suspects::new(assertion.operators());
    let (mut asked, mut premises) = (FxHashSet::default(), Premises::Met);
    for (waiting, suspect) in (1..=suspects.list.len()).rev().zip(&suspects.list) {
        let suspicion = suspects.suspicion(suspect);
        meter.spend(weights::COMPILED.of(suspicion.operators().len()))?;
        if asked.insert(suspicion.clone()) {
            match meter.share(waiting.min(2), |meter| holds(&suspicion, meter))? {
                Some(true) => return Ok(Premises::Unmet(suspect.vacuity)),
                Some(false) => {}
                None => premises = Premises::Unknown,
            }
        }
    }
    Ok(premises)
}

/// One operator on the way from the whole formula to a part, with the premise before it, if any.
struct Frame {
    premise: Range<usize>,
    operator: Operator,
    outer: Option<usize>,
}

/// Where a subformula stands.
#[derive(Clone, Copy)]
struct Place {
    /// The value with which it helps the assertion hold.
    wanted: bool,
    /// The innermost frame. These ask for a value at all the moments that the subformula speaks of.
    frame: Option<usize>,
    scope: Scope,
    /// Whether it needs that value at each of those moments, and not just at some.
    is_universal: bool,
    /// Whether it is one of several operands of which any would do.
    is_alternative: bool,
}

struct Suspect {
    vacuity: Vacuity,
    claim: Claim,
}

enum Claim {
    /// The part has this value wherever the frames lead.
    Constant { value: bool, frame: Option<usize> },
    /// The assertion holds with `false` for the conclusion of this `implies`.
    NoConclusion(usize),
}

struct Suspects<'a> {
    formula: Subformulas<'a>,
    frames: Vec<Frame>,
    /// From the outside in, and from left to right.
    list: Vec<Suspect>,
}

impl<'a> Suspects<'a> {
    fn new(operators: &'a [Operator]) -> Self {
        let formula = Subformulas::new(operators);
        let mut suspects = Suspects { formula, frames: Vec::new(), list: Vec::new() };
        let (scope, is_universal, is_alternative) = (Scope::Start, true, false);
        let whole = Place { wanted: true, frame: None, scope, is_universal, is_alternative };
        let mut pending = vec![(operators.len() - 1, whole)];
        while let Some((index, place)) = pending.pop() {
            pending.extend(suspects.visit(index, place).into_iter().rev().flatten());
        }
        suspects
    }

    /// Notes what is suspect about a subformula, and gives the places of its operands.
    fn visit(&mut self, index: usize, place: Place) -> [Option<(usize, Place)>; 2] {
        use Operator::*;
        let (operator, wanted) = (self.formula.operators[index], place.wanted);
        let (first, last) = (self.formula.first_operand(index), index.saturating_sub(1));
        let offers_a_choice = operator == if wanted { Or } else { And };
        if place.is_alternative && operator != Not && !offers_a_choice {
            self.suspect_alternative(index, place);
        }
        // A conjunction that reads as one premise: `not (a and b) or c`, `never (a and b and next c)`.
        let is_negation = operator == Not && wanted && place.is_alternative;
        if is_negation || operator == And && !wanted && self.formula.is_temporal[index] {
            for operand in [first, last] {
                if self.formula.operators[operand] == And
                    && (is_negation || !self.formula.is_temporal[operand])
                {
                    self.suspect_alternative(operand, Place { wanted: false, ..place });
                }
            }
        }
        let inner = Place { is_alternative: false, ..place };
        match operator {
            Constant(_) | Stuck | Symbol(_) => [None, None],
            Not => [Some((last, Place { wanted: !wanted, ..place })), None],
            And | Or => [first, last]
                .map(|it| Some((it, Place { is_alternative: offers_a_choice, ..place }))),
            Implies if wanted => {
                self.suspect_premise(index, place);
                let frame = self.add_frame(self.formula.range(first), Implies, place);
                let premise = Place { wanted: false, is_universal: false, ..inner };
                [
                    Some((first, premise)),
                    Some((last, Place { frame, scope: Scope::Selected, ..inner })),
                ]
            }
            Implies => [Some((first, Place { wanted: true, ..inner })), Some((last, inner))],
            Next => {
                let frame = self.add_frame(0..0, Next, place);
                let is_universal = place.is_universal && wanted;
                let scope = Scope::Selected;
                [Some((last, Place { frame, scope, is_universal, ..inner })), None]
            }
            Always | Never | Eventually | Possibly | Until => {
                let later = Place {
                    wanted: wanted != (operator == Never),
                    frame: self.add_frame(0..0, Always, place),
                    scope: if place.scope == Scope::Start {
                        Scope::Everywhere
                    } else {
                        place.scope
                    },
                    is_universal: place.is_universal
                        && matches!((operator, wanted), (Always | Never, true) | (Possibly, false)),
                    is_alternative: false,
                };
                [(operator == Until).then_some((first, later)), Some((last, later))]
            }
        }
    }

    fn add_frame(&mut self, premise: Range<usize>, operator: Operator, at: Place) -> Option<usize> {
        self.frames.push(Frame { premise, operator, outer: at.frame });
        Some(self.frames.len() - 1)
    }

    /// `never (a and b)` says that `a` implies `not b`, and `always (a or b)` that `not a` implies
    /// `b`. Any other `or` may well be met in one way only, as in `always (a implies (b or c))`.
    fn suspect_alternative(&mut self, index: usize, place: Place) {
        let is_invariant = place.scope == Scope::Everywhere && !self.formula.is_temporal[index];
        if place.is_universal && (!place.wanted || is_invariant) {
            self.suspect_constant(index, Role::Operand(place.wanted), place);
        }
    }

    /// The whole premise, and then each of its cases.
    fn suspect_premise(&mut self, implies: usize, place: Place) {
        let premise = self.formula.first_operand(implies);
        self.suspect_constant(premise, Role::Premise, place);
        let mut pending = vec![premise];
        while let Some(part) = pending.pop() {
            if self.formula.operators[part] == Operator::Or {
                pending.extend([part - 1, self.formula.first_operand(part)]);
            } else if part != premise {
                self.suspect_constant(part, Role::Case, place);
            }
        }
        if !place.is_universal && place.scope != Scope::Start {
            let vacuity =
                Vacuity { part: premise, role: Role::AvoidablePremise, scope: place.scope };
            self.list.push(Suspect { vacuity, claim: Claim::NoConclusion(implies) });
        }
    }

    fn suspect_constant(&mut self, part: usize, role: Role, place: Place) {
        let claim = Claim::Constant { value: role == Role::Operand(true), frame: place.frame };
        self.list.push(Suspect { vacuity: Vacuity { part, role, scope: place.scope }, claim });
    }

    fn suspicion(&self, Suspect { vacuity, claim }: &Suspect) -> Assertion {
        let operators = self.formula.operators;
        Assertion::from_postfix(match *claim {
            Claim::NoConclusion(implies) => {
                [&operators[..=vacuity.part], &[Operator::Constant(false)], &operators[implies..]]
                    .concat()
            }
            Claim::Constant { value, frame } => {
                let frames = std::iter::successors(frame, |&at| self.frames[at].outer);
                let frames: Vec<&Frame> = frames.map(|at| &self.frames[at]).collect();
                let operands = frames.iter().rev().map(|frame| frame.premise.clone());
                let operands = operands.chain([self.formula.range(vacuity.part)]);
                (operands.flat_map(|range| &operators[range]).copied())
                    .chain((!value).then_some(Operator::Not))
                    .chain(frames.iter().map(|frame| frame.operator))
                    .collect()
            }
        })
    }
}

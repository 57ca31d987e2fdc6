//! Which part of an assertion a failing run is about, and which symbols decide that part.

use crate::behavior::closed::Operator::*;
use crate::behavior::closed::Subformulas;
use crate::reduction;

/// A subformula, by the index of its last operator, and the value with which it breaks the whole.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub index: usize,
    pub value: bool,
}

/// What a run shows at its faulty moment.
#[derive(Debug)]
pub(super) enum Fault {
    /// These parts, which speak of that moment only, have their values.
    Now(Vec<Part>),
    /// From there on the part keeps its value, although the assertion waits for a change.
    Waits(Part),
    /// On no run from there does this subformula ever hold.
    Impossible(usize),
    Other,
}

/// Such as the `P` of `always (P implies next Q)`, and how many steps before the fault it is met.
pub(super) type Premise = (Part, usize);

impl Subformulas<'_> {
    /// Of each subformula at one moment. That of a temporal one means nothing.
    pub(super) fn values(&self, holding: &[reduction::Symbol], is_stuck: bool) -> Vec<bool> {
        let mut values: Vec<bool> = Vec::new();
        for (index, operator) in self.operators.iter().enumerate() {
            let [first, last] =
                [values.get(self.first_operand(index)), values.last()].map(|it| it == Some(&true));
            values.push(match operator {
                Constant(value) => *value,
                Stuck => is_stuck,
                Symbol(symbol) => holding.binary_search(symbol).is_ok(),
                Not => !last,
                And => first && last,
                Or => first || last,
                Implies => !first || last,
                Always | Never | Eventually | Possibly | Next | Until => false,
            });
        }
        values
    }

    /// Symbols whose values are enough to give a part that is not temporal its value. `None` if
    /// it has the other value.
    pub(super) fn reasons(
        &self,
        part: Part,
        values: &[bool],
    ) -> Option<Vec<(reduction::Symbol, bool)>> {
        let (mut pending, mut reasons) = (vec![part.index], Vec::new());
        while let Some(index) = pending.pop() {
            match self.operators[index] {
                Symbol(symbol) => reasons.push((symbol, values[index])),
                Not => pending.push(index - 1),
                And | Or | Implies => {
                    let ([first, last], needs_both) =
                        self.operands(Part { index, value: values[index] });
                    let is_first_enough = !needs_both && values[first.index] == first.value;
                    pending.extend((!is_first_enough).then_some(last.index));
                    pending.extend((needs_both || is_first_enough).then_some(first.index));
                }
                _ => {}
            }
        }
        (values[part.index] == part.value).then_some(reasons)
    }

    /// Goes down from the whole formula for as long as there is just one way on. `values` are those
    /// at the faulty moment.
    pub(super) fn fault(&self, values: &[bool], has_loop: bool) -> (Vec<Premise>, Fault) {
        let mut part = Part { index: self.operators.len() - 1, value: false };
        // Each with the steps that lie before it.
        let (mut premises, mut steps): (Vec<Premise>, usize) = (Vec::new(), 0);
        let fault = loop {
            if !self.is_temporal[part.index] {
                break Fault::Now(vec![part]);
            }
            let operand = |value| Part { index: part.index - 1, value };
            part = match (self.operators[part.index], part.value) {
                (Not, value) => operand(!value),
                (Always, false) | (Never, false) | (Possibly, true) => {
                    premises.clear();
                    operand(self.operators[part.index] != Always)
                }
                (Next, false) => {
                    steps += 1;
                    operand(false)
                }
                (Eventually | Until, false) if has_loop => break Fault::Waits(operand(false)),
                (Until, false) => {
                    let parts = [
                        Part { index: self.first_operand(part.index), value: false },
                        operand(false),
                    ];
                    let now = parts.into_iter().filter(|it| !self.is_temporal[it.index]);
                    return (Vec::new(), Fault::Now(now.collect()));
                }
                (Possibly, false) => break Fault::Impossible(part.index - 1),
                (And | Or | Implies, _) => {
                    let (mut operands, needs_both) = self.operands(part);
                    operands.sort_by_key(|it| self.is_temporal[it.index]);
                    match operands {
                        [plain, _] if self.is_temporal[plain.index] => {
                            return (Vec::new(), Fault::Other);
                        }
                        [plain, temporal] if needs_both => {
                            premises.push((plain, steps));
                            temporal
                        }
                        [plain, _] if !has_loop && values[plain.index] == plain.value => plain,
                        [_, temporal] => temporal,
                    }
                }
                _ => break Fault::Other,
            };
        };
        (premises.into_iter().map(|(part, before)| (part, steps - before)).collect(), fault)
    }

    /// The values of the operands of `and`, `or` or `implies` that give it its own, and whether it
    /// takes both.
    fn operands(&self, Part { index, value }: Part) -> ([Part; 2], bool) {
        let operator = self.operators[index];
        let first =
            Part { index: self.first_operand(index), value: value != (operator == Implies) };
        ([first, Part { index: index - 1, value }], value == (operator == And))
    }
}

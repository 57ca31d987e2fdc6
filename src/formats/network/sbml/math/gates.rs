//! Conditions that share their parts, so that using one twice costs nothing until it is spelled out.

use crate::formats::network::genes::{Allowance, Threshold};
use crate::reduction::{Guard, Logic, Term};

/// A condition, as the index of its last gate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Bit(usize);

impl Bit {
    pub const FALSE: Bit = Bit(0);
    pub const TRUE: Bit = Bit(1);
}

/// Each term with its operands. No constant is an operand.
pub(super) struct Gates(Vec<(Term<Threshold>, [Option<Bit>; 2])>);

impl Default for Gates {
    fn default() -> Self {
        Gates([false, true].map(|value| (Term::Constant(value), [None; 2])).into())
    }
}

impl Gates {
    pub fn reaches(&mut self, threshold: Threshold) -> Bit {
        self.add(Term::Symbol(threshold), [None; 2])
    }

    pub fn spell_out(
        &self,
        condition: Bit,
        allowance: &mut Allowance,
    ) -> Result<Guard<Threshold>, String> {
        let (mut reversed, mut pending) = (Vec::new(), vec![condition]);
        while let Some(Bit(gate)) = pending.pop() {
            allowance.spend(1)?;
            let (term, operands) = self.0[gate];
            reversed.push(term);
            pending.extend(operands.into_iter().flatten());
        }
        reversed.reverse();
        Ok(Guard::from_postfix(reversed))
    }

    fn add(&mut self, term: Term<Threshold>, operands: [Option<Bit>; 2]) -> Bit {
        self.0.push((term, operands));
        Bit(self.0.len() - 1)
    }

    fn join(&mut self, operator: Term<Threshold>, left: Bit, right: Bit) -> Bit {
        match (operator, left, right) {
            (Term::And, Bit::FALSE, _) | (Term::And, _, Bit::FALSE) => Bit::FALSE,
            (Term::Or, Bit::TRUE, _) | (Term::Or, _, Bit::TRUE) => Bit::TRUE,
            (_, Bit::FALSE | Bit::TRUE, other) | (_, other, Bit::FALSE | Bit::TRUE) => other,
            _ => self.add(operator, [Some(left), Some(right)]),
        }
    }
}

impl Logic for Gates {
    type Bit = Bit;

    fn constant(&mut self, value: bool) -> Bit {
        if value { Bit::TRUE } else { Bit::FALSE }
    }

    fn not(&mut self, &operand: &Bit) -> Bit {
        match self.0[operand.0] {
            (Term::Constant(value), _) => self.constant(!value),
            (Term::Not, [Some(inner), _]) => inner,
            _ => self.add(Term::Not, [Some(operand), None]),
        }
    }

    fn and(&mut self, &left: &Bit, &right: &Bit) -> Bit {
        self.join(Term::And, left, right)
    }

    fn or(&mut self, &left: &Bit, &right: &Bit) -> Bit {
        self.join(Term::Or, left, right)
    }

    fn xor(&mut self, left: &Bit, right: &Bit) -> Bit {
        let (only_left, not_left) = (self.and_not(left, right), self.not(left));
        let only_right = self.and(&not_left, right);
        self.or(&only_left, &only_right)
    }
}

//! Computes with levels that are not known. Each has few values, so any number that depends on
//! them is a list of cases.

use indexmap::IndexMap;

use super::gates::{Bit, Gates};
use super::operators::{Operator, Relation};
use crate::formats::network::genes::{Allowance, GeneId, Threshold};
use crate::reduction::Logic;

/// Each value with when it is taken. Exactly one case holds, and NaN stands for no value.
type Cases = Vec<(f64, Bit)>;

#[derive(Clone)]
pub(super) enum Value {
    Truth(Bit),
    /// With the gene's highest level.
    Level(GeneId, u8),
    Number(Cases),
}

/// What can be compared by thresholds alone.
#[derive(Clone, Copy)]
enum Quantity {
    Whole(i64),
    Level(GeneId, u8),
}

impl Value {
    pub fn constant(number: f64) -> Value {
        Value::Number(vec![(number, Bit::TRUE)])
    }

    pub fn size(&self) -> usize {
        if let Value::Number(cases) = self { cases.len() } else { 1 }
    }

    fn as_constant(&self) -> Option<f64> {
        let Value::Number(cases) = self else { return None };
        if let [(number, _)] = cases[..] { Some(number) } else { None }
    }

    fn quantity(&self) -> Option<Quantity> {
        match *self {
            Value::Level(gene, highest) => Some(Quantity::Level(gene, highest)),
            _ => self.as_constant().and_then(whole).map(Quantity::Whole),
        }
    }
}

fn whole(number: f64) -> Option<i64> {
    (number.fract() == 0.0 && number.abs() < 1e15).then_some(number as i64)
}

pub(super) struct Calculator<'s> {
    pub gates: Gates,
    pub allowance: &'s mut Allowance,
    /// When something without a value is compared, or taken for a condition.
    pub undefined: Bit,
    /// The levels that comparisons take genes to have.
    pub mentioned: Vec<(GeneId, f64)>,
}

impl<'s> Calculator<'s> {
    pub fn new(allowance: &'s mut Allowance) -> Self {
        let gates = Gates::default();
        Calculator { gates, allowance, undefined: Bit::FALSE, mentioned: Vec::new() }
    }

    /// There must be as many operands as the operator takes.
    pub fn apply(&mut self, operator: Operator, operands: &[Value]) -> Result<Value, String> {
        let mut truths = || operands.iter().map(|it| self.truth(it)).collect::<Vec<_>>();
        Ok(Value::Truth(match operator {
            Operator::Not => {
                let operand = truths()[0];
                self.gates.not(&operand)
            }
            Operator::And => truths().iter().fold(Bit::TRUE, |all, it| self.gates.and(&all, it)),
            Operator::Or => truths().iter().fold(Bit::FALSE, |any, it| self.gates.or(&any, it)),
            Operator::Xor => {
                in_pairs(truths(), |a, b| Ok(self.gates.xor(a, b)))?.unwrap_or(Bit::FALSE)
            }
            Operator::Implies => {
                let both = truths();
                let unmet = self.gates.not(&both[0]);
                self.gates.or(&unmet, &both[1])
            }
            Operator::Compare(relation) => {
                operands.array_windows().try_fold(Bit::TRUE, |all, [a, b]| {
                    self.compare(relation, a, b).map(|it| self.gates.and(&all, &it))
                })?
            }
            Operator::Unary(function) => {
                let cases = self.cases(&operands[0])?;
                return Ok(Value::Number(
                    self.merged(cases.iter().map(|it| (function(it.0), it.1))),
                ));
            }
            Operator::Binary(function) => return self.fold(function, operands, None),
            Operator::Fold(function, neutral) => {
                return self.fold(function, operands, Some(neutral));
            }
            Operator::Piecewise => return self.piecewise(operands),
        }))
    }

    /// A number holds unless it is 0.
    pub fn truth(&mut self, value: &Value) -> Bit {
        match *value {
            Value::Truth(condition) => condition,
            Value::Level(gene, highest) => self.at_least(Quantity::Level(gene, highest), 1),
            Value::Number(ref cases) => {
                self.note_undefined(cases);
                self.whenever(cases, |number| Relation::Unequal.holds(number, 0.0))
            }
        }
    }

    fn cases(&mut self, value: &Value) -> Result<Cases, String> {
        let cases = match *value {
            Value::Truth(condition) => {
                let opposite = self.gates.not(&condition);
                self.merged([(1.0, condition), (0.0, opposite)])
            }
            Value::Level(gene, highest) => {
                let level = Quantity::Level(gene, highest);
                let case = |it: u8| (it.into(), self.equal(level, Quantity::Whole(it.into())));
                (0..=highest).rev().map(case).collect()
            }
            Value::Number(ref cases) => cases.clone(),
        };
        self.allowance.spend(cases.len())?;
        Ok(cases)
    }

    /// With one case for each value that is taken.
    fn merged(&mut self, cases: impl IntoIterator<Item = (f64, Bit)>) -> Cases {
        let mut by_value = IndexMap::new();
        for (number, condition) in cases.into_iter().filter(|it| it.1 != Bit::FALSE) {
            // There are many NaNs, and two zeros.
            let number = if number.is_nan() { f64::NAN } else { number + 0.0 };
            let (_, any) = by_value.entry(number.to_bits()).or_insert((number, Bit::FALSE));
            *any = self.gates.or(any, &condition);
        }
        match by_value.into_values().collect::<Cases>() {
            cases if cases.len() == 1 => vec![(cases[0].0, Bit::TRUE)],
            cases => cases,
        }
    }

    fn whenever(&mut self, cases: &Cases, holds: impl Fn(f64) -> bool) -> Bit {
        if cases.iter().all(|it| holds(it.0)) {
            return Bit::TRUE;
        }
        cases.iter().filter(|it| holds(it.0)).fold(Bit::FALSE, |any, it| self.gates.or(&any, &it.1))
    }

    fn note_undefined(&mut self, cases: &Cases) {
        let undefined = self.whenever(cases, f64::is_nan);
        self.undefined = self.gates.or(&self.undefined, &undefined);
    }

    fn fold(
        &mut self,
        function: fn(f64, f64) -> f64,
        operands: &[Value],
        neutral: Option<f64>,
    ) -> Result<Value, String> {
        let operands = operands.iter().map(|it| self.cases(it)).collect::<Result<Vec<_>, _>>()?;
        // Rounding makes the order matter for any others.
        let are_whole = operands.iter().flatten().all(|it| whole(it.0).is_some());
        let mut combine = |left: &Cases, right: &Cases| {
            self.allowance.spend(left.len().saturating_mul(right.len()))?;
            let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
            let cases: Cases =
                pairs.map(|(a, b)| (function(a.0, b.0), self.gates.and(&a.1, &b.1))).collect();
            Ok(self.merged(cases))
        };
        let result = match operands.split_first() {
            Some((first, rest)) if !are_whole => {
                Some(rest.iter().try_fold(first.clone(), |so_far, it| combine(&so_far, it))?)
            }
            _ => in_pairs(operands, combine)?,
        };
        Ok(result.map_or(Value::constant(neutral.unwrap_or(f64::NAN)), Value::Number))
    }

    /// The first piece whose condition holds gives the value.
    fn piecewise(&mut self, operands: &[Value]) -> Result<Value, String> {
        let (mut cases, mut none_so_far) = (Vec::new(), Bit::TRUE);
        for piece in operands.chunks(2) {
            let holds = piece.get(1).map_or(Bit::TRUE, |condition| self.truth(condition));
            let is_first = self.gates.and(&none_so_far, &holds);
            for (number, condition) in self.cases(&piece[0])? {
                cases.push((number, self.gates.and(&is_first, &condition)));
            }
            none_so_far = self.gates.and_not(&none_so_far, &holds);
        }
        Ok(Value::Number(self.merged(cases.into_iter().chain([(f64::NAN, none_so_far)]))))
    }

    fn compare(&mut self, relation: Relation, a: &Value, b: &Value) -> Result<Bit, String> {
        for (level, bound, beyond) in [(a, b, Relation::Greater), (b, a, Relation::Less)] {
            if let (&Value::Level(gene, _), Some(bound)) = (level, bound.as_constant()) {
                let least = if relation == beyond { bound.floor() + 1.0 } else { bound.ceil() };
                self.mentioned.extend(least.is_finite().then_some((gene, least)));
            }
        }
        if let (Some(a), Some(b)) = (a.quantity(), b.quantity()) {
            if let (Quantity::Level(_, one), Quantity::Level(_, other)) = (a, b) {
                self.allowance.spend(usize::from(one) + usize::from(other))?;
            }
            return Ok(self.compare_by_thresholds(relation, a, b));
        }
        let (left, right) = (self.cases(a)?, self.cases(b)?);
        self.allowance.spend(left.len().saturating_mul(right.len()))?;
        self.note_undefined(&left);
        self.note_undefined(&right);
        if let [(bound, _)] = right[..] {
            return Ok(self.whenever(&left, |number| relation.holds(number, bound)));
        }
        Ok(left.iter().fold(Bit::FALSE, |any, &(number, condition)| {
            let fits = self.whenever(&right, |other| relation.holds(number, other));
            let both = self.gates.and(&condition, &fits);
            self.gates.or(&any, &both)
        }))
    }

    fn compare_by_thresholds(&mut self, relation: Relation, a: Quantity, b: Quantity) -> Bit {
        match relation {
            Relation::AtLeast => self.exceeds(a, b, 0),
            Relation::Greater => self.exceeds(a, b, 1),
            Relation::AtMost => self.exceeds(b, a, 0),
            Relation::Less => self.exceeds(b, a, 1),
            Relation::Equal | Relation::Unequal => {
                let equal = self.equal(a, b);
                self.gates.is(&equal, relation == Relation::Equal)
            }
        }
    }

    fn equal(&mut self, a: Quantity, b: Quantity) -> Bit {
        // The lower bound first, as one would say it.
        let (a, b) = if let Quantity::Whole(_) = a { (b, a) } else { (a, b) };
        let (from, up_to) = (self.exceeds(a, b, 0), self.exceeds(b, a, 0));
        self.gates.and(&from, &up_to)
    }

    /// Whether `a ≥ b + margin`.
    fn exceeds(&mut self, a: Quantity, b: Quantity, margin: i64) -> Bit {
        match (a, b) {
            (_, Quantity::Whole(b)) => self.at_least(a, b + margin),
            (Quantity::Whole(a), _) => {
                let is_too_high = self.at_least(b, a - margin + 1);
                self.gates.not(&is_too_high)
            }
            (_, Quantity::Level(_, highest)) => {
                (0..=highest.into()).fold(Bit::TRUE, |all, level| {
                    let is_below = self.exceeds(Quantity::Whole(level), b, 1);
                    let keeps_up = self.at_least(a, level + margin);
                    let either = self.gates.or(&is_below, &keeps_up);
                    self.gates.and(&all, &either)
                })
            }
        }
    }

    fn at_least(&mut self, quantity: Quantity, least: i64) -> Bit {
        match quantity {
            Quantity::Whole(number) => self.gates.constant(number >= least),
            Quantity::Level(gene, highest) if (1..=highest.into()).contains(&least) => {
                self.gates.reaches(Threshold { gene, level: least as u8 })
            }
            Quantity::Level(..) => self.gates.constant(least < 1),
        }
    }
}

/// Joins neighbors, then neighboring pairs and so on. Joining one after another would double what
/// is spelled out each time.
fn in_pairs<T>(
    mut all: Vec<T>,
    mut join: impl FnMut(&T, &T) -> Result<T, String>,
) -> Result<Option<T>, String> {
    while all.len() > 1 {
        let odd = (all.len() % 2 == 1).then(|| all.pop()).flatten();
        let pairs = all.chunks(2).map(|pair| join(&pair[0], &pair[1]));
        all = pairs.chain(odd.map(Ok)).collect::<Result<_, _>>()?;
    }
    Ok(all.pop())
}

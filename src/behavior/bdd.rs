//! Binary decision diagrams whose operations are paid for as they go. No other file names the library.
//!
//! Once the budget has run out, operations return at once with meaningless results. All that looks
//! into a diagram then gives the error, so such a result is never believed.

use std::cell::{Cell, RefCell};

use biodivine_lib_bdd::{Bdd as Nodes, BddNode, BddPointer, BddVariable, op_function};
use num_bigint::BigUint;

use super::budget::{Meter, Stop};
use super::weights;
use crate::reduction::Logic;

/// The library numbers variables in 16 bits.
pub(super) const MOST_VARIABLES: usize = u16::MAX as usize - 2;
const LOOKUPS_PER_PAYMENT: usize = 512;

type Table = fn(Option<bool>, Option<bool>) -> Option<bool>;

/// A Boolean function of numbered variables.
#[derive(Clone, Debug)]
pub(crate) struct Bdd(Nodes);

impl Bdd {
    /// The number of its nodes.
    pub fn size(&self) -> usize {
        self.0.size()
    }

    /// For a diagram that is known to be right. Any other goes through [`Diagrams::is_false`].
    pub fn is_false(&self) -> bool {
        self.0.is_false()
    }

    /// The variables that it depends on, with repeats.
    pub fn support(&self) -> impl Iterator<Item = usize> {
        self.0.pointers().skip(2).map(|node| self.0.var_of(node).to_index())
    }

    /// The binary logarithm of the share of all assignments that satisfy it. Their number would
    /// overflow a float.
    pub fn log_density(&self) -> f64 {
        let mut shares = vec![f64::NEG_INFINITY, 0.0];
        for node in self.0.pointers().skip(2) {
            let links = [self.0.low_link_of(node), self.0.high_link_of(node)];
            let [low, high] = links.map(|link| shares[link.to_index()]);
            shares
                .push(low.max(high) + (1.0 + (low.min(high) - low.max(high)).exp2()).log2() - 1.0);
        }
        shares[self.0.root_pointer().to_index()]
    }
}

/// The algebra of diagrams over a fixed number of variables.
pub(super) struct Diagrams<'a, 'b> {
    pub meter: &'a mut Meter<'b>,
    variable_count: usize,
    stopped: Option<Stop>,
}

impl Logic for Diagrams<'_, '_> {
    type Bit = Bdd;

    fn constant(&mut self, value: bool) -> Bdd {
        self.chain(value, [])
    }

    fn not(&mut self, bdd: &Bdd) -> Bdd {
        self.pay(weights::BDD_COPY.of(bdd.size()));
        Bdd(bdd.0.not())
    }

    fn and(&mut self, left: &Bdd, right: &Bdd) -> Bdd {
        self.apply(left, right, op_function::and, None)
    }

    fn or(&mut self, left: &Bdd, right: &Bdd) -> Bdd {
        self.apply(left, right, op_function::or, None)
    }

    fn and_not(&mut self, left: &Bdd, right: &Bdd) -> Bdd {
        self.apply(left, right, op_function::and_not, None)
    }

    fn xor(&mut self, left: &Bdd, right: &Bdd) -> Bdd {
        self.apply(left, right, op_function::xor, None)
    }
}

impl<'a, 'b> Diagrams<'a, 'b> {
    /// At most [`MOST_VARIABLES`].
    pub fn new(variable_count: usize, meter: &'a mut Meter<'b>) -> Self {
        Diagrams { meter, variable_count, stopped: None }
    }

    /// Whether all results so far are right.
    pub fn check(&self) -> Result<(), Stop> {
        self.stopped.map_or(Ok(()), Err)
    }

    pub fn is_false(&self, bdd: &Bdd) -> Result<bool, Stop> {
        self.check().map(|()| bdd.is_false())
    }

    /// Whether they are the same function.
    pub fn are_equal(&mut self, left: &Bdd, right: &Bdd) -> Result<bool, Stop> {
        let are_equal = left.size() == right.size() && self.xor(left, right).is_false();
        self.check().map(|()| are_equal)
    }

    /// Whether the two have an assignment in common.
    pub fn meet(&mut self, left: &Bdd, right: &Bdd) -> Result<bool, Stop> {
        let both = self.and(left, right);
        Ok(!self.is_false(&both)?)
    }

    /// The satisfying assignment with false as early as can be.
    pub fn pick(&mut self, bdd: &Bdd) -> Result<Option<Vec<bool>>, Stop> {
        self.pay(weights::BDD_COPY.of(self.variable_count));
        self.check().map(|()| bdd.0.first_valuation().map(|valuation| valuation.into_vector()))
    }

    /// The number of assignments to some `variables`, on which alone the diagram depends.
    pub fn count(&mut self, bdd: &Bdd, variables: usize) -> Result<BigUint, Stop> {
        self.pay(weights::BDD_COUNT.of(bdd.size() * (1 + self.variable_count / 256)));
        self.check()?;
        let all = BigUint::from_bytes_le(&bdd.0.exact_cardinality().to_bytes_le());
        Ok(all >> (self.variable_count - variables))
    }

    /// The conjunction of some variables, each with its value.
    pub fn cube(&mut self, literals: impl IntoIterator<Item = (usize, bool)>) -> Bdd {
        let mut literals: Vec<_> = literals.into_iter().collect();
        literals.sort_unstable_by(|a, b| b.cmp(a));
        self.chain(true, literals)
    }

    /// The conjunction, with the variables that are `quantified` taken out existentially.
    pub fn and_exists(
        &mut self,
        left: &Bdd,
        right: &Bdd,
        quantified: &dyn Fn(usize) -> bool,
    ) -> Bdd {
        self.apply(left, right, op_function::and, Some(quantified))
    }

    pub fn exists(&mut self, bdd: &Bdd, quantified: &dyn Fn(usize) -> bool) -> Bdd {
        let always = self.constant(true);
        self.and_exists(bdd, &always, quantified)
    }

    /// The renaming must keep the order of the variables in use.
    pub fn rename(&mut self, bdd: Bdd, new_variable: impl Fn(usize) -> usize) -> Bdd {
        self.pay(weights::BDD_COPY.of(bdd.size()));
        if self.stopped.is_some() {
            return bdd;
        }
        let mut nodes = bdd.0.to_nodes();
        for node in nodes.iter_mut().skip(2) {
            node.var = BddVariable::from_index(new_variable(node.var.to_index()));
        }
        Bdd(Nodes::from_nodes(&nodes).expect("the order of variables is kept"))
    }

    /// The constant `value`, under literals that come from the last variable to the first.
    fn chain(&mut self, value: bool, literals: impl IntoIterator<Item = (usize, bool)>) -> Bdd {
        let count = self.variable_count as u16;
        let mut nodes = vec![BddNode::mk_zero(count)];
        nodes.extend(value.then(|| BddNode::mk_one(count)));
        for (variable, value) in literals {
            let (rest, zero) = (BddPointer::from_index(nodes.len() - 1), BddPointer::zero());
            let (low, high) = if value { (zero, rest) } else { (rest, zero) };
            nodes.push(BddNode::mk_node(BddVariable::from_index(variable), low, high));
        }
        self.pay(weights::BDD_COPY.of(nodes.len()));
        Bdd(Nodes::from_nodes(&nodes).expect("the literals are in order"))
    }

    fn pay(&mut self, work: usize) {
        self.stopped = self.stopped.or_else(|| self.meter.spend(work).err());
    }

    /// The library looks up the operator's table for every pair of nodes that it visits. That is
    /// where work is counted, and where an answer for every pair ends the operation.
    fn apply(
        &mut self,
        left: &Bdd,
        right: &Bdd,
        table: Table,
        quantified: Option<&dyn Fn(usize) -> bool>,
    ) -> Bdd {
        self.pay(weights::BDD_OPERATION.of(left.size().max(right.size())));
        if self.stopped.is_some() {
            return self.constant(false);
        }
        let most_lookups = self.meter.most_states().saturating_mul(weights::BDD_LOOKUPS_PER_STATE);
        let (lookups, is_stopped) = (Cell::new(0_usize), Cell::new(false));
        let this = RefCell::new(self);
        let count = || {
            lookups.set(lookups.get() + 1);
            if lookups.get().is_multiple_of(LOOKUPS_PER_PAYMENT) {
                let mut this = this.borrow_mut();
                let is_too_large = lookups.get() > most_lookups;
                this.pay(if is_too_large {
                    usize::MAX
                } else {
                    weights::BDD_LOOKUPS.of(LOOKUPS_PER_PAYMENT)
                });
                is_stopped.set(this.stopped.is_some());
            }
            !is_stopped.get()
        };
        let outer = |left, right| if count() { table(left, right) } else { Some(false) };
        let inner = |left, right| if count() { op_function::or(left, right) } else { Some(false) };
        let result = match quantified {
            None => Nodes::binary_op(&left.0, &right.0, outer),
            Some(quantified) => Nodes::binary_op_nested(
                &left.0,
                &right.0,
                |v| quantified(v.to_index()),
                outer,
                inner,
            ),
        };
        this.into_inner().pay(weights::BDD_LOOKUPS.of(lookups.get() % LOOKUPS_PER_PAYMENT));
        Bdd(result)
    }
}

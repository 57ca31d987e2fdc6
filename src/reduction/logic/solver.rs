//! The SAT solver, which no other file names. It counts its work, and stops when that is refused.

use std::cell::Cell;
use std::ops::Not;
use std::rc::Rc;

use batsat::{BasicSolver, Lit, SolverInterface, Theory, TheoryArg, lbool};

/// Learned clauses slow every assignment down. This many backtracks make the next one cost one more.
const BACKTRACKS_PER_ASSIGNMENT: usize = 64;

/// A variable, or its negation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Literal(Lit);

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal(!self.0)
    }
}

/// What the solver does with a variable that no clause has forced yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Decision {
    Any,
    False,
    /// It leaves it to be forced.
    Never,
}

#[derive(Default)]
pub(super) struct Solver {
    inner: BasicSolver,
    backtracks: usize,
    buffer: Vec<Lit>,
}

impl Solver {
    pub fn variable(&mut self, decision: Decision) -> Literal {
        let polarity = if decision == Decision::Any { lbool::UNDEF } else { lbool::FALSE };
        Literal(Lit::new(self.inner.new_var(polarity, decision != Decision::Never), true))
    }

    /// False if the clauses now plainly contradict each other.
    pub fn add_clause(&mut self, clause: &[Literal]) -> bool {
        self.fill_buffer(clause);
        self.inner.add_clause_reuse(&mut self.buffer)
    }

    /// `pay` is told of the work in assignments, and ends the search with an error.
    pub fn solve<E>(
        &mut self,
        assumptions: &[Literal],
        mut pay: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        // Each call lists all variables, whatever it assigns.
        pay(self.inner.num_vars() as usize / 8)?;
        let must_stop = Rc::new(Cell::new(false));
        let flag = Rc::clone(&must_stop);
        self.inner.cb_mut().set_stop(move || flag.get());
        let (assigned, backtracks) = (self.inner.proved_at_lvl_0().len(), self.backtracks);
        let mut counter =
            WorkCounter { pay, must_stop, refusal: None, levels: 0, assigned, backtracks, owed: 0 };
        self.fill_buffer(assumptions);
        let answer = self.inner.solve_limited_th(&mut counter, &self.buffer);
        self.backtracks = counter.backtracks;
        counter.refusal.map_or(Ok(answer == lbool::TRUE), Err)
    }

    /// In the solution that was just found.
    pub fn value(&self, literal: Literal) -> bool {
        self.inner.value_lit(literal.0) == lbool::TRUE
    }

    fn fill_buffer(&mut self, literals: &[Literal]) {
        self.buffer.clear();
        self.buffer.extend(literals.iter().map(|literal| literal.0));
    }
}

/// A theory that knows nothing. It is the solver's only hook that sees how much it has assigned.
struct WorkCounter<F, E> {
    pay: F,
    must_stop: Rc<Cell<bool>>,
    refusal: Option<E>,
    levels: usize,
    assigned: usize,
    backtracks: usize,
    /// For the backtracks since the last payment.
    owed: usize,
}

impl<E, F: FnMut(usize) -> Result<(), E>> Theory for WorkCounter<F, E> {
    fn partial_check(&mut self, trail: &mut TheoryArg) {
        let assigned = trail.model().len();
        let change = assigned.abs_diff(std::mem::replace(&mut self.assigned, assigned));
        let work = 1 + change + std::mem::take(&mut self.owed);
        if !self.must_stop.get() {
            self.refusal = (self.pay)(work).err();
            self.must_stop.set(self.refusal.is_some());
        }
    }

    fn final_check(&mut self, _: &mut TheoryArg) {}

    fn create_level(&mut self) {
        self.levels += 1;
    }

    fn pop_levels(&mut self, count: usize) {
        self.levels -= count;
        self.backtracks += 1;
        self.owed += self.backtracks / BACKTRACKS_PER_ASSIGNMENT;
    }

    fn n_levels(&self) -> usize {
        self.levels
    }

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        &[]
    }
}

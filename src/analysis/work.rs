//! Counts expensive steps, so that tests can show what an edit recomputes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Work {
    ReadChunk,
    LowerMachine,
    LowerArena,
    BindArena,
    Minimize,
    ClassifyMachines,
    ClassifyNodes,
    Verdict,
    NewChecker,
    Verify,
    Size,
    Attractors,
    Coverage,
}

#[cfg(test)]
thread_local! {
    pub(super) static DONE: std::cell::RefCell<Vec<Work>> = const { std::cell::RefCell::new(Vec::new()) };
}

impl Work {
    pub fn record(self) {
        #[cfg(test)]
        DONE.with_borrow_mut(|done| done.push(self));
    }
}

//! Whether two products are bisimilar, and if not, a run or a formula that tells them apart.

mod check;
mod formula;
mod lts;
mod runs;

pub(super) use check::{Check, NetworkPair, Outcome};
pub(super) use formula::distinguishing_formula;
pub(super) use lts::{Joint, Lts, quotient};

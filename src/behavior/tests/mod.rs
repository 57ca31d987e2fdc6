//! Every way to decide, checked against plain expansion, and at scale.

mod agreement;
mod expansion;
mod families;
mod models;
pub(crate) mod plain;
mod scale;

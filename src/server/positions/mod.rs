//! Byte offsets, and the protocol's lines and columns.

mod convert;
mod line_ends;
#[cfg(test)]
mod tests;

pub(super) use convert::{Encoding, Positions};
pub(super) use line_ends::{LineEnds, Lines};

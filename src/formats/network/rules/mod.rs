//! The languages that give each gene a line with its Boolean rule.

pub(in crate::formats) mod aeon;
pub(in crate::formats) mod bnet;
pub(in crate::formats) mod booleannet;
mod counting;
mod expression;
mod lines;
#[cfg(test)]
mod tests;

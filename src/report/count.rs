//! Counts of states, which have no bound.

use num_bigint::BigUint;
use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::behavior::closed::Size;
use crate::text::{magnitude, plural};

/// A longer number is rounded in text.
const MOST_DIGITS: u32 = 40;

/// Serializes as a JSON number with all its digits.
pub(crate) struct ExactCount<'a>(pub &'a BigUint);

impl Serialize for ExactCount<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// `7 states, 10 transitions`
pub(crate) fn size_text(size: &Size) -> String {
    format!("{}, {}", counted(&size.states, "state"), counted(&size.transitions, "transition"))
}

pub(super) fn counted(count: &BigUint, noun: &str) -> String {
    usize::try_from(count)
        .map_or_else(|_| format!("{} {noun}s", number(count)), |count| plural(count, noun))
}

pub(super) fn number(count: &BigUint) -> String {
    magnitude(count, MOST_DIGITS)
}

//! How a command ends.

use std::fmt::Display;

/// The exit code. Of several, the largest is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Success = 0,
    /// A model has errors, an assertion fails, or two models differ.
    Rejected = 1,
    /// The call is wrong, or a file cannot be read or written.
    Unusable = 2,
    OutOfBudget = 3,
    /// Arena has caught itself in a mistake.
    Bug = 4,
}

#[derive(Debug)]
pub(super) struct Failure {
    pub status: Status,
    pub message: String,
}

pub(super) type Outcome<T = Status> = Result<T, Failure>;

impl Status {
    pub fn because(self, message: impl Display) -> Failure {
        Failure { status: self, message: message.to_string() }
    }
}

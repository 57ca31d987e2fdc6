//! One file or folder for each command.

pub(super) mod attractors;
pub(super) mod check;
pub(super) mod classes;
pub(super) mod compare;
pub(super) mod expand;
pub(super) mod export;
pub(super) mod fmt;
pub(super) mod graph;
pub(super) mod import;
pub(super) mod minimize;
pub(super) mod verify;

//! Names, escaping, plurals and large numbers: the one way to show users' text.

mod interner;
mod name;
mod numbers;
mod plural;
mod printable;
mod spelling;
mod visible;

pub(crate) use name::{Name, intern_pending};
pub(crate) use numbers::{magnitude, thousands};
pub(crate) use plural::{listing, plural};
pub(crate) use printable::{excerpt, printable};
pub(crate) use spelling::{bare_name_length, is_odd_space, is_space, quote};
pub(crate) use visible::{cut, is_invisible, visible, visible_line};

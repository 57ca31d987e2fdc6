//! Names, escaping, plurals and large numbers: the one way to show users' text.

mod escape;
mod interner;
mod key;
mod lines;
mod name;
mod numbers;
mod plural;
mod spelling;

pub(crate) use escape::{cut, excerpt, is_invisible, printable, visible, visible_line};
pub(crate) use key::NameKey;
pub(crate) use lines::{
    first_line_break, is_blank, is_line_break, leading_line_break, line_after, trailing_line_break,
};
pub(crate) use name::{Name, intern_pending};
pub(crate) use numbers::{magnitude, thousands};
pub(crate) use plural::{listing, plural};
pub(crate) use spelling::{bare_name_length, is_odd_space, is_space, quote};

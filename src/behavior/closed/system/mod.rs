//! A closed arena compiled for the engines: components that read signals.
//!
//! Symbols and links are gone. What a node hears of one symbol is a signal, and so is whatever an
//! assertion or a comparison looks at. Nodes that always move together share one component.

mod cache;
mod compile;
mod encode;
mod network;
mod pair;
mod questions;
mod table;

pub(super) use cache::Compilations;
pub(super) use compile::{Compiled, Wiring};
pub(super) use encode::Frame;
pub(super) use network::{Component, ComponentId, InputId, Moment, Signal, State, System};
pub(super) use pair::{Finding, Observation, Pair, Relation};
pub(super) use questions::GuardQuestions;
pub(super) use table::{Move, Slot, Table};

//! From a message to its handler: the loop, the life cycle, and the ways in which a request waits.

mod adapter;
mod commands;
mod main_loop;
mod offer;
mod requests;
mod routes;
mod session;
mod staleness;

pub(crate) use main_loop::run;

//! Arguments and printing. Each command leaves the work to the layers below.

mod arguments;
mod budget;
mod commands;
mod exit;
mod input;
mod model;
mod terminal;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::commands::{
    attractors, check, classes, compare, expand, export, fmt, graph, import, minimize, verify,
};
use self::exit::{Failure, Outcome, Status};
use self::terminal::{output, progress};

/// Runs the `arena` command line. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let command = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments.command,
        Err(help_or_error) => {
            let _ = help_or_error.print();
            let status =
                if help_or_error.use_stderr() { Status::Unusable } else { Status::Success };
            return ExitCode::from(status as u8);
        }
    };
    match command {
        Command::Check(arguments) => finish(|| check::run(&arguments)),
        Command::Verify(arguments) => finish(|| verify::run(&arguments)),
        Command::Attractors(arguments) => finish(|| attractors::run(&arguments)),
        Command::Refines(arguments) => finish(|| compare::refines(&arguments)),
        Command::Classes(arguments) => finish(|| classes::run(&arguments)),
        Command::Minimize(arguments) => finish(|| minimize::run(&arguments)),
        Command::Expand(arguments) => finish(|| expand::run(&arguments)),
        Command::Equiv(arguments) => finish(|| compare::equiv(&arguments)),
        Command::Fmt(arguments) => finish(|| fmt::run(&arguments)),
        Command::Graph(arguments) => finish(|| graph::run(&arguments)),
        Command::Import(arguments) => finish(|| import::run(&arguments)),
        Command::Export(arguments) => finish(|| export::run(&arguments)),
        Command::Completions { shell } => finish(|| completions(shell)),
        Command::Lsp { .. } => crate::server::run(),
    }
}

fn finish(command: impl FnOnce() -> Outcome) -> ExitCode {
    ExitCode::from(progress::during(command).unwrap_or_else(Failure::report) as u8)
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "arena", &mut script);
    output::print_with(|out| out.write_all(&script))?;
    Ok(Status::Success)
}

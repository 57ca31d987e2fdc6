//! Standard output and standard error. No user's text reaches a terminal unescaped, and a reader
//! that has gone away changes nothing but that the rest goes unwritten.

use std::io::{self, BufWriter, IsTerminal, Write};

use serde::Serialize;

use super::progress;
use crate::cli::arguments::{Report, ReportFormat};
use crate::cli::exit::{Failure, Outcome, Status};
use crate::files;
use crate::text::{cut, visible, visible_line};

const LONGEST_TERMINAL_LINE: usize = 10_000;

/// Prints a result: byte for byte to a pipe or a file, and made harmless on a terminal.
pub(crate) fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    to_standard_output(|out| {
        if !io::stdout().is_terminal() {
            return write(out);
        }
        let mut bytes = Vec::new();
        write(&mut bytes)?;
        let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
        for line in text.lines() {
            let shown = cut(line, LONGEST_TERMINAL_LINE);
            let hint = if shown == line { "" } else { " (cut; a file or a pipe gets all of it)" };
            writeln!(out, "{}{hint}", visible_line(&shown))?;
        }
        Ok(())
    })
}

pub(crate) fn print(text: &str) -> Outcome<()> {
    print_with(|out| out.write_all(text.as_bytes()))
}

pub(crate) fn print_json(value: &impl Serialize) -> Outcome<()> {
    print_with(|out| {
        if io::stdout().is_terminal() {
            serde_json::to_writer_pretty(&mut *out, value)?;
        } else {
            serde_json::to_writer(&mut *out, value)?;
        }
        writeln!(out)
    })
}

pub(crate) fn print_lines(lines: &[String]) -> Outcome<()> {
    print_with(|out| lines.iter().try_for_each(|line| writeln!(out, "{line}")))
}

impl Report {
    /// Prints a result in the format that was asked for.
    pub fn print(&self, json: &impl Serialize, lines: impl FnOnce() -> Vec<String>) -> Outcome<()> {
        match self.format {
            ReportFormat::Json => print_json(json),
            ReportFormat::Text => print_lines(&lines()),
        }
    }
}

/// Prints text whose only escape codes are our own colors, which stay where they are wanted.
pub(crate) fn print_styled(text: &str) -> Outcome<()> {
    progress::pause(|| checked(anstream::stdout().write_all(text.as_bytes())))
}

/// Like [`print_styled`], to standard error.
pub(crate) fn note_styled(text: &str) {
    // There is nowhere left to report that this failed.
    let _ = progress::pause(|| anstream::stderr().write_all(text.as_bytes()));
}

/// Writes a message to standard error.
pub(crate) fn note(message: &str) {
    note_styled(&message.lines().map(|line| visible(line) + "\n").collect::<String>());
}

impl Failure {
    /// Tells the user.
    pub fn report(self) -> Status {
        note(&format!("error: {}", self.message));
        self.status
    }
}

fn to_standard_output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    progress::pause(|| {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        checked(write(&mut out).and_then(|()| out.flush()))
    })
}

fn checked(written: io::Result<()>) -> Outcome<()> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let cause = files::describe(&error);
            Err(Status::Unusable.because(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

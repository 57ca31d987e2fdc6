//! Arguments and printing.

/// Runs the `arena` command line. The first argument is the program's name.
pub fn run(_arguments: impl IntoIterator<Item = std::ffi::OsString>) -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}

//! Names, diagnostics and classes of a set of files.

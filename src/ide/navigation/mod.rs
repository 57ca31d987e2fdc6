//! Finding and renaming what a name refers to.

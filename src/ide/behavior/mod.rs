//! Verdicts and witnesses in words.

//! What an arena does: expansion, verdicts and witnesses.

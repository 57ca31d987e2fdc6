//! What an import tells the user beside the model.

use crate::text::thousands;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    /// How the file was read.
    Note,
    /// What was left out or guessed.
    Warning,
}

/// One message for each kind of remark, however often it applies.
#[derive(Debug, Default)]
pub(crate) struct Notes(Vec<Note>);

#[derive(Debug)]
pub(crate) struct Note {
    pub level: Level,
    /// Of the first case, counted from 1. Absent when the note is about the whole file.
    pub line: Option<usize>,
    subject: String,
    remark: &'static str,
    cases: usize,
}

impl Notes {
    /// Says what the file was read as, ahead of all else.
    pub fn summarize(&mut self, summary: String) {
        let note = Note { level: Level::Note, line: None, subject: summary, remark: "", cases: 1 };
        self.0.insert(0, note);
    }

    /// `subject` and `remark` make a sentence. Only the first subject of a remark is named.
    pub fn note(
        &mut self,
        line: impl Into<Option<usize>>,
        subject: impl FnOnce() -> String,
        remark: &'static str,
    ) {
        self.add(Level::Note, line.into(), subject, remark);
    }

    /// Like [`Notes::note`].
    pub fn warn(
        &mut self,
        line: impl Into<Option<usize>>,
        subject: impl FnOnce() -> String,
        remark: &'static str,
    ) {
        self.add(Level::Warning, line.into(), subject, remark);
    }

    pub fn ignore_flag(&mut self, flag: &str, remark: &'static str) {
        self.each(Level::Warning, format!("`{flag}`"), remark);
    }

    /// A message of its own, for a remark of which the user needs every subject.
    pub fn each(&mut self, level: Level, subject: String, remark: &'static str) {
        self.0.push(Note { level, line: None, subject, remark, cases: 1 });
    }

    fn add(
        &mut self,
        level: Level,
        line: Option<usize>,
        subject: impl FnOnce() -> String,
        remark: &'static str,
    ) {
        match self.0.iter_mut().find(|note| note.remark == remark) {
            Some(note) => note.cases += 1,
            None => self.0.push(Note { level, line, subject: subject(), remark, cases: 1 }),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Note> {
        self.0.iter()
    }
}

impl Note {
    pub fn message(&self) -> String {
        let Note { subject, remark, cases, .. } = self;
        match cases {
            _ if remark.is_empty() => subject.clone(),
            1 => format!("{subject} {remark}"),
            _ => format!("{subject} {remark} ({} more like it)", thousands(cases - 1)),
        }
    }
}

/// A user's text in a message, on one line.
pub(super) fn quoted(text: &str) -> String {
    format!("`{}`", crate::text::excerpt(&text.replace('\n', "\\n")))
}

//! Tells the second half of a double click on a lens from a new command.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ropey::Rope;
use serde_json::Value;

#[derive(Default)]
pub(crate) struct LastCommand(Option<Arc<Execution>>);

/// The command is under way for as long as its handler holds this.
pub(crate) struct Execution {
    arguments: Vec<Value>,
    /// Of its document, before its edit.
    text: Rope,
    is_applied: AtomicBool,
}

impl LastCommand {
    /// `None` if the very same command is under way, or has made an edit that is not undone.
    pub fn begin(&mut self, arguments: Vec<Value>, text: &Rope) -> Option<Arc<Execution>> {
        if let Some(last) = self.0.as_ref().filter(|last| last.arguments == arguments) {
            let is_done = last.is_applied.load(Ordering::Relaxed) && last.text != *text;
            if is_done || Arc::strong_count(last) > 1 {
                return None;
            }
        }
        let execution = Execution { arguments, text: text.clone(), is_applied: false.into() };
        Some(Arc::clone(self.0.insert(Arc::new(execution))))
    }
}

impl Execution {
    pub fn note_applied(&self) {
        self.is_applied.store(true, Ordering::Relaxed);
    }
}

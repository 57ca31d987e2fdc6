//! What a user does in a document, timed and checked.

use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::client::Client;
use super::documents::Document;
use crate::report::Samples;

/// Between keystrokes: less than any typist leaves.
const PAUSE: Duration = Duration::from_millis(25);
const OPENINGS: usize = 5;

pub struct Server {
    pub command: Command,
    pub language: &'static str,
    pub path: String,
    pub options: Value,
}

pub struct Session {
    pub client: Client,
    pub document: Document,
    /// The median, over fresh servers, from sending the text to its diagnostics.
    pub open_seconds: f64,
}

impl Session {
    pub fn open(server: &mut Server, document: Document) -> Result<Session> {
        let mut times = Samples::default();
        loop {
            let mut client =
                Client::start(&mut server.command, &server.path, server.options.clone())?;
            let sent = client.open(server.language, &document.text)?;
            let (seconds, errors) = client.errors(sent)?;
            ensure!(errors.is_empty(), "errors in a sound document, on the lines {errors:?}");
            times.0.push(seconds);
            if times.0.len() == OPENINGS {
                return Ok(Session { client, document, open_seconds: times.median() });
            }
        }
    }

    /// Each round misspells the name, mends it, makes it another name, and changes it back.
    pub fn keystrokes(&mut self, rounds: usize) -> Result<Samples> {
        let mut times = Samples::default();
        for _ in 0..rounds {
            for (offset, length, text) in [(1, 0, "x"), (1, 1, ""), (0, 1, "2"), (0, 1, "1")] {
                self.client.pause(PAUSE);
                times.0.push(self.edit(offset, length, text)?);
            }
        }
        Ok(times)
    }

    /// Edits at `offset` from the digit, and gives the time to the diagnostics. They must have
    /// an error on that line if an `x` was typed, and no other error.
    pub fn edit(&mut self, offset: usize, length: usize, text: &str) -> Result<f64> {
        let place = self.document.digit.right(offset);
        let sent = self.client.change(place, length, text)?;
        let (seconds, errors) = self.client.errors(sent)?;
        let expected = text.starts_with('x').then_some(place.line as u64);
        ensure!(errors == expected.as_slice(), "after `{text}`, errors on the lines {errors:?}");
        Ok(seconds)
    }

    /// From a keystroke that changes the classes to a hover that shows the change: when it parts
    /// the twins, and when it joins them, so that the hover may want a verdict too.
    pub fn hovers(&mut self, rounds: usize) -> Result<[Samples; 2]> {
        let mut times = <[Samples; 2]>::default();
        for digit in ["2", "1"].repeat(rounds) {
            self.client.pause(PAUSE);
            let sent = self.client.change(self.document.digit, 1, digit)?;
            let (_, arrival, hover) = self.client.ask("hover", self.document.probe)?;
            let text = hover["contents"]["value"].as_str().unwrap_or_default();
            let has_twin = text.contains("Class of 2") || text.contains("Bisimilar to left");
            ensure!(text.contains("right") && has_twin == (digit == "1"), "a stale hover: {hover}");
            times[usize::from(has_twin)].0.push((arrival - sent).as_secs_f64());
        }
        Ok(times)
    }

    /// The times of a short burst of requests at the digit, whose answers must hold `expected`.
    pub fn requests(&mut self, feature: &str, expected: &str) -> Result<Samples> {
        let mut times = Samples::default();
        for _ in 0..20 {
            self.client.pause(Duration::from_millis(2));
            let (sent, arrival, result) = self.client.ask(feature, self.document.digit)?;
            ensure!(result.to_string().contains(expected), "{feature} lacks {expected}: {result}");
            times.0.push((arrival - sent).as_secs_f64());
        }
        Ok(times)
    }

    /// Waits until the server has nothing left to compute.
    pub fn settle(&mut self) -> Result<()> {
        for _ in 0..1_200 {
            if !self.client.is_busy()? {
                return Ok(());
            }
        }
        anyhow::bail!("the server is still busy after two minutes")
    }
}

//! What a user does in a document, timed and checked.

use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::documents::{Document, Position};
use crate::client::{Client, Process};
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
    client: Client,
    uri: String,
    version: u64,
    document: Document,
    /// The median, over fresh servers, from sending the text to its diagnostics.
    pub open_seconds: f64,
}

impl Session {
    pub fn open(server: &mut Server, document: Document) -> Result<Session> {
        let mut times = Samples::default();
        loop {
            let capabilities = json!({ "textDocument": {
                "publishDiagnostics": { "versionSupport": true, "relatedInformation": true },
                "hover": { "contentFormat": ["markdown"] },
            }});
            let client = Client::over(Process::spawn(&mut server.command)).initialize(json!({
                "capabilities": capabilities,
                "initializationOptions": server.options,
                "workspaceFolders": null,
            }));
            let (uri, document) = (format!("file://{}", server.path), document.clone());
            let (language, text) = (server.language, &document.text);
            let item = json!({ "uri": uri, "languageId": language, "version": 0, "text": text });
            let mut session = Session { client, uri, version: 0, document, open_seconds: 0.0 };
            session.client.notify("textDocument/didOpen", json!({ "textDocument": item }));
            let (seconds, errors) = session.errors(session.client.process.sent_at);
            ensure!(errors.is_empty(), "errors in a sound document, on the lines {errors:?}");
            times.0.push(seconds);
            if times.0.len() == OPENINGS {
                session.open_seconds = times.median();
                return Ok(session);
            }
        }
    }

    /// Each round misspells the name, mends it, makes it another name, and changes it back.
    pub fn keystrokes(&mut self, rounds: usize) -> Result<Samples> {
        self.timed_edits(&[(1, 0, "x"), (1, 1, ""), (0, 1, "2"), (0, 1, "1")].repeat(rounds))
    }

    /// Each round misspells the name and mends it, which starts all checks of its arena again.
    pub fn typos(&mut self, rounds: usize) -> Result<Samples> {
        self.timed_edits(&[(1, 0, "x"), (1, 1, "")].repeat(rounds))
    }

    fn timed_edits(&mut self, edits: &[(usize, usize, &str)]) -> Result<Samples> {
        let mut times = Samples::default();
        for &(offset, length, text) in edits {
            self.pause(PAUSE);
            times.0.push(self.edit(offset, length, text)?);
        }
        Ok(times)
    }

    /// Lets a check run for `delay`, and misspells the name so that nothing is left to check. Gives
    /// the processor time that the server still takes, rounded up to the clock's next tick.
    pub fn work_after_a_typo(&mut self, delay: Duration) -> Result<f64> {
        self.pause(delay);
        ensure!(self.is_busy(), "the check has ended by itself within {delay:?}");
        let before = self.client.process.processor_ticks();
        self.edit(1, 0, "x")?;
        self.settle()?;
        let ticks = self.client.process.processor_ticks() - before;
        self.edit(1, 1, "")?;
        Ok((ticks + 1) as f64 / 100.0)
    }

    /// Edits at `offset` from the digit, and gives the time to the diagnostics. They must have
    /// an error on that line if an `x` was typed, and no other error.
    pub fn edit(&mut self, offset: usize, length: usize, text: &str) -> Result<f64> {
        let place = self.document.digit.right(offset);
        let sent = self.change(place, length, text);
        let (seconds, errors) = self.errors(sent);
        let expected = text.starts_with('x').then_some(place.line as u64);
        ensure!(errors == expected.as_slice(), "after `{text}`, errors on the lines {errors:?}");
        Ok(seconds)
    }

    /// From a keystroke that changes the classes to a hover that shows the change: when it parts
    /// the twins, and when it joins them, so that the hover may want a verdict too.
    pub fn hovers(&mut self, rounds: usize) -> Result<[Samples; 2]> {
        let mut times = <[Samples; 2]>::default();
        for digit in ["2", "1"].repeat(rounds) {
            self.pause(PAUSE);
            let sent = self.change(self.document.digit, 1, digit);
            let (_, arrival, hover) = self.ask("hover", self.document.probe);
            let text = hover["contents"]["value"].as_str().unwrap_or_default();
            let has_twin = text.contains("Class of 2") || text.contains("Bisimilar to left");
            ensure!(text.contains("right") && has_twin == (digit == "1"), "a stale hover: {hover}");
            times[usize::from(has_twin)].0.push((arrival - sent).as_secs_f64());
        }
        Ok(times)
    }

    /// From replacing the word that ends at the digit to the diagnostics that say so: when `wrong`
    /// makes this assertion fail, and when `right` makes all of them hold again.
    pub fn assertion_checks(
        &mut self,
        [right, wrong]: [&str; 2],
        assertion: &str,
        rounds: usize,
    ) -> [Samples; 2] {
        let end = self.document.digit.right(1);
        let start = Position { character: end.character - right.len(), ..end };
        let mut times = <[Samples; 2]>::default();
        for (old, new) in [(right, wrong), (wrong, right)].repeat(rounds) {
            self.pause(PAUSE);
            let (sent, version) = (self.change(start, old.len(), new), self.version);
            let is_awaited = |publication: &Value| {
                let diagnostics = publication["diagnostics"].as_array().expect("diagnostics");
                let mut failures = diagnostics.iter().filter(|it| it["code"] == "assertion-fails");
                publication["version"] == version
                    && if new == wrong {
                        failures.any(|it| it["message"].to_string().contains(assertion))
                    } else {
                        failures.next().is_none()
                    }
            };
            self.client.wait(|client| client.publications.pop().filter(is_awaited));
            let seconds = (self.client.process.received_at - sent).as_secs_f64();
            times[usize::from(new == right)].0.push(seconds);
        }
        times
    }

    /// The times of a short burst of requests at the digit, whose answers must hold `expected`.
    pub fn requests(&mut self, feature: &str, expected: &str) -> Result<Samples> {
        let mut times = Samples::default();
        for _ in 0..20 {
            self.pause(Duration::from_millis(2));
            let (sent, arrival, result) = self.ask(feature, self.document.digit);
            ensure!(result.to_string().contains(expected), "{feature} lacks {expected}: {result}");
            times.0.push((arrival - sent).as_secs_f64());
        }
        Ok(times)
    }

    /// Waits until the server has nothing left to compute.
    pub fn settle(&mut self) -> Result<()> {
        for _ in 0..1_200 {
            if !self.is_busy() {
                return Ok(());
            }
        }
        anyhow::bail!("the server is still busy after two minutes")
    }

    /// Whether the server computes for much of a tenth of a second in which it is asked nothing.
    pub fn is_busy(&mut self) -> bool {
        let before = self.client.process.processor_ticks();
        self.pause(Duration::from_millis(100));
        self.client.process.processor_ticks() - before > 1
    }

    pub fn memory_bytes(&self, field: &str) -> f64 {
        self.client.process.memory_bytes(field) as f64
    }

    /// Lets `duration` pass, and drops what was published in it.
    fn pause(&mut self, duration: Duration) {
        std::thread::sleep(duration);
        self.client.process.skip_output();
        self.client.publications.clear();
    }

    /// Replaces `length` characters. Gives the time at which sending began.
    fn change(&mut self, start: Position, length: usize, text: &str) -> Instant {
        self.version += 1;
        let range = json!({ "start": start.json(), "end": start.right(length).json() });
        let params = json!({
            "textDocument": { "uri": self.uri, "version": self.version },
            "contentChanges": [{ "range": range, "text": text }],
        });
        self.client.notify("textDocument/didChange", params);
        self.client.process.sent_at
    }

    /// The seconds from `since` to the current version's diagnostics, and the lines of its errors.
    fn errors(&mut self, since: Instant) -> (f64, Vec<u64>) {
        // Langium sends no version, and publishes once for each change.
        let is_current = |it: &Value| it["version"].as_u64().is_none_or(|it| it == self.version);
        let publication = self.client.wait(|client| client.publications.pop().filter(is_current));
        let diagnostics = publication["diagnostics"].as_array().expect("diagnostics");
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic["severity"] == 1);
        let lines = errors.filter_map(|error| error["range"]["start"]["line"].as_u64());
        ((self.client.process.received_at - since).as_secs_f64(), lines.collect())
    }

    /// Gives the times of sending and of the answer, and the result.
    fn ask(&mut self, feature: &str, at: Position) -> (Instant, Instant, Value) {
        let params = json!({ "textDocument": { "uri": self.uri }, "position": at.json() });
        let id = self.client.ask(&format!("textDocument/{feature}"), params);
        let sent = self.client.process.sent_at;
        let result = self.client.response(id).expect("an answer");
        (sent, self.client.process.received_at, result)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.client.abandon();
    }
}

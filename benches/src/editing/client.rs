//! A language client over standard input and output, with one open document.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::report::proc_bytes;

const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

impl Position {
    pub fn right(self, characters: usize) -> Position {
        Position { character: self.character + characters, ..self }
    }

    fn json(self) -> Value {
        json!({ "line": self.line, "character": self.character })
    }
}

pub struct Client {
    server: Child,
    input: ChildStdin,
    /// Each with the time of its arrival, taken before it is parsed.
    messages: Receiver<(Instant, Vec<u8>)>,
    uri: String,
    version: u64,
    last_id: u64,
}

impl Client {
    pub fn start(command: &mut Command, path: &str, options: Value) -> Result<Client> {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let input = server.stdin.take().context("no input")?;
        let mut output =
            BufReader::with_capacity(1 << 20, server.stdout.take().context("no output")?);
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while let Some(body) = read_message(&mut output)
                && sender.send((Instant::now(), body)).is_ok()
            {}
        });
        let uri = format!("file://{path}");
        let mut client = Client { server, input, messages, uri, version: 0, last_id: 0 };
        let capabilities = json!({ "textDocument": {
            "publishDiagnostics": { "versionSupport": true, "relatedInformation": true },
            "hover": { "contentFormat": ["markdown"] },
        }});
        let parameters = json!({ "capabilities": capabilities, "initializationOptions": options });
        client.request("initialize", parameters)?;
        client.send(json!({ "method": "initialized", "params": {} }))?;
        Ok(client)
    }

    /// Gives the time at which sending began.
    pub fn open(&mut self, language: &str, text: &str) -> Result<Instant> {
        let document =
            json!({ "uri": self.uri, "languageId": language, "version": 0, "text": text });
        self.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        )
    }

    /// Replaces `length` characters. Gives the time at which sending began.
    pub fn change(&mut self, start: Position, length: usize, text: &str) -> Result<Instant> {
        self.version += 1;
        let range = json!({ "start": start.json(), "end": start.right(length).json() });
        self.send(json!({ "method": "textDocument/didChange", "params": {
            "textDocument": { "uri": self.uri, "version": self.version },
            "contentChanges": [{ "range": range, "text": text }],
        }}))
    }

    /// The seconds from `since` to the current version's diagnostics, and the lines of its errors.
    pub fn errors(&mut self, since: Instant) -> Result<(f64, Vec<u64>)> {
        let version = self.version;
        let (arrival, message) = self.wait_for(|message| {
            // Langium sends no version, and publishes once for each change.
            let published = message["params"]["version"].as_u64().unwrap_or(version);
            message["method"] == "textDocument/publishDiagnostics" && published == version
        })?;
        let diagnostics = message["params"]["diagnostics"].as_array().context("no diagnostics")?;
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic["severity"] == 1);
        let lines = errors.filter_map(|error| error["range"]["start"]["line"].as_u64());
        Ok(((arrival - since).as_secs_f64(), lines.collect()))
    }

    /// Gives the times of sending and of the answer, and the result.
    pub fn ask(&mut self, feature: &str, at: Position) -> Result<(Instant, Instant, Value)> {
        let parameters = json!({ "textDocument": { "uri": self.uri }, "position": at.json() });
        self.request(&format!("textDocument/{feature}"), parameters)
    }

    /// Lets `duration` pass, and drops what was published in it.
    pub fn pause(&mut self, duration: Duration) {
        std::thread::sleep(duration);
        self.messages.try_iter().for_each(drop);
    }

    pub fn resident_bytes(&self) -> Result<f64> {
        proc_bytes(&format!("{}/status", self.server.id()), "VmRSS")
    }

    pub fn peak_bytes(&self) -> Result<f64> {
        proc_bytes(&format!("{}/status", self.server.id()), "VmHWM")
    }

    /// Whether the server computes for much of a tenth of a second in which it is asked nothing.
    pub fn is_busy(&mut self) -> Result<bool> {
        let before = self.processor_ticks()?;
        self.pause(Duration::from_millis(100));
        Ok(self.processor_ticks()? - before > 1)
    }

    /// User and system time, in hundredths of a second.
    fn processor_ticks(&self) -> Result<u64> {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.server.id()))?;
        let fields = stat.rsplit_once(')').context("no name")?.1.split_whitespace();
        fields.skip(11).take(2).map(|ticks| Ok(ticks.parse::<u64>()?)).sum()
    }

    fn request(&mut self, method: &str, parameters: Value) -> Result<(Instant, Instant, Value)> {
        self.last_id += 1;
        let id = self.last_id;
        let sent = self.send(json!({ "id": id, "method": method, "params": parameters }))?;
        let (arrival, mut answer) = self.wait_for(|m| m["id"] == id && m["method"].is_null())?;
        ensure!(answer["error"].is_null(), "{method}: {answer}");
        Ok((sent, arrival, answer["result"].take()))
    }

    fn send(&mut self, mut message: Value) -> Result<Instant> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let start = Instant::now();
        self.input.write_all(framed.as_bytes())?;
        Ok(start)
    }

    fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Result<(Instant, Value)> {
        loop {
            let (arrival, body) =
                self.messages.recv_timeout(PATIENCE).context("the server is silent")?;
            let message: Value = serde_json::from_slice(&body)?;
            if wanted(&message) {
                return Ok((arrival, message));
            }
            if message["method"].is_string() && !message["id"].is_null() {
                self.send(json!({ "id": message["id"], "result": null }))?;
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Vec<u8>> {
    let mut length = None;
    for header in output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        length = length.or(header.strip_prefix("Content-Length: ").and_then(|n| n.parse().ok()));
    }
    let mut body = vec![0; length?];
    output.read_exact(&mut body).ok()?;
    Some(body)
}

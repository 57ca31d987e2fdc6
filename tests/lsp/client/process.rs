//! The real binary as a child process, and the framing of its messages.

use std::borrow::BorrowMut;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use serde_json::Value;

/// Only a hang takes this long, however loaded the machine is.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub struct Process {
    child: Child,
    input: Option<ChildStdin>,
    /// Each message with the time of its arrival, taken before it is parsed.
    output: Receiver<(Instant, Vec<u8>)>,
    /// When the latest write began.
    pub sent_at: Instant,
    /// When the message that was read last arrived.
    pub received_at: Instant,
    log: Option<JoinHandle<String>>,
}

impl Process {
    /// The binary under test. The benchmarks have none, and bring their own command.
    pub fn command() -> Command {
        let mut command = Command::new(option_env!("CARGO_BIN_EXE_arena").unwrap_or("arena"));
        command.args(["lsp", "--stdio"]);
        command
    }

    pub fn spawn(mut command: impl BorrowMut<Command>) -> Self {
        let command = command.borrow_mut();
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stdout = BufReader::with_capacity(1 << 20, child.stdout.take().unwrap());
        let mut stderr = child.stderr.take().unwrap();
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            while let Some(message) = read_message(&mut stdout) {
                sender.send((Instant::now(), message)).ok();
            }
        });
        let log = thread::spawn(move || std::io::read_to_string(&mut stderr).unwrap());
        let (sent_at, received_at) = (Instant::now(), Instant::now());
        Self { input: child.stdin.take(), child, output, sent_at, received_at, log: Some(log) }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.sent_at = Instant::now();
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// The next message, or `None` once the server has closed its output.
    pub fn read(&mut self) -> Option<Value> {
        match self.output.recv_timeout(PATIENCE) {
            Ok((arrival, body)) => {
                self.received_at = arrival;
                Some(serde_json::from_slice(&body).unwrap())
            }
            Err(RecvTimeoutError::Disconnected) => None,
            Err(RecvTimeoutError::Timeout) => panic!("the server stayed silent"),
        }
    }

    /// Drops the messages that have arrived and were not read.
    pub fn skip_output(&mut self) {
        self.output.try_iter().for_each(drop);
    }

    /// Waits for the server to end by itself. Returns its exit code and its standard error.
    pub fn wait(&mut self) -> (Option<i32>, String) {
        let status = eventually("the server exits", || self.child.try_wait().unwrap());
        (status.code(), self.log.take().unwrap().join().unwrap())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
        if let Some(log) = self.log.take() {
            eprint!("{}", log.join().unwrap());
        }
    }
}

/// Polls for something that sends no event.
pub fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = attempt() {
            return value;
        }
        assert!(start.elapsed() < PATIENCE, "timed out waiting until {what}");
        thread::sleep(Duration::from_millis(2));
    }
}

pub fn frame(body: impl AsRef<[u8]>) -> Vec<u8> {
    let body = body.as_ref();
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

fn read_message(input: &mut BufReader<impl Read>) -> Option<Vec<u8>> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        if input.read_line(&mut header).ok()? == 0 {
            return None;
        }
    }
    let length = header.trim_end().strip_prefix("Content-Length: ").expect("a header");
    let mut body = vec![0; length.parse().unwrap()];
    input.read_exact(&mut body).ok()?;
    Some(body)
}

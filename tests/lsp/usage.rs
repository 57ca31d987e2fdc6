//! What Linux says that the server has used.

use std::time::{Duration, Instant};

use crate::client::{Client, eventually};

fn read(client: &Client, file: &str) -> String {
    std::fs::read_to_string(format!("/proc/{}/{file}", client.process.id())).unwrap()
}

pub fn peak_kibibytes(client: &Client) -> u64 {
    let status = read(client, "status");
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}

/// Waits for a quarter of a second in which no thread of the server has anything to do.
pub fn wait_until_idle(client: &Client) {
    let is_running = || {
        let threads = std::fs::read_dir(format!("/proc/{}/task", client.process.id())).unwrap();
        let mut states = threads
            .flatten()
            .flat_map(|thread| std::fs::read_to_string(thread.path().join("stat")));
        states.any(|stat| stat.contains(") R "))
    };
    let mut last_busy = Instant::now();
    eventually("the server is idle", || {
        if is_running() {
            last_busy = Instant::now();
        }
        (last_busy.elapsed() > Duration::from_millis(250)).then_some(())
    });
}

//! What Linux says that the server has used.

use std::fs;
use std::time::{Duration, Instant};

use super::{Process, eventually};

impl Process {
    /// A `field` such as `VmRSS`, or `VmHWM` for the peak.
    pub fn memory_bytes(&self, field: &str) -> u64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
        line.trim_matches(|char: char| !char.is_ascii_digit()).parse::<u64>().unwrap() << 10
    }

    /// User and system time, in hundredths of a second.
    pub fn processor_ticks(&self) -> u64 {
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.id())).unwrap();
        let fields = stat.rsplit_once(')').unwrap().1.split_whitespace();
        fields.skip(11).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
    }

    /// Waits for a quarter of a second in which no thread of the server has anything to do.
    pub fn wait_until_idle(&self) {
        let is_running = || {
            let threads = fs::read_dir(format!("/proc/{}/task", self.id())).unwrap();
            let mut states =
                threads.flatten().flat_map(|thread| fs::read_to_string(thread.path().join("stat")));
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
}

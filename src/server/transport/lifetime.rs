//! Ends the process when the editor is gone, whatever the loop is busy with.

use std::process;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

/// How long the loop may take to finish after the last message.
const EXIT_TIMEOUT: Duration = Duration::from_secs(10);

/// Whether the editor asked to shut down, which decides the exit code.
#[derive(Default)]
pub(crate) struct ExitStatus(AtomicBool);

impl ExitStatus {
    pub fn note_shutdown(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn code(&self) -> u8 {
        u8::from(!self.0.load(Ordering::Relaxed))
    }

    /// Ends a server that is stuck, for instance writing to an editor that no longer reads.
    pub fn exit_after_timeout(&self) -> ! {
        thread::sleep(EXIT_TIMEOUT);
        process::exit(self.code().into())
    }
}

/// Exits when the process dies. End of input is not enough: its children may hold the pipe open.
#[cfg(unix)]
pub(crate) fn exit_with(editor: i32) {
    use rustix::process::{Pid, test_kill_process};

    // A dead process keeps its id until its parent collects it. Only Linux tells us.
    let stat = format!("/proc/{editor}/stat");
    let is_zombie = move || {
        let fields = std::fs::read_to_string(&stat).unwrap_or_default();
        fields.rsplit_once(") ").is_some_and(|(_, state)| state.starts_with('Z'))
    };
    let is_alive =
        move |pid| test_kill_process(pid) != Err(rustix::io::Errno::SRCH) && !is_zombie();
    // An id that names no process belongs to another machine or container.
    let Some(editor) = Pid::from_raw(editor.max(0)).filter(|&pid| is_alive(pid)) else {
        return;
    };
    thread::spawn(move || {
        while is_alive(editor) {
            thread::sleep(Duration::from_secs(1));
        }
        process::exit(1)
    });
}

/// Elsewhere, the end of input tells that the editor is gone.
#[cfg(not(unix))]
pub(crate) fn exit_with(_editor: i32) {}

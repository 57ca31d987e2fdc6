//! A line on the terminal that says what a long command is doing.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Quicker commands show nothing.
const QUIET_START: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

static LINE: Mutex<Line> = Mutex::new(Line { activity: None, bar: None });

struct Line {
    activity: Option<String>,
    bar: Option<ProgressBar>,
}

impl Line {
    fn lock() -> MutexGuard<'static, Line> {
        LINE.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn draw(&mut self, elapsed: Duration) {
        let Some(activity) = &self.activity else { return };
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            ProgressBar::no_length().with_style(style.unwrap_or(ProgressStyle::default_spinner()))
        });
        bar.set_message(format!("{activity} ({} s)", elapsed.as_secs()));
        bar.tick();
    }

    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}

/// Runs `command`, and shows its activity if it takes long and standard error is a terminal.
pub(crate) fn during<T>(command: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return command();
    }
    let (running, ended) = mpsc::channel::<()>();
    let start = Instant::now();
    thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
                if start.elapsed() >= QUIET_START {
                    Line::lock().draw(start.elapsed());
                }
            }
            Line::lock().clear();
        });
        let _running = running;
        command()
    })
}

pub(crate) fn set(activity: String) {
    Line::lock().activity = Some(activity);
}

/// Takes the line off the terminal while `work` writes to it or waits for the keyboard.
pub(crate) fn pause<T>(work: impl FnOnce() -> T) -> T {
    let mut line = Line::lock();
    line.clear();
    work()
}

//! Work under a budget: how much of it has been done, and when it stops.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use text_size::TextRange;
use tokio::time::{sleep, timeout};

use crate::behavior::{Budget, Progress};
use crate::server::transport::lock;

const BRIEF_TIME: Duration = Duration::from_millis(300);
/// On an idle machine, a step takes up to a millisecond.
const BRIEF_STEPS: u64 = 300;
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// Follows all the threads that compute verdicts for one file, since they wait for each other.
#[derive(Default)]
pub(crate) struct WorkCounter {
    steps: AtomicU64,
    percent: AtomicU32,
    /// Where the verdicts are wanted first.
    on_screen: Mutex<TextRange>,
}

/// Cancels the work under a budget when it, or any clone of it, is dropped.
#[derive(Clone)]
pub(crate) struct CancelOnDrop(Arc<AtomicBool>);

impl CancelOnDrop {
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl WorkCounter {
    pub fn budget(self: &Arc<Self>, max_states: usize) -> (Budget, CancelOnDrop) {
        let counter = Arc::clone(self);
        let count = move |progress: Progress| {
            counter.steps.fetch_add(1, Ordering::Relaxed);
            counter.percent.store((progress.spent * 100.0) as u32, Ordering::Relaxed);
        };
        let budget = Budget { progress: Some(Arc::new(count)), ..Budget::new(max_states) };
        let cancel = CancelOnDrop(Arc::clone(&budget.cancel));
        (budget, cancel)
    }

    /// How long a request waits for a verdict. It counts work as well as time, so that a small
    /// model gets its verdict at the first ask however loaded the machine is.
    pub async fn brief_wait(&self) {
        let enough = self.steps.load(Ordering::Relaxed) + BRIEF_STEPS;
        let wait = async {
            sleep(BRIEF_TIME).await;
            while self.steps.load(Ordering::Relaxed) < enough {
                sleep(BRIEF_TIME / 10).await;
            }
        };
        timeout(LONGEST_WAIT, wait).await.ok();
    }

    /// The protocol does not say what is on screen, but editors ask for the hints of about that.
    pub fn set_on_screen(&self, range: TextRange) {
        *lock(&self.on_screen) = range;
    }

    pub fn on_screen(&self) -> TextRange {
        *lock(&self.on_screen)
    }

    /// How much of its budget the latest computation has spent.
    pub fn percent(&self) -> u32 {
        self.percent.load(Ordering::Relaxed)
    }
}

//! Work under a budget: how much of it has been done, and when it stops.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, LazyLock, mpsc};
use std::time::Duration;
use std::{panic, thread};

use tokio::sync::oneshot;
use tokio::time::{sleep, timeout};

use crate::behavior::{Budget, Progress};

const BRIEF_TIME: Duration = Duration::from_millis(300);
/// On an idle machine, a step takes up to a millisecond.
const BRIEF_STEPS: u64 = 300;
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// Held by work of which only one piece should run at a time.
pub(super) type Turn = tokio::sync::Mutex<()>;

/// Follows all the threads that compute verdicts for one file, since they wait for each other.
#[derive(Default)]
pub(super) struct Effort {
    steps: AtomicU64,
    percent: AtomicU32,
}

/// Cancels the work under a budget when it, or any clone of it, is dropped.
#[derive(Clone)]
pub(super) struct Lease(Arc<AtomicBool>);

impl Lease {
    pub(super) fn has_ended(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Effort {
    pub(super) fn budget(self: &Arc<Self>, max_states: usize) -> (Budget, Lease) {
        let effort = Arc::clone(self);
        let count = move |progress: Progress| {
            effort.steps.fetch_add(1, Ordering::Relaxed);
            effort.percent.store((progress.spent * 100.0) as u32, Ordering::Relaxed);
        };
        let budget = Budget { progress: Some(Arc::new(count)), ..Budget::new(max_states) };
        let lease = Lease(Arc::clone(&budget.cancel));
        (budget, lease)
    }

    /// How long a request waits for a verdict. It counts work as well as time, so that a small
    /// model gets its verdict at the first ask however loaded the machine is.
    pub(super) async fn brief_wait(&self) {
        let enough = self.steps.load(Ordering::Relaxed) + BRIEF_STEPS;
        let wait = async {
            sleep(BRIEF_TIME).await;
            while self.steps.load(Ordering::Relaxed) < enough {
                sleep(BRIEF_TIME / 10).await;
            }
        };
        timeout(LONGEST_WAIT, wait).await.ok();
    }

    /// How much of its budget the latest computation has spent.
    pub(super) fn percent(&self) -> u32 {
        self.percent.load(Ordering::Relaxed)
    }
}

/// A budget under which nothing is computed or waited for: it yields the verdicts already known.
pub(super) fn only_known(max_states: usize) -> Budget {
    Budget { cancel: Arc::new(AtomicBool::new(true)), ..Budget::new(max_states) }
}

/// Starts `work` on a worker thread at once. Its panic resumes in whoever awaits the result.
pub(super) fn on_worker<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> impl Future<Output = T> + Send + 'static {
    let task = tokio::task::spawn_blocking(work);
    async {
        match task.await.map_err(tokio::task::JoinError::try_into_panic) {
            Ok(value) => value,
            Err(Ok(cause)) => panic::resume_unwind(cause),
            // The runtime is shutting down.
            Err(Err(_)) => std::future::pending().await,
        }
    }
}

/// Runs one piece of work at a time, always on the same thread. `None` if it panics.
///
/// However many files are open, their verdicts then take one core and one budget's worth of
/// memory: the allocator keeps for each thread the most that it ever used.
pub(super) async fn in_turn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    static THREAD: LazyLock<mpsc::Sender<Box<dyn FnOnce() + Send>>> = LazyLock::new(|| {
        let (sender, queue) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        thread::spawn(|| queue.into_iter().for_each(|work| work()));
        sender
    });
    // Waiting here, and not in the queue, lets work that is dropped release its file at once.
    static TURN: Turn = Turn::const_new(());
    let turn = TURN.lock().await;
    let (sender, result) = oneshot::channel();
    let work = move || {
        sender.send(outlive_panic(work)).ok();
        drop(turn);
    };
    THREAD.send(Box::new(work)).ok();
    result.await.ok()?
}

/// Keeps a fault in one file from stopping the work on others. The panic hook logs the cause.
pub(super) fn outlive_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(panic::AssertUnwindSafe(work)).ok()
}

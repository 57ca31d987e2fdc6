//! The threads beside the loop.

use std::sync::{LazyLock, mpsc};
use std::{panic, thread};

use tokio::sync::{Mutex, oneshot};
use tokio::task::JoinSet;

/// Starts `work` on a worker thread at once. Its panic resumes in whoever awaits the result.
pub(crate) fn on_worker<T: Send + 'static>(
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
pub(crate) async fn on_verdict_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    static THREAD: LazyLock<mpsc::Sender<Box<dyn FnOnce() + Send>>> = LazyLock::new(|| {
        let (sender, queue) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        thread::spawn(|| queue.into_iter().for_each(|work| work()));
        sender
    });
    // Waiting here, and not in the queue, lets work that is dropped release its file at once.
    static BUSY: Mutex<()> = Mutex::const_new(());
    let guard = BUSY.lock().await;
    let (sender, result) = oneshot::channel();
    let work = move || {
        sender.send(catch_panic(work)).ok();
        drop(guard);
    };
    THREAD.send(Box::new(work)).ok();
    result.await.ok()?
}

/// Keeps a fault in one file from stopping the work on others. The panic hook logs the cause.
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(panic::AssertUnwindSafe(work)).ok()
}

pub(crate) fn spawn_if_idle(
    slot: &mut JoinSet<()>,
    task: impl Future<Output = ()> + Send + 'static,
) {
    while slot.try_join_next().is_some() {}
    if slot.is_empty() {
        slot.spawn(task);
    }
}

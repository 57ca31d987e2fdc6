//! A value that threads share, whose computation can be cancelled, and so can the wait for it.

use std::sync::{Condvar, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use super::meter::{Budget, Cancelled};

/// How often a waiting thread looks whether it is cancelled.
const POLL: Duration = Duration::from_millis(5);

#[derive(Debug)]
pub(crate) struct Once<T> {
    value: OnceLock<T>,
    is_computing: Mutex<bool>,
    has_ended: Condvar,
}

impl<T> Default for Once<T> {
    fn default() -> Self {
        Once { value: OnceLock::new(), is_computing: Mutex::new(false), has_ended: Condvar::new() }
    }
}

impl<T> Once<T> {
    /// Never waits.
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// Waits for a thread that is computing it, and takes over if that one is cancelled or panics.
    pub fn get_or_compute(
        &self,
        budget: &Budget,
        compute: impl FnOnce() -> Result<T, Cancelled>,
    ) -> Result<&T, Cancelled> {
        if let Some(value) = self.get() {
            return Ok(value);
        }
        let _turn = self.take_turn(budget)?;
        match self.get() {
            Some(value) => Ok(value),
            None => compute().map(|value| self.value.get_or_init(|| value)),
        }
    }

    fn take_turn(&self, budget: &Budget) -> Result<Turn<'_, T>, Cancelled> {
        let mut is_computing = self.is_computing.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            budget.check()?;
            if !std::mem::replace(&mut *is_computing, true) {
                return Ok(Turn(self));
            }
            let woken = self.has_ended.wait_timeout(is_computing, POLL);
            is_computing = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}

struct Turn<'a, T>(&'a Once<T>);

impl<T> Drop for Turn<'_, T> {
    fn drop(&mut self) {
        *self.0.is_computing.lock().unwrap_or_else(PoisonError::into_inner) = false;
        self.0.has_ended.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering;
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn a_waiting_thread_can_be_cancelled_and_another_takes_over_from_one_that_is() {
        let (once, [first, waiting, last]) =
            (&Once::default(), [(); 3].map(|()| Budget::default()));
        let ((has_begun, begun), (may_end, end)) = (mpsc::channel(), mpsc::channel());
        std::thread::scope(|scope| {
            let compute = move || {
                has_begun.send(()).unwrap();
                end.recv().unwrap()
            };
            let first = scope.spawn(|| once.get_or_compute(&first, compute));
            begun.recv().unwrap();
            let waiter = scope.spawn(|| once.get_or_compute(&waiting, || Ok(1)));
            let last = scope.spawn(|| once.get_or_compute(&last, || Ok(2)));
            std::thread::sleep(4 * POLL);
            assert!(!waiter.is_finished());
            waiting.cancel.store(true, Ordering::Relaxed);
            assert_eq!(waiter.join().unwrap(), Err(Cancelled));
            may_end.send(Err(Cancelled)).unwrap();
            assert_eq!([first, last].map(|it| it.join().unwrap()), [Err(Cancelled), Ok(&2)]);
        });
        assert_eq!(once.get_or_compute(&waiting, || Ok(3)), Ok(&2));
    }
}

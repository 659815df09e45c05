//! The number of threads that may read at once, shared between whole files and parts of one.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

pub(super) struct Budget {
    /// Empty for the number of CPUs, which is slow to find, until a second thread is wanted.
    limit: OnceLock<usize>,
    in_use: Arc<AtomicUsize>,
}

/// One thread's place in the budget, until it is dropped.
pub(super) struct Share(Arc<AtomicUsize>);

impl Budget {
    /// 0 stands for the number of CPUs.
    pub(super) fn new(limit: usize) -> Self {
        Self {
            limit: match limit {
                0 => OnceLock::new(),
                _ => limit.into(),
            },
            in_use: Arc::default(),
        }
    }

    pub(super) fn limit(&self) -> usize {
        let cpus = || std::thread::available_parallelism().map_or(1, usize::from);
        *self.limit.get_or_init(cpus)
    }

    /// A place for a thread that has to go on, even if others have borrowed all the places.
    pub(super) fn take(&self) -> Share {
        self.in_use.fetch_add(1, Relaxed);
        Share(self.in_use.clone())
    }

    /// A place for a further thread, if there is room.
    pub(super) fn try_take(&self) -> Option<Share> {
        let in_use = self.in_use.load(Relaxed);
        let taken = in_use < self.limit()
            && (self.in_use).compare_exchange(in_use, in_use + 1, Relaxed, Relaxed) == Ok(in_use);
        taken.then(|| Share(self.in_use.clone()))
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

/// A thread's panic reaches the main thread by other ways, so poison needs no handling.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

//! Many inputs on many threads, with the results in the order of the inputs.
//!
//! Each worker takes the next task, reads its file and puts the result in a window of limited size.
//! The main thread empties the window from the front, and writes.
//!
//! A stream, such as a FIFO, is left for the main thread to read in its turn, while the workers
//! rest. Whatever feeds it may also be writing the files that are named after it, as `tee` does, so
//! any of those that were read early are read again.

use super::buffer::Buffer;
use super::console::Console;
use super::input::{Reading, Request, Tagger};
use super::threads::{Share, lock};
use crate::failure::Failure;
use crate::system_calls::open_file_limit;
use std::collections::VecDeque;
use std::io;
use std::iter::Fuse;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// How far the workers may run ahead of the output, in tasks.
const WINDOW: usize = 1024;
/// The longest that a result waits to be written. Waking for each one would cost more than reading.
const PATIENCE: Duration = Duration::from_millis(25);
/// The output, a list, the names of lists, and a folder or a stream.
const OTHER_FILES: usize = 4;

/// An input with the caller's facts about it, or else a note that only keeps its place in the order.
pub(super) type Task<T, N> = Result<(Request, T), N>;
pub(super) type Tasks<T, N> = Box<dyn Iterator<Item = Task<T, N>> + Send>;
/// A task with the result of reading its input.
pub(super) type Done<T, N> = Result<(Request, T, io::Result<Reading>), N>;

/// A task that a worker has seen to. It has no result if it is a note or a stream.
struct Slot<T, N>(Task<T, N>, Option<io::Result<Reading>>);

struct Pool<T, N> {
    tagger: Arc<Tagger>,
    source: Mutex<Source<T, N>>,
    /// The number of tasks taken. It can be read while the source waits for a pipe.
    taken: AtomicU64,
    window: Mutex<Window<T, N>>,
    wakes_writer: Condvar,
    wakes_workers: Condvar,
}

struct Source<T, N> {
    tasks: Fuse<Tasks<T, N>>,
    /// How many more workers may start.
    vacancies: usize,
}

struct Window<T, N> {
    slots: VecDeque<Option<Slot<T, N>>>,
    /// The index of the task in the first slot.
    first: u64,
    /// Streams that have been found and not yet read.
    streams: usize,
    source_ended: bool,
    writer_woken: bool,
    worker_panicked: bool,
}

/// Reads the input of every task, and hands the results to `deliver` in order.
///
/// On a failure it returns at once and leaves the workers behind, as one may be waiting on a pipe.
pub(super) fn run<T: Send + 'static, N: Send + 'static>(
    mut tasks: Tasks<T, N>,
    tagger: &Arc<Tagger>,
    console: &mut Console,
    mut deliver: impl FnMut(Done<T, N>, &mut Console) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut buffer = None;
    let mut finish = |Slot(task, result): Slot<T, N>, console: &mut Console| {
        let done = match (task, result) {
            (Err(note), _) => Err(note),
            (Ok((request, facts)), Some(result)) => Ok((request, facts, result)),
            (Ok((request, facts)), None) => {
                console.flush()?;
                let _share = tagger.budget.take();
                let result = tagger.in_turn(&request, buffer.get_or_insert_with(Buffer::new));
                Ok((request, facts, result))
            }
        };
        deliver(done, console)
    };

    let mut work_alone = |tasks: &mut dyn Iterator<Item = Task<T, N>>| {
        for task in tasks {
            finish(Slot(task, None), console)?;
            console.flush()?;
        }
        Ok(())
    };
    if tasks.size_hint().1.is_some_and(|most| most <= 1) {
        return work_alone(&mut tasks);
    }
    let pool = Arc::new(Pool::new(tasks, tagger));
    let Some(worker) = pool.start_worker(tagger.budget.take()) else {
        return work_alone(&mut lock(&pool.source).tasks);
    };

    let (mut index, mut stale_below) = (0, 0);
    while let Some(slots) = pool.next_slots() {
        for mut slot in slots {
            let is_stream = slot.is_stream();
            if index < stale_below {
                slot.1 = None;
            }
            finish(slot, console)?;
            index += 1;
            if is_stream {
                stale_below = pool.taken.load(SeqCst);
                lock(&pool.window).streams -= 1;
                pool.wakes_workers.notify_all();
            }
        }
        console.flush()?;
    }
    // Any panic has been seen by now. Joining lets the key be dropped, and so wiped.
    let _ = worker.join();
    Ok(())
}

impl<T: Send + 'static, N: Send + 'static> Pool<T, N> {
    fn new(tasks: Tasks<T, N>, tagger: &Arc<Tagger>) -> Self {
        // Each worker has a file open. Half of the limit is left for what the process inherited.
        let most_open = open_file_limit().map_or(usize::MAX, |limit| limit / 2);
        let most_workers = most_open
            .saturating_sub(OTHER_FILES)
            .min(tagger.budget.limit());
        Self {
            tagger: tagger.clone(),
            source: Mutex::new(Source {
                tasks: tasks.fuse(),
                vacancies: most_workers.saturating_sub(1),
            }),
            taken: AtomicU64::new(0),
            window: Mutex::new(Window {
                slots: VecDeque::new(),
                first: 0,
                streams: 0,
                source_ended: false,
                writer_woken: false,
                worker_panicked: false,
            }),
            wakes_writer: Condvar::new(),
            wakes_workers: Condvar::new(),
        }
    }

    fn start_worker(self: &Arc<Self>, share: Share) -> Option<JoinHandle<()>> {
        let pool = self.clone();
        thread::Builder::new().spawn(move || pool.work(share)).ok()
    }

    fn work(self: &Arc<Self>, mut share: Share) {
        let _alarm = PanicAlarm(self);
        let budget = &self.tagger.budget;
        let mut buffer = Buffer::new();
        let mut recruits = Vec::new();
        let mut window = lock(&self.window);
        loop {
            if window.is_blocked() {
                // A large file that holds up the window can use this thread's place meanwhile.
                drop(share);
                let waited = (self.wakes_workers).wait_while(window, |window| window.is_blocked());
                window = waited.unwrap_or_else(PoisonError::into_inner);
                share = budget.take();
            }
            drop(window);

            let mut source = lock(&self.source);
            let Some(task) = source.tasks.next() else {
                break;
            };
            let index = self.taken.fetch_add(1, SeqCst);
            let spare = (source.vacancies > 0).then(|| budget.try_take());
            let spare = spare.flatten().inspect(|_| source.vacancies -= 1);
            drop(source);
            recruits.extend(spare.and_then(|share| self.start_worker(share)));

            let request = task.as_ref().ok().map(|(request, _)| request);
            let result = request.and_then(|request| self.tagger.ahead(request, &mut buffer));
            window = lock(&self.window);
            window.put(index, Slot(task, result));
            if window.is_urgent() && !std::mem::replace(&mut window.writer_woken, true) {
                self.wakes_writer.notify_one();
            }
        }
        drop(share);
        lock(&self.window).source_ended = true;
        self.wakes_writer.notify_one();
        for recruit in recruits {
            let _ = recruit.join();
        }
    }

    /// The slots that are ready after a short wait, which may be none; or `None` after the last.
    fn next_slots(&self) -> Option<Vec<Slot<T, N>>> {
        let ended =
            |window: &Window<T, N>| window.source_ended && window.first == self.taken.load(SeqCst);
        let waited = (self.wakes_writer).wait_timeout_while(lock(&self.window), PATIENCE, |it| {
            it.writer_woken = false;
            !it.is_urgent() && !ended(it)
        });
        let (mut window, _) = waited.unwrap_or_else(PoisonError::into_inner);
        assert!(!window.worker_panicked, "a thread that reads has panicked");
        if ended(&window) {
            return None;
        }
        let ready = window.slots.iter().take_while(|it| it.is_some()).count();
        let slots = window.slots.drain(..ready).flatten().collect();
        window.first += ready as u64;
        drop(window);
        if ready > 0 {
            self.wakes_workers.notify_all();
        }
        Some(slots)
    }
}

impl<T, N> Slot<T, N> {
    fn is_stream(&self) -> bool {
        matches!(self, Self(Ok(_), None))
    }
}

impl<T, N> Window<T, N> {
    fn put(&mut self, index: u64, slot: Slot<T, N>) {
        let at = (index - self.first) as usize;
        if self.slots.len() <= at {
            self.slots.resize_with(at + 1, || None);
        }
        self.streams += usize::from(slot.is_stream());
        self.slots[at] = Some(slot);
    }

    fn is_blocked(&self) -> bool {
        self.slots.len() >= WINDOW || self.streams > 0
    }

    /// Whether the writer has work that would soon hold up others.
    fn is_urgent(&self) -> bool {
        matches!(self.slots.front(), Some(Some(_)))
            && (self.slots.len() >= WINDOW / 2 || self.streams > 0 || self.source_ended)
    }
}

/// Keeps the writer from waiting for ever on a worker that has panicked.
struct PanicAlarm<'a, T, N>(&'a Pool<T, N>);

impl<T, N> Drop for PanicAlarm<'_, T, N> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.0.window).worker_panicked = true;
        }
    }
}

//! Hands out the pages of many files, one at a time, to whichever thread asks.

use std::collections::VecDeque;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

struct State<File> {
    unopened: Range<usize>,
    /// The files that are being opened, and may turn out to have pages for other threads.
    opening: usize,
    /// Each with the pages that no thread has taken, of which there is at least one.
    open: VecDeque<(Arc<File>, Range<usize>)>,
}

pub struct Queue<File> {
    state: Mutex<State<File>>,
    opened: Condvar,
}

impl<File> Queue<File> {
    pub fn new(files: usize) -> Self {
        Self {
            state: Mutex::new(State { unopened: 0..files, opening: 0, open: VecDeque::new() }),
            opened: Condvar::new(),
        }
    }

    /// A page that no one has had. `open` gives a file's count of pages, and the file, if there is anything to do.
    pub fn next(&self, open: impl Fn(usize) -> Option<(usize, File)>) -> Option<(Arc<File>, usize)> {
        let lock = || self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let mut state = lock();
        loop {
            if let Some((file, pages)) = state.open.front_mut() {
                let page = pages.next().map(|page| (Arc::clone(file), page));
                state.open.pop_front_if(|own| own.1.is_empty());
                return page;
            } else if let Some(number) = state.unopened.next() {
                state.opening += 1;
                drop(state);
                // The others must not wait for ever if the caller's own code panics.
                let file = catch_unwind(AssertUnwindSafe(|| open(number)));
                state = lock();
                state.opening -= 1;
                self.opened.notify_all();
                let file = file.unwrap_or_else(|cause| resume_unwind(cause)).filter(|own| own.0 > 0);
                state.open.extend(file.map(|(pages, file)| (Arc::new(file), 0..pages)));
            } else if state.opening > 0 {
                state = self.opened.wait(state).unwrap_or_else(PoisonError::into_inner);
            } else {
                return None;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;

    #[test]
    fn every_thread_gets_a_page_of_the_one_file_that_is_due() {
        let (queue, all, taken) = (Queue::new(3), Barrier::new(4), Mutex::new(Vec::new()));
        let work = || {
            while let Some((file, page)) = queue.next(|number| (number == 1).then_some((4, number))) {
                all.wait();
                taken.lock().unwrap().push((*file, page));
            }
        };
        std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(work))));
        let mut taken = taken.into_inner().unwrap();
        taken.sort();
        assert_eq!(taken, [(1, 0), (1, 1), (1, 2), (1, 3)]);
    }
}

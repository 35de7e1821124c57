//! Shares a batch's cores among its pages, and among the parts of one page.
//!
//! A page keeps to the thread that began it, since its clock and its memory are that thread's. So pages are taken
//! from a queue, and only their parts are rayon jobs, which a thread steals when it has nothing else to do.

use crate::allowance::Lent;
use rayon::prelude::*;
use rten::ThreadPool;
use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::sync::{Arc, Weak};

thread_local! {
    /// The pool that this thread works in. The networks run in it too, so that there are no more threads than cores.
    static SHARED: RefCell<Weak<ThreadPool>> = const { RefCell::new(Weak::new()) };
    /// Outside a batch a page takes one core, and leaves the rest to the program that asked for it.
    static ALONE: Arc<ThreadPool> = Arc::new(ThreadPool::with_num_threads(1));
}

/// Runs `work` once on each of so many threads, or on one for each core.
pub fn on_each(threads: Option<NonZeroUsize>, work: impl Fn() + Sync) {
    /// More threads than this many for each core only take memory.
    const MOST_FOR_A_CORE: usize = 16;
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let pool = Arc::new(ThreadPool::with_num_threads(threads.map_or(cores, usize::from).min(MOST_FOR_A_CORE * cores)));
    pool.run(|| {
        rayon::broadcast(|_| SHARED.set(Arc::downgrade(&pool)));
        rayon::broadcast(|_| work());
    });
}

pub fn pool() -> Arc<ThreadPool> {
    SHARED.with_borrow(Weak::upgrade).unwrap_or_else(|| ALONE.with(Arc::clone))
}

fn is_shared() -> bool {
    SHARED.with_borrow(|pool| pool.strong_count() > 0)
}

/// What `work` gives for each item, in their order, whichever threads did it.
pub fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let clock = Lent::now();
    match is_shared() {
        true => items.into_par_iter().with_max_len(1).map(|item| clock.over(|| work(item))).collect(),
        false => items.into_iter().map(work).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::allowance::{self, Mark};
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::time::{Duration, Instant};

    #[test]
    fn an_idle_thread_helps_by_the_clock_of_the_page() {
        let (is_taken, both) = (AtomicBool::new(false), Barrier::new(2));
        let is_late = |_| {
            both.wait();
            allowance::is_nearly_over()
        };
        on_each(NonZeroUsize::new(2), || {
            if !is_taken.swap(true, Ordering::Relaxed) {
                let (start, budget) = (Instant::now() - Duration::from_secs(9), Duration::from_secs(10));
                let late =
                    allowance::timed(start, budget, || allowance::until(Mark::Search, || map(vec![0, 1], is_late)));
                assert_eq!(late, Some(vec![true, true]));
            }
        });
    }
}

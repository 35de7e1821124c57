//! Shares a batch's cores among its pages, and among the parts of one page.
//!
//! A page keeps to the thread that began it, since its clock and its memory are that thread's. So pages are taken
//! from a queue, and only their parts are rayon jobs, which a thread steals when it has nothing else to do.

use crate::allowance::Lent;
use rayon::prelude::*;
use rten::ThreadPool;
use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, PoisonError, Weak};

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
    if items.len() < 2 || !is_shared() {
        return items.into_iter().map(work).collect();
    }
    // A thread that waits on a network takes up other jobs meanwhile. With one for each item, its stack would overflow.
    let (clock, jobs) = (Lent::now(), rayon::current_num_threads().min(items.len()));
    let queue = Mutex::new(items.into_iter().enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let job = |_| clock.over(|| std::iter::from_fn(next).map(|(i, item)| (i, work(item))).collect::<Vec<_>>());
    let mut done: Vec<(usize, R)> = (0..jobs).into_par_iter().with_max_len(1).flat_map_iter(job).collect();
    done.sort_unstable_by_key(|own| own.0);
    done.into_iter().map(|own| own.1).collect()
}

/// Does `here` on this thread, while any idle one does `there`.
pub fn beside<H, T: Send>(here: impl FnOnce() -> H, there: impl FnOnce() -> T + Send) -> (H, T) {
    if !is_shared() {
        return (here(), there());
    }
    let (clock, mut theirs) = (Lent::now(), None);
    let own = rayon::in_place_scope(|scope| {
        scope.spawn(|_| theirs = Some(clock.over(there)));
        here()
    });
    (own, theirs.expect("a scope waits for its jobs"))
}

/// Does `work` on a picture's bands of rows, each with the number of its first row.
pub fn by_bands(picture: &mut [u8], width: usize, work: impl Fn(usize, &mut [u8]) + Sync) {
    /// Rows: enough to be worth a job, and few enough to share evenly.
    const BAND: usize = 256;
    map(picture.chunks_mut(BAND * width.max(1)).enumerate().collect(), |(i, band)| work(i * BAND, band));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::allowance::{self, Mark};
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::time::{Duration, Instant};

    #[test]
    fn items_whose_work_waits_do_not_pile_up_on_one_stack() {
        thread_local!(static DEPTH: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
        let waiting = |_| {
            let depth = DEPTH.replace(DEPTH.get() + 1);
            rayon::yield_now();
            DEPTH.replace(depth)
        };
        on_each(NonZeroUsize::new(1), || assert_eq!(map(vec![(); 50], waiting), [1; 50]));
    }

    #[test]
    fn two_pieces_of_work_go_on_at_once() {
        let (is_taken, both) = (AtomicBool::new(false), Barrier::new(2));
        let thread = || (both.wait(), std::thread::current().id()).1;
        on_each(NonZeroUsize::new(2), || {
            if !is_taken.swap(true, Ordering::Relaxed) {
                let (here, there) = beside(thread, thread);
                assert!(here == std::thread::current().id() && here != there);
            }
        });
    }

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

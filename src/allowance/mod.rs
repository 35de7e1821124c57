//! The time and the memory that the sheet on this thread may take.
//!
//! The search stops itself by the work that it has done. Every other long loop calls [`check`], which unwinds to the
//! nearest [`until`] once the clock has passed its mark, so that no stage needs a way out of its own.

mod room;

pub use room::Room;

use room::Held;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The shares of the budget by which each stage must end. The rest is for writing the files.
#[derive(Clone, Copy)]
pub enum Mark {
    Search,
    Fallback,
    Check,
}

#[derive(Clone, Copy)]
struct Clock {
    start: Instant,
    budget: Duration,
    /// The share of the budget at which the work in hand is given up.
    share: f64,
}

/// What unwinds.
struct Overdue;

thread_local! {
    static CLOCK: Cell<Option<Clock>> = const { Cell::new(None) };
    static HELD: RefCell<Option<Held>> = const { RefCell::new(None) };
}

impl Mark {
    pub fn share(self) -> f64 {
        match self {
            Self::Search => 0.75,
            Self::Fallback => 0.88,
            Self::Check => 0.95,
        }
    }
}

impl Clock {
    fn has_passed(self, share: f64) -> bool {
        self.start.elapsed().as_secs_f64() > share * self.budget.as_secs_f64()
    }
}

/// Runs a sheet's conversion, which began at `start`.
pub fn timed<T>(start: Instant, budget: Duration, work: impl FnOnce() -> T) -> T {
    /// Any less, and an ordinary scan would give nothing at all. Its search still gets only what was asked.
    const SHORTEST: Duration = Duration::from_secs(1);
    CLOCK.set(Some(Clock { start, budget: budget.max(SHORTEST), share: f64::INFINITY }));
    let result = work();
    CLOCK.set(None);
    result
}

/// What `work` gives, unless the clock passes a mark first. It must leave nothing half changed that is used again.
pub fn until<T>(mark: Mark, work: impl FnOnce() -> T) -> Option<T> {
    let outer = CLOCK.get().map_or(f64::INFINITY, |clock| clock.share);
    let set = |share: f64| CLOCK.set(CLOCK.get().map(|clock| Clock { share, ..clock }));
    set(mark.share());
    let result = catch_unwind(AssertUnwindSafe(work));
    set(outer);
    result
        .map_err(|cause| {
            if !cause.is::<Overdue>() {
                resume_unwind(cause)
            }
        })
        .ok()
}

/// Whether the work in hand is so near its mark that it should make do with what it has.
pub fn is_nearly_over() -> bool {
    /// The share of the budget that it takes to make a solid of a search's best choice so far.
    const TO_WIND_UP: f64 = 0.05;
    CLOCK.get().is_some_and(|clock| clock.has_passed(clock.share - TO_WIND_UP))
}

pub fn check() {
    if cfg!(panic = "unwind") && CLOCK.get().is_some_and(|clock| clock.has_passed(clock.share)) {
        resume_unwind(Box::new(Overdue));
    }
}

/// This thread's clock, for work that other threads do for its sheet.
#[derive(Clone, Copy)]
pub struct Lent(Option<Clock>);

impl Lent {
    pub fn now() -> Self {
        Self(CLOCK.get())
    }

    /// Runs `work` by the lender's clock, and then goes back to this thread's own.
    pub fn over<T>(self, work: impl FnOnce() -> T) -> T {
        let own = CLOCK.replace(self.0);
        let result = catch_unwind(AssertUnwindSafe(work));
        CLOCK.set(own);
        result.unwrap_or_else(|cause| resume_unwind(cause))
    }
}

/// Runs `work` once there is room for so many bytes.
pub fn in_room<T>(room: &Arc<Room>, bytes: u64, work: impl FnOnce() -> T) -> T {
    HELD.set(Some(Room::take(room, bytes)));
    let result = work();
    HELD.set(None);
    result
}

/// Waits until there is room for a search of so many bytes. The clock stands still meanwhile.
pub fn make_room(bytes: u64) {
    let asked = Instant::now();
    HELD.with_borrow_mut(|held| held.as_mut().map(|held| held.grow(bytes)));
    CLOCK.set(CLOCK.get().map(|clock| Clock { start: clock.start + asked.elapsed(), ..clock }));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_is_given_up_only_past_its_own_mark() {
        let start = Instant::now() - Duration::from_secs(85);
        let results =
            timed(start, Duration::from_secs(100), || until(Mark::Check, || (until(Mark::Search, check), check())));
        assert_eq!(results, Some((None, ())));
        assert_eq!(until(Mark::Search, check), Some(()));
    }
}

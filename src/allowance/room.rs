//! Keeps the pages that are converted at once, and their searches, within a budget of memory.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

#[derive(Default)]
struct Use {
    bytes: u64,
    /// The pages that hold room and are not waiting for more.
    working: usize,
}

pub struct Room {
    bytes: u64,
    taken: Mutex<Use>,
    freed: Condvar,
    /// Held while waiting, so that small pages cannot keep a large one out for ever.
    turn: Mutex<()>,
}

/// Room that is given back when this is dropped.
pub struct Held {
    room: Arc<Room>,
    page: u64,
    search: u64,
}

impl Room {
    pub fn new(bytes: u64) -> Arc<Self> {
        Arc::new(Self { bytes, taken: Mutex::default(), freed: Condvar::new(), turn: Mutex::new(()) })
    }

    fn used(&self) -> MutexGuard<'_, Use> {
        self.taken.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes room once there is enough, or once `is_alone`.
    fn wait(&self, used: MutexGuard<Use>, bytes: u64, is_alone: fn(&Use) -> bool) {
        let is_full = |used: &mut Use| used.bytes + bytes > self.bytes && !is_alone(used);
        let mut used = self.freed.wait_while(used, is_full).unwrap_or_else(PoisonError::into_inner);
        (used.bytes, used.working) = (used.bytes + bytes, used.working + 1);
    }

    /// Waits until there is room, or until no other page holds any.
    pub(super) fn take(room: &Arc<Self>, bytes: u64) -> Held {
        let _turn = room.turn.lock();
        room.wait(room.used(), bytes, |used| used.bytes == 0);
        Held { room: Arc::clone(room), page: bytes, search: 0 }
    }
}

impl Held {
    /// Waits until there is room for a search of so many bytes, or until every other page is waiting too.
    pub fn grow(&mut self, search: u64) {
        let Some(more) = search.checked_sub(self.search).filter(|&more| more > 0) else { return };
        let mut used = self.room.used();
        used.working -= 1;
        self.room.wait(used, more, |used| used.working == 0);
        self.search = search;
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        let mut used = self.room.used();
        (used.bytes, used.working) = (used.bytes - self.page - self.search, used.working - 1);
        self.room.freed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_share_the_room_and_one_that_outgrows_it_works_alone() {
        let room = Room::new(10);
        std::thread::scope(|scope| {
            for (page, search) in [(4, 0), (25, 0), (4, 3), (2, 20), (2, 7), (3, 0)] {
                let room = &room;
                scope.spawn(move || {
                    for _ in 0..200 {
                        let mut held = Room::take(room, page);
                        held.grow(search);
                        std::thread::yield_now();
                        let used = room.used();
                        assert!(used.bytes <= 10 || used.working == 1, "{}", used.bytes);
                    }
                });
            }
        });
        assert_eq!(room.used().bytes, 0);
    }
}

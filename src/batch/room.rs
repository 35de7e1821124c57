//! Keeps the pages that are converted at once within a budget of memory.

use std::sync::{Condvar, Mutex, PoisonError};

pub struct Room {
    bytes: u64,
    taken: Mutex<u64>,
    freed: Condvar,
    /// Held while waiting, so that small pages cannot keep a large one out for ever.
    turn: Mutex<()>,
}

/// Room that is given back when this is dropped.
pub struct Held<'a>(&'a Room, u64);

impl Room {
    pub fn new(bytes: u64) -> Self {
        Self { bytes, taken: Mutex::new(0), freed: Condvar::new(), turn: Mutex::new(()) }
    }

    /// Waits until there is room, or until no other page holds any.
    pub fn take(&self, bytes: u64) -> Held<'_> {
        let _turn = self.turn.lock();
        let taken = self.taken.lock().unwrap_or_else(PoisonError::into_inner);
        let is_full = |taken: &mut u64| *taken > 0 && *taken + bytes > self.bytes;
        *self.freed.wait_while(taken, is_full).unwrap_or_else(PoisonError::into_inner) += bytes;
        Held(self, bytes)
    }
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        *self.0.taken.lock().unwrap_or_else(PoisonError::into_inner) -= self.1;
        self.0.freed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_share_the_room_and_one_too_large_has_it_alone() {
        let room = Room::new(10);
        std::thread::scope(|scope| {
            for bytes in [4, 25, 4, 6, 7, 3] {
                let room = &room;
                scope.spawn(move || {
                    for _ in 0..200 {
                        let _held = room.take(bytes);
                        std::thread::yield_now();
                        let taken = *room.taken.lock().unwrap();
                        assert!(taken <= 10 || taken == bytes, "{taken}");
                    }
                });
            }
        });
        assert_eq!(*room.taken.lock().unwrap(), 0);
    }
}

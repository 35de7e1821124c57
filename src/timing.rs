//! Where a sheet's time goes.

use std::time::{Duration, Instant};

/// The time of each stage, in the order in which they first ended.
pub struct Stopwatch {
    pub start: Instant,
    last: Instant,
    laps: Vec<(&'static str, Duration)>,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { start: Instant::now(), last: Instant::now(), laps: Vec::new() }
    }

    /// Puts the time since the last call down to a stage, and passes on what the stage gave.
    pub fn lap<T>(&mut self, stage: &'static str, result: T) -> T {
        let start = std::mem::replace(&mut self.last, Instant::now());
        self.add(stage, self.last - start);
        result
    }

    fn add(&mut self, stage: &'static str, time: Duration) {
        match self.laps.iter_mut().find(|lap| lap.0 == stage) {
            Some(lap) => lap.1 += time,
            None => self.laps.push((stage, time)),
        }
    }

    /// Takes the laps of work that was timed apart, in the place of the time since the last call.
    pub fn absorb(&mut self, other: Self) {
        other.laps.into_iter().for_each(|(stage, time)| self.add(stage, time));
        self.last = Instant::now();
    }

    pub fn laps(self) -> Vec<(&'static str, Duration)> {
        self.laps
    }
}

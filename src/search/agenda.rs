//! The steps that are still to be taken.

struct Entry<T> {
    step: T,
    /// No answer that comes of it can cost less.
    least: f64,
    /// What an answer that comes of it is expected to cost.
    turn: f64,
}

pub struct Agenda<T>(Vec<Entry<T>>);

impl<T> Default for Agenda<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Agenda<T> {
    pub fn add(&mut self, step: T, least: f64, turn: f64) {
        self.0.push(Entry { step, least, turn });
    }

    /// The most promising step, with the least that it can cost. Of equals, the one that was added first.
    pub fn next(&mut self) -> Option<(T, f64)> {
        let first = crate::geometry::least(0..self.0.len(), |&i| self.0[i].turn)?;
        let Entry { step, least, .. } = self.0.remove(first);
        Some((step, least))
    }
}

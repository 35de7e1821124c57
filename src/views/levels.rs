//! Registers a figure with a view by the levels that the two share along one axis. Evidence is in nats.

use crate::geometry::{Shape, least};

/// What it counts against a match for a line, and for a round, to have no level. A hole's sides may be left out.
const LINE_UNMATCHED: f64 = 1.5;
const ROUND_UNMATCHED: f64 = 0.3;
/// The most that one match counts, since sizes repeat on a sheet more often than by chance.
const BEST_MATCH: f64 = 3.0;

/// Radians. A shorter arc is a fillet, whose centre no other view marks.
const HALF_A_ROUND: f64 = 3.0;

/// Something of a figure that another view has a level for: a line's own, or a round's centre and sides.
#[derive(Clone, Copy)]
pub struct Mark {
    pub level: f64,
    pub radius: f64,
}

/// A view's levels, ascending.
pub struct Levels {
    all: Vec<f64>,
    reach: f64,
    /// What it says for a mark to meet one.
    surprise: f64,
}

/// The marks of some shapes along axis `k`, each once and ascending.
pub fn marks(shapes: &[Shape], k: usize, reach: f64) -> Vec<Mark> {
    let mark = |shape: &Shape| match shape.arc() {
        Some(arc) => (arc.sweep > HALF_A_ROUND).then(|| Mark { level: arc.center[k], radius: arc.radius }),
        None => (shape.level_axis(reach) == Some(1 - k) && shape.length() > 3.0 * reach)
            .then(|| Mark { level: shape.middle()[k], radius: 0.0 }),
    };
    let mut found: Vec<Mark> = Vec::new();
    for own in shapes.iter().filter_map(mark) {
        let is_known = |known: &Mark| (known.level - own.level).abs().max((known.radius - own.radius).abs()) < reach;
        found.extend((!found.iter().any(is_known)).then_some(own));
    }
    found.sort_by(|a, b| a.level.total_cmp(&b.level));
    found
}

/// The levels along axis `k` at which shapes end or turn back, and those of their rounds' centres.
pub fn of<'a>(shapes: impl IntoIterator<Item = &'a Shape>, k: usize) -> impl Iterator<Item = f64> {
    shapes.into_iter().flat_map(move |shape| {
        let (bounds, center) =
            (shape.bounds(), shape.arc().filter(|arc| arc.sweep > HALF_A_ROUND).map(|arc| arc.center[k]));
        [bounds.low[k], bounds.high[k]].into_iter().chain(center)
    })
}

impl Levels {
    /// `span` is the length over which a mark might have fallen.
    pub fn new(levels: impl IntoIterator<Item = f64>, span: f64, reach: f64) -> Self {
        let mut all: Vec<f64> = levels.into_iter().collect();
        all.sort_by(f64::total_cmp);
        all.dedup_by(|next, last| *next - *last < 0.5 * reach);
        let covered = 2.0 * reach + all.windows(2).map(|pair| (pair[1] - pair[0]).min(2.0 * reach)).sum::<f64>();
        Self { all, reach, surprise: (span / covered).ln().clamp(0.0, BEST_MATCH) }
    }

    pub fn all(&self) -> &[f64] {
        &self.all
    }

    fn has(&self, level: f64) -> bool {
        self.all
            .get(self.all.partition_point(|own| *own < level - self.reach))
            .is_some_and(|own| *own < level + self.reach)
    }

    /// How much likelier the marks are, moved by `shift`, to be of this part than to lie where they do by chance.
    pub fn evidence(&self, marks: &[Mark], shift: f64) -> f64 {
        let own = |&Mark { level, radius }: &Mark| match self.has(level + shift) {
            _ if radius > 0.0 && self.has(level + shift - radius) && self.has(level + shift + radius) => {
                2.0 * self.surprise
            }
            true => self.surprise,
            false if radius > 0.0 => -ROUND_UNMATCHED,
            false => -LINE_UNMATCHED,
        };
        marks.iter().map(own).sum()
    }

    /// The best of the shifts that bring a mark onto a level, with its evidence beyond that one match. Of equals, it is
    /// the nearest to `likeliest`.
    pub fn best_shift(&self, marks: &[Mark], likeliest: f64, is_allowed: impl Fn(f64) -> bool) -> Option<(f64, f64)> {
        /// Too little to outweigh any evidence.
        const A_PIXEL: f64 = 1e-7;
        let places = marks.iter().flat_map(|mark| [mark.level - mark.radius, mark.level]);
        let shifts = places.flat_map(|place| self.all.iter().map(move |level| level - place)).chain([likeliest]);
        let weighed = shifts.filter(|&shift| is_allowed(shift)).map(|shift| (shift, self.evidence(marks, shift)));
        let (shift, evidence) = least(weighed, |(shift, evidence)| A_PIXEL * (shift - likeliest).abs() - evidence)?;
        Some((shift, evidence - self.surprise))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_round_and_a_line_find_their_place_among_levels() {
        let levels = Levels::new([0.0, 12.0, 40.0, 50.0, 61.0, 100.0], 100.0, 0.2);
        let marks = [Mark { level: 5.0, radius: 5.0 }, Mark { level: 21.0, radius: 0.0 }];
        let (shift, evidence) = levels.best_shift(&marks, 0.0, |_| true).unwrap();
        assert_eq!((shift, evidence), (40.0, 2.0 * BEST_MATCH));
        assert_eq!(levels.evidence(&marks, 1.0), -LINE_UNMATCHED - ROUND_UNMATCHED);
    }
}

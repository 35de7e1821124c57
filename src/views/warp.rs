//! For a drawing that is out of scale: where along each model axis its drawn positions really lie.

/// For each axis, ascending pairs of a drawn position and its true one. With none, nothing moves.
#[derive(Clone, Default)]
pub struct Warp(pub [Vec<[f64; 2]>; 3]);

impl Warp {
    /// Between two known positions the rest keep their proportions; beyond them, their distances.
    fn carried(&self, axis: usize, position: f64, from: usize) -> f64 {
        let pairs = &self.0[axis];
        let next = pairs.partition_point(|pair| pair[from] < position);
        let shift = |pair: &[f64; 2]| pair[1 - from] - pair[from];
        position
            + match (pairs[..next].last(), pairs.get(next)) {
                (Some(a), Some(b)) => {
                    shift(a) + (shift(b) - shift(a)) * (position - a[from]) / (b[from] - a[from]).max(f64::EPSILON)
                }
                (before, after) => before.or(after).map_or(0.0, shift),
            }
    }

    pub fn true_position(&self, axis: usize, drawn: f64) -> f64 {
        self.carried(axis, drawn, 0)
    }

    pub fn drawn_position(&self, axis: usize, position: f64) -> f64 {
        self.carried(axis, position, 1)
    }

    /// Whether no two positions swap over by more than `slack`, which would make another shape.
    pub fn keeps_order(&self, slack: f64) -> bool {
        self.0.iter().all(|pairs| pairs.windows(2).all(|two| two[1][1] > two[0][1] - slack))
    }

    pub fn greatest_shift(&self) -> f64 {
        let spread = |pairs: &Vec<[f64; 2]>| {
            let shifts = || pairs.iter().map(|pair| pair[1] - pair[0]);
            shifts().fold(f64::MIN, f64::max) - shifts().fold(f64::MAX, f64::min)
        };
        self.0.iter().filter(|pairs| !pairs.is_empty()).map(spread).fold(0.0, f64::max)
    }
}

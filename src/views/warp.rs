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

/// A part that is drawn short is shortened in its longest plain stretch, and the features at its ends keep their
/// scale. Adds the ends of each such stretch to the pairs of drawn and true places. `levels` are those of all the lines.
pub fn with_shortened_stretches(pairs: Vec<[f64; 2]>, mut levels: Vec<f64>) -> Vec<[f64; 2]> {
    /// The ratio of true to drawn length that no slip of the hand explains, and the share that the stretch must have.
    const SHORTENED: f64 = 1.2;
    const PLAIN: f64 = 0.35;
    levels.sort_by(f64::total_cmp);
    let mut found: Vec<[f64; 2]> = pairs.first().copied().into_iter().collect();
    for &[from, to] in pairs.array_windows() {
        let within = levels.array_windows().filter(|[low, high]| from[0] <= *low && *high <= to[0]);
        let (drawn, real) = (to[0] - from[0], to[1] - from[1]);
        let longest = crate::geometry::least(within, |[low, high]| low - high);
        if let Some(&[low, high]) = longest.filter(|[low, high]| real > SHORTENED * drawn && high - low > PLAIN * drawn)
        {
            found.extend((low > from[0]).then_some([low, from[1] + low - from[0]]));
            found.extend((high < to[0]).then_some([high, to[1] + high - to[0]]));
        }
        found.push(to);
    }
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_short_drawn_shank_takes_up_all_the_missing_length() {
        let pairs = super::with_shortened_stretches(vec![[0., 0.], [20., 50.]], vec![0., 3., 5., 18., 20.]);
        assert_eq!(pairs, [[0., 0.], [5., 5.], [18., 48.], [20., 50.]]);
    }
}

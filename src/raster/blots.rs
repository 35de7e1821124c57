//! Inked pixels, and their connected blots.

use super::Mask;
use crate::geometry::Bounds;

/// Touching pixels, each given as `y * width + x`.
pub struct Blot {
    pub pixels: Vec<u32>,
    pub bounds: Bounds,
}

impl Blot {
    /// Whether a pen drew it. The ragged edge of a heavy line is long too, but thinner than any.
    pub fn is_a_stroke(&self, pen: f64) -> bool {
        /// Pen widths.
        const THINNEST: f64 = 0.6;
        self.pixels.len() as f64 > THINNEST * pen * self.bounds.size().norm()
    }
}

/// Pixels that are passed over at once if they are all paper. Most of a sheet is, and that test vectorizes.
pub const STRETCH: usize = 64;

#[inline]
pub fn darkest(values: &[u8]) -> u8 {
    values.iter().fold(0, |most, &value| value.max(most))
}

/// How many times the values rise to `level`.
pub fn count_runs(values: &[u8], level: u8) -> usize {
    let rises = |(before, after): (&[u8], &[u8])| {
        before.iter().zip(after).map(|(&a, &b)| u8::from((a < level) & (b >= level))).sum::<u8>()
    };
    values.chunks(4 * STRETCH).zip(values[1..].chunks(4 * STRETCH)).map(|pair| usize::from(rises(pair))).sum()
}

/// The places of the values that reach `level`.
pub fn positions(values: &[u8], level: u8) -> impl Iterator<Item = u32> + '_ {
    let (stretches, rest) = values.as_chunks::<STRETCH>();
    let inked = stretches.iter().enumerate().filter(move |(_, values)| darkest(*values) >= level);
    inked.map(|(i, values)| (i, &values[..])).chain([(stretches.len(), rest)]).flat_map(move |(i, values)| {
        let mut left = values.iter().enumerate().fold(0u64, |bits, (k, &value)| bits | u64::from(value >= level) << k);
        std::iter::from_fn(move || {
            let next = (left != 0).then(|| (i * STRETCH) as u32 + left.trailing_zeros());
            left &= left.wrapping_sub(1);
            next
        })
    })
}

/// The connected blots that `pixels` form, in order of their first pixel. None may lie on the picture's edge.
pub fn connected(width: usize, height: usize, pixels: &[u32]) -> Vec<Blot> {
    let mut left = Mask::new(width, height, pixels.iter().copied());
    let mut blots = Vec::new();
    for &seed in pixels {
        if !left.has(seed) {
            continue;
        }
        left.remove(seed);
        let (mut pixels, mut visited) = (vec![seed], 0);
        while let Some(&pixel) = pixels.get(visited) {
            let mut ring = left.ring(pixel);
            while ring != 0 {
                let next = left.neighbour(pixel, ring.trailing_zeros());
                left.remove(next);
                pixels.push(next);
                ring &= ring - 1;
            }
            visited += 1;
        }
        let (low, high) = pixels.iter().fold(([u32::MAX; 2], [0; 2]), |(low, high), pixel| {
            let [x, y] = [pixel % width as u32, pixel / width as u32];
            ([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)])
        });
        blots
            .push(Blot { bounds: Bounds { low: low.map(f64::from).into(), high: high.map(f64::from).into() }, pixels });
    }
    blots
}

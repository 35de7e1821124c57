//! The height of a sheet's usual letter, from the blots that look like letters.

use crate::geometry::quantile;
use crate::raster::{Blot, Ink};

/// Pen widths. ISO 3098 letters are 10 to 14 pens tall; books print them from 5, and titles reach 30.
const LETTER_HEIGHTS: std::ops::Range<f64> = 4.5..30.0;

/// A letter's ink is long for its box and spread both ways, unlike a dash or a corner of two dashes.
fn looks_lettered(blot: &Blot, pen: f64) -> bool {
    let size = blot.bounds.size().add_scalar(1.0);
    let ink_length = blot.pixels.len() as f64 / (1.3 * pen);
    LETTER_HEIGHTS.contains(&(size.max() / pen)) && size.min() > 0.4 * size.max() && ink_length > 1.1 * size.sum()
}

/// That height, and that of the sheet's larger letters. A form's small print may outnumber the values, and a plate's
/// holes may too.
pub fn measure(ink: &Ink) -> [f64; 2] {
    let heights: Vec<f64> = ink
        .blots
        .iter()
        .filter(|blot| looks_lettered(blot, ink.pen) && !ink.is_a_ring(blot))
        .map(|blot| blot.bounds.size().max())
        .collect();
    [0.5, 0.85]
        .map(|share| quantile(heights.iter().copied(), share).filter(|_| heights.len() >= 3).unwrap_or(10.0 * ink.pen))
}

//! The reader is least sure of spaces, which the ink shows plainly.

use crate::geometry::median;
use crate::raster::INKED;
use image::GrayImage;

/// How many of the gaps in a level line of text are as wide as a space. `None` unless each is plainly one or the other.
fn count(level: &GrayImage) -> Option<usize> {
    /// Heights by which a gap is wider than the usual one: letters stand within the first, words beyond the second.
    const WIDER: (f64, f64) = (0.17, 0.25);
    let inked: Vec<u32> =
        (0..level.width()).filter(|&x| (0..level.height()).any(|y| level.get_pixel(x, y)[0] >= INKED)).collect();
    let gaps = inked.windows(2).map(|pair| f64::from(pair[1] - pair[0] - 1) / f64::from(level.height()));
    let gaps: Vec<f64> = gaps.filter(|&gap| gap > 0.0).collect();
    let usual = median(gaps.iter().copied()).filter(|_| gaps.len() > 3)?;
    let wider = |by: f64| gaps.iter().filter(|&gap| gap - usual > by).count();
    Some(wider(WIDER.1)).filter(|&count| count == wider(WIDER.0))
}

/// Puts first the reading of some words that has as many spaces as the ink, if the likeliest differs from it in no more.
pub fn weigh(readings: &mut [(String, f64)], level: &GrayImage) {
    let Some((best, _)) = readings.first().filter(|own| own.0.chars().filter(|c| c.is_alphabetic()).count() > 3) else {
        return;
    };
    let (letters, spaces) = (best.replace(' ', ""), count(level));
    let is_spaced =
        |own: &(String, f64)| own.0.replace(' ', "") == letters && Some(own.0.matches(' ').count()) == spaces;
    if let Some(i @ 1..) = readings.iter().position(is_spaced) {
        let spaced = std::mem::take(&mut readings[i].0);
        readings[i].0 = std::mem::replace(&mut readings[0].0, spaced);
    }
}

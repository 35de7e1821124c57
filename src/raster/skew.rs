//! Finds the angle at which a page's level and upright lines lie.

use super::ink::INKED;
use crate::geometry::least;
use image::GrayImage;

/// Degrees. Past this a page was not fed crooked: its lines are slanted.
const STEEPEST_SKEW: f64 = 6.0;
/// Inked pixels that vote; more add time but no precision.
const VOTERS: usize = 30_000;

/// How sharply the ink piles up when summed along and across `degrees`.
fn sharpness(points: &[[f64; 2]], degrees: f64, bin: f64, reach: f64) -> f64 {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let mut bins = vec![[0.0; 2]; (3.0 * reach / bin) as usize + 2];
    let (sin, cos, shift) = (sin / bin, cos / bin, reach / bin);
    for [x, y] in points {
        for (k, place) in [x * cos + y * sin + shift, y * cos - x * sin + shift].into_iter().enumerate() {
            let (whole, part) = (place as i32 as usize, place - f64::from(place as i32));
            bins[whole][k] += 1.0 - part;
            bins[whole + 1][k] += part;
        }
    }
    // Summing neighbours keeps whole-pixel positions at zero degrees from looking sharper than they are.
    bins.windows(2).map(|pair| (0..2).map(|k| (pair[0][k] + pair[1][k]).powi(2)).sum::<f64>()).sum()
}

/// The places of some of the pixels with these numbers, up to about `most`.
fn voters(pixels: &[u32], width: u32, most: usize) -> Vec<[f64; 2]> {
    // Any regular choice would lie along slanted rows of its own, so the pixels' numbers are hashed.
    let hashed = |i: u32| {
        [0x9E37_79B1u32, 0x85EB_CA6B].iter().fold(i, |own, factor| (own ^ own >> 15).wrapping_mul(*factor)) >> 8
    };
    let chosen = pixels.iter().filter(|&&i| (hashed(i) as usize).is_multiple_of(pixels.len() / most + 1));
    chosen.map(|&i| [i % width, i / width].map(f64::from)).collect()
}

/// Radians from the picture's x axis towards its y axis; zero when turning would move nothing a pixel.
pub fn measure(dark: &GrayImage) -> f64 {
    let (width, reach) = (dark.width(), f64::from(dark.width().max(dark.height())));
    let inked = super::blots::positions(dark, INKED).collect::<Vec<u32>>();
    // At first only a line's leading edge votes, so that one heavy side of a taper cannot outweigh thin, level lines.
    let is_blank = |i: Option<u32>| i.is_some_and(|i| dark.as_raw()[i as usize] < INKED);
    let leading = inked.iter().filter(|i| is_blank(i.checked_sub(1)) || is_blank(i.checked_sub(width)));
    // Wide bins fill from few voters.
    let mut points = &voters(&leading.copied().collect::<Vec<_>>(), width, VOTERS / 5);
    let all = voters(&inked, width, VOTERS);
    let (mut best, mut step, mut steps) = (0.0, STEEPEST_SKEW / 24.0, 24);
    while step.to_radians() * reach > 0.2 {
        let bin = (step.to_radians() * reach / 4.0).max(1.0);
        let trials = (0..=steps).flat_map(|i| [i, -i]).map(|i| best + f64::from(i) * step);
        best = least(trials, |&degrees| -sharpness(points, degrees, bin, reach)).unwrap_or(best);
        (step, steps, points) = (step / 3.0, 3, &all);
    }
    if best.to_radians().abs() * reach < 1.0 { 0.0 } else { best.to_radians() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn measures_ruled_lines_to_a_twentieth_of_a_degree() {
        let slope = 2.3f64.to_radians().tan();
        let ruled = |x: u32, y: u32| (f64::from(y) - f64::from(x) * slope).rem_euclid(150.0) < 3.0;
        let dark = GrayImage::from_fn(900, 600, |x, y| [255 * u8::from(ruled(x, y))].into());
        assert!((measure(&dark).to_degrees() - 2.3).abs() < 0.05);
    }
}

//! Measures a line across its width, to a fraction of a pixel.

use crate::geometry::{Point, Shape, Vector, across, quantile};
use crate::raster::Ink;

/// Pen widths. Ink reaching further than this to one side is a junction, not a line.
const WIDEST_HALF: f64 = 3.5;
/// Darkness at which a line has given way to paper.
const PAPER: f64 = 0.2;
/// Ink fades to this darkness before it breaks up.
const FADED: f64 = 0.6;
/// A dip to this share of the line's darkness parts it from a close neighbour.
pub const VALLEY: f64 = 0.7;

/// A ruled line bows by up to this share of its length, from the pen's lean and the paper's curl.
pub const BOW_OF_A_BAR: f64 = 0.004;

#[derive(Clone, Copy, Debug)]
pub struct Section {
    pub middle: Point,
    pub width: f64,
}

/// The section through `p` of a line that runs along `way`, if paper lies on both sides of it.
pub fn measure(ink: &Ink, p: Point, way: Vector) -> Option<Section> {
    let (side, reach) = (across(way), (WIDEST_HALF * ink.pen) as usize + 2);
    let here = ink.at(p);
    let (mut mass, mut moment, mut darkest) = (here, 0.0, here);
    for sign in [-1.0, 1.0] {
        let (mut last, mut peak) = (here, here);
        (1..=reach).map(|step| sign * step as f64).find(|&offset| {
            let value = ink.at(p + side * offset);
            if value > last && last < VALLEY * peak {
                return true;
            }
            (mass, moment, last, peak) = (mass + value, moment + value * offset, value, peak.max(value));
            value < PAPER
        })?;
        darkest = darkest.max(peak);
    }
    // A pale line has faded, unless it is pale for being thinner than a pixel.
    let strength = if ink.resolves_thin_lines() { darkest.max(FADED) } else { 1.0 };

    (mass > 0.5).then(|| Section { middle: p + side * (moment / mass), width: mass / strength })
}

/// How far, in pixels, a line's middle may stray from its bar or arc: pixel noise, and a share of its width.
pub fn tolerance(width: f64) -> f64 {
    0.6 + 0.15 * width
}

/// The width that a line has at its third narrowest pixel. One or two may be nicks.
pub fn narrowest(ink: &Ink, shape: &Shape) -> Option<f64> {
    let sections = shape.stations(1.0).filter_map(|s| measure(ink, shape.at(s), shape.tangent(s)));
    let mut widths: Vec<f64> = sections.map(|section| section.width).collect();
    widths.sort_by(f64::total_cmp);
    widths.get(2).copied()
}

/// The width of the line along a shape, if enough of it stands clear of other lines.
pub fn width_along(ink: &Ink, shape: &Shape) -> Option<f64> {
    const FAIR_SAMPLE: usize = 6;
    let sections =
        shape.stations((shape.length() / 48.0).max(1.5)).filter_map(|s| measure(ink, shape.at(s), shape.tangent(s)));
    let widths: Vec<f64> = sections.map(|section| section.width).collect();
    // The mean of the middling widths, since thresholded pixels give only whole ones.
    let (low, high) = quantile(widths.iter().copied(), 0.15).zip(quantile(widths.iter().copied(), 0.7))?;
    let middling: Vec<f64> = widths.iter().copied().filter(|width| (low..=high).contains(width)).collect();
    (widths.len() >= FAIR_SAMPLE).then(|| middling.iter().sum::<f64>() / middling.len() as f64)
}

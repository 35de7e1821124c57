//! Two lines that blur has run together are one blot, but a grey scan still shows a pale seam between them.

use super::section::VALLEY;
use crate::raster::Ink;

/// Pen widths from a seam to the middles of its lines, and along it to where it must show as well.
const ASIDE: f64 = 0.7;
const ALONG: f64 = 1.0;

/// A test of whether a pixel lies in such a seam. Grain is pale too, but only here and there.
pub fn seams(ink: &Ink) -> impl Fn(u32) -> bool {
    let (values, row) = (ink.dark.as_raw(), i64::from(ink.dark.width()));
    let dark = |place: i64| values.get(place as usize).map_or(0.0, |&own| f64::from(own));
    let steps = |pens: f64, length: f64| ((pens * ink.pen / length).round() as i64).max(1);
    let ways = [(1, row, 1.0), (row, 1, 1.0), (row + 1, row - 1, 1.4), (row - 1, row + 1, 1.4)]
        .map(|(across, along, length)| (across, across * steps(ASIDE, length), along * steps(ALONG, length)));
    move |pixel| {
        let pixel = i64::from(pixel);
        let lies_along = |(across, aside, along): (i64, i64, i64)| {
            let is_pale = |own: i64| dark(own) < VALLEY * dark(own - aside).min(dark(own + aside));
            // The seam may run between two of the four ways.
            let goes_on = |own: i64| [own, own - across, own + across].into_iter().any(is_pale);
            is_pale(pixel) && goes_on(pixel + along) && goes_on(pixel - along)
        };
        dark(pixel) < VALLEY * 255.0 && ways.into_iter().any(lies_along)
    }
}

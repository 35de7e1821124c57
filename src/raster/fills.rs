//! A section that is too thin to hatch is filled black. Its middle is cleared here, so that its two faces are traced.

use super::{Blot, Ink};
use crate::geometry::Vector;
use std::f64::consts::FRAC_1_SQRT_2;

/// Thin pens: the outline that is left, which is the usual outline's width.
const RIM: f64 = 2.0;
/// Thin pens across a filled section. A thinner band is one heavy line, and a thicker area is a logo or a shadow.
const THICKNESS: std::ops::Range<f64> = 7.0..18.0;
/// Thin pens. An arrowhead or a bold letter is shorter.
const SHORTEST: f64 = 45.0;
/// The share of the page's shorter side within which a band is the scanner's black edge, or a heavy border.
const EDGE: f64 = 0.06;

/// Whether there is ink all round a pixel, as far as some thin pens.
fn is_deep(pixel: u32, pens: f64, ink: &Ink) -> bool {
    let (p, reach) = (ink.point(pixel), pens * ink.pen);
    let ways = [(1.0, 0.0), (0.0, 1.0), (FRAC_1_SQRT_2, FRAC_1_SQRT_2), (FRAC_1_SQRT_2, -FRAC_1_SQRT_2)];
    let is_dark = |share: f64| ways.iter().all(|&(x, y)| ink.is_inked(p + Vector::new(x, y) * share * reach));
    [1.0, -1.0, 0.5, -0.5].into_iter().all(is_dark)
}

pub fn hollow(ink: &mut Ink) {
    let margin = EDGE * ink.size().min();
    let is_a_section = |core: &Blot| {
        let reaches = |thickness: f64| core.pixels.iter().any(|&own| is_deep(own, thickness / 2.0, ink));
        let (length, band) = (core.bounds.size().norm(), (THICKNESS.start - 2.0 * RIM) * ink.pen);
        length > SHORTEST * ink.pen
            && core.bounds.low.coords.inf(&(ink.size() - core.bounds.high.coords)).min() > margin
            && core.pixels.len() as f64 > band * length
            && reaches(THICKNESS.start)
            && !reaches(THICKNESS.end)
    };
    let cores = ink.blots_where(|pixel| is_deep(pixel, RIM, ink)).into_iter().filter(is_a_section);
    let cleared: Vec<(u32, u8)> = cores.flat_map(|core| core.pixels).map(|pixel| (pixel, 0)).collect();
    if !cleared.is_empty() {
        ink.retouch(cleared);
    }
}

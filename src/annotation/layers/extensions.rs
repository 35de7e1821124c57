//! Tells extension lines from the outlines that they continue.

use crate::geometry::{Point, Vector};
use crate::vectorize::Wire;

/// Text heights by which an extension line runs past its last dimension line.
const LONGEST_OVERSHOOT: f64 = 2.0;

/// The lengths along a bar at which dimension lines, given by tip and direction, stand square on it.
pub fn tips_on(wire: &Wire, tips: &[(Point, Vector)]) -> Vec<f64> {
    let square = |(tip, way): &&(Point, Vector)| {
        wire.shape.is_bar()
            && wire.shape.distance(*tip) < wire.width + 1.0
            && wire.shape.tangent(0.0).dot(way).abs() < 0.3
    };
    tips.iter().filter(square).map(|&(tip, _)| wire.shape.along(tip)).collect()
}

/// Where one pen drew both, an extension line is the free end of a bar, back to the first outline that ends on it.
/// Gives the extension lines and what is left of the bar.
pub fn cut(wire: &Wire, tips: &[f64], outlines: &[&Wire], text_height: f64) -> (Vec<Wire>, Option<Wire>) {
    let (length, touch) = (wire.shape.length(), |other: &Wire| wire.width + other.width);
    let crossing = |other: &&&Wire| {
        other.shape.tangent(other.shape.along(wire.shape.middle())).perp(&wire.shape.tangent(0.0)).abs() > 0.3
            || !other.shape.is_bar()
    };
    let mut corners: Vec<f64> = Vec::new();
    for other in outlines.iter().filter(|other| other.shape != wire.shape).filter(crossing) {
        let ending = other.shape.ends().into_iter().filter(|&end| wire.shape.distance(end) < touch(other));
        let met = wire.shape.ends().into_iter().filter(|&end| other.shape.distance(end) < touch(other) / 2.0);
        corners.extend(ending.chain(met).map(|p: Point| wire.shape.along(p)));
    }
    let mut kept = [0.0, length];
    for end in [0, 1] {
        let from_end = |s: &f64| if end == 0 { *s } else { length - s };
        let tip = tips.iter().map(from_end).fold(f64::MAX, f64::min);
        let corner = corners.iter().map(from_end).fold(length, f64::min);
        let is_free = outlines
            .iter()
            .filter(|other| other.shape != wire.shape)
            .all(|other| other.shape.distance(wire.shape.ends()[end]) > touch(other));
        if tip < LONGEST_OVERSHOOT * text_height && tip < corner && is_free {
            kept[end] = from_end(&corner);
        }
    }
    let part = |from: f64, to: f64| {
        (to - from > 2.0 * wire.width).then(|| Wire { shape: wire.shape.part(from, to), ..wire.clone() })
    };
    match part(kept[0], kept[1]) {
        Some(rest) => (part(0.0, kept[0]).into_iter().chain(part(kept[1], length)).collect(), Some(rest)),
        None => (vec![wire.clone()], None),
    }
}

//! Tells extension lines from the outlines that they continue.

use crate::annotation::claim::Claim;
use crate::annotation::evidence::Evidence;
use crate::geometry::Point;
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// The costs of a thin line on which a dimension line stands, and of the free end of a heavier one.
const THIN: f64 = 2.5;
const FREE_END: f64 = 3.3;
/// Text heights by which an extension line runs past its last dimension line.
const LONGEST_OVERSHOOT: f64 = 2.0;

/// Where one pen drew both, an extension line is the free end of a bar, back to the first outline that ends on it.
fn free_ends(wire: &Wire, tips: &[f64], outlines: &[&Wire], text_height: f64) -> Vec<[f64; 2]> {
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
    let is_long = |[from, to]: &[f64; 2]| to - from > 2.0 * wire.width;
    if is_long(&kept) {
        [[0.0, kept[0]], [kept[1], length]].into_iter().filter(is_long).collect()
    } else {
        vec![[0.0, length]]
    }
}

pub fn claims(evidence: &Evidence) -> Vec<Claim> {
    let (outlines, mut found) = (evidence.plain(), Vec::new());
    for (i, wire) in evidence.wires.iter().enumerate().filter(|own| own.1.pattern == Pattern::Solid) {
        let tips = evidence.tips_on(wire);
        let claim =
            |stretch: [f64; 2]| Claim { wire: i, stretch: Some(stretch), layer: Layer::Dimension, cost: FREE_END };
        match (tips.is_empty(), evidence.weights.is_thin(wire)) {
            (true, _) => {}
            (_, true) => found.push(Claim::whole(i, Layer::Dimension, THIN)),
            (_, false) => found.extend(free_ends(wire, &tips, &outlines, evidence.text_height).into_iter().map(claim)),
        }
    }
    found
}

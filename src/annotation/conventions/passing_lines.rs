//! An edge stops at the outline, but the extension line of a hole or a slot goes right through it. A line that keeps
//! its weight on both sides of a heavier outline is one line, however heavy that weight is elsewhere on the sheet.

use crate::annotation::claim::{Claim, Piece};
use crate::annotation::evidence::Evidence;
use crate::geometry::{BoxIndex, Shape};
use crate::layer::Layer;
use crate::vectorize::Pattern;

/// The cost for a line as light as the one outside, and what it adds to be as heavy as the outline between them.
const AS_LIGHT: f64 = 2.5;
const AS_HEAVY: f64 = 3.0;
/// What it takes off to end at the centre of a circle, where no edge does, and where a centre line adds its own ink.
const TO_A_CENTER: f64 = 2.0;
/// The share of a circle's radius within which a line ends at its centre.
const AT_THE_CENTER: f64 = 0.35;
/// The ratio of widths from which the outline and the line outside it have two pens.
const TWO_PENS: f64 = 1.2;
/// Outline widths within which two lines touch.
const REACH: f64 = 1.5;
/// Text heights along which a line is weighed, since a print fades from place to place.
const NEARBY: f64 = 4.0;

pub fn claims(evidence: &Evidence, first: &[Piece]) -> Vec<Claim> {
    let traced = |layer: Layer| first.iter().filter(move |own| own.layer == layer && own.wire.pen.is_none());
    let outlines: Vec<&Shape> = traced(Layer::Visible).map(|own| &own.wire.shape).collect();
    let (index, reach) = (BoxIndex::new(outlines.iter().map(|own| own.bounds())), REACH * evidence.weights.outline);
    let cost = |bar: &Shape, end: usize| {
        let (p, way) = (bar.ends()[end], bar.outward(end));
        let is_passed = |other: &&Shape| {
            other.distance(p) < reach
                && other.tangent(other.along(p)).perp(&way).abs() > 0.3
                && (other.is_circle() || other.ends().iter().all(|end| (end - p).norm() > 2.0 * reach))
        };
        let outline = index.near(p, reach).map(|i| outlines[i]).find(is_passed)?;
        let outside = traced(Layer::Dimension).chain(traced(Layer::Center)).map(|own| &own.wire).find(|own| {
            own.pattern == Pattern::Solid && own.shape.runs_with(p + way * 3.0 * reach, way, reach / 2.0, 0.1)
        })?;
        let width = |shape: &Shape| {
            let (here, nearby) = (shape.along(p), NEARBY * evidence.text_height);
            let part = shape.part((here - nearby).max(0.0), (here + nearby).min(shape.length()));
            evidence.width_along(if shape.is_circle() { shape } else { &part })
        };
        let weight = || {
            let [own, light, heavy] =
                [evidence.width_along(bar)?.max(width(bar)?), width(&outside.shape)?, width(outline)?];
            (heavy > TWO_PENS * light).then(|| ((own / light).ln() / (heavy / light).ln()).max(0.0))
        };
        let far = bar.ends()[1 - end];
        let mut circles = index.near(far, reach).filter_map(|i| outlines[i].arc()).filter(|arc| arc.is_circle());
        match circles
            .any(|arc| bar.offset(arc.center) < reach && (arc.center - far).norm() < AT_THE_CENTER * arc.radius)
        {
            true => Some(AS_LIGHT + AS_HEAVY * weight().unwrap_or(1.0).min(1.0) - TO_A_CENTER),
            false => Some(AS_LIGHT + AS_HEAVY * weight()?),
        }
    };
    let bars = traced(Layer::Visible).filter(|own| own.wire.shape.is_bar() && own.wire.pattern == Pattern::Solid);
    let claim = |own: &Piece| {
        let cost = (0..2).filter_map(|end| cost(&own.wire.shape, end)).reduce(f64::min)?;
        Some(own.claim(&evidence.wires, own.wire.shape.ends(), Layer::Dimension, cost))
    };
    bars.filter_map(claim).collect()
}

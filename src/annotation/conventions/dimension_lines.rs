//! Dimension lines, leaders and their shelves, and the scraps of their arrowheads.

use crate::annotation::claim::{Claim, TOO_HEAVY};
use crate::annotation::dimensions::measures::is_shaft;
use crate::annotation::evidence::Evidence;
use crate::geometry::{Point, Shape};
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// The costs of a wire that carries an arrow or spans a dimension, of a leader's shelf, and of a thin scrap at a tip.
const MEASURING: f64 = 1.0;
const SHELF: f64 = 2.0;
const AT_A_TIP: f64 = 5.0;
/// Text heights. A short dimension line is swollen by its arrowheads, so only a longer one can be too heavy.
const SHORTEST_WEIGHED: f64 = 4.0;

/// The far end of each slanted shaft, where a leader's shelf starts, with the shaft's width.
fn knees(evidence: &Evidence) -> Vec<(Point, f64)> {
    let slanted = || evidence.wires.iter().filter(|wire| wire.shape.level_axis(evidence.text_height / 4.0).is_none());
    let of_arrow = |arrow| {
        slanted().filter(move |wire| is_shaft(wire, arrow)).map(move |shaft| (arrow.far_end(shaft), shaft.width))
    };
    evidence.arrowheads.iter().flat_map(of_arrow).collect()
}

/// The tail, or a thin barb, of an arrowhead that was not recognised.
fn is_at_a_tip(wire: &Wire, evidence: &Evidence) -> bool {
    /// Text heights.
    const REACH: f64 = 1.8;
    let mut tips = evidence.spans.iter().flat_map(Shape::ends);
    tips.any(|tip| wire.shape.ends().iter().all(|end| (end - tip).norm() < REACH * evidence.text_height))
}

pub fn claims(evidence: &Evidence) -> Vec<Claim> {
    let knees = knees(evidence);
    let claims = evidence.wires.iter().enumerate().flat_map(|(i, wire)| {
        let is_shelf = wire.shape.level_axis(wire.width) == Some(0)
            && knees.iter().any(|(knee, width)| wire.shape.ends().iter().any(|end| (end - knee).norm() < 4.0 * width));
        let is_leader = is_shelf || evidence.dimensions.iter().any(|own| own.lines.contains(&wire.shape));
        let (is_solid, is_long) =
            (wire.pattern == Pattern::Solid, wire.shape.length() > SHORTEST_WEIGHED * evidence.text_height);
        let weight = if evidence.weights.is_heavy(wire) { TOO_HEAVY } else { 0.0 };
        let costs = [
            evidence.is_measuring[i].then_some(MEASURING + if is_long { weight } else { 0.0 }),
            is_leader.then_some(SHELF + weight),
            (is_solid && is_at_a_tip(wire, evidence)).then_some(AT_A_TIP),
        ];
        costs.into_iter().flatten().map(move |cost| Claim::whole(i, Layer::Dimension, cost))
    });
    claims.collect()
}

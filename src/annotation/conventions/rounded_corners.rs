//! A rounded corner is dimensioned to where its two sides would meet. The extension lines then leave the outline at the
//! ends of the fillet, and are easily traced as more of its sides.

use crate::annotation::claim::{Claim, Piece};
use crate::annotation::evidence::Evidence;
use crate::geometry::{BoxIndex, Point, Shape};
use crate::layer::Layer;

/// The cost of such a stretch, and what each unit of log odds for an outline's looks adds.
const COST: f64 = 2.5;
const A_HEFT: f64 = 0.4;
/// Radians. The sides of a deeper round meet far off, or not at all.
const DEEPEST: f64 = 2.4;
/// Outline widths within which two lines touch.
const REACH: f64 = 1.0;

/// Where a side touches a fillet, if it runs on from there to end about the corner which is cut off.
fn past_the_fillet(side: &Shape, fillet: &Shape, end: usize, reach: f64) -> Option<Point> {
    let (arc, touch) = (fillet.arc()?, fillet.tangency(side, reach)?);

    let is_at_an_end = fillet.ends().iter().any(|p| (p - touch).norm() < arc.radius / 2.0);
    let to_the_corner = (fillet.middle() - touch).dot(&side.outward(end)) > 0.0;
    let is_as_far = (2.0 * reach..2.0 * arc.radius).contains(&(side.ends()[end] - touch).dot(&side.outward(end)));
    (arc.sweep < DEEPEST && is_at_an_end && to_the_corner && is_as_far && side.distance(touch) < reach).then_some(touch)
}

pub fn claims(evidence: &Evidence, first: &[Piece]) -> Vec<Claim> {
    let traced = |layer: Layer| first.iter().filter(move |own| own.layer == layer && own.wire.pen.is_none());
    let fillets: Vec<&Shape> =
        traced(Layer::Visible).map(|own| &own.wire.shape).filter(|own| own.arc().is_some()).collect();
    let (index, reach) = (BoxIndex::new(fillets.iter().map(|own| own.bounds())), REACH * evidence.weights.outline);
    let claim = |piece: &Piece, end: usize| {
        let (side, corner) = (&piece.wire.shape, piece.wire.shape.ends()[end]);
        let mut near = index.meeting(side.bounds().grown(reach));
        let touch = near.find_map(|i| past_the_fillet(side, fillets[i], end, reach))?;
        // An extension line from a corner that is really there leaves a gap.
        let (p, way) = (corner + side.outward(end) * reach, side.outward(end));
        traced(Layer::Dimension).find(|own| own.wire.shape.runs_with(p, way, reach / 2.0, 0.1))?;
        // The nearer half lies in the fillet's ink.
        let clear = piece.stretch(&evidence.wires, [nalgebra::center(&touch, &corner), corner]);
        let cost = COST + A_HEFT * evidence.heft_between(&evidence.wires[piece.of], clear);
        Some(piece.claim(&evidence.wires, [touch, corner], Layer::Dimension, cost))
    };
    let sides = traced(Layer::Visible).filter(|own| own.wire.shape.is_bar());
    sides.flat_map(|own| [0, 1].map(|end| claim(own, end))).flatten().collect()
}

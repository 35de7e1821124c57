//! A small hole has too little line to be judged by itself. But holes come in sets of one size, and nothing is seen
//! within the smallest except their centre marks.

use crate::annotation::claim::{Claim, Piece};
use crate::annotation::evidence::Evidence;
use crate::geometry::Arc;
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// Less than any claim by looks alone costs, and more than a balloon's.
const COST: f64 = 2.0;
/// Line widths: the largest radius that leaves no room for an edge.
const CRAMPED: f64 = 3.0;
/// Line widths by which two radii may differ, and the least share of the other's width. A thread's ring is thinner.
const SAME_SIZE: f64 = 0.35;
const SAME_WEIGHT: f64 = 0.8;

pub fn claims(evidence: &Evidence, first: &[Piece]) -> Vec<Claim> {
    let is_round = |wire: &Wire| wire.shape.is_circle() && wire.pattern == Pattern::Solid && wire.pen.is_none();
    let (holes, others): (Vec<&Piece>, Vec<&Piece>) =
        first.iter().filter(|own| is_round(&own.wire)).partition(|own| own.layer == Layer::Visible);
    let is_like = |own: &Wire, hole: &Wire| {
        (own.shape.bounds().size() - hole.shape.bounds().size()).x.abs() < 2.0 * SAME_SIZE * hole.width
            && own.width > SAME_WEIGHT * hole.width.min(evidence.weights.outline)
    };
    let alike = others.into_iter().filter(|own| holes.iter().any(|hole| is_like(&own.wire, &hole.wire)));
    let cramped: Vec<&Arc> = holes
        .iter()
        .filter_map(|own| own.wire.shape.arc().filter(|arc| arc.radius < CRAMPED * own.wire.width))
        .collect();
    let is_a_mark = |Piece { layer, wire, .. }: &&Piece| {
        let holds = |hole: &&Arc| {
            wire.shape.ends().iter().all(|end| (end - hole.center).norm() < hole.radius + wire.width / 2.0)
        };
        *layer == Layer::Visible && wire.shape.is_bar() && cramped.iter().any(holds)
    };
    let marks = first.iter().filter(is_a_mark).map(|own| Claim::whole(own.of, Layer::Center, COST));
    alike.map(|own| Claim::whole(own.of, Layer::Visible, COST)).chain(marks).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::annotation::evidence::Drawn;
    use crate::geometry::{Point, Shape};

    #[test]
    fn a_circle_like_a_hole_is_one_and_a_bar_within_a_cramped_hole_is_its_mark() {
        let circle =
            |x: f64, radius: f64, width: f64| Wire::solid(Shape::Arc(Arc::circle(Point::new(x, 0.), radius)), width);
        let bar = |half: f64| Wire::solid(Shape::Bar(Point::new(-half, 0.), Point::new(half, 0.)), 4.);
        let first = [
            (Layer::Visible, circle(0., 10., 4.)),
            (Layer::Other, circle(100., 10.5, 4.)),
            (Layer::Other, circle(200., 20., 4.)),
            (Layer::Other, circle(300., 10., 2.)),
            (Layer::Visible, bar(9.)),
            (Layer::Visible, bar(90.)),
        ];
        let first: Vec<Piece> =
            first.into_iter().enumerate().map(|(of, (layer, wire))| Piece { of, layer, wire }).collect();
        let drawn = Drawn {
            wires: first.iter().map(|own| own.wire.clone()).collect(),
            arrowheads: Vec::new(),
            dimensions: &[],
            notes: &[],
            ink: None,
            looks: None,
            text_height: 30.,
            is_a_print: true,
        };
        let found = claims(&Evidence::gather(drawn, None, false), &first);
        assert_eq!(
            Vec::from_iter(found.iter().map(|own| (own.wire, own.layer))),
            [(1, Layer::Visible), (4, Layer::Center)]
        );
    }
}

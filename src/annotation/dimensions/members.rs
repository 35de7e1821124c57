//! The wires that make up each dimension set, and the feet of its extension lines.

use super::Dimension;
use crate::geometry::{Bounds, Measure, Point, Shape, Vector, across, least, unit};
use crate::layer::Layer;
use crate::vectorize::Wire;

/// Text heights: the tail of an arrow that stands outside its span, or a stroke of a drawn arrowhead.
const LONGEST_TAIL: f64 = 2.5;
/// The sine of the angle within which a line runs the way that it should.
const PARALLEL: f64 = 0.12;

#[derive(Clone, Debug, Default)]
pub struct Members {
    /// Numbers among the sheet's wires. An extension line may belong to several sets.
    pub wires: Vec<usize>,
    /// For each tip: where its extension line leaves the part, or the tip itself if it has none.
    pub feet: Vec<Point>,
}

pub fn find(dimension: &Dimension, wires: &[(Layer, Wire)], figures: &[Bounds], text_height: f64) -> Members {
    let own = || wires.iter().enumerate().filter(|(_, wire)| wire.0 == Layer::Dimension).map(|(i, wire)| (i, &wire.1));
    let touch = |wire: &Wire| wire.width + 0.1 * text_height;
    let through = |p: Point, way: Vector| {
        own().filter(move |(_, wire)| {
            wire.shape.is_bar()
                && wire.shape.distance(p) < touch(wire)
                && wire.shape.tangent(0.0).perp(&way).abs() < PARALLEL
        })
    };
    let along = |carrier: &Shape| {
        let is_on = |wire: &Wire| {
            wire.shape.ends().into_iter().chain([wire.shape.middle()]).all(|p| carrier.offset(p) < touch(wire))
                && wire.shape.bounds().gap(&carrier.bounds()) < touch(wire)
        };
        // A chain's line is shared, but a neighbour's own line is not.
        let overlaps = |wire: &Wire| {
            wire.shape.length() < LONGEST_TAIL * text_height
                || carrier.distance(wire.shape.middle()).min(wire.shape.distance(carrier.middle())) < touch(wire)
                || wire.shape.distance(dimension.note.bounds.center()) < LONGEST_TAIL * text_height
        };
        own().filter(|(_, wire)| is_on(wire) && overlaps(wire)).map(|(i, _)| i).collect::<Vec<_>>()
    };
    let tips = dimension.measure.tips();
    let (mut members, ways): (Vec<usize>, Vec<Vector>) = match &dimension.measure {
        Measure::Span([a, b]) => (along(&Shape::Bar(*a, *b)), vec![across(unit(b - a)); 2]),
        Measure::Angle { arc, .. } => (along(&Shape::Arc(*arc)), tips.iter().map(|p| unit(p - arc.center)).collect()),
        Measure::Round { tip, .. } | Measure::Spot(tip) => {
            let leader: Vec<(usize, &Wire)> =
                own().filter(|(_, wire)| wire.shape.distance(*tip) < touch(wire)).collect();
            let knees: Vec<Point> = leader.iter().flat_map(|(_, wire)| wire.shape.ends()).collect();
            let is_shelf = |wire: &Wire| {
                wire.shape.ends().iter().any(|end| knees.iter().any(|knee| (end - knee).norm() < 3.0 * touch(wire)))
            };
            (own().filter(|(_, wire)| is_shelf(wire)).map(|(i, _)| i).collect(), Vec::new())
        }
    };
    let mut feet = tips.to_vec();
    for (foot, way) in feet.iter_mut().zip(ways) {
        let extensions: Vec<(usize, &Wire)> = through(*foot, way).collect();
        members.extend(extensions.iter().map(|(i, _)| *i));
        let from_part = |end: &Point| figures.iter().map(|figure| figure.distance(*end)).fold(f64::MAX, f64::min);
        let ends = extensions.iter().flat_map(|(_, wire)| wire.shape.ends());
        let end = least(ends, |end| from_part(end) - 1e-3 * (end - *foot).norm());
        *foot += way * end.map_or(0.0, |end| (end - *foot).dot(&way));
    }
    let is_barb = |wire: &Wire| {
        tips.iter().any(|tip| wire.shape.ends().iter().all(|end| (end - tip).norm() < 0.6 * LONGEST_TAIL * text_height))
    };
    members.extend(own().filter(|(_, wire)| is_barb(wire)).map(|(i, _)| i));
    members.sort_unstable();
    members.dedup();
    Members { wires: members, feet }
}

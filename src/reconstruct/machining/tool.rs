//! The space that one operation sweeps: its faces, and what lies within them.

use super::stock::Stock;
use crate::geometry::{Bounds, Point, Point3, Profile, Ring, Shape, Side, Surface, Vector, across, fit, heading};
use crate::reconstruct::proposals::{OVERSHOOT, Proposals, Spindle, arc_corners};
use crate::reconstruct::revolving;
use crate::views::{Area, Facing, Operation, Path};
use std::f64::consts::TAU;

pub struct Tool {
    facing: Facing,
    /// The area's borders along their facets: in the view, or as distances from and along a spindle.
    rings: Vec<Ring>,
    is_outside: bool,
    way: Way,
}

enum Way {
    Straight([f64; 2]),
    Round(Spindle, Vec<f64>),
}

/// A side of the area, with whether its ring runs along it backward.
type Edge = (Shape, bool);

fn edges(operation: &Operation, stock: &Stock) -> Vec<Vec<Edge>> {
    // Two bars stand for each bar or arc that a free-form curve is near to.
    let pieces = |side: &Side| -> Vec<Edge> {
        let Shape::Curve(points) = &side.shape else { return vec![(side.shape.clone(), side.is_reversed)] };
        let spans = fit::pieces(points, 0.5 * stock.arrangement.tolerance).into_iter().map(|own| own.0);
        let mut own: Vec<Edge> = spans
            .flat_map(|span| {
                [(span.start, span.start.midpoint(span.end)), (span.start.midpoint(span.end), span.end - 1)]
            })
            .filter(|(from, to)| from < to)
            .map(|(from, to)| (Shape::Bar(points[from], points[to]), side.is_reversed))
            .collect();
        if side.is_reversed {
            own.reverse();
        }
        own
    };
    match &operation.area {
        Area::Drawn(rings) => rings.iter().map(|ring| ring.iter().flat_map(pieces).collect()).collect(),
        Area::Clicked(corners) => {
            let (axes, mut corners) = (operation.facing.axes(), corners.clone());
            for (i, k) in (0..corners.len()).flat_map(|i| [(i, 0), (i, 1)]) {
                // Two clicks that are nearly level are meant to be.
                let twin =
                    corners[..i].iter().map(|own| own[k]).find(|own| (own - corners[i][k]).abs() < stock.reach());
                corners[i][k] = twin.unwrap_or_else(|| stock.level(axes[k], corners[i][k]));
            }
            let sides = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(a, b)| a != b);
            vec![sides.map(|(&a, &b)| (Shape::Bar(a, b), false)).collect()]
        }
    }
}

fn ring(edges: &[Edge], mut corners: impl FnMut(&Shape) -> Vec<Point>) -> Ring {
    let in_order = |(shape, is_reversed): &Edge| {
        let own = corners(shape);
        if *is_reversed { own.into_iter().rev().collect() } else { own }
    };
    Ring { sides: Vec::new(), outline: edges.iter().flat_map(in_order).collect(), area: 0.0 }
}

fn straight(
    facing: Facing,
    edges: &[Vec<Edge>],
    ends: [f64; 2],
    stock: &Stock,
    proposals: &mut Proposals,
) -> (Vec<Ring>, Way) {
    let margin = OVERSHOOT * stock.arrangement.tolerance;
    let strip = |pair: &[Point]| {
        let (back, front) = (ends[0] - margin, ends[1] + margin);
        [(0, back), (1, back), (1, front), (0, front)].map(|(i, depth)| facing.raise(pair[i], depth)).to_vec()
    };
    let mut wall = |shape: &Shape| match shape.arc() {
        Some(arc) => {
            let spindle = Spindle::new(facing.depth(), arc.center);
            let corners = arc_corners(arc, &stock.angles(&spindle, arc.radius));
            let surface = spindle.surface(Profile::Straight { normal: Vector::x(), offset: arc.radius });
            proposals.add(surface, corners.windows(2).map(strip).collect());
            corners
        }
        None => {
            let normal = facing.raise(across(shape.tangent(0.0)).into(), 0.0).coords;
            let plane = Surface::Plane { normal, offset: normal.dot(&facing.raise(shape.middle(), 0.0).coords) };
            proposals.add(plane, vec![strip(&[shape.at(-margin), shape.at(shape.length() + margin)])]);
            shape.ends().to_vec()
        }
    };
    let rings: Vec<Ring> = edges.iter().map(|own| ring(own, &mut wall)).collect();
    let bounds = stock.seen(facing);
    ends.into_iter().for_each(|depth| proposals.add_face(facing, bounds, depth));
    (rings, Way::Straight(ends))
}

/// Of an area that reaches across the spindle, the wider side is turned.
fn round(
    facing: Facing,
    edges: &[Vec<Edge>],
    spindle: Spindle,
    stock: &Stock,
    proposals: &mut Proposals,
) -> (Vec<Ring>, Way) {
    let (along, tolerance) = (usize::from(facing.axes()[1] == spindle.axis), stock.arrangement.tolerance);
    let middle = facing.flatten(spindle.at(spindle.center, 0.0))[1 - along];
    let bounds = Bounds::around(edges.iter().flatten().map(|own| own.0.bounds()));
    let side = (bounds.center()[1 - along] - middle).signum();
    let fold = |p: Point| Point::new(side * (p[1 - along] - middle), p[along]);
    let angles = stock.angles(&spindle, fold(bounds.low).x.max(fold(bounds.high).x).max(tolerance));
    let axis = Shape::Bar(Point::origin(), Point::new(0.0, 1.0));
    for shape in edges.iter().flatten().map(|own| own.0.mapped(fold)) {
        shape
            .parted_by(&axis)
            .into_iter()
            .filter(|own| own.middle().x > 0.5 * tolerance)
            .for_each(|own| revolving::revolve(proposals, &spindle, &angles, &own, tolerance));
    }
    let rings = edges.iter().map(|own| ring(own, |shape| shape.points(tolerance).map(fold).collect())).collect();
    (rings, Way::Round(spindle, angles))
}

impl Tool {
    /// Adds its faces to the proposals.
    pub fn new(operation: &Operation, stock: &Stock, proposals: &mut Proposals) -> Self {
        let (facing, edges) = (operation.facing, edges(operation, stock));
        let (rings, way) = match operation.path {
            Path::Straight(ends) => {
                straight(facing, &edges, ends.map(|own| stock.level(facing.depth(), own)), stock, proposals)
            }
            Path::Round(axis) => round(facing, &edges, stock.middle(axis), stock, proposals),
        };
        Self { facing, rings, is_outside: operation.is_outside, way }
    }

    pub fn holds(&self, place: Point3) -> bool {
        let p = match &self.way {
            Way::Straight([low, high]) if !(low..high).contains(&&place[self.facing.depth()]) => return false,
            Way::Straight(_) => self.facing.flatten(place),
            Way::Round(spindle, angles) => {
                let spoke = Point::new(place[(spindle.axis + 1) % 3], place[(spindle.axis + 2) % 3]) - spindle.center;
                let nexts = angles.iter().skip(1).copied().chain(angles.first().map(|first| first + TAU));
                // The radius of the round whose facet passes through the place.
                let radii = angles
                    .iter()
                    .zip(nexts)
                    .map(|(from, to)| spoke.dot(&heading((from + to) / 2.0)) / ((to - from) / 2.0).cos());
                Point::new(radii.fold(0.0, f64::max), place[spindle.axis])
            }
        };
        self.rings.iter().filter(|ring| ring.contains(p)).count() % 2 != usize::from(self.is_outside)
    }
}

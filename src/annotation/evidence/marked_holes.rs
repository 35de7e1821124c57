//! A small hole's rim and its two centre lines print as one blot, which has no strokes to trace. Its round edge
//! still shows, about the place where the lines cross.

use crate::geometry::{Arc, BoxIndex, Point, Shape, Vector, heading, least, median};
use crate::raster::Ink;
use crate::vectorize::{Pattern, Wire};
use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

/// Outline widths from the crossing to the blot's edge. Ink pools less than this where two lines merely cross, and a
/// larger rim can be traced.
const RADII: Range<f64> = 1.3..5.0;
/// Degrees from a centre line at which the edge is looked for in each quarter, and the share of those places that must
/// have it. A leader's arrowhead may hide the rest.
const SLANTS: [f64; 5] = [25.0, 35.0, 45.0, 55.0, 65.0];
const ROUND: f64 = 0.72;
/// Pixels, and a share of the radius, by which the edge may stray.
const ROUGHNESS: (f64, f64) = (0.5, 0.04);
/// Log odds that such a rim is an outline.
const HEFT: f64 = 4.0;

/// The distances from a place at which ink gives way to paper, each with that at which the ink began.
fn runs(center: Point, way: Vector, reach: f64, ink: &Ink) -> Vec<[f64; 2]> {
    let mut found = ink.runs(&Shape::Bar(center, center + way * reach));
    found.retain(|run| run[1] < reach - 1.0);
    found
}

/// The radius of the rim's middle, if there is a round edge about a place.
fn rim(center: Point, width: f64, ink: &Ink) -> Option<f64> {
    let ways = (0..4).flat_map(|quarter| SLANTS.map(|own| heading(own.to_radians() + f64::from(quarter) * FRAC_PI_2)));
    let rays: Vec<Vec<[f64; 2]>> = ways.map(|way| runs(center, way, RADII.end * width, ink)).collect();
    let ending_at = |radius: f64| {
        let is_there = move |run: &&[f64; 2]| (run[1] - radius).abs() < 1.0 + ROUGHNESS.0 + ROUGHNESS.1 * radius;
        rays.iter().filter_map(move |ray| ray.iter().find(is_there))
    };
    let edges = rays.iter().flatten().map(|run| run[1]).filter(|&own| own > RADII.start * width);
    let edge = least(edges, |&own| -(ending_at(own).count() as f64))?;
    (ending_at(edge).count() as f64 > ROUND * rays.len() as f64).then_some(())?;
    let [inner, outer] = [0, 1].map(|end| median(ending_at(edge).map(|run| run[end])).unwrap_or(edge));
    // The edge of a square, or of a filled-in corner, is further off on the diagonal or nearer.
    let edge_at = |slants: &[usize]| {
        let chosen = rays.iter().enumerate().filter(|own| slants.contains(&(own.0 % SLANTS.len())));
        median(chosen.filter_map(|own| least(own.1.iter().map(|run| run[1]), |end| (end - outer).abs())))
    };
    let is_round = (edge_at(&[2])? - edge_at(&[0, 4])?).abs() < ROUGHNESS.0 + ROUGHNESS.1 * outer;
    // A thread's thin ring may have run together with the outside of an open rim.
    (is_round && outer > RADII.start * width && outer - inner > 0.5 * width).then_some(if inner > width / 2.0 {
        inner + width.min(outer - inner) / 2.0
    } else {
        outer - width / 2.0
    })
}

/// The rims that tracing has missed. `width` is the outlines', and `tips` are where dimension lines end, perhaps in dots.
pub fn find(wires: &[Wire], tips: &[Point], width: f64, ink: &Ink) -> Vec<Wire> {
    let (index, reach) = (BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds())), RADII.end * width);
    let is_along = |wire: &Wire, axis: usize| wire.shape.level_axis(wire.width) == Some(axis) && wire.heft < 0.0;
    let mut found: Vec<Wire> = Vec::new();
    for level in wires.iter().filter(|own| is_along(own, 0)) {
        crate::allowance::check();
        let uprights =
            index.meeting(level.shape.bounds().grown(reach)).map(|i| &wires[i]).filter(|own| is_along(own, 1));
        let mut centers: Vec<Point> = uprights.flat_map(|own| level.shape.crossings(&own.shape)).collect();
        centers.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        for center in centers {
            let is_about = |wire: &Wire| {
                wire.shape.arc().is_some_and(|own| {
                    own.is_circle() && (own.center - center).norm() < width && own.radius < 1.2 * reach
                })
            };
            if index.near(center, width).map(|i| &wires[i]).chain(&found).any(is_about)
                || tips.iter().any(|tip| (tip - center).norm() < 2.0 * width)
            {
                continue;
            }
            let circle = |radius| Wire {
                shape: Shape::Arc(Arc::circle(center, radius)),
                width,
                pattern: Pattern::Solid,
                unsure: [0.0; 2],
                pen: None,
                heft: HEFT,
            };
            found.extend(rim(center, width, ink).map(circle));
        }
    }
    found
}

//! Cylinders that lean in one view, where their two sides show as parallel slanted bars.

use super::proposals::{OVERSHOOT, Proposals, facet_angles};
use crate::geometry::{Point3, Profile, Shape, Surface, Vector, Vector3, across};
use crate::views::{Arrangement, View};

/// The depths, seen from `view`, at which an axis would put a cylinder's sides on curves of another view.
fn depths(arrangement: &Arrangement, view: &View, radius: f64) -> Vec<f64> {
    let (axis, tolerance) = (view.facing.depth(), arrangement.tolerance);
    let mut extremes: [Vec<f64>; 2] = Default::default();
    for other in arrangement.views.iter().filter(|other| other.facing.depth() != axis) {
        for line in other.lines.iter().filter(|line| !line.shape.is_bar() && !line.shape.is_circle()) {
            let bounds = line.shape.bounds();
            extremes
                .iter_mut()
                .zip([bounds.low, bounds.high])
                .for_each(|(found, corner)| found.push(other.facing.raise(corner, 0.0)[axis]));
        }
    }
    let pairs = extremes[0].iter().flat_map(|low| extremes[1].iter().map(move |high| (low, high)));
    let mut found: Vec<f64> = pairs
        .filter(|&(low, high)| (high - low - 2.0 * radius).abs() < tolerance)
        .map(|(low, high)| (low + high) / 2.0)
        .collect();
    found.sort_by(f64::total_cmp);
    found.dedup_by(|a, b| *a - *b < 2.0 * tolerance);
    found
}

pub fn propose(proposals: &mut Proposals, arrangement: &Arrangement) {
    let tolerance = arrangement.tolerance;
    for view in &arrangement.views {
        let lines = view.lines.iter().filter(|line| line.is_sure()).map(|line| &line.shape);
        let slanted: Vec<&Shape> = lines.filter(|shape| shape.is_bar() && shape.level_axis(0.0).is_none()).collect();
        for (one, two) in slanted.iter().enumerate().flat_map(|(i, one)| slanted[..i].iter().map(move |two| (one, two)))
        {
            let (way, [near, far]) =
                (one.tangent(0.0), two.ends().map(|end| across(one.tangent(0.0)).dot(&(end - one.ends()[0]))));
            let (radius, stations) = ((near + far).abs() / 4.0, two.ends().map(|end| one.along(end)));
            let (from, to) = (stations[0].min(stations[1]), stations[0].max(stations[1]));
            if (near - far).abs() > tolerance || radius < 2.0 * tolerance || to < 0.0 || from > one.length() {
                continue;
            }
            // Where it breaks out of a curved or sloping face, a cylinder runs on past its drawn sides.
            let span = [from.min(0.0), to.max(one.length())];
            let span = [span[0] - radius - OVERSHOOT * tolerance, span[1] + radius + OVERSHOOT * tolerance];
            let raised = |v: Vector| view.facing.raise(v.into(), 0.0).coords;
            let (axis, side, deep) = (raised(way), raised(across(way)), Vector3::ith(view.facing.depth(), 1.0));
            let angles = facet_angles(radius, tolerance, &[]);
            for depth in depths(arrangement, view, radius) {
                let start: Point3 = view.facing.raise(one.ends()[0] + across(way) * (near + far) / 4.0, depth);
                let at = |i: usize, end: usize| {
                    start
                        + axis * span[end]
                        + (side * angles[i % angles.len()].cos() + deep * angles[i % angles.len()].sin()) * radius
                };
                let surface = Surface::Turned {
                    origin: start - axis * axis.dot(&start.coords),
                    axis,
                    profile: Profile::Straight { normal: Vector::x(), offset: radius },
                };
                proposals.add(
                    surface,
                    (0..angles.len()).map(|i| vec![at(i, 0), at(i + 1, 0), at(i + 1, 1), at(i, 1)]).collect(),
                );
            }
        }
    }
}

//! Makes the facets of a profile that is turned about a spindle.

use super::proposals::{OVERSHOOT, Proposals, Spindle, arc_corners, facet_angles};
use crate::geometry::{Point, Profile, Shape, Surface, Vector, Vector3, across, heading};
use std::f64::consts::TAU;

/// A straight profile's normal, away from the axis, and the ends of its patches. A cone stops at its apex.
pub fn overshot(profile: &Shape, tolerance: f64) -> (Vector, [Point; 2]) {
    let normal = across(profile.tangent(0.0));
    let past = |end: usize| (OVERSHOOT * tolerance).min(profile.ends()[end].x / (-profile.outward(end).x).max(1e-12));
    (normal * normal.x.signum(), [profile.at(-past(0)), profile.at(profile.length() + past(1))])
}

pub fn revolve(proposals: &mut Proposals, spindle: &Spindle, angles: &[f64], profile: &Shape, tolerance: f64) {
    let margin = OVERSHOOT * tolerance;
    let (surface, corners) = match profile {
        Shape::Bar(a, b) if (a.y - b.y).abs() <= proposals.exact => {
            let reach = a.x.max(b.x) + margin;
            let square = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
                .map(|(x, y)| spindle.at(spindle.center + Vector::new(x, y) * reach, a.y));
            return proposals
                .add(Surface::Plane { normal: Vector3::ith(spindle.axis, 1.0), offset: a.y }, vec![square.to_vec()]);
        }
        Shape::Bar(start, _) => {
            let (normal, ends) = overshot(profile, tolerance);
            (Profile::Straight { normal, offset: normal.dot(&start.coords) }, ends.to_vec())
        }
        Shape::Arc(arc) => (
            Profile::Round { center: arc.center, radius: arc.radius },
            arc_corners(arc, &facet_angles(arc.radius, tolerance, &[])),
        ),
        Shape::Curve(_) => return,
    };

    let at = |p: Point, i: usize| spindle.at(spindle.center + heading(angles[i % angles.len()]) * p.x.max(0.0), p.y);
    let band = |pair: &[Point]| {
        (0..angles.len())
            .filter(|&i| spindle.covers((angles[i] + angles.get(i + 1).unwrap_or(&TAU)) / 2.0))
            .map(|i| vec![at(pair[0], i), at(pair[0], i + 1), at(pair[1], i + 1), at(pair[1], i)])
            .collect::<Vec<_>>()
    };
    corners.windows(2).for_each(|pair| proposals.add(spindle.surface(surface), band(pair)));
}

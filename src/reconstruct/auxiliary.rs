//! An auxiliary view's lines may be faces seen edge-on, as any view's may. Those that are known already stand as they are.

use super::proposals::{OVERSHOOT, Proposals, arc_corners, facet_angles};
use crate::geometry::{Point, Point3, Profile, Shape, Surface, Vector, across};
use crate::views::{Arrangement, View};

/// Radians. A shallower arc is a piece of some ellipse.
const WELL_ROUNDED: f64 = 1.0;

/// A line's surface, and the corners of its facets in the view.
fn wall(view: &View, shape: &Shape, tolerance: f64) -> Option<(Surface, Vec<Point>)> {
    match shape {
        Shape::Bar(start, _) => {
            let (normal, margin) = (view.raise(across(shape.tangent(0.0)).into(), 0.0).coords, OVERSHOOT * tolerance);
            let plane = Surface::Plane { normal, offset: normal.dot(&view.raise(*start, 0.0).coords) };
            Some((plane, vec![shape.at(-margin), shape.at(shape.length() + margin)]))
        }
        Shape::Arc(arc) if arc.sweep > WELL_ROUNDED => {
            let profile = Profile::Straight { normal: Vector::x(), offset: arc.radius };
            let round = Surface::Turned { origin: view.raise(arc.center, 0.0), axis: view.toward_viewer(), profile };
            Some((round, arc_corners(arc, &facet_angles(arc.radius, tolerance, &[]))))
        }
        _ => None,
    }
}

pub fn propose(proposals: &mut Proposals, arrangement: &Arrangement) {
    let (tolerance, known) = (arrangement.tolerance, proposals.surfaces.len());
    // The swung half of a section shows the faces that the other half and the end view do.
    for view in arrangement.tilted.iter().filter(|view| view.scope.window.is_none()) {
        let [low, high] = view.depths_of(arrangement.low, arrangement.high);
        let depths = [low - OVERSHOOT * tolerance, high + OVERSHOOT * tolerance];
        for line in view.lines.iter().filter(|line| line.is_sure()) {
            let Some((own, corners)) = wall(view, &line.shape, tolerance) else { continue };
            let has = |surface: &Surface, p: Point| {
                depths.iter().all(|&depth| surface.gauge(view.raise(p, depth)).0.abs() < tolerance)
            };
            let is_twin =
                |other: &&Surface| other.is_plane() == own.is_plane() && corners.iter().all(|&p| has(other, p));
            let surface = match proposals.surfaces[..known].iter().find(is_twin) {
                Some(twin) if !twin.is_plane() => continue,
                twin => twin.cloned().unwrap_or(own),
            };
            let onto = |p: Point3| p - surface.normal(p) * surface.gauge(p).0;
            let strip = |pair: &[Point]| {
                [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(i, end)| onto(view.raise(pair[i], depths[end]))).to_vec()
            };
            let rings = corners.windows(2).map(strip).collect();
            proposals.add(surface, rings);
        }
    }
}

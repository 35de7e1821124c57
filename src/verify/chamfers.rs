//! One stray slant in a scan buys a small chamfer. A true one goes all the way round, or has fellows or a dimension.

use crate::finding::{Code, Doubt};
use crate::geometry::{Profile, Surface, Vector3};
use crate::solid::{Face, Solid};
use crate::views::{Arrangement, View};
use std::f64::consts::TAU;

/// Tolerances: a broader face is drawn by more than a blot or a line of hatching.
const BROADEST: f64 = 8.0;
/// Radians: more than a facet or a keyway takes out of a round.
const WIDEST_GAP: f64 = 0.9;

/// The widest angle about a face's axis in which the solid has no facet of its surface.
fn widest_gap(face: &Face, solid: &Solid) -> Option<f64> {
    let Surface::Turned { origin, axis, profile: Profile::Straight { normal, .. } } = face.surface else { return None };
    let first = Some(axis.cross(&Vector3::ith(axis.iamin(), 1.0))).filter(|_| normal.x * normal.y != 0.0)?;
    let facets = solid.brep.faces.iter().filter(|own| own.surface == face.surface).flat_map(|own| &own.polygons);
    let spokes = facets.flat_map(|&i| &solid.mesh.polygons[i].ring).map(|&i| solid.mesh.points[i] - origin);
    let mut angles: Vec<f64> = spokes.map(|own| own.dot(&axis.cross(&first)).atan2(own.dot(&first))).collect();
    angles.sort_by(f64::total_cmp);
    angles.push(angles.first()? + TAU);
    angles.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::max)
}

/// Whether a face is the only one of them that is flat and slanted, and has its size from its line alone.
fn is_a_lone_nick(face: &Face, narrow: &[&Face], arrangement: &Arrangement) -> bool {
    /// The cosine of the least lean, 8 degrees, at which a plane is slanted.
    const SQUARE: f64 = 0.99;
    let is_slanted = |own: &Face| matches!(own.surface, Surface::Plane { normal, .. } if normal.amax() < SQUARE);
    let is_as_drawn = |view: &View| {
        let (place, reach) = (view.facing.flatten(face.middle), BROADEST * arrangement.tolerance);
        arrangement.sizing.measured.iter().any(|own| (view.place(own.at) - place).norm() < reach)
    };
    is_slanted(face)
        && narrow.iter().filter(|own| is_slanted(own)).count() == 1
        && arrangement.views.iter().any(is_as_drawn)
}

pub fn doubt(solid: &Solid, arrangement: &Arrangement) -> Option<Doubt> {
    let narrow: Vec<&Face> =
        solid.brep.faces.iter().filter(|face| face.breadth < BROADEST * arrangement.tolerance).collect();
    narrow.iter().find_map(|face| {
        let message = if widest_gap(face, solid).is_some_and(|gap| gap > WIDEST_GAP) {
            "This small chamfer goes only part of the way round. Is it a stray line?"
        } else if is_a_lone_nick(face, &narrow, arrangement) {
            "This small chamfer is the only one, and has no dimension. Is it a stray line?"
        } else {
            return None;
        };
        let front = &arrangement.views[0];
        Some(Code::ShapeAssumed.at(front.pixel(front.facing.flatten(face.middle)), message))
    })
}

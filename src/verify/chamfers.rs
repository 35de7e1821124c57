//! One stray slant in a scan buys a chamfer on one side of a round. A tool would have cut it all the way round.

use crate::finding::{Code, Doubt};
use crate::geometry::{Profile, Surface, Vector3};
use crate::solid::{Face, Solid};
use crate::views::Arrangement;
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

pub fn doubt(solid: &Solid, arrangement: &Arrangement) -> Option<Doubt> {
    let mut narrow = solid.brep.faces.iter().filter(|face| face.breadth < BROADEST * arrangement.tolerance);
    let lopsided = narrow.find(|face| widest_gap(face, solid).is_some_and(|gap| gap > WIDEST_GAP))?;
    let (front, message) =
        (&arrangement.views[0], "This small chamfer goes only part of the way round. Is it a stray line?");
    Some(Code::ShapeAssumed.at(front.pixel(front.facing.flatten(lopsided.middle)), message))
}

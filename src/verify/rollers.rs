//! A roller that fills its fork, on a pin that is flush with that, is drawn just as one piece with a hole would be.

use crate::finding::{Code, Doubt};
use crate::geometry::{Point3, Profile, Surface, triangle_area};
use crate::solid::{Mesh, Polygon, Solid};
use crate::views::Arrangement;

/// The share of a whole cylinder's area that a round has if it is clear of its fork all the way round.
const CLEAR: f64 = 0.95;

/// A place on a surface, if that is a whole round with a bore that goes on past both its ends and a web beside it.
fn roller(mesh: &Mesh, number: usize, tolerance: f64) -> Option<Point3> {
    let round = &mesh.surfaces[number];
    let Surface::Turned { origin, axis, profile: Profile::Straight { normal, offset: radius } } = *round else {
        return None;
    };
    let height = |p: Point3| axis.dot(&(p - origin));
    let heights = |facet: &Polygon| facet.ring.iter().map(|&i| height(mesh.points[i])).collect::<Vec<_>>();
    let facets = || mesh.polygons.iter().filter(|facet| facet.surface == number);
    let low = facets().flat_map(heights).reduce(f64::min)?;
    let high = facets().flat_map(heights).reduce(f64::max)?;
    let convex = facets().filter(|facet| facet.normal.dot(&(mesh.center_of(facet) - origin)) > 0.0);
    let triangles = convex.flat_map(|facet| mesh.triangles_of(facet));
    let area: f64 = triangles.map(triangle_area).sum();
    (normal.y == 0.0 && area > CLEAR * std::f64::consts::TAU * radius * (high - low)).then_some(())?;

    let is_in_line = |facet: &&Polygon| matches!(mesh.surfaces[facet.surface], Surface::Turned { origin: at, axis: way, .. } if (at, way) == (origin, axis));
    let is_bore = |facet: &&Polygon| is_in_line(facet) && facet.normal.dot(&(mesh.center_of(facet) - origin)) < 0.0;
    let bored = || mesh.polygons.iter().filter(is_bore).flat_map(heights);
    let is_web = |facet: &Polygon| {
        let middle = mesh.center_of(facet);
        (low + tolerance..high - tolerance).contains(&height(middle)) && round.gauge(middle).0 > tolerance
    };
    let is_held = bored().any(|own| own < low - tolerance) && bored().any(|own| own > high + tolerance);
    facets().next().map(|facet| mesh.center_of(facet)).filter(|_| is_held && mesh.polygons.iter().any(is_web))
}

pub fn doubt(solid: &Solid, arrangement: &Arrangement) -> Option<Doubt> {
    let mut surfaces = (0..solid.mesh.surfaces.len()).filter(|_| solid.parts.is_empty());
    let place = surfaces.find_map(|number| roller(&solid.mesh, number, arrangement.tolerance))?;
    let front = &arrangement.views[0];
    let message =
        "This round is held between two cheeks on one bore. It was built as one with them, but may be a roller.";
    Some(Code::ShapeAssumed.at(front.pixel(front.facing.flatten(place)), message))
}

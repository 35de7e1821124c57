//! The directions, other than level and upright, in which a text may run.

use super::{Pattern, Wire};
use crate::geometry::{Bounds, Point, Vector, heading, least};

/// Text reads from the bottom of the sheet or from its right, as ISO 129 places it.
pub const SQUARE: [Vector; 2] = [Vector::new(1.0, 0.0), Vector::new(0.0, -1.0)];
/// The sine of the least slant that the reader cannot take for level: 5 degrees.
const LEAST_SLANT: f64 = 0.087;
/// Text heights from a line to the middle of a text that runs along it.
const BESIDE: f64 = 1.5;

/// The same line's direction that reads from the bottom of the sheet or from its right, unless level or upright.
fn readable(way: Vector) -> Option<Vector> {
    (way.abs().min() > LEAST_SLANT).then(|| way * way.x.signum())
}

/// The bounds of points along a direction and across it.
pub fn bounds_along(points: &[Point], way: Vector) -> Bounds {
    Bounds::of(points.iter().map(|p| Point::new(way.dot(&p.coords), way.perp(&p.coords))))
}

/// The direction in which ink is a line of text, when it is plainly thinner that way than level or upright.
pub fn of_ink(points: &[Point], text_height: f64) -> Option<Vector> {
    /// The share of its level or upright thickness that a slanted line of text has along its own direction.
    const THINNER: f64 = 0.8;
    let size = |way: Vector| bounds_along(points, way).size();
    let square = size(Vector::x());
    if square.min() < 1.15 * text_height {
        return None;
    }
    let way = least((0..120).map(|step| heading((1.5 * f64::from(step)).to_radians())), |&way| size(way).y)?;
    readable(way).filter(|_| size(way).y < THINNER * square.min() && size(way).x > 1.6 * size(way).y)
}

/// The direction of the slanted line that a short text stands on or in the gap of. Its own ink cannot tell.
pub fn of_line<'a>(text: &Bounds, wires: impl Iterator<Item = &'a Wire>, text_height: f64) -> Option<Vector> {
    let center = text.center();
    let is_beside = |wire: &&Wire| {
        wire.pattern == Pattern::Solid
            && wire.shape.offset(center) < BESIDE * text_height
            && wire.shape.distance(center) < BESIDE * text_height + text.size().max() / 2.0
    };
    let line = &least(wires.filter(is_beside), |wire| wire.shape.distance(center))?.shape;
    readable(line.tangent(line.along(center))).filter(|_| text.size().max() > 0.6 * text_height)
}

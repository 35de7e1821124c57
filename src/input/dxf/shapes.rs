//! The plain entities as shapes, and the planes that they are drawn in.

use super::curves;
use super::tables::Entity;
use super::tags::Record;
use crate::geometry::{Arc, Point, Shape, Vector, Vector3, across};
use nalgebra::{Matrix2, Matrix3};

/// From an entity's coordinates to the drawing's.
pub type Placing = Matrix3<f64>;

/// From an entity's own plane to its block, by DXF's arbitrary axis algorithm. A mirrored entity's normal is -Z.
pub fn own_plane(entity: &Record) -> Placing {
    let normal =
        entity.point(210).coords.push(entity.get(230).unwrap_or(1.0)).try_normalize(0.0).unwrap_or_else(Vector3::z);
    let x = if normal.xy().amax() < 1.0 / 64.0 { Vector3::y() } else { Vector3::z() }.cross(&normal).normalize();
    Matrix2::from_columns(&[x.xy(), normal.cross(&x).xy()]).to_homogeneous()
}

pub fn placed(shape: &Shape, placing: &Placing) -> Vec<Shape> {
    let [x, y] = [Vector::x(), Vector::y()].map(|axis| placing.transform_vector(&axis));
    match shape {
        Shape::Arc(arc) if (x.norm() - y.norm()).abs().max(x.dot(&y).abs() / y.norm()) > 1e-9 * x.norm() => {
            curves::ellipse(
                placing.transform_point(&arc.center),
                x * arc.radius,
                y * arc.radius,
                arc.start,
                arc.start + arc.sweep,
            )
        }
        _ => vec![shape.mapped(|p| placing.transform_point(&p))],
    }
}

fn light_polyline(entity: &Record) -> Vec<Shape> {
    let mut corners: Vec<(Point, f64)> = Vec::new();
    for (code, value) in &entity.tags {
        match (code, corners.last_mut()) {
            (10, _) => corners.push((Point::new(value.number(), 0.0), 0.0)),
            (20, Some(corner)) => corner.0.y = value.number(),
            (42, Some(corner)) => corner.1 = value.number(),
            _ => {}
        }
    }
    curves::polyline(&corners, entity.flags(70) & 1 == 1)
}

fn spline(entity: &Record) -> Option<Vec<Shape>> {
    let numbers = |code: i32| entity.all(code).map(|value| value.number()).collect::<Vec<f64>>();
    let mut fits = entity.points(11);
    fits.extend(fits.first().copied().filter(|_| entity.flags(70) & 1 == 1));
    curves::nurbs(entity.flags(71) as usize, &entity.points(10), &numbers(41), &numbers(40))
        .or_else(|| (fits.len() > 1).then(|| curves::interpolated(fits)))
}

/// The shapes of a plain entity in its block's coordinates. `None` for any other.
pub fn of(records: Entity) -> Option<Vec<Shape>> {
    /// POLYLINE and VERTEX flags.
    const MESH: i64 = 16 | 64;
    const SPLINE_FRAME: i64 = 16;
    let (entity, following) = records.split_first()?;
    let in_own_plane =
        |shapes: Vec<Shape>| Some(shapes.iter().flat_map(|shape| placed(shape, &own_plane(entity))).collect());
    match entity.kind.as_str() {
        "LINE" => Some(vec![Shape::Bar(entity.point(10), entity.point(11))]),
        "CIRCLE" => in_own_plane(vec![Shape::Arc(Arc::circle(entity.point(10), entity.number(40).abs()))]),
        "ARC" => {
            in_own_plane(vec![curves::arc(entity.point(10), entity.number(40), entity.number(50), entity.number(51))])
        }
        "LWPOLYLINE" => in_own_plane(light_polyline(entity)),
        "POLYLINE" if entity.flags(70) & MESH == 0 => {
            let corners = following
                .iter()
                .take_while(|record| record.kind == "VERTEX")
                .filter(|vertex| vertex.flags(70) & SPLINE_FRAME == 0);
            in_own_plane(curves::polyline(
                &corners.map(|vertex| (vertex.point(10), vertex.number(42))).collect::<Vec<_>>(),
                entity.flags(70) & 1 == 1,
            ))
        }
        "ELLIPSE" => {
            let major = entity.point(11).coords;
            let minor = across(major) * entity.number(40) * entity.get(230).unwrap_or(1.0).signum();
            Some(curves::ellipse(entity.point(10), major, minor, entity.number(41), entity.number(42)))
        }
        "SPLINE" => spline(entity),
        _ => None,
    }
}

/// Whether an entity leaves the plane of the sheet, as those of a wireframe model do.
pub fn is_spatial(records: Entity) -> bool {
    /// The sine of the slope that rounding may give a flat entity.
    const FLAT: f64 = 1e-6;
    let entity = &records[0];
    let rise = (entity.number(31) - entity.number(30)).abs();
    match entity.kind.as_str() {
        "LINE" => rise > FLAT * (entity.point(11) - entity.point(10)).norm(),
        "POLYLINE" => records
            .iter()
            .filter(|own| own.kind == "VERTEX")
            .any(|own| (own.number(30) - records[1].number(30)).abs() > FLAT),
        _ => entity.point(210).coords.norm() > FLAT,
    }
}

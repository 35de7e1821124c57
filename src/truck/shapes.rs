//! Our curves and surfaces as truck's.

use crate::geometry::{Point, Point3, Profile, Spline, Surface, Vector3, across};
use crate::solid::{Curve, Face, Solid};
use nalgebra::{Rotation3, Unit};
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use truck_modeling::{self as truck, BSplineCurve, BSplineSurface, Invertible, KnotVec};

pub fn point(p: Point3) -> truck::Point3 {
    truck::Point3::new(p.x, p.y, p.z)
}

pub fn vector(v: Vector3) -> truck::Vector3 {
    truck::Vector3::new(v.x, v.y, v.z)
}

fn knots(spline: &Spline) -> KnotVec {
    KnotVec::uniform_knot(3, spline.spans())
}

/// An exact arc, as rational pieces of a quarter turn at the most.
fn arc(center: Point3, axis: Vector3, from: Point3, sweep: f64) -> truck::Curve {
    let pieces = (sweep.abs() / FRAC_PI_2).ceil().max(1.0) as usize;
    let half = sweep / (2 * pieces) as f64;
    let control = |i: usize| {
        let weight = if i.is_multiple_of(2) { 1.0 } else { half.cos() };
        let spoke = Rotation3::from_axis_angle(&Unit::new_normalize(axis), half * i as f64) * (from - center);
        vector(center.coords * weight + spoke).extend(weight)
    };
    let inner = (0..=pieces).flat_map(|i| [i as f64 / pieces as f64; 2]);
    let knots: Vec<f64> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
    truck::NurbsCurve::new(BSplineCurve::new(knots.into(), (0..=2 * pieces).map(control).collect())).into()
}

pub fn curve(curve: &Curve, [from, to]: [Point3; 2]) -> truck::Curve {
    match curve {
        Curve::Line => truck::Line(point(from), point(to)).into(),
        Curve::Circle { center, axis, .. } => {
            let (start, end) = (from - center, to - center);
            arc(*center, *axis, from, start.cross(&end).dot(axis).atan2(start.dot(&end)).rem_euclid(TAU))
        }
        Curve::Spline(own) => BSplineCurve::new(knots(own), own.controls.iter().map(|&p| point(p)).collect()).into(),
    }
}

/// The least and the most of some values.
fn span(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::MAX, f64::MIN], |[low, high], own| [low.min(own), high.max(own)])
}

/// The stretch of a profile that passes some places, and runs so that truck's normal is ours. `raised` puts the
/// profile's plane in space, and `sideways` is that plane's normal.
fn meridian(profile: Profile, places: &[Point], raised: impl Fn(Point) -> Point3, sideways: Vector3) -> truck::Curve {
    /// A share of the stretch that is added at each end, since the places are only the corners of facets.
    const SPARE: f64 = 0.05;
    let widened = |[low, high]: [f64; 2]| [high + SPARE * (high - low), low - SPARE * (high - low)];
    match profile {
        Profile::Straight { normal, offset } => {
            let (foot, way) = (Point::from(normal * offset), across(normal));
            let ends = widened(span(places.iter().map(|p| way.dot(&p.coords)))).map(|s| foot + way * s);
            // A cone ends at its apex.
            let ends = ends.map(|p| point(raised(if p.x < 0.0 { p - way * p.x / way.x } else { p })));
            // Not a `Line`: truck 0.6 recurses for ever when it checks the edges of a revolved one.
            BSplineCurve::new(KnotVec::bezier_knot(1), ends.into()).into()
        }
        Profile::Round { center, radius } => {
            let mean = places.iter().map(|p| p - center).sum::<nalgebra::Vector2<f64>>();
            let middle = mean.y.atan2(mean.x);
            let angles = places.iter().map(|p| middle + mean.perp(&(p - center)).atan2(mean.dot(&(p - center))));
            // A round that reaches the axis ends there.
            let reach = if center.x < radius { (-center.x / radius).acos() } else { 2.0 * PI };
            let [from, to] = widened(span(angles)).map(|angle| angle.clamp(-reach, reach));
            let start = raised(center + crate::geometry::heading(from) * radius);
            arc(raised(center), sideways, start, (to - from).max(-TAU))
        }
    }
}

/// With its normal pointing out of the solid.
pub fn surface(face: &Face, solid: &Solid) -> truck::Surface {
    let corners = face.loops.iter().flatten().flat_map(|own| solid.brep.edges[own.0].corners);
    let rough = face.polygons.iter().flat_map(|&i| &solid.mesh.polygons[i].ring).map(|&i| solid.mesh.points[i]);
    let places: Vec<Point3> = corners.map(|corner| solid.brep.corners[corner]).chain(rough).collect();
    let square_to = |axis: Vector3| axis.cross(&Vector3::ith(axis.iamin(), 1.0)).normalize();
    let surface: truck::Surface = match &face.surface {
        Surface::Plane { normal, offset } => {
            let (foot, first) = (Point3::from(normal * *offset), square_to(*normal));
            truck::Plane::new(point(foot), point(foot + first), point(foot + normal.cross(&first))).into()
        }
        Surface::Turned { origin, axis, profile } => {
            // Angles start opposite the face's middle, so that it does not lie across the seam.
            let start = axis.cross(&(origin - face.middle)).cross(axis).try_normalize(1e-9).unwrap_or(square_to(*axis));
            let flat = |p: &Point3| Point::new((p - origin).cross(axis).norm(), (p - origin).dot(axis));
            let places: Vec<Point> = places.iter().map(flat).collect();
            let outline = meridian(*profile, &places, |p| origin + start * p.x + axis * p.y, start.cross(axis));
            truck::Processor::new(truck::RevolutedCurve::by_revolution(outline, point(*origin), vector(*axis))).into()
        }
        Surface::Ruled { spline, direction } => {
            let ends = span(places.iter().map(|p| p.coords.dot(direction)));
            let ruling = |p: &Point3| ends.map(|along| point(p + direction * along)).to_vec();
            BSplineSurface::new((knots(spline), KnotVec::bezier_knot(1)), spline.controls.iter().map(ruling).collect())
                .into()
        }
    };
    if face.faces_out { surface } else { surface.inverse() }
}

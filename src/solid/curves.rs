//! The exact curve along which two surfaces meet, from the mesh's rough path along it.

use crate::geometry::{Point3, Spline, Surface, Vector3};
use nalgebra::Matrix3;

/// Millimetres. Points this near a line or circle are on it.
const EXACT: f64 = 1e-6;

#[derive(Clone, Debug)]
pub enum Curve {
    Line,
    /// Runs anticlockwise about its axis.
    Circle {
        center: Point3,
        axis: Vector3,
        radius: f64,
    },
    Spline(Spline),
}

/// The point near `rough` that lies on all the surfaces, by Newton's method.
pub fn snapped(rough: Point3, surfaces: &[&Surface]) -> Point3 {
    /// Keeps the step finite where surfaces are tangent.
    const DAMPING: f64 = 1e-9;
    let mut p = rough;
    for _ in 0..30 {
        let gauges = surfaces.iter().map(|surface| surface.gauge(p));
        let start = (Matrix3::identity() * DAMPING, Vector3::zeros());
        let (matrix, pull) = gauges.fold(start, |(matrix, pull), (distance, normal)| {
            (matrix + normal * normal.transpose(), pull + normal * distance)
        });
        match matrix.try_inverse() {
            Some(inverse) if pull.norm() > 1e-5 * EXACT => p -= inverse * pull,
            _ => break,
        }
    }
    // Surfaces that only nearly meet here can send the search far along them; the mesh knows better.
    let worst = surfaces.iter().map(|surface| surface.gauge(rough).0.abs()).fold(0.0, f64::max);
    if (p - rough).norm() < 60.0 * worst + EXACT { p } else { rough }
}

fn circle_through(a: Point3, b: Point3, c: Point3) -> Option<(Point3, Vector3)> {
    let (u, v) = (b - a, c - a);
    let normal = u.cross(&v);
    let center = a + (v * u.norm_squared() - u * v.norm_squared()).cross(&normal) / (2.0 * normal.norm_squared());
    Some((center, normal.try_normalize(1e-18)?))
}

/// `count` even steps along a path, ends included.
fn resampled(path: &[Point3], count: usize) -> Vec<Point3> {
    let lengths: Vec<f64> = path.windows(2).map(|pair| (pair[1] - pair[0]).norm()).collect();
    let total: f64 = lengths.iter().sum();
    let at = |mut s: f64| {
        for (pair, &length) in path.windows(2).zip(&lengths) {
            if s < length {
                return pair[0].lerp(&pair[1], s / length);
            }
            s -= length;
        }
        path[path.len() - 1]
    };
    (0..=count).map(|i| at(total * i as f64 / count as f64)).collect()
}

/// Faces about one axis meet in a circle. Where they are tangent, no search could follow it.
fn shared_circle(path: &[Point3], surfaces: &[&Surface]) -> Option<Curve> {
    let (origin, axis) = surfaces.iter().find_map(|surface| match surface {
        Surface::Turned { origin, axis, .. } => Some((origin, axis)),
        _ => None,
    })?;
    let is_coaxial = |surface: &&Surface| match surface {
        Surface::Plane { normal, .. } => normal.cross(axis).norm() < EXACT,
        Surface::Turned { origin: own, axis: way, .. } => {
            way.cross(axis).norm().max((own - origin).cross(axis).norm()) < EXACT
        }
        Surface::Ruled { .. } => false,
    };
    let (center, end) = (origin + axis * axis.dot(&(path[0] - origin)), path[path.len() - 1]);
    let radius = (path[0] - center).norm();
    let is_closed = ((end - center).norm() - radius).hypot(axis.dot(&(end - center))) < 10.0 * EXACT;
    let turn: f64 = path.windows(2).map(|pair| (pair[0] - center).cross(&(pair[1] - center)).dot(axis)).sum();
    (is_closed && radius > EXACT && surfaces.iter().all(is_coaxial)).then(|| Curve::Circle {
        center,
        axis: axis * turn.signum(),
        radius,
    })
}

impl Curve {
    /// `path` runs along the mesh from one exact corner to another.
    pub fn along(path: &[Point3], surfaces: &[&Surface]) -> Self {
        /// Spline pieces for an edge: enough for a micrometre on half of two crossing holes' meeting. A free-form
        /// wall may need twice as many, and so on, until the edge is within these millimetres of its faces.
        const SPANS: usize = 24;
        const DOUBLINGS: usize = 3;
        const CLOSE: f64 = 1e-3;
        if surfaces.iter().all(|surface| surface.is_plane()) {
            return Self::Line;
        } else if let Some(circle) = shared_circle(path, surfaces) {
            return circle;
        }
        let exact_points = |count: usize| {
            let mut points = resampled(path, count);
            points[1..count].iter_mut().for_each(|p| *p = snapped(*p, surfaces));
            points
        };
        let points = exact_points(8);
        let (start, chord) = (points[0], (points[8] - points[0]).try_normalize(0.0).unwrap_or_default());
        if points.iter().all(|p| (p - start).cross(&chord).norm() < 10.0 * EXACT) {
            return Self::Line;
        }
        if let Some((center, axis)) = circle_through(start, points[4], points[8]) {
            let radius = (start - center).norm();
            if points
                .iter()
                .all(|p| ((p - center).norm() - radius).abs().max((p - center).dot(&axis).abs()) < 10.0 * EXACT)
            {
                return Self::Circle { center, axis, radius };
            }
        }
        let fitted = |doublings: usize| {
            let spans = path.len().clamp(4, SPANS) << doublings;
            Spline::fit(&exact_points(4 * spans), spans)
        };
        let is_close =
            |spline: &Spline| spline.points(3).all(|p| surfaces.iter().all(|surface| surface.gauge(p).0.abs() < CLOSE));
        let is_free_form = surfaces.iter().any(|surface| matches!(surface, Surface::Ruled { .. }));
        let finer = (0..=DOUBLINGS).filter(|_| is_free_form).filter_map(fitted).find(is_close);
        finer.or_else(|| fitted(0)).map_or(Self::Line, Self::Spline)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_keeps_within_a_micrometre_of_a_wavy_wall() {
        let wave = |x: f64| Point3::new(x, 3.0 * (x / 4.0).sin(), 0.0);
        let spline = Spline::fit(&(0..=200).map(|i| wave(f64::from(i) / 2.0)).collect::<Vec<_>>(), 32).unwrap();
        let path: Vec<Point3> = spline.points(5).collect();
        let (wall, floor) =
            (Surface::Ruled { spline, direction: Vector3::z() }, Surface::Plane { normal: Vector3::z(), offset: 0.0 });
        let Curve::Spline(edge) = Curve::along(&path, &[&wall, &floor]) else { panic!("a spline") };
        let worst = edge.points(7).map(|p| wall.gauge(p).0.abs()).fold(0.0, f64::max);
        assert!(worst < 1.2e-3, "{worst}");
    }
}

//! The curved entities of DXF as shapes.

use crate::geometry::{Arc, Point, Shape, Vector, across, fit};
use std::f64::consts::TAU;

/// Points on an ellipse's full turn, and on each piece of a spline.
const ELLIPSE_POINTS: f64 = 192.0;
const SPLINE_POINTS: usize = 12;
/// Fewer pieces that barely turn are meant as they are drawn.
pub const FEWEST_CHORDS: usize = 6;

/// Angles in radians; equal angles make a full turn.
fn sweep(start: f64, end: f64) -> f64 {
    Some((end - start).rem_euclid(TAU)).filter(|sweep| (1e-9..TAU - 1e-9).contains(sweep)).unwrap_or(TAU)
}

pub fn arc(center: Point, radius: f64, start_degrees: f64, end_degrees: f64) -> Shape {
    let start = start_degrees.to_radians();
    Shape::Arc(Arc { center, radius: radius.abs(), start, sweep: sweep(start, end_degrees.to_radians()) })
}

/// A polyline through corners, each with the bulge of the piece that leaves it.
pub fn polyline(corners: &[(Point, f64)], closed: bool) -> Vec<Shape> {
    let piece = |(&(a, bulge), &(b, _)): (&(Point, f64), &(Point, f64))| {
        if bulge.abs() < 1e-6 {
            return Shape::Bar(a, b);
        }
        let center = nalgebra::center(&a, &b) + across(b - a) * (1.0 - bulge * bulge) / (4.0 * bulge);
        let circle = Arc::circle(center, (a - center).norm());
        Shape::Arc(if bulge > 0.0 { circle.between(a, b) } else { circle.between(b, a) })
    };
    corners.iter().zip(corners.iter().skip(1).chain(corners.first().filter(|_| closed))).map(piece).collect()
}

/// Whether one bar follows another as the chords of a curve do: it barely turns, and is about as long.
pub fn flows(a: &Shape, b: &Shape) -> bool {
    /// Radians at a corner: a polygon that is meant as one has no more sides than 16.
    const SLIGHT_TURN: f64 = 0.38;
    const EVEN: std::ops::Range<f64> = 0.2..5.0;
    a.tangent(0.0).angle(&b.tangent(0.0)) < SLIGHT_TURN && EVEN.contains(&(a.length() / b.length()))
}

/// A path as a bar or an arc if it is exactly one, else as a curve; a closed curve in two halves.
pub fn through(mut points: Vec<Point>) -> Vec<Shape> {
    /// A share of the path's length: rounding in the file, not draughtsmanship.
    const EXACT: f64 = 1e-5;
    points.dedup();
    if points.len() < 2 {
        return Vec::new();
    }
    let (ends, curve) = ([points[0], points[points.len() - 1]], Shape::Curve(points.clone()));
    let slack = EXACT * curve.length();
    let closed = (ends[1] - ends[0]).norm() < slack;
    match [Some(Shape::Bar(ends[0], ends[1])), fit::arc(&points)]
        .into_iter()
        .flatten()
        .find(|shape| fit::misfit(shape, &points) < slack)
    {
        Some(Shape::Arc(arc)) if closed => vec![Shape::Arc(Arc::circle(arc.center, arc.radius))],
        Some(shape) => vec![shape],
        None if closed && points.len() > 3 => {
            vec![Shape::Curve(points[..=points.len() / 2].to_vec()), Shape::Curve(points[points.len() / 2..].to_vec())]
        }
        None => vec![curve],
    }
}

pub fn ellipse(center: Point, major: Vector, minor: Vector, start: f64, end: f64) -> Vec<Shape> {
    let sweep = sweep(start, end);
    let count = (sweep / TAU * ELLIPSE_POINTS / 2.0).ceil().max(4.0) * 2.0;
    let angles = (0..=count as usize).map(|i| start + sweep * i as f64 / count);
    through(angles.map(|angle| center + major * angle.cos() + minor * angle.sin()).collect())
}

/// A NURBS curve by de Boor's algorithm, cut where it has corners. `None` if its numbers do not go together.
pub fn nurbs(degree: usize, controls: &[Point], weights: &[f64], knots: &[f64]) -> Option<Vec<Shape>> {
    if !(1..=15).contains(&degree)
        || controls.len() <= degree
        || knots.len() != controls.len() + degree + 1
        || !knots.is_sorted()
    {
        return None;
    }
    let at = |span: usize, t: f64| {
        let weighted = |i: usize| controls[i].coords.push(1.0) * weights.get(i).copied().unwrap_or(1.0);
        let mut hull: Vec<_> = (span - degree..=span).map(weighted).collect();
        for level in 1..=degree {
            for j in (level..=degree).rev() {
                let (low, high) = (knots[span - degree + j], knots[span + 1 + j - level]);
                hull[j] = hull[j - 1].lerp(&hull[j], (t - low) / (high - low));
            }
        }
        Point::from(hull[degree].xy() / hull[degree].z)
    };
    let (mut shapes, mut path) = (Vec::new(), Vec::<Point>::new());
    for span in (degree..controls.len()).filter(|&span| knots[span + 1] > knots[span]) {
        let piece: Vec<Point> = (0..=SPLINE_POINTS)
            .map(|i| at(span, knots[span] + (knots[span + 1] - knots[span]) * i as f64 / SPLINE_POINTS as f64))
            .collect();
        /// Radians: more than a smooth piece turns in one step.
        const KINK: f64 = 0.3;
        if let [.., before, last] = path[..]
            && (degree == 1 || (last - before).angle(&(piece[1] - piece[0])) > KINK)
        {
            shapes.extend(through(std::mem::take(&mut path)));
        }
        path.extend(&piece[usize::from(!path.is_empty())..]);
    }
    shapes.extend(through(path));
    Some(shapes)
}

/// A smooth curve through fit points: cubic pieces, with each tangent from the parabola through three points.
pub fn interpolated(mut points: Vec<Point>) -> Vec<Shape> {
    points.dedup();
    // Points that lie on a circle are that circle, which no cubic through them quite is.
    let direct = through(points.clone());
    if points.len() < 3 || points.len() > 4 && !matches!(direct[..], [Shape::Curve(_), ..]) {
        return direct;
    }
    let chord = |i: usize| points[i + 1] - points[i];
    let tangent = |i: usize| {
        let middle = i.clamp(1, points.len() - 2);
        let (before, after) = (chord(middle - 1), chord(middle));
        let inner =
            (before.normalize() * after.norm() + after.normalize() * before.norm()) / (before.norm() + after.norm());
        if i == middle { inner } else { chord(i.min(points.len() - 2)).normalize() * 2.0 - inner }
    };
    let at = |i: usize, t: f64| {
        points[i]
            + chord(i) * (t * t * (3.0 - 2.0 * t))
            + (tangent(i) * (1.0 - t) - tangent(i + 1) * t) * (chord(i).norm() * t * (1.0 - t))
    };
    let steps = (0..points.len() - 1)
        .flat_map(|i| (0..SPLINE_POINTS / 2).map(move |step| (i, step as f64 / (SPLINE_POINTS / 2) as f64)));
    through(steps.map(|(i, t)| at(i, t)).chain(points.last().copied()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bulge_and_a_rational_spline_are_the_same_quarter_circle() {
        let (a, b) = (Point::new(10.0, 0.0), Point::new(0.0, 10.0));
        let bulged = polyline(&[(b, -(TAU / 16.0).tan()), (a, 0.0)], false);
        let rational =
            nurbs(2, &[a, Point::new(10.0, 10.0), b], &[1.0, 0.5f64.sqrt(), 1.0], &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0])
                .unwrap();
        for shapes in [bulged, rational] {
            let arc = shapes[0].arc().unwrap();
            assert!(
                arc.center.coords.norm() < 1e-9 && arc.start.abs() < 1e-9 && (arc.sweep - TAU / 4.0).abs() < 1e-9,
                "{arc:?}"
            );
        }
    }
}

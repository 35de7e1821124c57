//! Least-squares bars and arcs, and the fewest of them that follow a path.

use super::{Arc, Point, Shape, Vector, heading, least};
use nalgebra::{Matrix3, Vector3};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// An arc must earn its third parameter: it counts as this many bars.
const ARC_COST: f64 = 1.4;
/// Points tried when asking whether a stretch of a path is one shape.
const TRIAL_POINTS: usize = 48;
/// Corners that one shape may span; bounds the search on long scribbles.
const WIDEST_SPAN: usize = 96;

fn mean(points: &[Point]) -> Point {
    Point::from(points.iter().map(|p| p.coords).sum::<Vector>() / points.len() as f64)
}

/// The best bar from the first point to the last.
pub fn bar(points: &[Point]) -> Option<Shape> {
    let (first, last, middle) = (points.first()?, points.last()?, mean(points));
    let moments: Vector3<f64> =
        points.iter().map(|p| p - middle).map(|d| Vector3::new(d.x * d.x, d.y * d.y, d.x * d.y)).sum();
    let way = heading((2.0 * moments.z).atan2(moments.x - moments.y) / 2.0);
    let [a, b] = [first, last].map(|p| middle + way * (p - middle).dot(&way));
    (a != b).then_some(Shape::Bar(a, b))
}

fn solve_normal_equations(rows: impl Iterator<Item = (Vector3<f64>, f64)>) -> Option<Vector3<f64>> {
    let sums = (Matrix3::zeros(), Vector3::zeros());
    let (matrix, target) = rows.fold(sums, |(m, t), (row, value)| (m + row * row.transpose(), t + row * value));
    Some(matrix.try_inverse()? * target)
}

/// The best arc through points that are in order along it, either way round.
pub fn arc(points: &[Point]) -> Option<Shape> {
    if points.len() < 3 {
        return None;
    }
    let middle = mean(points);
    let algebraic =
        points.iter().map(|p| p - middle).map(|d| (Vector3::new(2.0 * d.x, 2.0 * d.y, 1.0), d.norm_squared()));
    let found = solve_normal_equations(algebraic)?;
    let mut circle = Arc::circle(middle + found.xy(), (found.z + found.xy().norm_squared()).sqrt());
    // The algebraic fit shrinks short arcs; two Gauss-Newton steps on true distances mend that.
    for _ in 0..2 {
        let spokes = points.iter().map(|p| p - circle.center);
        let step = solve_normal_equations(spokes.map(|d| ((d / d.norm()).push(1.0), d.norm() - circle.radius)))?;
        circle = Arc::circle(circle.center + step.xy(), circle.radius + step.z);
    }
    let angles: Vec<f64> = points.iter().map(|&p| circle.angle_of(p)).collect();
    let sweep: f64 = angles.windows(2).map(|pair| (pair[1] - pair[0] + PI).rem_euclid(TAU) - PI).sum();
    let arc = Arc { start: angles[0] + sweep.min(0.0), sweep: sweep.abs().min(TAU), ..circle };
    // Beyond this ratio of radius to length, an arc is a bar with rounding errors.
    (arc.radius > 0.0 && arc.sweep > 1e-3).then_some(Shape::Arc(arc))
}

/// The greatest distance of any point from the shape's carrier.
pub fn misfit(shape: &Shape, points: &[Point]) -> f64 {
    points.iter().map(|&p| shape.offset(p)).fold(0.0, f64::max)
}

/// Douglas and Peucker's corners, ends included.
fn corners(points: &[Point], tolerance: f64) -> Vec<usize> {
    let (mut found, mut open) = (vec![0], vec![points.len() - 1]);
    while let (Some(&from), Some(&to)) = (found.last(), open.last()) {
        let chord = Shape::Bar(points[from], points[to]);
        match least(from + 1..to, |&i| -chord.distance(points[i])) {
            Some(far) if chord.distance(points[far]) > tolerance => open.push(far),
            _ => found.extend(open.pop()),
        }
    }
    found
}

/// Splits a path into the fewest bars and arcs that stay within `tolerance` of it.
pub fn pieces(points: &[Point], tolerance: f64) -> Vec<(Range<usize>, Shape)> {
    if points.len() < 2 {
        return Vec::new();
    }
    let corners = corners(points, tolerance * 0.7);
    // For each corner: the cheapest cost of reaching it, the corner before, and whether by an arc.
    let mut best = vec![(0.0, 0, false)];
    for to in 1..corners.len() {
        let mut cheapest = (best[to - 1].0 + 1.2, to - 1, false);
        for from in (to.saturating_sub(WIDEST_SPAN)..to).rev() {
            let span = &points[corners[from]..=corners[to]];
            let trial: Vec<Point> =
                span.iter().step_by(span.len().div_ceil(TRIAL_POINTS)).chain(span.last()).copied().collect();
            let error = |shape: Option<Shape>| shape.map_or(f64::MAX, |shape| misfit(&shape, &trial) / tolerance);
            let straight = error(bar(&trial));
            let (error, curved) = if straight <= 1.0 { (straight, false) } else { (error(arc(&trial)), true) };
            let cost = best[from].0 + if curved { ARC_COST } else { 1.0 } + 0.2 * error;
            if error <= 1.0 && cost < cheapest.0 {
                cheapest = (cost, from, curved);
            } else if error > 3.0 {
                break;
            }
        }
        best.push(cheapest);
    }
    let (mut found, mut to) = (Vec::new(), corners.len() - 1);
    while to > 0 {
        let (_, from, curved) = best[to];
        let span = corners[from]..corners[to] + 1;
        // Points that lie exactly in line have no circle, and rounding may offer any.
        let own = &points[span.clone()];
        let shape = least(curved.then(|| arc(own)).flatten().into_iter().chain(bar(own)), |shape| misfit(shape, own));
        found.extend(shape.map(|shape| (span, shape)));
        to = from;
    }
    found.reverse();
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rounded_corner_is_bar_arc_bar() {
        let fillet = Arc { center: Point::new(100.0, 40.0), radius: 40.0, start: -PI / 2.0, sweep: PI / 2.0 };
        let outline = [
            Shape::Bar(Point::origin(), Point::new(100.0, 0.0)),
            Shape::Arc(fillet),
            Shape::Bar(Point::new(140.0, 40.0), Point::new(140.0, 200.0)),
        ];
        let path: Vec<Point> = outline.iter().flat_map(|shape| shape.points(1.0)).collect();
        let found = pieces(&path, 0.8);
        assert_eq!(found.iter().map(|(_, shape)| shape.is_bar()).collect::<Vec<_>>(), [true, false, true]);
        assert!((found[1].1.arc().unwrap().radius - 40.0).abs() < 1.5);
    }
}

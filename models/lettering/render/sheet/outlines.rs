//! Plane figures, as runs of points.

use super::canvas::{Point, heading};
use crate::{between, chance};
use fastrand::Rng;
use std::f32::consts::TAU;

pub fn arc(center: Point, radius: f32, start: f32, sweep: f32) -> Vec<Point> {
    let steps = (sweep.abs() * radius.sqrt() * 1.2) as usize + 3;
    (0..=steps).map(|i| center + heading(start + sweep * i as f32 / steps as f32) * radius).collect()
}

pub fn circle(center: Point, radius: f32) -> Vec<Point> {
    arc(center, radius, 0.0, TAU)
}

pub fn rectangle(low: Point, high: Point) -> Vec<Point> {
    vec![low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]
}

pub fn closed(mut points: Vec<Point>) -> Vec<Point> {
    points.extend(points.first().copied());
    points
}

pub fn obround(center: Point, half: Point, radius: f32) -> Vec<Point> {
    let start = half.y.atan2(half.x) - TAU / 4.0;
    [arc(center + half, radius, start, TAU / 2.0), arc(center - half, radius, start + TAU / 2.0, TAU / 2.0)].concat()
}

/// A polygon with a share of its corners chamfered or rounded, by up to `size`.
pub fn softened(corners: &[Point], share: f32, size: f32, rng: &mut Rng) -> Vec<Point> {
    let (count, is_round, mut points) = (corners.len(), rng.bool(), Vec::new());
    for (i, &corner) in corners.iter().enumerate() {
        let [back, on] = [corners[(i + count - 1) % count] - corner, corners[(i + 1) % count] - corner];
        let leg = (size * between(rng, 0.5, 1.0)).min(0.48 * back.norm().min(on.norm()));
        if leg < 1.0 || !chance(rng, share) {
            points.push(corner);
            continue;
        }
        let ([from, to], steps) =
            ([back, on].map(|side| corner + side.normalize() * leg), if is_round { 6 } else { 1 });
        // A conic with this weight on the corner is a quarter circle.
        points.extend((0..=steps).map(|i| i as f32 / steps as f32).map(|t| {
            let weights = [(1.0 - t).powi(2), 1.41 * t * (1.0 - t), t * t];
            (from * weights[0] + corner * weights[1] + to * weights[2]) / weights.iter().sum::<f32>()
        }));
    }
    points
}

/// A freehand line.
pub fn wavy(from: Point, to: Point, depth: f32, rng: &mut Rng) -> Vec<Point> {
    let (waves, aside) = (between(rng, 0.8, 2.2), super::canvas::across((to - from).normalize()) * depth);
    let at = |t: f32| from.lerp(&to, t) + aside * (TAU * waves * t).sin() * (TAU / 2.0 * t).sin().sqrt().max(0.0);
    (0..=24).map(|i| at(i as f32 / 24.0)).collect()
}

/// The pieces of evenly spaced lines along `way` that lie within a polygon.
pub fn hatching(polygon: &[Point], way: Point, pitch: f32) -> Vec<[Point; 2]> {
    let levels = polygon.iter().map(|p| way.perp(p) / pitch);
    let (low, high) = levels.fold((f32::MAX, f32::MIN), |(low, high), own| (low.min(own), high.max(own)));
    let mut lines = Vec::new();
    for level in (low.ceil() as i32..=high.floor() as i32).map(|i| i as f32 * pitch) {
        let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
        let crossed = sides.filter(|(a, b)| (way.perp(a) < level) != (way.perp(b) < level));
        let mut hits: Vec<Point> =
            crossed.map(|(a, b)| a.lerp(b, (level - way.perp(a)) / way.perp(&(b - a)))).collect();
        hits.sort_by(|a, b| way.dot(a).total_cmp(&way.dot(b)));
        lines.extend(hits.as_chunks::<2>().0);
    }
    lines
}

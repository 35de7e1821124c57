//! The bars, arcs and curves that a plotter has broken into straight pieces. Unlike a traced path, its corners are
//! true ones, and only they lie on the shape: the pieces between are chords.

use super::{Arc, Ellipse, Point, Shape, fit, median};
use std::f64::consts::TAU;

/// Radians. Plotters draw a circle with 20 chords or more; a polygon that turns more at each corner is meant as one.
const SHARPEST_CHORD_TURN: f64 = 0.33;
/// Radians: a turn that is a corner even among tiny pieces.
const CORNER: f64 = 0.85;
/// A piece this many times as long as its neighbour is no chord of the same curve.
const UNEVEN: f64 = 2.6;

fn chords(points: &[Point]) -> impl Iterator<Item = f64> + '_ {
    points.windows(2).map(|pair| (pair[1] - pair[0]).norm())
}

/// The one bar or arc that passes within `grain` of all the points, which are in order along it.
pub fn through(points: &[Point], grain: f64) -> Option<Shape> {
    let [first, last] = [*points.first()?, *points.last()?];
    let bar = Shape::Bar(first, last);
    if points.iter().all(|&p| bar.distance(p) <= grain) {
        return Some(bar);
    }
    let shape = fit::arc(points).filter(|arc| points.len() > 3 && points.iter().all(|&p| arc.distance(p) <= grain))?;
    let arc = shape.arc()?;
    let is_closed = arc.sweep > TAU / 2.0 && (TAU - arc.sweep) * arc.radius < 2.0 * grain;
    Some(if is_closed { Shape::Arc(Arc::circle(arc.center, arc.radius)) } else { shape })
}

/// The same, if the pieces between the points are chords that a plotter would draw for it.
pub fn whole(points: &[Point], grain: f64) -> Option<Shape> {
    let shape = through(points, grain)?;
    let Some(arc) = shape.arc() else { return Some(shape) };
    let (usual, longest) = (median(chords(points))?, chords(points).fold(0.0, f64::max));
    let is_unseen = longest * longest / (8.0 * arc.radius) < 2.5 * grain && longest < CORNER * arc.radius + 2.0 * grain;
    (is_unseen || longest < SHARPEST_CHORD_TURN * arc.radius && longest < UNEVEN * usual).then_some(shape)
}

/// The path with points added, so that no piece is longer than `step`.
pub fn evened(points: &[Point], step: f64) -> Vec<Point> {
    let inner =
        points.windows(2).flat_map(|pair| Shape::Bar(pair[0], pair[1]).points(step).skip(1).collect::<Vec<_>>());
    points.first().copied().into_iter().chain(inner).collect()
}

/// Whether one shape ends and another starts at the middle of three points.
fn is_break(three: &[Point], grain: f64) -> bool {
    let (before, after) = (three[1] - three[0], three[2] - three[1]);
    let (short, long) = (before.norm().min(after.norm()), before.norm().max(after.norm()));
    let is_corner = before.angle(&after) > CORNER + 2.0 * grain / short;
    is_corner || long > UNEVEN * (short + grain) && long > 12.0 * grain
}

/// The longest shape from the first point on, with the number of its pieces.
fn longest(points: &[Point], grain: f64) -> (usize, Shape) {
    let mut best = (1, Shape::Bar(points[0], points[1]));
    let mut stride = 1;
    // Strides double while the shape holds, and then halve.
    let mut is_growing = true;
    while stride > 0 {
        let pieces = best.0 + stride;
        match points.get(..=pieces).and_then(|own| whole(own, grain)) {
            Some(shape) => best = (pieces, shape),
            // Three points lie on some circle, and say nothing.
            None if pieces == 2 => {
                stride = 2;
                continue;
            }
            None => is_growing = false,
        }
        stride = if is_growing { 2 * stride } else { stride / 2 };
        stride = if best.0 + stride == 2 && !is_growing { 0 } else { stride };
    }
    best
}

/// The shapes of a path that has no plain break.
fn smooth(points: &[Point], grain: f64) -> Vec<Shape> {
    /// Radians. A free-form curve falls into arcs shorter than this.
    const TRUE_ARC: f64 = 0.75;
    if let Some(shape) = whole(points, grain) {
        return vec![shape];
    }
    let (mut found, mut start) = (Vec::new(), 0);
    while start + 1 < points.len() {
        let (pieces, shape) = longest(&points[start..], grain);
        found.push(shape);
        start += pieces;
    }
    let sweeps: Vec<f64> = found.iter().filter_map(|shape| Some(shape.arc()?.sweep)).collect();
    let turns = points.windows(3).map(|three| (three[1] - three[0]).angle(&(three[2] - three[1])));
    let is_gentle = points.len() > 6 && median(turns).is_some_and(|turn| turn < SHARPEST_CHORD_TURN);
    let is_free_form =
        sweeps.iter().sum::<f64>() < TRUE_ARC * found.len() as f64 && (sweeps.len() > 1 || found.len() > 3);
    if is_gentle && (is_free_form || sweeps.len() > 1 && Ellipse::fit(points, grain).is_some()) {
        vec![Shape::Curve(points.to_vec())]
    } else {
        found
    }
}

/// The shapes of a path whose points are each within `grain` of where they should be.
pub fn shapes(points: &[Point], grain: f64) -> Vec<Shape> {
    let mut points = points.to_vec();
    points.dedup_by(|later, earlier| (*later - *earlier).norm() < 1e-3 * grain);
    if points.len() < 2 {
        return Vec::new();
    } else if let Some(shape) = whole(&points, grain) {
        return vec![shape];
    }
    let breaks = (1..points.len() - 1).filter(|&i| is_break(&points[i - 1..=i + 1], grain));
    let stops: Vec<usize> = [0].into_iter().chain(breaks).chain([points.len() - 1]).collect();
    stops.windows(2).flat_map(|pair| smooth(&points[pair[0]..=pair[1]], grain)).collect()
}

/// The mean width of the area within a ring and outside its holes, which follow it: twice the area over all the sides.
pub fn breadth<P: Copy + Into<Point>>(rings: &[impl AsRef<[P]>]) -> f64 {
    let (mut area, mut length) = (0.0, 0.0);
    for (i, ring) in rings.iter().map(AsRef::as_ref).enumerate() {
        let sides = ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| -> [Point; 2] { [a.into(), b.into()] });
        let twice = sides.clone().map(|[a, b]| a.coords.perp(&b.coords)).sum::<f64>().abs();
        area += if i == 0 { twice } else { -twice };
        length += sides.map(|[a, b]| (b - a).norm()).sum::<f64>();
    }
    area / length
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::heading;

    fn rounded(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
        points.into_iter().map(|p| p.map(|own| (own / 0.035).round() * 0.035)).collect()
    }

    #[test]
    fn chords_make_a_circle_but_an_octagon_stays_one() {
        let polygon =
            |sides: u32| rounded((0..=sides).map(|i| (heading(TAU * f64::from(i) / f64::from(sides)) * 20.0).into()));
        let [circle] = &shapes(&polygon(36), 0.035)[..] else { panic!("not one shape") };
        assert!(circle.is_circle() && (circle.arc().unwrap().radius - 20.0).abs() < 0.01);
        assert_eq!(shapes(&polygon(8), 0.035).iter().filter(|shape| shape.is_bar()).count(), 8);
    }

    #[test]
    fn a_slot_in_one_stroke_is_two_bars_and_two_half_circles() {
        let end = |x: f64, from: f64| {
            (0..=12).map(move |i| Point::new(x, 0.0) + heading(from + f64::from(i) * TAU / 24.0) * 3.0)
        };
        let slot = rounded(end(20.0, -TAU / 4.0).chain(end(0.0, TAU / 4.0)).chain([Point::new(20.0, -3.0)]));
        let radii: Vec<Option<f64>> =
            shapes(&slot, 0.035).iter().map(|own| own.arc().map(|arc| arc.radius.round())).collect();
        assert_eq!(radii, [Some(3.0), None, Some(3.0), None]);
    }
}

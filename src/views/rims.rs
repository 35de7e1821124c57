//! The circles and slots among a view's lines.

use super::{Style, View};
use crate::geometry::{Bounds, Point, Shape, least};
use std::f64::consts::PI;

/// Radians by which a slot's end may be more or less than half a circle.
const HALF: f64 = 0.2;
/// A share of the view's shorter side. A wider rim is its outline, or a chamfer on that.
const WIDEST: f64 = 0.8;

pub fn bounds(rim: &[Shape]) -> Bounds {
    Bounds::around(rim.iter().map(Shape::bounds))
}

/// The lines of the slot that a half circle makes with one of some others, if its sides are drawn.
fn slot(end: &Shape, others: &[&Shape], visible: &[&Shape], width: f64) -> Option<Vec<Shape>> {
    let ([a, b], center) = (end.ends(), end.arc()?.center);
    let faces_it = |other: &&&Shape| {
        let step = other.middle() - end.middle();
        (other.length() - end.length()).abs() < width
            && step.dot(&(b - a)).abs() < width * (b - a).norm() / 2.0
            && step.dot(&(center - end.middle())) > 0.0
    };
    let twin = *least(others.iter().filter(faces_it), |other| (other.middle() - center).norm())?;
    let side = |p: Point| least(twin.ends(), |own| (own - p).norm()).map(|to| Shape::Bar(p, to));
    let sides = [side(a)?, side(b)?];
    let is_drawn = |side: &Shape| visible.iter().any(|own| own.distance(side.middle()) < width / 2.0);
    sides.iter().all(is_drawn).then(|| [end.clone(), twin.clone()].into_iter().chain(sides).collect())
}

/// The lines round each that has no other within it. `width` is the outlines'.
pub fn innermost(view: &View, width: f64) -> Vec<Vec<Shape>> {
    let visible: Vec<&Shape> = view.styled(Style::Visible).collect();
    let is_half = |own: &&Shape| own.arc().is_some_and(|arc| (arc.sweep - PI).abs() < HALF);
    let halves: Vec<&Shape> = visible.iter().copied().filter(is_half).collect();
    let slots = (0..halves.len()).filter_map(|i| slot(halves[i], &halves[i + 1..], &visible, width));
    let circles = visible.iter().filter(|own| own.is_circle()).map(|&own| vec![own.clone()]);
    let all: Vec<(Bounds, Vec<Shape>)> = circles.chain(slots).map(|own| (bounds(&own), own)).collect();
    let widest = WIDEST * view.bounds().size().min();
    let is_empty = |own: &Bounds| all.iter().all(|other| other.0 == *own || !own.encloses(&other.0));
    all.iter().filter(|own| own.0.size().min() < widest && is_empty(&own.0)).map(|own| own.1.clone()).collect()
}

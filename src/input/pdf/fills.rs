//! Fills that stand for linework: arrowheads, and strokes that were drawn as thin areas.

use super::plot::{Fill, Stroke, length_of};
use crate::geometry::{Arc, Bounds, BoxIndex, Point, Shape, least, polyline};
use crate::input::drawing::{Dashes, Line, Pen};

/// Millimetres: from the smallest dimension's arrowhead to a cutting line's.
const ARROWHEADS: std::ops::Range<f64> = 0.7..14.0;
/// Millimetres: ISO 128's widest line.
const WIDEST_LINE: f64 = 2.0;
/// Widths: a shorter fill is a blot.
const SHORTEST_LINE: f64 = 3.0;

pub fn area(ring: &[Point]) -> f64 {
    ring.windows(2).map(|pair| (pair[0] - ring[0]).perp(&(pair[1] - ring[0]))).sum::<f64>().abs() / 2.0
}

/// The tip and the barbs of a wedge, whose back may be notched.
fn wedge(ring: &[Point], grain: f64) -> Option<[Point; 3]> {
    let corners = &ring[1..];
    let count = Some(corners.len()).filter(|count| (3..=4).contains(count))?;
    let at = |i: usize| [corners[i], corners[(i + 1) % count], corners[(i + count - 1) % count]];
    let [tip, a, b] = least((0..count).map(at), |[tip, a, b]| (a - tip).angle(&(b - tip)))?;
    let (one, two) = ((a - tip).norm(), (b - tip).norm());
    let is_even = (one - two).abs() < 0.05 * one + 2.0 * grain;
    (is_even && ARROWHEADS.contains(&one) && area(ring) < 1.05 * area(&[tip, a, b, tip])).then_some([tip, a, b])
}

/// Takes out the wedges that a stroke leads into, and the strokes that only outline them.
pub fn take_arrowheads(fills: &mut Vec<Fill>, strokes: &mut Vec<Stroke>, grain: f64) -> Vec<[Point; 3]> {
    let (index, reach, mut found) = (BoxIndex::new(strokes.iter().map(Stroke::bounds)), 3.0 * grain, Vec::new());
    let has_shaft = |&[tip, a, b]: &[Point; 3]| {
        let back = nalgebra::center(&a, &b);
        let leads_in = |pair: &[Point]| {
            Shape::Bar(pair[0], pair[1]).runs_with(back, (tip - back).normalize(), reach + 0.25 * (b - a).norm(), 0.4)
        };
        index.near(back, (b - a).norm()).any(|i| strokes[i].points.windows(2).any(leads_in))
    };
    for fill in fills.iter_mut() {
        fill.rings.retain(|ring| wedge(ring, grain).filter(has_shaft).map(|corners| found.push(corners)).is_none());
    }
    fills.retain(|fill| !fill.rings.is_empty());
    let heads = BoxIndex::new(found.iter().map(|&corners| Bounds::of(corners)));
    let outlines = |stroke: &Stroke, corners: &[Point; 3]| {
        stroke.points.iter().all(|p| corners.iter().any(|corner| (corner - p).norm() < reach))
    };
    strokes.retain(|stroke| !heads.near(stroke.points[0], reach).any(|i| outlines(stroke, &found[i])));
    found
}

/// The middle line and the width of a ring that is a straight stroke, with ends of any form.
fn bar(ring: &[Point]) -> Option<(Shape, f64)> {
    let side = least(ring.windows(2), |pair| -(pair[1] - pair[0]).norm())?;
    let side = Shape::Bar(side[0], side[1]);
    let (start, way) = (side.ends()[0], side.tangent(0.0));
    let own = Bounds::of(ring.iter().map(|p| Point::new(way.dot(&(p - start)), way.perp(&(p - start)))));
    let [length, width] = own.size().into();
    let middle = |s: f64| side.at(s) + crate::geometry::across(way) * own.center().y;
    let is_stroke = width < WIDEST_LINE && length > SHORTEST_LINE * width && area(ring) > 0.85 * length * width;
    // A round end reaches half the width past the line's own.
    let cap = if ring.len() > 5 { width / 2.0 } else { 0.0 };
    is_stroke.then(|| (Shape::Bar(middle(own.low.x + cap), middle(own.high.x - cap)), width))
}

/// The same for two rings that are the sides of one circle.
fn circle(rings: &[Vec<Point>], grain: f64) -> Option<(Shape, f64)> {
    let [a, b] = [0, 1].map(|i| polyline::whole(&rings[i], grain).filter(Shape::is_circle));
    let (a, b) = (*a?.arc()?, *b?.arc()?);
    let (radius, width) = ((a.radius + b.radius) / 2.0, (a.radius - b.radius).abs());
    let is_stroke = (a.center - b.center).norm() < 2.0 * grain && width < WIDEST_LINE.min(0.5 * radius);
    is_stroke.then(|| (Shape::Arc(Arc::circle(a.center, radius)), width))
}

#[derive(Default)]
pub struct Sorted {
    pub lines: Vec<Line>,
    /// The length of those thin fills whose middle line is not known.
    pub unknown_length: f64,
    /// The rings of every dark fill that stands for no line.
    pub rest: Vec<Vec<Point>>,
}

pub fn sorted(fills: &[Fill], grain: f64) -> Sorted {
    /// Of 255, in every colour: a paler fill is a tint behind the drawing.
    const TINT: u8 = 170;
    let mut found = Sorted::default();
    for fill in fills {
        let mut rings = &fill.rings[..];
        while let [ring, rest @ ..] = rings {
            let pair = rings.get(..2).and_then(|pair| circle(pair, grain));
            rings = if pair.is_some() { &rest[1..] } else { rest };
            match pair.or_else(|| bar(ring)) {
                Some((shape, width)) => {
                    found.lines.push(Line::plotted(shape, Dashes::Solid, Pen::new(width, fill.colour)))
                }
                None => {
                    let inner: f64 = rest.first().map_or(0.0, |hole| area(hole));
                    let width = (area(ring) - inner).abs().min(2.0 * area(ring)) / length_of(ring);
                    found.unknown_length += if width < WIDEST_LINE / 2.0 { length_of(ring) / 2.0 } else { 0.0 };
                    found.rest.extend(fill.colour.iter().any(|&own| own < TINT).then(|| ring.clone()));
                }
            }
        }
    }
    found
}

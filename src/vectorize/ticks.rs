//! Finds the oblique strokes and dots that end dimension lines in place of arrowheads.

use super::{Arrowhead, Terminator, Wire};
use crate::geometry::{BoxIndex, Point, Vector, across, least};
use crate::raster::Ink;

/// Text heights from the crossing to either end of a tick.
const TICK_REACH: std::ops::Range<f64> = 0.22..1.1;
/// Text heights.
const LARGEST_DOT_RADIUS: f64 = 0.45;
/// The ratio within which a mark reaches equally far either way.
const EVEN: f64 = 1.6;
/// Text heights: a dimension line or an extension line is at least this long.
const SHORTEST_LINE: f64 = 1.2;
/// Degrees from the dimension line. ISO 129 has 45, and hands lean either way.
const TICK_ANGLES: [f64; 6] = [45.0, 135.0, 57.0, 123.0, 33.0, 147.0];

struct Mark {
    at: Point,
    radius: f64,
    form: Terminator,
    /// The two lines that cross there.
    lines: [usize; 2],
}

/// The mark, with its radius, where a line along `way` crosses another. The wider of them is `width` wide.
fn mark_at(ink: &Ink, p: Point, way: Vector, width: f64, text_height: f64) -> Option<(Terminator, f64)> {
    let slant = |degrees: f64| way * degrees.to_radians().cos() + across(way) * degrees.to_radians().sin();
    let reach = |way: Vector| {
        let steps = (0..(2.0 * TICK_REACH.end * text_height) as usize + 2).map(|step| step as f64 / 2.0);
        steps.take_while(|&s| ink.at(p + way * s) > 0.5).last().unwrap_or(0.0)
    };
    let both_ways = |degrees: f64| [1.0, -1.0].map(|sign| reach(slant(degrees) * sign));
    // Blur rounds the four crotches of a bare crossing out to here.
    let bare = 1.15 * width + 0.6 * ink.page_pixel();
    let diagonals = [both_ways(45.0), both_ways(135.0)].concat();
    let (near, far) = diagonals.iter().fold((f64::MAX, 0.0), |(near, far), &own| (own.min(near), own.max(far)));
    if near > bare {
        return (far < LARGEST_DOT_RADIUS * text_height && far < EVEN * near).then_some((Terminator::Dot, far));
    }
    TICK_ANGLES.into_iter().find_map(|degrees| {
        let [a, b] = both_ways(degrees);
        let is_tick = [a, b].iter().all(|own| TICK_REACH.contains(&(own / text_height)) && *own > 1.6 * bare);
        (is_tick && a.max(b) < EVEN * a.min(b) && both_ways(degrees + 90.0).iter().all(|&own| own < 1.3 * bare))
            .then(|| (Terminator::Tick(slant(degrees)), a.max(b)))
    })
}

fn marks(ink: &Ink, bars: &[&Wire], text_height: f64) -> Vec<Mark> {
    let index = BoxIndex::new(bars.iter().map(|bar| bar.shape.bounds().grown(bar.width)));
    let mut found: Vec<Mark> = Vec::new();
    for (i, bar) in bars.iter().enumerate() {
        let (way, mut near) = (bar.shape.tangent(0.0), index.meeting(bar.shape.bounds()).collect::<Vec<_>>());
        near.sort_unstable();
        for j in near.into_iter().filter(|&j| j > i && bars[j].shape.tangent(0.0).dot(&way).abs() < 0.1) {
            let (other, width) = (&bars[j].shape, bar.width.max(bars[j].width));
            let mut crossings = bar.shape.crossings(other).into_iter();
            if let Some(at) = crossings.find(|&p| bar.shape.distance(p).max(other.distance(p)) < 2.0 * width)
                && found.iter().all(|mark| (mark.at - at).norm() > mark.radius)
                && let Some((form, radius)) = mark_at(ink, at, way, width, text_height)
            {
                found.push(Mark { at, radius, form, lines: [i, j] });
            }
        }
    }
    found
}

/// A mark has no direction of its own, so it gives one terminator for each neighbour that it could be paired with.
pub fn find<'a>(
    ink: &Ink,
    wires: impl Iterator<Item = &'a Wire>,
    arrowheads: &[Arrowhead],
    text_height: f64,
) -> Vec<Arrowhead> {
    let bars: Vec<&Wire> =
        wires.filter(|wire| wire.shape.is_bar() && wire.shape.length() > SHORTEST_LINE * text_height).collect();
    let (marks, mut found) = (marks(ink, &bars, text_height), Vec::new());
    for (mark, line) in marks.iter().flat_map(|mark| mark.lines.map(|line| (mark, bars[line]))) {
        for way in [1.0, -1.0].map(|sign| line.shape.tangent(0.0) * sign) {
            let ahead = |p: Point| (p - mark.at).dot(&way);
            let arrows = arrowheads.iter().filter(|arrow| arrow.way.dot(&way).abs() > 0.9);
            let others = marks.iter().map(|other| (other.at, way)).chain(arrows.map(|arrow| (arrow.tip, arrow.way)));
            let in_line =
                others.filter(|&(p, _)| ahead(p) > mark.radius && line.shape.offset(p) < line.width + 0.005 * ahead(p));
            let goes_on = line.shape.ends().into_iter().any(|end| ahead(end) > 0.5 * text_height);
            if let Some((_, other_way)) = least(in_line, |&(p, _)| ahead(p)).filter(|_| goes_on) {
                let way = -way * other_way.dot(&way).signum();
                let (length, half_width) = (0.6 * text_height, mark.radius);
                found.push(Arrowhead { tip: mark.at, way, length, half_width, form: mark.form });
            }
        }
    }
    found
}

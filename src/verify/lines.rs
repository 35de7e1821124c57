//! Compares the solid's projection with a view's lines where the pen drew them.

use super::alibis;
use crate::annotation::Sheet;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, BoxIndex, Pixels, Point, Shape, Vector, Vector3, across, connected_sets};

use crate::solid::projection::{Camera, Stroke};
use crate::views::{Arrangement, Line, Style, View};
use std::cell::LazyCell;

/// Tolerances within which an edge lies on a line.
const MATCH: f64 = 1.1;
/// The sine of the widest angle between the two, which a short piece of a small round needs.
const SAME_DIRECTION: f64 = 0.6;
/// Tolerances: the shortest disagreement that is not just the end of a line.
const SHORTEST_FAULT: f64 = 2.5;

/// Tolerances: a scrap this short is a speck, and a gap this short is one between dashes, or where the ink faded.
const LONGEST_FLAW: f64 = 5.0;

/// Tolerances.
const LONGEST_DASH: f64 = 14.0;

pub fn camera(view: &View, arrangement: &Arrangement) -> Camera {
    let [right, up] = view.facing.axes().map(|axis| view.scope.tilt * Vector3::ith(axis, 1.0));
    // Just behind where it is drawn, so that a cut lies in no face.
    let nearness =
        |&(region, depth): &(Bounds, f64)| (region, depth * view.facing.nearer() - 1e-3 * arrangement.tolerance);
    Camera { right, up, toward_viewer: view.toward_viewer(), cuts: view.cuts.iter().map(nearness).collect() }
}

fn runs_with(shape: &Shape, p: Point, way: Vector, tolerance: f64) -> bool {
    shape.runs_with(p, way, MATCH * tolerance, SAME_DIRECTION)
}

/// One finding for each connected stretch of faulty pieces.
fn gathered(pieces: &[Shape], view: &View, tolerance: f64, shortest: f64, code: Code, message: &str) -> Vec<Doubt> {
    let index = BoxIndex::new(pieces.iter().map(Shape::bounds));
    let touching =
        (0..pieces.len()).flat_map(|a| index.meeting(pieces[a].bounds().grown(tolerance)).map(move |b| (a, b)));
    let is_long =
        |set: &Vec<usize>| Bounds::around(set.iter().map(|&i| pieces[i].bounds())).size().norm() > shortest * tolerance;
    let sets = connected_sets(pieces.len(), touching).into_iter().filter(is_long);
    sets.map(|set| {
        code.at(view.pixel(pieces[set[set.len() / 2]].middle()), format!("In the {} view, {message}", view.name()))
    })
    .collect()
}

/// Whether the ink about a place on a traced line has the other pattern than the line was given. One gap is easily
/// bridged in tracing, and a solid line is easily joined to the dashes that go on from it.
fn is_inked_otherwise(line: &Line, p: Point, tolerance: f64, is_inked: impl Fn(Point) -> bool) -> bool {
    let (shape, reach, margin) = (&line.drawn, LONGEST_DASH * tolerance, SHORTEST_FAULT * tolerance);
    let (from, to) =
        ((shape.along(p) - 2.0 * reach).max(margin), (shape.along(p) + 2.0 * reach).min(shape.length() - margin));
    let is_unbroken = || shape.part(from, to).points(0.25 * tolerance).all(&is_inked);
    match line.style {
        Style::Visible => to > from && shape.length() < 2.0 * reach && !is_unbroken(),
        _ => to - from > 2.0 * reach - margin && is_unbroken(),
    }
}

/// `is_inked` says whether the page has ink at a pixel.
pub fn compare(
    strokes: &[Stroke],
    view: &View,
    arrangement: &Arrangement,
    sheet: &Sheet,
    is_assembly: bool,
    is_inked: impl Fn(Pixels<Point>) -> bool,
) -> Vec<Doubt> {
    let tolerance = arrangement.tolerance;
    let index = BoxIndex::new(strokes.iter().map(|stroke| stroke.shape.bounds()));
    let lines = BoxIndex::new(view.lines.iter().map(|line| line.drawn.bounds()));
    let lines_near = |p: Point| lines.near(p, MATCH * tolerance).map(|i| &view.lines[i]);
    let (mut unexplained, mut scraps, mut wrongly_dashed) = (Vec::new(), Vec::new(), Vec::new());
    let is_covered = |p: Point, way: Vector| view.covers.iter().any(|cover| runs_with(cover, p, way, tolerance));
    for line in view.lines.iter().filter(|line| line.style != Style::Symbolic) {
        // One dash with an extension line over it is as heavy as a solid line, but ends in the open.
        let is_loose = |end: &Point| {
            lines_near(*end).all(|other| std::ptr::eq(other, line) || other.drawn.distance(*end) > tolerance)
        };
        let is_dash = line.drawn.length() < LONGEST_DASH * tolerance && line.drawn.ends().iter().any(is_loose);
        let has_an_alibi = LazyCell::new(|| !arrangement.is_exact && alibis::has_one(line, view, sheet, tolerance));
        let stations: Vec<f64> = line.drawn.stations(tolerance).collect();
        let pieces = stations.windows(2).map(|pair| line.drawn.part(pair[0], pair[1]));
        for piece in pieces.filter(|piece| view.means(piece.middle())) {
            let (p, way) = (piece.middle(), piece.tangent(0.0));
            let edges: Vec<&Stroke> = index
                .near(p, MATCH * tolerance)
                .map(|i| &strokes[i])
                .filter(|stroke| runs_with(&stroke.shape, p, way, tolerance))
                .collect();
            let beside_solid = || view.styled(Style::Visible).any(|shape| shape.distance(p) < 3.0 * MATCH * tolerance);
            // Where a solid line goes on as a dashed one, the first dash is one stroke with it.
            let is_first_dash = || {
                view.styled(Style::Hidden).any(|shape| {
                    shape.offset(p) < tolerance
                        && shape.distance(p) < 0.6 * LONGEST_DASH * tolerance
                        && line.shape.ends().iter().any(|&end| {
                            shape.distance(end) < LONGEST_FLAW * tolerance
                                && (end - p).norm() < 0.6 * LONGEST_DASH * tolerance
                        })
                })
            };
            let dashed_right = match line.style {
                Style::Visible => {
                    edges.iter().any(|stroke| !stroke.hidden)
                        || is_first_dash()
                        || is_assembly && view.is_left_blank(p + across(way) * tolerance)
                }
                Style::Hidden => edges.iter().all(|stroke| stroke.hidden || stroke.optional) || beside_solid(),
                Style::Doubtful | Style::Symbolic => true,
            };
            if edges.is_empty() && *has_an_alibi {
                continue;
            } else if edges.is_empty() && line.style == Style::Doubtful {
                let is_within = view.loops.iter().any(|own| own.region.contains(p));
                scraps.extend(
                    (is_within
                        && !is_covered(p, way)
                        && !view.hatching.iter().any(|line| line.distance(p) < tolerance))
                    .then_some(piece),
                );
            } else if edges.is_empty() {
                let is_annotation = if line.style == Style::Visible {
                    alibis::may_be_extension_lines(view.pixel(p).0, sheet)
                } else {
                    is_covered(p, way)
                };
                unexplained.extend((!is_annotation).then_some(piece));
            } else if !dashed_right
                && !is_dash
                && (arrangement.is_exact || !is_inked_otherwise(line, p, tolerance, |p| is_inked(view.pixel(p))))
            {
                wrongly_dashed.push(piece);
            }
        }
    }
    // Tracing may lose hidden lines, so only a section excuses a scan from drawing them.
    let is_excused = arrangement.leaves_hidden_out() || arrangement.views.iter().any(|view| !view.hatching.is_empty());
    let needs_hidden = view.shows_hidden || !is_excused;
    let is_drawn = |stroke: &Stroke| {
        let (p, way) = (stroke.shape.middle(), stroke.shape.tangent(0.0));
        let is_inked_along = |aside: f64| {
            stroke.shape.points(0.5 * tolerance).all(|p| is_inked(view.pixel(p + across(way) * aside * tolerance)))
        };
        lines_near(p).any(|line| runs_with(&line.drawn, p, way, tolerance))
            || stroke.hidden && is_covered(p, way)
            || [0.0, 0.5, -0.5].into_iter().any(is_inked_along)
    };
    let missing = strokes.iter().filter(|stroke| {
        !stroke.optional
            && (needs_hidden || !stroke.hidden)
            && !is_drawn(stroke)
            && view.would_draw(stroke.shape.middle(), tolerance)
    });
    let undrawn = |hidden: bool| -> Vec<Shape> {
        missing.clone().filter(|stroke| stroke.hidden == hidden).map(|stroke| stroke.shape.clone()).collect()
    };
    [
        (unexplained, SHORTEST_FAULT, Code::LineUnexplained, "this line is no edge of the solid."),
        (
            scraps,
            LONGEST_FLAW,
            Code::LineUnexplained,
            "this thin line is no edge of the solid, and was not recognised as annotation.",
        ),
        (
            wrongly_dashed,
            SHORTEST_FAULT,
            Code::VisibilityDiffers,
            "this line is solid where the solid's edge is hidden, or the reverse.",
        ),
        (undrawn(false), SHORTEST_FAULT, Code::EdgeUndrawn, "the solid has an edge here that is not drawn."),
        (undrawn(true), LONGEST_FLAW, Code::EdgeUndrawn, "the solid has a hidden edge here that is not drawn."),
    ]
    .iter()
    .flat_map(|(pieces, shortest, code, message)| gathered(pieces, view, tolerance, *shortest, *code, message))
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_gap_makes_a_short_line_dashed_and_none_makes_a_long_one_solid() {
        let is_otherwise = |style: Style, length: f64, gap: std::ops::Range<f64>| {
            let shape = Shape::Bar(Point::origin(), Point::new(length, 0.0));
            let line = Line { drawn: shape.clone(), shape, style };
            is_inked_otherwise(&line, Point::new(length / 2.0, 0.0), 1.0, |p| !gap.contains(&p.x))
        };
        let solid = [(20.0, 9.0..11.0), (20.0, 0.0..2.0), (60.0, 29.0..31.0)]
            .map(|own| is_otherwise(Style::Visible, own.0, own.1));
        let dashed = [(60.0, 0.0..0.0), (60.0, 40.0..42.0), (20.0, 0.0..0.0)]
            .map(|own| is_otherwise(Style::Hidden, own.0, own.1));
        assert_eq!([solid, dashed], [[true, false, false]; 2]);
    }
}

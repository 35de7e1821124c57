//! Compares the solid's projection with a view's lines where the pen drew them.

use super::alibis;
use crate::annotation::Sheet;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, BoxIndex, Point, Shape, Vector, Vector3, across, connected_sets};
use crate::raster::Ink;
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
    /// Places at which the ink is looked at in each tolerance. A gap between dashes is a whole tolerance long, and
    /// a flaw in the print is shorter.
    const PLACES: usize = 4;
    let (shape, reach, margin) = (&line.drawn, LONGEST_DASH * tolerance, SHORTEST_FAULT * tolerance);
    let (from, to) =
        ((shape.along(p) - 2.0 * reach).max(margin), (shape.along(p) + 2.0 * reach).min(shape.length() - margin));
    let inked = || shape.part(from, to).points(tolerance / PLACES as f64).map(&is_inked).collect::<Vec<bool>>();
    match line.style {
        Style::Visible => {
            to > from && shape.length() < 2.0 * reach && inked().windows(PLACES).any(|run| !run.contains(&true))
        }
        _ => to - from > 2.0 * reach - margin && !inked().contains(&false),
    }
}

/// One view beside the solid's own strokes from that side.
pub struct Comparison<'a> {
    pub strokes: &'a [Stroke],
    pub view: &'a View,
    pub arrangement: &'a Arrangement,
    pub sheet: &'a Sheet,
    pub is_assembly: bool,
    /// The page's, if it was scanned.
    pub ink: Option<&'a Ink>,
}

/// The pieces of a view's lines that disagree with the solid.
#[derive(Default)]
struct Faults {
    unexplained: Vec<Shape>,
    /// Those of doubtful lines.
    scraps: Vec<Shape>,
    wrongly_dashed: Vec<Shape>,
}

impl Comparison<'_> {
    fn is_inked(&self, p: Point) -> bool {
        self.ink.is_some_and(|ink| ink.is_inked(self.view.pixel(p).0))
    }

    fn is_covered(&self, p: Point, way: Vector) -> bool {
        self.view.covers.iter().any(|cover| runs_with(cover, p, way, self.arrangement.tolerance))
    }

    /// Whether a line is solid at a place where some of the solid's edges there are in view, or dashed where none is.
    fn is_dashed_right(&self, line: &Line, p: Point, way: Vector, edges: &[&Stroke]) -> bool {
        let (view, tolerance) = (self.view, self.arrangement.tolerance);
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
        match line.style {
            Style::Visible => {
                edges.iter().any(|stroke| !stroke.hidden)
                    || is_first_dash()
                    || self.is_assembly && view.is_left_blank(p + across(way) * tolerance)
            }
            Style::Hidden => edges.iter().all(|stroke| stroke.hidden || stroke.optional) || beside_solid(),
            Style::Doubtful | Style::Symbolic => true,
        }
    }

    /// Every drawn line must be an edge of the solid. `lines` is the index of the view's.
    fn faults(&self, lines: &BoxIndex) -> Faults {
        let Self { strokes, view, arrangement, sheet, .. } = *self;
        let (tolerance, mut faults) = (arrangement.tolerance, Faults::default());
        let index = BoxIndex::new(strokes.iter().map(|stroke| stroke.shape.bounds()));
        for line in view.lines.iter().filter(|line| line.style != Style::Symbolic) {
            // One dash with an extension line over it is as heavy as a solid line, but ends in the open.
            let is_loose = |end: &Point| {
                let mut near = lines.near(*end, MATCH * tolerance).map(|i| &view.lines[i]);
                near.all(|other| std::ptr::eq(other, line) || other.drawn.distance(*end) > tolerance)
            };
            let is_dash = line.drawn.length() < LONGEST_DASH * tolerance && line.drawn.ends().iter().any(is_loose);
            let has_an_alibi = LazyCell::new(|| !arrangement.is_exact && alibis::has_one(line, view, sheet, tolerance));
            let stations: Vec<f64> = line.drawn.stations(tolerance).collect();
            let pieces = stations.windows(2).map(|pair| line.drawn.part(pair[0], pair[1]));
            for piece in pieces.filter(|piece| view.means(piece.middle())) {
                let (p, way) = (piece.middle(), piece.tangent(0.0));
                let near = index.near(p, MATCH * tolerance).map(|i| &strokes[i]);
                let edges: Vec<&Stroke> = near.filter(|stroke| runs_with(&stroke.shape, p, way, tolerance)).collect();
                match line.style {
                    _ if !edges.is_empty() => {
                        let is_right = is_dash
                            || self.is_dashed_right(line, p, way, &edges)
                            || !arrangement.is_exact && is_inked_otherwise(line, p, tolerance, |p| self.is_inked(p));
                        faults.wrongly_dashed.extend((!is_right).then_some(piece));
                    }
                    _ if *has_an_alibi => {}
                    Style::Doubtful => {
                        let is_a_fault = view.loops.iter().any(|own| own.region.contains(p))
                            && !self.is_covered(p, way)
                            && !view.hatching.iter().any(|line| line.distance(p) < tolerance);
                        faults.scraps.extend(is_a_fault.then_some(piece));
                    }
                    Style::Visible if alibis::may_be_extension_lines(view.pixel(p).0, sheet) => {}
                    Style::Hidden if self.is_covered(p, way) => {}
                    _ => faults.unexplained.push(piece),
                }
            }
        }
        faults
    }

    /// Every edge of the solid must be drawn. Gives those in view that are not, and then the hidden ones.
    fn undrawn(&self, lines: &BoxIndex) -> [Vec<Shape>; 2] {
        let Self { view, arrangement, .. } = *self;
        let tolerance = arrangement.tolerance;
        // Tracing may lose hidden lines, so only a section excuses a scan from drawing them.
        let is_excused =
            arrangement.leaves_hidden_out() || arrangement.views.iter().any(|view| !view.hatching.is_empty());
        let needs_hidden = view.shows_hidden || !is_excused;
        let is_drawn = |stroke: &Stroke| {
            let (p, way) = (stroke.shape.middle(), stroke.shape.tangent(0.0));
            let is_inked_along = |aside: f64| {
                stroke.shape.points(0.5 * tolerance).all(|p| self.is_inked(p + across(way) * aside * tolerance))
            };
            lines.near(p, MATCH * tolerance).any(|i| runs_with(&view.lines[i].drawn, p, way, tolerance))
                || stroke.hidden && self.is_covered(p, way)
                || [0.0, 0.5, -0.5].into_iter().any(is_inked_along)
        };
        let mut found = [Vec::new(), Vec::new()];
        for stroke in self.strokes.iter().filter(|stroke| !stroke.optional && (needs_hidden || !stroke.hidden)) {
            if !is_drawn(stroke) && view.would_draw(stroke.shape.middle(), tolerance) {
                found[usize::from(stroke.hidden)].push(stroke.shape.clone());
            }
        }
        found
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        let (view, tolerance) = (self.view, self.arrangement.tolerance);
        let lines = BoxIndex::new(view.lines.iter().map(|line| line.drawn.bounds()));
        let (Faults { unexplained, scraps, wrongly_dashed }, [seen, hidden]) =
            (self.faults(&lines), self.undrawn(&lines));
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
            (seen, SHORTEST_FAULT, Code::EdgeUndrawn, "the solid has an edge here that is not drawn."),
            (hidden, LONGEST_FLAW, Code::EdgeUndrawn, "the solid has a hidden edge here that is not drawn."),
        ]
        .iter()
        .flat_map(|(pieces, shortest, code, message)| gathered(pieces, view, tolerance, *shortest, *code, message))
        .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_gap_makes_a_short_line_dashed_and_none_makes_a_long_one_solid() {
        let is_otherwise = |style: Style, length: f64, gap: std::ops::Range<f64>| {
            let shape = Shape::Bar(Point::origin(), Point::new(length, 0.0));
            let line = Line::new(shape, style);
            is_inked_otherwise(&line, Point::new(length / 2.0, 0.0), 1.0, |p| !gap.contains(&p.x))
        };
        let solid = [(20.0, 9.0..11.0), (20.0, 0.0..2.0), (60.0, 29.0..31.0), (20.0, 9.9..10.3)]
            .map(|own| is_otherwise(Style::Visible, own.0, own.1));
        let dashed = [(60.0, 0.0..0.0), (60.0, 40.0..42.0), (20.0, 0.0..0.0)]
            .map(|own| is_otherwise(Style::Hidden, own.0, own.1));
        assert_eq!((solid, dashed), ([true, false, false, false], [true, false, false]));
    }
}

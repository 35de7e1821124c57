//! Every line of a view may be a face seen edge-on: its loop's wall, swept along the line of sight.

use super::proposals::{OVERSHOOT, Proposals, Reach, Spindle, arc_corners};
use crate::geometry::{Arc, Point, Profile, Shape, Spline, Surface, Vector, Vector3, across};
use crate::views::{Arrangement, Line, Style, View};
use std::f64::consts::TAU;

const FACETS_A_SPAN: usize = 5;

fn is_loose(view: &View, line: &Line, end: Point, tolerance: f64) -> bool {
    let mut others = view.lines.iter().filter(|other| !std::ptr::eq(*other, line) && other.is_sure());
    !others.any(|other| other.shape.distance(end) < 0.5 * tolerance)
}

/// The radians of an arc's circle that a view draws. Slots and nearer faces break a round into pieces.
fn drawn_sweep(view: &View, arc: &Arc) -> f64 {
    let arcs = view.lines.iter().filter(|line| line.is_sure()).filter_map(|line| line.shape.arc());
    arcs.filter(|other| (other.center, other.radius) == (arc.center, arc.radius))
        .map(|other| other.sweep)
        .sum::<f64>()
        .max(arc.sweep)
}

/// Whether a line looks like the curve along which two rounds meet: free-form, or a shallow arc tangent to nothing.
pub fn may_be_a_meeting(view: &View, line: &Line, arrangement: &Arrangement) -> bool {
    let tolerance = arrangement.tolerance;
    /// Radians: what a hole half as wide as its shaft leaves, and some more.
    const SHALLOW: f64 = 1.4;
    /// Radians: what a hand draws for the edge of a nut's chamfer.
    const BY_HAND: f64 = 2.2;
    let is_tangent = |end: usize| {
        let (p, way) = (line.shape.ends()[end], line.shape.outward(end));
        let mut others =
            view.lines.iter().filter(|other| !std::ptr::eq(*other, line) && other.shape.distance(p) < tolerance);
        others.any(|other| other.shape.tangent(other.shape.along(p)).perp(&way).abs() < 0.02)
    };
    // One of the two rounds is seen end-on from another side.
    let mut others = arrangement.views.iter().filter(|other| other.facing.depth() != view.facing.depth()).peekable();
    match &line.shape {
        Shape::Bar(..) => false,
        _ if others.peek().is_some() && others.flat_map(|other| &other.lines).all(|own| own.shape.is_bar()) => false,
        Shape::Arc(arc)
            if view
                .lines
                .iter()
                .any(|other| other.shape.arc().is_some_and(|own| own.is_circle() && own.center == arc.center)) =>
        {
            false
        }
        Shape::Arc(arc) => {
            drawn_sweep(view, arc) < if arrangement.is_by_hand() { BY_HAND } else { SHALLOW }
                && !is_tangent(0)
                && !is_tangent(1)
        }
        Shape::Curve(_) => true,
    }
}

/// Whether a slanted or curved line is the outline of a turned surface that is proposed already.
fn is_turned(proposals: &Proposals, view: &View, line: &Line) -> bool {
    let depth = view.facing.depth();
    let outlines = |surface: &Surface| {
        let Surface::Turned { origin, axis, .. } = surface else { return false };
        let is_on = |p: Point| surface.gauge(view.facing.raise(p, origin[depth])).0.abs() < 1e3 * proposals.exact;
        // The ball or ring at a rounded corner has the same outline as the walls that run into it.
        let is_a_corner = |own: &Spindle| {
            axis[own.axis] == 1.0
                && own.at(own.center, 0.0) == *origin
                && (0.1..0.5 * TAU + 0.1).contains(&own.widest_sweep())
        };
        axis[depth] == 0.0
            && axis.amax() == 1.0
            && !proposals.spindles.iter().any(is_a_corner)
            && line.shape.points(line.shape.length() / 3.0).all(is_on)
    };
    line.shape.level_axis(0.0).is_none() && proposals.surfaces.iter().any(outlines)
}

/// Whether a level bar is only the side of a cylinder: the view that would show its face edge-on as well has a
/// circle that reaches to it, and no bar there.
fn is_side_of_a_round(view: &View, line: &Line, arrangement: &Arrangement, exact: f64) -> bool {
    let Some(along) = line.shape.level_axis(exact) else { return false };
    let (axes, level) = (view.facing.axes(), line.shape.middle()[1 - along]);
    let mut end_on = arrangement.views.iter().filter(|other| other.facing.depth() == axes[along] && other.shows_hidden);
    end_on.any(|other| {
        let k = usize::from(other.facing.axes()[1] == axes[1 - along]);
        let shapes = || other.lines.iter().map(|own| &own.shape);
        let reaches =
            |arc: &Arc| arc.is_circle() && ((arc.center[k] - level).abs() - arc.radius).abs() < arrangement.tolerance;
        let is_there =
            |bar: &Shape| bar.is_bar() && bar.ends().iter().all(|end| (end[k] - level).abs() < arrangement.tolerance);
        shapes().filter_map(Shape::arc).any(reaches) && !shapes().any(is_there)
    })
}

/// How far a bar's face runs past one end. Where an edge fades out at a tangent join, that is to the next line.
fn run_on(view: &View, line: &Line, end: usize, tolerance: f64) -> f64 {
    let (p, way) = (line.shape.ends()[end], line.shape.outward(end));
    if !is_loose(view, line, p, tolerance) {
        return 0.0;
    }
    let hits = view.lines.iter().filter(|other| other.is_sure()).flat_map(|other| {
        line.shape.crossings(&other.shape).into_iter().filter(move |&hit| other.shape.distance(hit) < tolerance)
    });
    hits.map(|hit| (hit - p).dot(&way)).filter(|&ahead| ahead > 0.0).fold(view.bounds().size().norm(), f64::min)
}

/// A line's surface, and the corners of its facets in the view.
fn wall(
    proposals: &Proposals,
    view: &View,
    line: &Line,
    reach: Reach,
    arrangement: &Arrangement,
) -> Option<(Surface, Vec<Point>)> {
    let (facing, tolerance) = (view.facing, arrangement.tolerance);
    match &line.shape {
        bar @ Shape::Bar(start, _) => {
            // A section draws no hidden lines, so its level faces may go on behind the cut.
            let produced = (reach == Reach::Produced || !view.hatching.is_empty() || view.scope.is_partial)
                && bar.level_axis(proposals.exact).is_some();
            let size = if view.scope.is_partial {
                (arrangement.high - arrangement.low).max()
            } else {
                view.bounds().size().max()
            };
            let past =
                |end: usize| OVERSHOOT * tolerance + if produced { size } else { run_on(view, line, end, tolerance) };
            let normal = facing.raise(across(bar.tangent(0.0)).into(), 0.0).coords;
            let plane = Surface::Plane { normal, offset: normal.dot(&facing.raise(*start, 0.0).coords) };
            Some((plane, vec![bar.at(-past(0)), bar.at(bar.length() + past(1))]))
        }
        Shape::Arc(arc) => {
            let spindle = &proposals.spindles[proposals.spindle(facing.depth(), arc.center)?];
            let fades = line.shape.ends().iter().any(|&end| is_loose(view, line, end, tolerance));
            let drawn = drawn_sweep(view, arc);
            let closed =
                drawn > 1.0 && (fades || reach == Reach::Produced) && !may_be_a_meeting(view, line, arrangement);
            let is_in_pieces = arc.sweep < 0.5 * TAU && drawn > 0.6 * TAU;
            let swept = if closed || is_in_pieces { Arc::circle(arc.center, arc.radius) } else { *arc };
            Some((
                spindle.surface(Profile::Straight { normal: Vector::x(), offset: arc.radius }),
                arc_corners(&swept, &spindle.angles(arc.radius, tolerance)),
            ))
        }
        Shape::Curve(points) => {
            let spline =
                Spline::smoothing(&points.iter().map(|&p| facing.raise(p, 0.0)).collect::<Vec<_>>(), 0.35 * tolerance)?;
            let mut corners: Vec<Point> = spline.points(FACETS_A_SPAN).map(|p| facing.flatten(p)).collect();
            let last = corners.len() - 1;
            [corners[0], corners[last]] = line.shape.ends();
            Some((Surface::Ruled { spline, direction: Vector3::ith(facing.depth(), 1.0) }, corners))
        }
    }
}

pub fn propose(proposals: &mut Proposals, arrangement: &Arrangement, reach: Reach) {
    let mut lines: Vec<(&View, &Line)> =
        arrangement.views.iter().flat_map(|view| view.lines.iter().map(move |line| (view, line))).collect();
    // A doubtful scrap is worth a surface only where a hidden line could have left it.
    lines.retain(|(_, line)| {
        line.is_sure()
            || line.style == Style::Doubtful
                && (!arrangement.is_exact || matches!(reach, Reach::AsDrawn | Reach::Produced))
                && line.shape.arc().is_none_or(|arc| arc.sweep > 3.0)
                && line.shape.length() > 3.0 * arrangement.tolerance
    });
    lines.retain(|(view, line)| {
        reach != Reach::Plain
            || !(may_be_a_meeting(view, line, arrangement)
                || is_turned(proposals, view, line)
                || proposals.outlines.contains(&(view.facing, line.shape.clone()))
                || is_side_of_a_round(view, line, arrangement, proposals.exact))
    });
    lines.retain(|(_, line)| reach != Reach::Analytic || !matches!(line.shape, Shape::Curve(_)));
    // Flat walls first and long before short: then facets' planes are stopped close to home.
    let size = |shape: &Shape| shape.arc().map_or(shape.length(), |arc| arc.radius);
    let rank = |shape: &Shape| (!shape.is_bar(), shape.level_axis(proposals.exact).is_none());
    lines.sort_by(|(_, a), (_, b)| rank(&a.shape).cmp(&rank(&b.shape)).then(size(&b.shape).total_cmp(&size(&a.shape))));
    for (view, line) in lines {
        let Some((surface, corners)) = wall(proposals, view, line, reach, arrangement) else { continue };
        let (facing, margin) = (view.facing, OVERSHOOT * arrangement.tolerance);
        let (back, front) = (arrangement.low[facing.depth()] - margin, arrangement.high[facing.depth()] + margin);
        let strip = |pair: &[Point]| {
            [(0, back), (1, back), (1, front), (0, front)].map(|(i, depth)| facing.raise(pair[i], depth)).to_vec()
        };
        proposals.add(surface, corners.windows(2).map(strip).collect());
    }
}

/// The two faces of a flat part.
pub fn propose_faces(proposals: &mut Proposals, arrangement: &Arrangement) {
    let view = &arrangement.views[0];
    let (axis, bounds) = (view.facing.depth(), view.bounds().grown(OVERSHOOT * arrangement.tolerance));
    [arrangement.low[axis], arrangement.high[axis]]
        .into_iter()
        .for_each(|own| proposals.add_face(view.facing, bounds, own));
}

//! Joins dashes that were plotted one by one. They follow each other in the file as they do on the paper.

use super::plot::{Stroke, length_of};
use super::{drawn_words, strokes};
use crate::geometry::{Arc, BoxIndex, Point, Shape, Vector, median, polyline, unit};
use crate::input::drawing::{Dashes, Line};

/// Millimetres. ISO 128's gaps are three line widths; AutoCAD's own patterns at full scale have 3.2 and 6.4.
const LONGEST_GAP: f64 = 6.6;
/// Millimetres. Two strokes alone with a wider gap are a dimension line with its value between.
const LONGEST_LONE_GAP: f64 = 2.2;
/// Millimetres. Two or three longer strokes are an edge that something interrupts.
const LONGEST_LONE_DASH: f64 = 8.0;
/// Gaps: the longest dash of a hidden line, and of a centre line.
const LONGEST_DASH: (f64, f64) = (8.0, 30.0);
/// Radians from one dash to the next, on the smallest hidden circles.
const SHARPEST_TURN: f64 = 1.0;
/// The ratio within which the gaps of one line are alike.
const SAME_GAP: f64 = 1.35;

/// The direction in which a path leaves by its last point; none for a dot.
fn leaving<'a>(mut backwards: impl Iterator<Item = &'a Point>, grain: f64) -> Option<Vector> {
    let end = backwards.next()?;
    backwards.map(|p| end - p).find(|step| step.norm() > 6.0 * grain).map(unit)
}

/// The gap from one dash to the next, if they could be in one line.
fn gap(from: &[Point], to: &[Point], grain: f64) -> Option<f64> {
    let step = to[0] - from[from.len() - 1];
    let (out, on) = (leaving(from.iter().rev(), grain), leaving(to.iter(), grain).map(|back| -back));
    let turns = [out, on].map(|way| way.map(|way| way.perp(&step).atan2(way.dot(&step))));
    let slack = 0.08 + 2.5 * grain / step.norm();
    let is_straight = |points: &[Point]| points.len() == 2 && length_of(points) > 4.0 * step.norm();
    let is_smooth = match turns {
        // On a curve the gap is a chord, and the dashes turn away from it to either side.
        [Some(a), Some(b)] if !is_straight(from) || !is_straight(to) => {
            a * b < slack * slack && (a - b).abs() < SHARPEST_TURN && (a + b).abs() < 0.3 + slack
        }
        _ => turns.into_iter().flatten().all(|turn| turn.abs() < slack),
    };
    (is_smooth && (4.0 * grain..LONGEST_GAP).contains(&step.norm())).then(|| step.norm())
}

/// The dashes from the first stroke on, each turned to run the same way, and their gaps.
fn run(
    strokes: &[Stroke],
    is_free: impl Fn(Point) -> bool,
    is_shaft: impl Fn(&Stroke) -> bool,
    grain: f64,
) -> (Vec<Vec<Point>>, Vec<f64>) {
    let both_ways = |points: &[Point]| [points.to_vec(), points.iter().rev().copied().collect()];
    let (mut dashes, mut gaps) = (vec![strokes[0].points.clone()], Vec::<f64>::new());
    for next in strokes[1..]
        .iter()
        .take_while(|next| next.pen == strokes[0].pen && next.dashes == Dashes::Solid && !is_shaft(next))
    {
        let last = &dashes[dashes.len() - 1];
        let froms = both_ways(last).into_iter().take(if gaps.is_empty() { 2 } else { 1 });
        let mut pairs = froms.flat_map(|from| both_ways(&next.points).map(|to| (from.clone(), to)));
        let is_alike = |own: &f64| gaps.first().is_none_or(|first| (own / first).max(first / own) < SAME_GAP);
        let linked = pairs.find_map(|(from, to)| Some((gap(&from, &to, grain).filter(is_alike)?, from, to)));
        // An edge ends on another, and a dash in the open.
        let Some((gap, from, to)) = linked.filter(|(_, from, to)| is_free(from[from.len() - 1]) || is_free(to[0]))
        else {
            break;
        };
        dashes.pop();
        dashes.extend([from, to]);
        gaps.push(gap);
    }
    (dashes, gaps)
}

/// The pattern that some dashes make. The first and the last may have been cut short or drawn out.
fn pattern(dashes: &[Vec<Point>], gap: f64) -> Option<Dashes> {
    let lengths: Vec<f64> = dashes.iter().map(|dash| length_of(dash)).collect();
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    let is_dot = |three: &[f64]| three[1] < 0.45 * three[0].max(three[2]) && three[1] < three[0].min(three[2]);
    let dots = lengths.windows(3).filter(|three| is_dot(three)).count();
    if dots > 0 && 3 * dots + 3 >= lengths.len() {
        (longest < LONGEST_DASH.1 * gap * 2.0).then_some(Dashes::Chain)
    } else {
        let is_a_rhythm =
            lengths.len() > 3 || longest < LONGEST_LONE_DASH && (lengths.len() > 2 || gap < LONGEST_LONE_GAP);
        (longest < LONGEST_DASH.0 * gap * 1.5 && is_a_rhythm).then_some(Dashes::Even)
    }
}

fn shapes(dashes: &[Vec<Point>], gap: f64, grain: f64) -> Vec<Shape> {
    let points = dashes.concat();
    match polyline::through(&points, grain) {
        Some(Shape::Arc(arc)) if (std::f64::consts::TAU - arc.sweep) * arc.radius < 2.0 * gap => {
            vec![Shape::Arc(Arc::circle(arc.center, arc.radius))]
        }
        Some(shape) => vec![shape],
        None => polyline::shapes(&polyline::evened(&points, gap), grain.max(0.03 * gap)),
    }
}

/// The dashed lines that the strokes make, and the other strokes.
pub fn join(all: Vec<Stroke>, arrowheads: &[[Point; 3]], grain: f64) -> (Vec<Line>, Vec<Stroke>) {
    // A dimension line stops at its arrowheads and round its value, and is no dash.
    let spines: Vec<Shape> = arrowheads.iter().map(|&[tip, a, b]| Shape::Bar(tip, nalgebra::center(&a, &b))).collect();
    let heads = BoxIndex::new(spines.iter().map(Shape::bounds));
    let is_shaft = |stroke: &Stroke| {
        let way = unit(stroke.ends()[1] - stroke.ends()[0]);
        stroke
            .ends()
            .iter()
            .any(|&end| heads.near(end, 3.0 * grain).any(|i| spines[i].runs_with(end, way, 3.0 * grain, 0.3)))
    };
    let index = BoxIndex::new(all.iter().map(Stroke::bounds));
    let (mut lines, mut rest, mut next) = (Vec::new(), Vec::new(), 0);
    while let Some(first) = all.get(next) {
        let passes = |stroke: &Stroke, p: Point| {
            stroke.points.windows(2).any(|pair| Shape::Bar(pair[0], pair[1]).distance(p) < 2.0 * grain)
        };
        let is_free = |p: Point| {
            index.near(p, 2.0 * grain).filter(|&i| all[i].pen == first.pen && passes(&all[i], p)).count() < 2
        };
        let is_plain = first.dashes == Dashes::Solid && !is_shaft(first) && strokes::shapes(first, grain).len() <= 2;
        let (dashes, gaps) = if is_plain { run(&all[next..], is_free, is_shaft, grain) } else { Default::default() };
        let is_an_i = dashes.len() == 2 && drawn_words::is_beside_a_letter(&all, next..next + 2, grain);
        match median(gaps).filter(|_| !is_an_i).and_then(|gap| Some((gap, pattern(&dashes, gap)?))) {
            Some((gap, pattern)) => {
                lines.extend(
                    shapes(&dashes, gap, grain).into_iter().map(|shape| Line::plotted(shape, pattern, first.pen)),
                );
                next += dashes.len();
            }
            None => {
                rest.push(first.clone());
                next += 1;
            }
        }
    }
    (lines, rest)
}

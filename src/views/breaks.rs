//! The freehand line at which a broken-out section stops. Tracing leaves it in scraps, so it is drawn afresh through
//! the ends of the hatching.

use super::{Line, Style, View};
use crate::geometry::{Bounds, Point, Shape, Vector, connected_sets, least, median};

/// Tolerances within which a line of hatching ends on another line.
const REACH: f64 = 2.0;
const FEWEST_STOPS: usize = 3;
/// Usual steps from one stop to the next that part two break lines.
const WIDEST_STEP: f64 = 4.0;

/// The stops in order along each line that they lie on.
fn chains(mut stops: Vec<Point>) -> Vec<Vec<Point>> {
    let nearest =
        |p: Point| stops.iter().map(|other| (other - p).norm()).filter(|&apart| apart > 0.0).fold(f64::MAX, f64::min);
    let (step, mut found) = (median(stops.iter().map(|&p| nearest(p))).unwrap_or(0.0), Vec::new());
    while let Some(first) = stops.pop() {
        let mut chain = vec![first];
        loop {
            let ends = [chain[0], chain[chain.len() - 1]];
            let offers = (0..stops.len()).flat_map(|i| [0, 1].map(|end| (i, end, (stops[i] - ends[end]).norm())));
            let Some((i, end, _)) = least(offers, |offer| offer.2).filter(|offer| offer.2 < WIDEST_STEP * step) else {
                break;
            };
            chain.insert(end * chain.len(), stops.swap_remove(i));
        }
        found.extend((chain.len() >= FEWEST_STOPS).then_some(chain));
    }
    found
}

/// Finds the view's break lines, and makes symbols of their scraps.
pub fn mark(view: &mut View, tolerance: f64) {
    let is_on = |shape: &Shape, p: Point| shape.distance(p) < REACH * tolerance;
    // Where hatching crowds it, a piece of the line passes for an outline that ends on none.
    let is_outline = |line: &&Line| {
        let is_held = |end: Point| {
            view.lines.iter().any(|other| other.is_sure() && !std::ptr::eq(other, *line) && is_on(&other.shape, end))
        };
        line.is_sure()
            && (line.shape.level_axis(0.0).is_some()
                || line.shape.is_circle()
                || line.shape.ends().into_iter().all(is_held))
    };
    let (outlines, scraps): (Vec<&Line>, Vec<&Line>) =
        view.lines.iter().filter(|_| !view.hatching.is_empty()).partition(is_outline);
    let is_stop = |&p: &Point| {
        scraps.iter().any(|line| is_on(&line.shape, p)) && !outlines.iter().any(|line| is_on(&line.shape, p))
    };
    let mut breaks = Vec::new();
    for chain in chains(view.hatching.iter().flat_map(Shape::ends).filter(is_stop).collect()) {
        let is_freehand = scraps
            .iter()
            .any(|line| !line.is_sure() && !line.shape.is_bar() && chain.iter().any(|&p| is_on(&line.shape, p)));
        let foot = |p: Point| {
            let line = &least(&outlines, |line| line.shape.distance(p))?.shape;
            Some(line.at(line.along(p).clamp(0.0, line.length())))
        };
        let (head, tail) = (foot(chain[0]), foot(chain[chain.len() - 1]));
        breaks.extend(is_freehand.then(|| Shape::Curve(head.into_iter().chain(chain).chain(tail).collect())));
    }
    let is_piece = |line: &Line| {
        let is_along = |own: &Shape| line.shape.points(tolerance).all(|p| own.distance(p) < 3.0 * REACH * tolerance);
        !is_outline(&line) && breaks.iter().any(is_along)
    };
    let pieces: Vec<bool> = view.lines.iter().map(is_piece).collect();
    view.lines.iter_mut().zip(pieces).filter(|own| own.1).for_each(|own| own.0.style = Style::Symbolic);
    view.breaks = breaks;
}

/// A slanted line or two that lie `apart` from the hatching along an axis are no section. A flat is marked with such a cross.
fn drop_stray_hatching(view: &mut View, along: usize, apart: f64) {
    /// Lines: a cross and one stray. And a share of all the hatching's lines.
    const A_HANDFUL: usize = 3;
    const FEW: f64 = 0.2;
    let all: Vec<Bounds> = view.hatching.iter().map(Shape::bounds).collect();
    let pairs = (0..all.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let sets = connected_sets(all.len(), pairs.filter(|&(a, b)| all[a].gap_along(&all[b], along) < apart));
    let kept = sets.into_iter().filter(|set| set.len() > A_HANDFUL || set.len() as f64 > FEW * all.len() as f64);
    let kept: Vec<Shape> = kept.flatten().map(|i| view.hatching[i].clone()).collect();
    if !kept.is_empty() {
        view.hatching = kept;
    }
}

/// A turned part has matter all along its axis, so hatching that stops well short of an end is broken out, however
/// heavy or ragged the line that it stops at.
pub fn mark_on_a_spindle(view: &mut View, tolerance: f64) {
    /// The share of the part's length that is left whole, at the least. On a slender part its diameter is enough.
    const WHOLE: f64 = 0.3;
    let Some(along) = view.turning_axis(tolerance).filter(|_| !view.hatching.is_empty()) else { return };
    let bounds = view.bounds();
    drop_stray_hatching(view, along, 0.5 * bounds.size()[1 - along]);
    let hatched = Bounds::around(view.hatching.iter().map(Shape::bounds));
    let (left, mut breaks) = ([hatched.low - bounds.low, bounds.high - hatched.high], Vec::new());
    let shortest = (WHOLE * bounds.size()[along]).min(bounds.size()[1 - along]);
    for (stop, _) in [hatched.low, hatched.high].into_iter().zip(left).filter(|own| own.1[along] > shortest) {
        let ends = [bounds.low, bounds.high].map(|side| side + Vector::ith(along, (stop - side)[along]));
        let is_ragged = |line: &&mut Line| {
            let own = line.shape.bounds();
            own.size()[along] < own.size()[1 - along]
                && (own.center() - stop)[along].abs() < 0.2 * bounds.size()[1 - along]
                && line.shape.level_axis(0.0).is_none_or(|_| own.size()[1 - along] < 0.5 * hatched.size()[1 - along])
        };
        view.lines.iter_mut().filter(is_ragged).for_each(|line| line.style = Style::Symbolic);
        breaks.push(Shape::Bar(ends[0], ends[1]));
    }
    if !breaks.is_empty() {
        view.breaks = breaks;
    }
}

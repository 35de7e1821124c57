//! A CAD system draws every broken edge, which doubles each outline. The part may be built without
//! following the second lines.

use super::{Style, View};
use crate::geometry::{Arc, Shape, across, least, median, regions};
use std::ops::Range;

/// Millimetres. ISO 13715's breaks run to 1.
const LARGEST_BREAK: f64 = 1.15;
/// A share of the part's size. A larger chamfer is a feature.
const SLIGHT: f64 = 0.04;
/// Legs of a break: how far its line lies from the edge's own, and how large the scraps at a corner are.
const BESIDE: f64 = 1.6;
const SCRAP: f64 = 2.6;

/// How far a line is, at a length along it, from the view's outline, if that runs close beside it.
fn within_outline(shape: &Shape, s: f64, visible: &[&Shape], gaps: Range<f64>) -> Option<f64> {
    let (p, way) = (shape.at(s), shape.tangent(s));
    [1.0, -1.0].into_iter().find_map(|side| {
        let ray = Shape::Bar(p, p + across(way) * side);
        let hits = visible.iter().flat_map(|other| {
            let on_it = ray.crossings(other).into_iter().filter(|&hit| other.distance(hit) < 0.1 * gaps.start);
            on_it.map(|hit| (ray.along(hit), other.tangent(other.along(hit))))
        });
        let (gap, outer) = least(hits, |hit| -hit.0)?;
        (gaps.contains(&gap) && outer.perp(&way).abs() < 0.2).then_some(gap)
    })
}

/// The leg of the breaks. A thin wall doubles the outline of one view, but broken edges double those of several.
pub fn leg(views: &[View], tolerance: f64) -> Option<f64> {
    /// The share of the way round a view that must be doubled.
    const DOUBLED: f64 = 0.2;
    let widest = LARGEST_BREAK.min(SLIGHT * views.iter().map(|view| view.bounds().size().max()).fold(0.0, f64::max));
    // A wider strip along a thin part's edge view is one of its faces.
    let widest = widest.min(0.2 * views.iter().map(|view| view.bounds().size().min()).fold(f64::MAX, f64::min));
    let legs = views.iter().filter_map(|view| {
        let (visible, step): (Vec<&Shape>, f64) =
            (view.styled(Style::Visible).collect(), view.bounds().size().sum() / 50.0);
        let places = visible.iter().flat_map(|shape| shape.stations(step).skip(1).map(move |s| (shape, s)));
        let gaps: Vec<f64> =
            places.filter_map(|(shape, s)| within_outline(shape, s, &visible, 1.2 * tolerance..widest)).collect();
        median(gaps.iter().copied()).filter(|_| gaps.len() as f64 * step > DOUBLED * 2.0 * view.bounds().size().sum())
    });
    let legs: Vec<f64> = legs.collect();
    legs.iter().copied().reduce(f64::min).filter(|_| legs.len() > 1)
}

/// Whether a line is only there for a break: a scrap at a corner, or the second line beside an edge's own.
fn is_of_a_break(shape: &Shape, visible: &[&Shape], leg: f64) -> bool {
    let (gaps, stations) = (0.4 * leg..BESIDE * leg, [0.15, 0.3, 0.5, 0.7, 0.85].map(|share| share * shape.length()));
    let is_scrap =
        shape.bounds().size().max() < if shape.level_axis(0.3 * leg).is_some() { BESIDE } else { SCRAP } * leg;
    let beside_outline = stations.iter().filter(|&&s| within_outline(shape, s, visible, gaps.clone()).is_some());
    // Within the outline, a hole's own circle is the smaller of the two.
    let is_a_mouth = |arc: &Arc| {
        let is_its_bore =
            |bore: &Arc| (bore.center - arc.center).norm() < gaps.start && gaps.contains(&(arc.radius - bore.radius));
        let mut bores = visible.iter().filter(|other| other.arc().is_some_and(is_its_bore));
        bores.any(|other| stations.iter().all(|&s| within_outline(other, s, visible, gaps.clone()).is_none()))
    };
    is_scrap && !shape.is_circle() || beside_outline.count() > 2 || shape.arc().is_some_and(is_a_mouth)
}

/// A bar with each end that now lies loose drawn on to the next line.
fn sharpened(bar: &Shape, others: &[Shape], leg: f64) -> Shape {
    let others = || others.iter().filter(|other| *other != bar);
    let [from, to] = [0, 1].map(|end| {
        let (p, way) = (bar.ends()[end], bar.outward(end));
        let hits = others()
            .flat_map(|other| bar.crossings(other).into_iter().filter(move |&hit| other.distance(hit) < SCRAP * leg));
        let ahead = hits.filter(|hit| (0.0..SCRAP * leg).contains(&(hit - p).dot(&way)));
        let is_loose = others().all(|other| other.distance(p) > 0.3 * leg);
        least(ahead.filter(|_| is_loose), |hit| (hit - p).norm()).unwrap_or(p)
    });
    Shape::Bar(from, to)
}

/// Draws each visible bar on to the lines that it now stops short of.
fn close_corners(view: &mut View, leg: f64) {
    let left: Vec<Shape> = view.styled(Style::Visible).cloned().collect();
    for line in view.lines.iter_mut().filter(|line| line.style == Style::Visible && line.shape.is_bar()) {
        line.shape = sharpened(&line.shape, &left, leg);
        line.drawn = line.shape.clone();
    }
}

/// A file's outlines are sure, and stay as they are. The second lines within them become such as may be edges but
/// need not be. Of two that both lie within the outline, the longer stands. Gives the breaks' size if there were any.
pub fn make_optional(views: &mut [View], tolerance: f64) -> Option<f64> {
    let leg = leg(views, tolerance)?;
    for view in views {
        let regions = regions(&view.styled(Style::Visible).collect::<Vec<_>>(), tolerance);
        let sides = regions.iter().filter(|own| !own.is_enclosed).flat_map(|own| &own.border.sides);
        let outline: Vec<Shape> = sides.filter(|side| side.is_outermost).map(|side| side.shape.clone()).collect();
        let is_outline = |shape: &Shape| {
            outline
                .iter()
                .any(|side| side.ends().iter().chain([&side.middle()]).all(|&p| shape.distance(p) < tolerance))
        };
        let mut kept: Vec<Shape> = view.styled(Style::Visible).filter(|shape| is_outline(shape)).cloned().collect();
        view.lines.sort_by(|a, b| b.shape.length().total_cmp(&a.shape.length()));
        for line in view.lines.iter_mut().filter(|line| line.style == Style::Visible && !is_outline(&line.shape)) {
            let shape = &line.shape;
            let is_beside =
                |s: f64| kept.iter().any(|other| other.runs_with(shape.at(s), shape.tangent(s), BESIDE * leg, 0.2));
            let is_scrap = shape.length() < SCRAP * leg && !shape.is_circle() && shape.level_axis(tolerance).is_none();
            if is_scrap || [0.1, 0.3, 0.5, 0.7, 0.9].iter().all(|share| is_beside(share * shape.length())) {
                line.style = Style::Symbolic;
            } else {
                kept.push(shape.clone());
            }
        }
        close_corners(view, leg);
    }
    Some(leg)
}

/// Takes the broken edges out of the views, and gives their size if there were any.
pub fn leave_out(views: &mut [View], tolerance: f64) -> Option<f64> {
    let leg = leg(views, tolerance)?;
    for view in views {
        let all: Vec<Shape> = view.styled(Style::Visible).cloned().collect();
        let visible: Vec<&Shape> = all.iter().collect();
        let gone =
            view.lines.extract_if(.., |line| line.style == Style::Visible && is_of_a_break(&line.shape, &visible, leg));
        view.covers.extend(gone.map(|line| line.shape));
        close_corners(view, leg);
    }
    Some(leg)
}

//! A CAD system draws every broken edge, which doubles each outline. The part may be built with sharp
//! edges instead.

use super::{Line, Style, View};
use crate::geometry::{Arc, Shape, across, least, median};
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

/// Within the outline it cannot be told which of two lines is the edge's own, so the longer stands for both.
fn drop_twins(view: &mut View, leg: f64) {
    view.lines.sort_by(|a, b| b.shape.length().total_cmp(&a.shape.length()));
    let all: Vec<Shape> = view.styled(Style::Visible).cloned().collect();
    let is_outline = |shape: &Shape| {
        let is_open = |side: f64| {
            let ray = Shape::Bar(shape.middle(), shape.middle() + across(shape.tangent(shape.length() / 2.0)) * side);
            let is_hit = |other: &Shape| {
                ray.crossings(other)
                    .into_iter()
                    .any(|hit| other.distance(hit) < 0.1 * leg && ray.along(hit) > 0.3 * leg)
            };
            !all.iter().any(is_hit)
        };
        is_open(1.0) || is_open(-1.0)
    };
    let (mut kept, inner): (Vec<Line>, Vec<Line>) =
        std::mem::take(&mut view.lines).into_iter().partition(|line| is_outline(&line.shape));
    for line in inner {
        let is_beside = |s: f64| {
            let (p, way) = (line.shape.at(s), line.shape.tangent(s));
            kept.iter().any(|other| other.style == Style::Visible && other.shape.runs_with(p, way, BESIDE * leg, 0.2))
        };
        match line.style == Style::Visible
            && [0.1, 0.3, 0.5, 0.7, 0.9].iter().all(|share| is_beside(share * line.shape.length()))
        {
            true => view.covers.push(line.shape),
            false => kept.push(line),
        }
    }
    view.lines = kept;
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
        drop_twins(view, leg);
        let left: Vec<Shape> = view.styled(Style::Visible).cloned().collect();
        for line in view.lines.iter_mut().filter(|line| line.style == Style::Visible && line.shape.is_bar()) {
            line.shape = sharpened(&line.shape, &left, leg);
            line.drawn = line.shape.clone();
        }
    }
    Some(leg)
}

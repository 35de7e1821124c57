//! STEP's curves, and the points that stand for an edge along one.

use super::entities::{Fallible, Item};
use super::nurbs::Nurbs;
use super::{Fineness, frame, point, vector};
use crate::geometry::{Point3, least};
use std::f64::consts::TAU;

pub struct Curve {
    pub at: Box<dyn Fn(f64) -> Point3>,
    /// Parameters between which it is straight enough, from one end of its range to the other.
    pub stations: Vec<f64>,
    pub is_closed: bool,
    pub is_line: bool,
}

/// Parameters across a range, halved until each chord is close and turns little.
pub fn stations(at: impl Fn(f64) -> Point3, [low, high]: [f64; 2], fineness: Fineness) -> Vec<f64> {
    /// The fewest and the most steps.
    const STEPS: (u32, f64) = (8, 2048.0);
    let mut ahead: Vec<f64> =
        (1..=STEPS.0).rev().map(|i| low + (high - low) * f64::from(i) / f64::from(STEPS.0)).collect();
    let mut found = vec![low];
    while let Some(&to) = ahead.last() {
        let from = found[found.len() - 1];
        let (start, chord) = (at(from), at(to) - at(from));
        let sag = |share: f64| (at(from + share * (to - from)) - start).cross(&chord).norm() / chord.norm();
        if sag(0.3).max(sag(0.6)) > fineness.sag(chord.norm()) && (to - from) * STEPS.1 > high - low {
            ahead.push((from + to) / 2.0);
        } else {
            found.extend(ahead.pop());
        }
    }
    found
}

impl Curve {
    pub fn read(item: Item, fineness: Fineness) -> Fallible<Self> {
        let is_wrapped = ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "TRIMMED_CURVE"].contains(&item.kind());
        let item = if is_wrapped { item.at(1)? } else { item };
        match item.kind() {
            "LINE" => {
                let (start, way) = (point(item.at(1)?)?, vector(item.at(2)?)?);
                Ok(Self {
                    at: Box::new(move |t| start + way * t),
                    stations: vec![0.0, 1.0],
                    is_closed: false,
                    is_line: true,
                })
            }
            kind @ ("CIRCLE" | "ELLIPSE") => {
                let (frame, long) = (frame(item.at(1)?)?, item.at(2)?.number()?);
                let short = if kind == "CIRCLE" { long } else { item.at(3)?.number()? };
                let steps = fineness.steps(long.max(short) * (long / short).max(short / long));
                let at = move |t: f64| frame * Point3::new(long * t.cos(), short * t.sin(), 0.0);
                // From a model axis, so that the facets reach the outline that a view along another shows.
                let upright = frame.inverse_transform_vector(&super::spoke_of(&frame));
                let start = if kind == "CIRCLE" { upright.y.atan2(upright.x) } else { 0.0 };
                let stations = (0..=steps).map(|i| start + TAU * i as f64 / steps as f64).collect();
                Ok(Self { at: Box::new(at), stations, is_closed: true, is_line: false })
            }
            kind => {
                let spline =
                    Nurbs::read(item, "CURVE").ok_or(format!("it has a curve that we do not read: {kind}"))??;
                let range = spline.along.range();
                let at = move |t: f64| spline.at(t, 0.0);
                let is_closed = (at(range[0]) - at(range[1])).norm() < 0.01 * fineness.0;
                Ok(Self { stations: stations(&at, range, fineness), at: Box::new(at), is_closed, is_line: false })
            }
        }
    }

    /// The parameter of the point that is `least` far, by any measure.
    pub fn nearest(&self, distance: impl Fn(Point3) -> f64) -> f64 {
        let narrowed = |i: usize| {
            let (mut low, mut high) = (self.stations[i], self.stations[i + 1]);
            for _ in 0..40 {
                let [a, b] = [0.4, 0.6].map(|share| low + share * (high - low));
                if distance((self.at)(a)) < distance((self.at)(b)) { high = b } else { low = a }
            }
            (low + high) / 2.0
        };
        let distances: Vec<f64> = self.stations.iter().map(|&t| distance((self.at)(t))).collect();
        let (last, best) = (distances.len() - 1, least(0..distances.len(), |&i| distances[i]).unwrap_or(0));
        let spans = [best.saturating_sub(1), best.min(last - 1), 0, last - 1];
        least(spans.map(narrowed), |&t| distance((self.at)(t))).unwrap_or(self.stations[0])
    }

    /// The points that lie between two ends, going the curve's own way.
    pub fn between(&self, start: Point3, end: Point3) -> Vec<Point3> {
        if self.is_line {
            return Vec::new();
        }
        let (last, [from, mut to]) =
            (self.stations.len() - 1, [start, end].map(|end| self.nearest(|p| (p - end).norm())));
        let period = self.stations[last] - self.stations[0];
        if self.is_closed && to < from + 1e-7 * period {
            to += if from - to > (1.0 - 1e-7) * period { 2.0 * period } else { period };
        }
        let laps =
            (0..3).flat_map(|lap| self.stations.windows(2).map(move |pair| (pair, pair[0] + f64::from(lap) * period)));
        // A point almost on an end would make a sliver.
        let is_inside = |(pair, t): &(&[f64], f64)| {
            (from + 0.05 * (pair[1] - pair[0])..to - 0.05 * (pair[1] - pair[0])).contains(t)
        };
        let inner: Vec<Point3> = laps.filter(is_inside).map(|(pair, _)| (self.at)(pair[0])).collect();
        if inner.is_empty() {
            vec![(self.at)(self.stations[0] + ((from + to) / 2.0 - self.stations[0]) % period)]
        } else {
            inner
        }
    }
}

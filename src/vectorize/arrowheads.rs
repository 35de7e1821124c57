//! Finds arrowheads, filled or open, as wedges that lie evenly about a stroke.

use super::Wire;
use super::strokes::Stroke;
use crate::geometry::{BoxIndex, Measure, Point, Shape, Vector, across, fit, least, median, unit};
use crate::raster::{Ink, Mask};

/// Text heights: no barb stands further than this from its shaft.
const WIDEST_BARB: f64 = 0.55;
/// Text heights. ISO 129 makes an arrowhead about as long as the text is tall.
const LENGTHS: std::ops::Range<f64> = 0.35..2.2;
/// A barb's rise over its run: from 4 degrees, as pens draw it, to 30.
const SLOPES: std::ops::Range<f64> = 0.07..0.58;
/// Darkness that counts as the edge of a barb.
const EDGE: f64 = 0.45;

#[derive(Clone, Debug)]
pub struct Arrowhead {
    pub tip: Point,
    /// The unit direction in which it points.
    pub way: Vector,
    pub length: f64,
    pub half_width: f64,
}

impl Arrowhead {
    pub fn tail(&self) -> Point {
        self.tip - self.way * self.length
    }

    pub fn corners(&self) -> [Point; 3] {
        let barb = across(self.way) * self.half_width;
        [self.tip, self.tail() + barb, self.tail() - barb]
    }

    pub fn is_at_a_tip_of(&self, measure: &Measure) -> bool {
        measure.tips().iter().any(|tip| (tip - self.tip).norm() < 0.5 * self.length)
    }

    pub fn paint(&self, mask: &mut Mask, pen: f64) {
        let spine = Shape::Bar(self.tip, self.tail() - self.way * 1.5 * pen);
        mask.paint(&spine, |s| self.half_width * (s / self.length).min(1.0) + 0.6 * pen + 1.0);
    }
}

/// The distances from the stroke at which ink that lies on both its sides ends.
fn outer_edges(ink: &Ink, p: Point, way: Vector, reach: f64) -> Vec<f64> {
    let side = across(way);
    let both = |u: f64| match ink.at(p + side * u) {
        0.0 => 0.0,
        left => left.min(ink.at(p - side * u)),
    };
    let (mut edges, mut inner) = (Vec::new(), ink.at(p));
    for u in (1..=reach as usize + 1).map(|u| u as f64) {
        let outer = both(u);
        if inner >= EDGE && outer < EDGE {
            edges.push(u - (EDGE - outer) / (inner - outer));
        }
        inner = outer;
    }
    edges
}

/// Follows a barb from its end at `edges[0]` in towards the shaft, as (steps, distance from the shaft).
fn barb<'a>(edges: impl Iterator<Item = &'a Vec<f64>>, start: f64, shaft: f64, pen: f64) -> Vec<Point> {
    let mut track = vec![Point::new(0.0, start)];
    for (step, edges) in edges.enumerate().skip(1) {
        let last = track[track.len() - 1];
        let skipped = step as f64 - last.x;
        // A crossing line hides the barb for its own width.
        if skipped > 2.0 * pen || last.y < shaft + 0.4 {
            break;
        }
        let near = edges.iter().filter(|&&edge| edge <= last.y + 0.8 && edge >= last.y - 0.7 - SLOPES.end * skipped);
        track.extend(least(near, |&&edge| (edge - last.y).abs()).map(|&edge| Point::new(step as f64, edge)));
    }
    track
}

/// The wedge that a barb's track outlines: how far its tip is from the track's start, and its half width.
fn wedge(track: &[Point], shaft: f64, text_height: f64) -> Option<(f64, f64)> {
    let (first, last) = (track[0], track[track.len() - 1]);
    let edge = fit::bar(track)?;
    let slope = -edge.tangent(0.0).y / edge.tangent(0.0).x;
    let straight = fit::misfit(&edge, track) < 0.8 + 0.08 * first.y;
    let closes = first.y - last.y >= 0.55 * (first.y - shaft) && track.len() as f64 >= 0.6 * last.x;
    let length = (edge.ends()[0].y - 0.5 * shaft) / slope;
    let long_enough = last.x >= 0.6 * LENGTHS.start * text_height && LENGTHS.contains(&(length / text_height));
    (straight && closes && long_enough && SLOPES.contains(&slope)).then_some((length, first.y))
}

fn along_stroke(ink: &Ink, stroke: &Wire, text_height: f64) -> Vec<Arrowhead> {
    let (shape, shaft) = (&stroke.shape, stroke.width / 2.0);
    let stations: Vec<f64> = (0..=shape.length() as usize).map(|s| s as f64).collect();
    let reach = (WIDEST_BARB * text_height).max(2.0 * stroke.width);
    let mut edges: Vec<Vec<f64>> =
        stations.iter().map(|&s| outer_edges(ink, shape.at(s), shape.tangent(s), reach)).collect();
    let mut found: Vec<(f64, Arrowhead)> = Vec::new();
    for sign in [1.0, -1.0] {
        for i in 0..edges.len() {
            for &start in edges[i].iter().filter(|&&edge| edge >= 1.5 * shaft + 0.8) {
                // A barb ends: soon after it, only the shaft goes on.
                let behind = edges[..i].iter().rev().take((start + ink.pen) as usize + 2);
                if !behind.into_iter().any(|edges| {
                    !edges.is_empty()
                        && edges.iter().all(|&edge| edge < (start + shaft) / 2.0 || edge > start + ink.pen)
                }) {
                    continue;
                }
                let track = barb(edges[i..].iter().take((LENGTHS.end * text_height) as usize), start, shaft, ink.pen);
                let Some((length, half_width)) = wedge(&track, shaft, text_height) else { continue };
                let s = stations[if sign > 0.0 { i } else { edges.len() - 1 - i }];
                let tip = shape.at(s + sign * length);
                let arrow = Arrowhead { tip, way: unit(tip - shape.at(s)), length, half_width };
                found.push((track.iter().map(|p| p.y - shaft).sum(), arrow));
            }
        }
        edges.reverse();
    }
    // Of wedges that claim the same ink, either way round, the one that explains most of it is the arrowhead.
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut kept: Vec<Arrowhead> = Vec::new();
    for (_, arrow) in found {
        let middle = |arrow: &Arrowhead| arrow.tip - arrow.way * 0.6 * arrow.length;
        if kept.iter().all(|other| (middle(other) - middle(&arrow)).norm() > 0.4 * (other.length + arrow.length)) {
            kept.push(arrow);
        }
    }
    kept
}

/// A wedge's point is vague, but it stands on the line that it points at, or else ends its shaft.
fn settle_tip<'a>(arrow: &mut Arrowhead, shaft: &Wire, others: impl Iterator<Item = &'a Wire>) {
    /// The sine of the least angle at which an arrow meets the line that it points at.
    const STEEP: f64 = 0.5;
    let near = |p: &Point| (p - arrow.tip).norm() < 0.5 * arrow.length;
    let met = others.flat_map(|other| {
        let steep = move |p: &Point| {
            other.shape.tangent(other.shape.along(*p)).perp(&shaft.shape.tangent(shaft.shape.along(*p))).abs() > STEEP
        };
        let on_it = move |p: &Point| other.shape.distance(*p) < 1.5 * other.width;
        shaft.shape.crossings(&other.shape).into_iter().filter(on_it).filter(steep)
    });
    let tip = least(met.filter(near), |p| (p - arrow.tip).norm())
        .or(shaft.shape.ends().into_iter().find(near))
        .unwrap_or(arrow.tip);
    arrow.length += (tip - arrow.tip).dot(&arrow.way);
    arrow.tip = tip;
}

/// A drafter makes all of a sheet's arrowheads one size, so wedges far from it are corners or letters.
fn keep_alike(found: &mut Vec<(usize, Arrowhead)>) {
    const ALIKE: std::ops::Range<f64> = 0.58..1.7;
    const FAIR_SAMPLE: usize = 6;
    let usual = |size: fn(&Arrowhead) -> f64| {
        median(found.iter().map(|(_, arrow)| size(arrow))).filter(|_| found.len() >= FAIR_SAMPLE)
    };
    if let Some((length, half_width)) = usual(|arrow| arrow.length).zip(usual(|arrow| arrow.half_width)) {
        found.retain(|(_, arrow)| {
            ALIKE.contains(&(arrow.length / length)) && ALIKE.contains(&(arrow.half_width / half_width))
        });
    }
}

/// The arrowheads, the strokes that carry them, and the other strokes less those that were only barbs.
pub fn find(ink: &Ink, strokes: Vec<Stroke>, text_height: f64) -> (Vec<Arrowhead>, Vec<Wire>, Vec<Stroke>) {
    let index = BoxIndex::new(strokes.iter().map(|stroke| stroke.wire.shape.bounds()));
    let mut found: Vec<(usize, Arrowhead)> = Vec::new();
    for (i, stroke) in strokes.iter().map(|stroke| &stroke.wire).enumerate() {
        if stroke.shape.length() >= 2.0 * LENGTHS.start * text_height {
            found.extend(along_stroke(ink, stroke, text_height).into_iter().map(|arrow| (i, arrow)));
        }
    }
    keep_alike(&mut found);
    let (mut arrowheads, mut carries): (Vec<Arrowhead>, _) = (Vec::new(), vec![false; strokes.len()]);
    for (i, mut arrow) in found {
        let others = index.near(arrow.tip, arrow.length).filter(|&other| other != i).map(|other| &strokes[other].wire);
        settle_tip(&mut arrow, &strokes[i].wire, others);
        carries[i] = true;
        if !arrowheads
            .iter()
            .any(|other| other.way.dot(&arrow.way) > 0.9 && (other.tip - arrow.tip).norm() < 0.5 * arrow.length)
        {
            arrowheads.push(arrow);
        }
    }
    let mut heads = ink.mask([]);
    arrowheads.iter().for_each(|arrow| arrow.paint(&mut heads, ink.pen));
    let (mut shafts, mut rest) = (Vec::new(), Vec::new());
    for (stroke, carries) in strokes.into_iter().zip(carries) {
        if carries {
            shafts.push(stroke.wire);
        } else if stroke.wire.share_in(&heads) < 0.75 {
            rest.push(stroke);
        }
    }
    (arrowheads, shafts, rest)
}

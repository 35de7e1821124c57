//! Finds wedges, filled or open, that lie evenly about a stroke, whatever their size.

use super::{Arrowhead, Terminator, Wire};
use crate::geometry::{Point, Vector, across, fit, least, unit};
use crate::raster::Ink;

/// Text heights: no barb stands further than this from its shaft.
const WIDEST_BARB: f64 = 0.55;
/// Text heights. ISO 129 makes an arrowhead about as long as the text is tall.
const LENGTHS: std::ops::Range<f64> = 0.35..2.2;
/// Text heights of a barb that must stand clear of its shaft.
const SHORTEST_BARB: f64 = 0.6 * LENGTHS.start;
/// A barb's rise over its run: from 4 degrees, as pens draw it, to 30.
const SLOPES: std::ops::Range<f64> = 0.07..0.58;
/// Darkness that counts as the edge of a barb.
const EDGE: f64 = 0.45;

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
    let long_enough = last.x >= SHORTEST_BARB * text_height && LENGTHS.contains(&(length / text_height));
    (straight && closes && long_enough && SLOPES.contains(&slope)).then_some((length, first.y))
}

pub fn along_stroke(ink: &Ink, stroke: &Wire, text_height: f64) -> Vec<Arrowhead> {
    if stroke.shape.length() < 2.0 * LENGTHS.start * text_height {
        return Vec::new();
    }
    let (shape, shaft) = (&stroke.shape, stroke.width / 2.0);
    let stations: Vec<f64> = (0..=shape.length() as usize).map(|s| s as f64).collect();
    let reach = (WIDEST_BARB * text_height).max(2.0 * stroke.width);
    let edges_at = |s: f64| outer_edges(ink, shape.at(s), shape.tangent(s), reach);
    let (mut edges, pace) = (vec![Vec::new(); stations.len()], (SHORTEST_BARB * text_height / 2.0) as usize + 1);
    // Most of a line is bare, so it is looked at closely only around the places where it is not.
    let (around, mut done) = ((reach + 2.0 * ink.pen) as usize + 2 * pace + 3, 0);
    for i in (0..stations.len()).step_by(pace) {
        if edges_at(stations[i]).iter().any(|&edge| edge > 1.2 * shaft + 0.4) {
            let within = i.saturating_sub(around).max(done)..(i + around).min(stations.len());
            done = within.end;
            within.for_each(|near| edges[near] = edges_at(stations[near]));
        }
    }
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
                let arrow =
                    Arrowhead { tip, way: unit(tip - shape.at(s)), length, half_width, form: Terminator::Arrow };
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

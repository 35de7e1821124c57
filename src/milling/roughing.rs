//! A flat end mill clears the stock level by level, along offsets of the part's shadow.

use super::shadow::{Area, ROUNDING};
use super::{Cut, Pass, ramps};
use crate::geometry::{Bounds, Point, Point3, Shape, fit};
use crate::model::CHORD_ERROR;
use crate::solid::Mesh;

/// Millimetres: a face this near a level is at it.
const LEVEL: f64 = 1e-4;
/// Millimetres kept from the facets, for the true surface that bulges beyond them and the offset's own chords.
const ALLOWANCE: f64 = CHORD_ERROR + ROUNDING;

/// From the top down: each floor of the part, its underside, and even steps between.
fn levels(mesh: &Mesh, stepdown: f64) -> Vec<f64> {
    let (low, high) = mesh.bounds();
    let floors =
        mesh.polygons.iter().filter(|polygon| polygon.normal.z > 1.0 - 1e-9).map(|polygon| mesh.center_of(polygon).z);
    let mut stops: Vec<f64> = floors.chain([low.z, high.z]).collect();
    stops.sort_by(|a, b| b.total_cmp(a));
    stops.dedup_by(|lower, upper| *upper - *lower < LEVEL);
    let steps = |pair: &[f64]| {
        let (top, drop) = (pair[0], pair[0] - pair[1]);
        let count = (drop / stepdown - 1e-9).ceil();
        (1..=count as usize).map(move |i| top - drop * i as f64 / count)
    };
    stops.windows(2).flat_map(steps).collect()
}

/// The part's shadow over each level.
pub fn shadows(mesh: &Mesh, stepdown: f64) -> Vec<(f64, Area)> {
    let (mut shadow, mut above) = (Area::default(), f64::MAX);
    let next = |level: f64| {
        shadow = shadow.with_layer(mesh, [level + LEVEL, std::mem::replace(&mut above, level + LEVEL)]);
        (level, shadow.clone())
    };
    levels(mesh, stepdown).into_iter().map(next).collect()
}

/// The stretches of a ring along which the cutter is in the stock.
fn within(ring: &[Point], reach: &Bounds) -> Vec<Vec<Point>> {
    let is_in = |pair: &[Point]| Bounds::of([pair[0], pair[1]]).gap(reach) == 0.0;
    let sides: Vec<&[Point]> = ring.windows(2).collect();
    let runs = sides.chunk_by(|a, b| is_in(a) == is_in(b)).filter(|run| is_in(run[0]));
    runs.map(|run| run.iter().map(|side| side[0]).chain([run[run.len() - 1][1]]).collect()).collect()
}

/// `top` is the height of the stock.
pub fn passes(shadows: &[(f64, Area)], stock: &Bounds, top: f64, cut: &Cut) -> Vec<Pass> {
    let (mut found, reach) = (Vec::new(), stock.grown(cut.radius + 4.0 * ALLOWANCE));
    let heights = [top].into_iter().chain(shadows.iter().map(|own| own.0));
    for ((level, shadow), above) in shadows.iter().zip(heights) {
        let barred = shadow.grown(cut.radius + ALLOWANCE);
        let contours = |k: usize| {
            let offset =
                if k == 0 { barred.clone() } else { shadow.offset(cut.radius + k as f64 * cut.stepover).with(&barred) };
            let near = if k == 0 { reach } else { stock.grown(0.9 * cut.radius) };
            // Against the ring's way round the part is on the cutter's right, which is climb milling.
            let rings = offset.rings().flat_map(|ring| within(&ring.into_iter().rev().collect::<Vec<_>>(), &near));
            rings.collect::<Vec<Vec<Point>>>()
        };
        let most = (stock.size().norm() / cut.stepover) as usize + 2;
        let outward: Vec<_> = (0..most).map(contours).take_while(|paths| !paths.is_empty()).collect();
        found.extend(outward.into_iter().rev().flatten().filter_map(|path| ramps::entered(&path, above, *level)));
    }
    found
}

/// The radii of the hollow arcs along rings that have the material on their left. A cutter needs room to move
/// in a hole or at the end of a slot, so those count as a little less.
pub fn hollow_radii(rings: impl Iterator<Item = Vec<Point>>) -> Vec<f64> {
    /// Radians: a shallower arc may be a stretch of any curve.
    const SHORTEST: f64 = 0.5;
    let mut found = Vec::new();
    for ring in rings {
        let dense: Vec<Point> =
            ring.windows(2).flat_map(|side| [side[0], nalgebra::center(&side[0], &side[1])]).collect();
        for (span, shape) in fit::pieces(&dense, 3.0 * CHORD_ERROR) {
            let Shape::Arc(arc) = shape else { continue };
            let (start, next) = (dense[span.start], dense[span.start + 1]);
            let is_hollow = (next - start).perp(&(arc.center - start)) < 0.0;
            let room = if arc.sweep > 2.5 { -5.0 * ALLOWANCE } else { 3.0 * ALLOWANCE };
            found.extend((is_hollow && arc.sweep > SHORTEST).then_some(arc.radius + room));
        }
    }
    found
}

/// Each place where the cutter is too wide to go, with the level at which it starts.
pub fn leftovers(shadows: &[(f64, Area)], radius: f64) -> Vec<Point3> {
    /// Millimetres: thinner stock than this is the allowance.
    const THINNEST: f64 = 0.03;
    let mut found: Vec<Point3> = Vec::new();
    for (level, shadow) in shadows {
        for p in shadow.grown(radius + ALLOWANCE).offset(-radius - ALLOWANCE).without(shadow).pieces(THINNEST) {
            found.extend(
                found.iter().all(|known| (known.xy() - p).norm() > radius).then(|| Point3::new(p.x, p.y, *level)),
            );
        }
    }
    found
}

//! Hidden lines whose dashes are too small or too faint to trace one by one. Together they still show their line,
//! since that is nearly always level, upright, or a circle about some other.

use super::{Pattern, Wire};
use crate::geometry::{Arc, Bounds, Point, Shape, Vector, median};
use crate::raster::{Ink, Mask};
use crate::segment::{Look, Looks};

/// The darkness from which a pixel may be a dot's.
const FAINTEST: u8 = 36;
/// The probability, by its looks, from which it is a hidden line's, and that from which it is something else's.
const HIDDEN: f64 = 0.3;
const OTHERWISE: f64 = 0.5;
/// The ratio within which the steps from dot to dot are even.
const EVEN: f64 = 1.2;
/// Pen widths: the thickest dot, how far its middle may lie off its line, and the longest gap that crossing lines leave.
const THICKEST: f64 = 4.5;
const ASTRAY: f64 = 0.7;
const LONGEST_GAP: f64 = 11.0;
/// Fewer fall in line by chance, unless they have run together into so many pen widths.
const FEWEST: usize = 4;
const SHORTEST_RUN: f64 = 12.0;
/// The share of a line that its dots cover, at the least. The dots of short lines side by side make sparser rows.
const DENSE: f64 = 0.25;
/// A circle is believed if it has dots in so many of its twelfths.
const SECTORS: (usize, usize) = (9, 12);
/// The share of a line that one traced wire must follow for it to need no help, and that a scrap must have on it to go.
const FOLLOWED: f64 = 0.85;

struct Dot {
    bounds: Bounds,
    middle: Point,
    looks_hidden: bool,
}

/// The network misses the faintest dots. Dirt falls in line too, but not at even steps. Gives the usual step.
fn pitch(run: &[&Dot]) -> Option<f64> {
    let steps: Vec<f64> = run.windows(2).map(|pair| (pair[1].middle - pair[0].middle).norm()).collect();
    let usual = median(steps.iter().copied()).unwrap_or(0.0);
    let even = steps.iter().filter(|&step| (step / usual).max(usual / step) < EVEN).count();
    let hidden = run.iter().filter(|dot| dot.looks_hidden).count();
    (2 * hidden > run.len() || even >= (FEWEST - 1).max(run.len() * 3 / 5)).then_some(usual)
}

fn dots(wires: &[Wire], ink: &Ink, looks: &Looks) -> Vec<Dot> {
    let is_a_line = |wire: &&Wire| match wire.pattern {
        Pattern::Solid => {
            wire.shape.length() > SHORTEST_RUN * ink.pen && looks.along(&wire.shape, ink).likeliest() != Look::Hidden
        }
        pattern => pattern == Pattern::Chain,
    };
    let mut lines: Mask = ink.mask([]);
    wires.iter().filter(is_a_line).for_each(|wire| wire.paint(&mut lines));
    let blots = ink.blots_of(ink.reaching(FAINTEST).filter(|&pixel| !lines.has(pixel)));
    let dot = |pixels: &[u32], bounds: Bounds| {
        let sum: Vector = pixels.iter().map(|&pixel| ink.point(pixel).coords).sum();
        let middle = Point::from(sum / pixels.len() as f64);
        let odds = looks.at(middle);
        let is_other = [Look::Letter, Look::Hatch, Look::Outline].iter().any(|&look| odds.of(look) > OTHERWISE);
        // The pale edge of a line rises toward that.
        let darkness = |pixel: u32| ink.dark.as_raw()[pixel as usize];
        let peak = pixels.iter().copied().max_by_key(|&pixel| darkness(pixel))?;
        let is_fringe = (0..8).any(|side| darkness(lines.neighbour(peak, side)) > darkness(peak));
        (pixels.len() as f64 > ink.pen && !is_other && !is_fringe).then(|| Dot {
            bounds,
            middle,
            looks_hidden: odds.of(Look::Hidden) > HIDDEN,
        })
    };
    blots.iter().filter_map(|blot| dot(&blot.pixels, blot.bounds)).collect()
}

/// The sets of dots that share a value, each in the order of that.
fn alike<'a>(dots: impl Iterator<Item = &'a Dot>, value: impl Fn(&Dot) -> f64, pen: f64) -> Vec<Vec<&'a Dot>> {
    let mut sorted: Vec<&Dot> = dots.collect();
    sorted.sort_by(|a, b| value(a).total_cmp(&value(b)));
    sorted.chunk_by(|a, b| value(b) - value(a) < ASTRAY * pen).map(<[_]>::to_vec).collect()
}

fn bars(dots: &[Dot], along: usize, pen: f64) -> Vec<(Shape, f64)> {
    let level = |dot: &Dot| dot.middle[1 - along];
    let bar = |run: &[&Dot]| {
        let (span, middle) =
            (Bounds::around(run.iter().map(|dot| dot.bounds)), median(run.iter().map(|dot| level(dot)))?);
        let inked: f64 = run.iter().map(|dot| dot.bounds.size()[along]).sum();
        let on_it = run.iter().filter(|dot| (level(dot) - middle).abs() < ASTRAY * pen).count();
        let [from, to] = [span.low, span.high].map(|end| end + Vector::ith(1 - along, middle - end[1 - along]));
        let pitch = pitch(run)?.clamp(THICKEST * pen, LONGEST_GAP * pen);
        let is_dense = inked > DENSE * span.size()[along];
        (is_dense && (on_it >= FEWEST.max(run.len() * 2 / 3) || inked > SHORTEST_RUN * pen && on_it == run.len()))
            .then_some((Shape::Bar(from, to), pitch))
    };
    let is_lying = |dot: &&Dot| {
        let size = dot.bounds.size();
        size[1 - along] < THICKEST * pen && size[1 - along] < size[along] + pen / 2.0
    };
    let mut found = Vec::new();
    for mut row in alike(dots.iter().filter(is_lying), level, pen) {
        row.sort_by(|a, b| a.middle[along].total_cmp(&b.middle[along]));
        found.extend(row.chunk_by(|a, b| a.bounds.gap_along(&b.bounds, along) < LONGEST_GAP * pen).filter_map(bar));
    }
    found
}

fn circles(dots: &[Dot], inner: &Arc, pen: f64) -> Vec<(Shape, f64)> {
    /// A counterbore or a boss is within this ratio of its hole.
    const WIDEST: f64 = 4.0;
    let radius = |dot: &Dot| (dot.middle - inner.center).norm();
    let near: Vec<&Dot> = dots.iter().filter(|dot| radius(dot) < WIDEST * inner.radius).collect();
    let circle = |seed: &&Dot| {
        let mut ring: Vec<&Dot> =
            near.iter().copied().filter(|dot| (radius(dot) - radius(seed)).abs() < ASTRAY * pen).collect();
        ring.sort_by(|a, b| inner.angle_of(a.middle).total_cmp(&inner.angle_of(b.middle)));
        let circle = Shape::Arc(Arc::circle(inner.center, median(ring.iter().map(|dot| radius(dot)))?));
        let mut sectors: Vec<usize> =
            ring.iter().map(|dot| (circle.along(dot.middle) / circle.length() * SECTORS.1 as f64) as usize).collect();
        sectors.sort_unstable();
        sectors.dedup();
        let spacing = circle.length() / ring.len() as f64;
        (sectors.len() >= SECTORS.0 && spacing < LONGEST_GAP * pen).then_some((circle, pitch(&ring).map(|_| spacing)?))
    };
    let mut found: Vec<(Shape, f64)> = near.iter().filter_map(circle).collect();
    found.sort_by(|a, b| a.1.total_cmp(&b.1));
    found
}

fn share_on(shape: &Shape, other: &Shape, reach: f64) -> f64 {
    let on: Vec<bool> = shape.points(reach).map(|p| other.distance(p) < reach).collect();
    on.iter().filter(|&&own| own).count() as f64 / on.len() as f64
}

/// The wires, with each dotted line whole in the place of what was traced of it.
pub fn gather(mut wires: Vec<Wire>, ink: &Ink, looks: &Looks) -> Vec<Wire> {
    if ink.resolves_thin_lines() {
        return wires;
    }
    let (dots, pen) = (dots(&wires, ink, looks), ink.pen);
    let holes = wires.iter().filter_map(|wire| wire.shape.arc()).filter(|arc| arc.is_circle());
    let rounds: Vec<(Shape, f64)> = holes.flat_map(|hole| circles(&dots, hole, pen)).collect();
    let is_free = |dot: &Dot| rounds.iter().all(|round| round.0.distance(dot.middle) > ASTRAY * pen);
    let rest: Vec<Dot> = dots.into_iter().filter(is_free).collect();
    for (shape, pitch) in rounds.into_iter().chain([0, 1].into_iter().flat_map(|along| bars(&rest, along, pen))) {
        crate::allowance::check();
        let is_near = |wire: &Wire| wire.shape.bounds().gap(&shape.bounds()) < pen;
        let is_traced = |wire: &Wire| {
            wire.pattern != Pattern::Solid && is_near(wire) && share_on(&shape, &wire.shape, 1.5 * pen) > FOLLOWED
        };
        if !wires.iter().any(is_traced) {
            wires.retain(|wire| !is_near(wire) || share_on(&wire.shape, &shape, 1.2 * pen) < FOLLOWED);
            let pattern = Pattern::Dashed { pitch };
            wires.push(Wire { shape, width: pen, pattern, unsure: [0.0; 2], pen: None, heft: 0.0 });
        }
    }
    wires
}

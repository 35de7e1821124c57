//! A small chamfer is traced as an arc, since a circle follows its ink to within the pen's width. Only the edges of
//! the ink tell the two apart. A smaller one is not traced at all.

use super::{Pattern, Wire};
use crate::geometry::{BoxIndex, Point, Shape, Vector, across, fit, least, unit};
use crate::raster::Ink;
use std::ops::Range;

/// Line widths. A longer chamfer is traced as the bar that it is.
const LONGEST_CHORD: f64 = 16.0;
/// Radians: a quarter turn, and some of each side.
const WIDEST_SWEEP: f64 = 2.4;
/// Line widths: the legs that are tried, and the step between them.
const LEGS: Range<f64> = 1.5..10.0;
const STEP: f64 = 0.15;
/// Line widths by which two sides may stop short of the corner that an untraced chamfer cuts off.
const LONGEST_LOST: f64 = 4.5;
/// The cosine within which two bars make a square corner.
const SQUARE: f64 = 0.1;
/// The share of full ink by which a chamfer must fit better, along its own length.
const CLEARLY: f64 = 0.02;

/// Where two bars would meet, and the way from there along each.
struct Corner {
    apex: Point,
    ways: [Vector; 2],
}

impl Corner {
    /// The corner that an arc cuts off.
    fn of(arc: &Wire, near: &[&Wire]) -> Option<Self> {
        let side = |end: usize| {
            let (p, way) = (arc.shape.ends()[end], arc.shape.outward(end));
            let goes_on = |bar: &&&Wire| {
                bar.shape.is_bar()
                    && bar.shape.runs_with(p, way, 2.0 * arc.width, 0.6)
                    && bar.shape.length() > 3.0 * arc.width
            };
            least(near.iter().filter(goes_on), |bar| bar.shape.offset(p))
        };
        let sides = [side(0)?, side(1)?];
        let apex = *sides[0].shape.crossings(&sides[1].shape).first()?;
        let ways = sides.map(|bar| unit(bar.shape.middle() - apex));
        (ways[0].dot(&ways[1]).abs() < SQUARE).then_some(Self { apex, ways })
    }

    fn at(&self, first: f64, second: f64) -> Point {
        self.apex + self.ways[0] * first + self.ways[1] * second
    }

    fn chamfer(&self, leg: f64) -> Vec<Point> {
        vec![self.at(leg, 0.0), self.at(0.0, leg)]
    }

    fn fillet(&self, radius: f64) -> Vec<Point> {
        let turns = (0..=12).map(|i| (f64::from(i) * 7.5).to_radians());
        turns.map(|turn| self.at(radius * (1.0 - turn.sin()), radius * (1.0 - turn.cos()))).collect()
    }

    /// How much darker a line is just within its edges than just outside them, on its way round the corner.
    fn fit(&self, cut: Vec<Point>, reach: f64, width: f64, ink: &Ink) -> f64 {
        /// Line widths from the middle of a line.
        const EDGES: [f64; 2] = [0.35, 0.65];
        let path = Shape::Curve([vec![self.at(reach, 0.0)], cut, vec![self.at(0.0, reach)]].concat());
        let contrast = |s: f64| {
            let (p, aside) = (path.at(s), across(path.tangent(s)) * width);
            let [within, outside] = EDGES.map(|own| ink.at(p + aside * own) + ink.at(p - aside * own));
            (within - outside) / 2.0
        };
        let contrasts: Vec<f64> = path.stations(0.7).map(contrast).collect();
        contrasts.iter().sum::<f64>() / contrasts.len() as f64
    }
}

/// The size of a cut that fits a corner's ink best, and how well.
fn best(corner: &Corner, cut: fn(&Corner, f64) -> Vec<Point>, reach: f64, width: f64, ink: &Ink) -> Option<(f64, f64)> {
    let sizes = (0..).map(|i| LEGS.start + f64::from(i) * STEP).take_while(|own| LEGS.contains(own));
    let sizes = sizes.map(|own| own * width).filter(|&size| size < reach);
    least(sizes.map(|size| (size, corner.fit(cut(corner, size), reach, width, ink))), |own| -own.1)
}

fn chamfer(arc: &Wire, near: &[&Wire], ink: &Ink) -> Option<Shape> {
    let corner = Corner::of(arc, near)?;
    let reach = arc.shape.ends().map(|end| (end - corner.apex).norm()).into_iter().fold(0.0, f64::max) + arc.width;
    let best = |cut| best(&corner, cut, reach, arc.width, ink);
    let ((leg, straight), (_, round)) = (best(Corner::chamfer)?, best(Corner::fillet)?);
    ((straight - round) * reach > CLEARLY * leg).then(|| Shape::Bar(corner.at(leg, 0.0), corner.at(0.0, leg)))
}

/// Makes a bar of each small arc whose ink is a chamfer's. `linework` has the sides that it would join.
pub fn straighten<'a>(wires: impl Iterator<Item = &'a mut Wire>, linework: &[Wire], ink: &Ink) {
    let index = BoxIndex::new(linework.iter().map(|wire| wire.shape.bounds()));
    let is_small = |wire: &Wire| {
        wire.shape.arc().is_some_and(|arc| arc.sweep < WIDEST_SWEEP) && wire.shape.length() < LONGEST_CHORD * wire.width
    };
    for wire in wires.filter(|wire| wire.pattern == Pattern::Solid && !wire.shape.is_circle()) {
        // Its ends may have run on through the ink of the sides.
        let [head, tail] = wire.unsure.map(|own| own.min(wire.shape.length() / 4.0));
        let sure = Wire { shape: wire.shape.part(head, wire.shape.length() - tail), ..wire.clone() };
        if !is_small(&sure) {
            continue;
        }
        let near: Vec<&Wire> =
            index.meeting(wire.shape.bounds().grown(2.0 * wire.width)).map(|i| &linework[i]).collect();
        if let Some(bar) = chamfer(&sure, &near, ink).or_else(|| chamfer(wire, &near, ink)) {
            (wire.shape, wire.unsure) = (bar, [0.0; 2]);
        }
    }
}

/// The chamfer or the fillet between two bars that stop short of a square corner, where the corner itself is blank.
fn lost_between(sides: [(&Wire, usize); 2], near: &[&Wire], ink: &Ink) -> Option<Shape> {
    let (width, apex) = (sides[0].0.width, *sides[0].0.shape.crossings(&sides[1].0.shape).first()?);
    let corner = Corner { apex, ways: sides.map(|(bar, end)| -bar.shape.outward(end)) };
    let short = [0, 1].map(|k| (sides[k].0.shape.ends()[sides[k].1] - apex).dot(&corner.ways[k]));
    let is_cut = corner.ways[0].dot(&corner.ways[1]).abs() < SQUARE
        && short.iter().all(|own| (0.0..LONGEST_LOST * width).contains(own));
    let reach = Some(short[0].max(short[1]) + 2.0 * width).filter(|_| is_cut && !ink.is_inked(apex))?;
    let ((leg, straight), (radius, round)) =
        (best(&corner, Corner::chamfer, reach, width, ink)?, best(&corner, Corner::fillet, reach, width, ink)?);
    let cut = if straight > round {
        Shape::Bar(corner.at(leg, 0.0), corner.at(0.0, leg))
    } else {
        fit::arc(&corner.fillet(radius))?
    };
    let is_traced = |wire: &&Wire| wire.shape.runs_with(cut.middle(), cut.tangent(cut.length() / 2.0), width, 0.5);
    (cut.points(1.0).all(|p| ink.is_inked(p)) && !near.iter().any(is_traced)).then_some(cut)
}

/// Adds the chamfers and fillets that were too short to be traced at all.
pub fn restore(mut wires: Vec<Wire>, ink: &Ink) -> Vec<Wire> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let is_a_side =
        |wire: &Wire| wire.pattern == Pattern::Solid && wire.shape.is_bar() && wire.shape.length() > 3.0 * wire.width;
    let mut found = Vec::new();
    for (i, end) in (0..wires.len()).filter(|&i| is_a_side(&wires[i])).flat_map(|i| [(i, 0), (i, 1)]) {
        let (wire, p) = (&wires[i], wires[i].shape.ends()[end]);
        let numbers: Vec<usize> = index.near(p, LONGEST_LOST * wire.width).collect();
        let near: Vec<&Wire> = numbers.iter().map(|&j| &wires[j]).collect();
        let others = numbers
            .iter()
            .filter(|&&j| j > i && is_a_side(&wires[j]))
            .flat_map(|&j| [0, 1].map(|end| (&wires[j], end)));
        let cut = least(others.filter_map(|other| lost_between([(wire, end), other], &near, ink)), Shape::length);
        found.extend(cut.map(|shape| Wire { shape, unsure: [0.0; 2], ..wire.clone() }));
    }
    wires.extend(found);
    wires
}

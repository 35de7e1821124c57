//! A small chamfer is traced as an arc, since a circle follows its ink to within the pen's width. Only the edges of
//! the ink tell the two apart.

use super::{Pattern, Wire};
use crate::geometry::{BoxIndex, Point, Shape, Vector, across, least, unit};
use crate::raster::Ink;
use std::ops::Range;

/// Line widths. A longer chamfer is traced as the bar that it is.
const LONGEST_CHORD: f64 = 16.0;
/// Radians: a quarter turn, and some of each side.
const WIDEST_SWEEP: f64 = 2.4;
/// Line widths: the legs that are tried, and the step between them.
const LEGS: Range<f64> = 1.5..10.0;
const STEP: f64 = 0.15;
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

fn chamfer(arc: &Wire, near: &[&Wire], ink: &Ink) -> Option<Shape> {
    let corner = Corner::of(arc, near)?;
    let reach = arc.shape.ends().map(|end| (end - corner.apex).norm()).into_iter().fold(0.0, f64::max) + arc.width;
    let best = |cut: fn(&Corner, f64) -> Vec<Point>| {
        let sizes = (0..).map(|i| LEGS.start + f64::from(i) * STEP).take_while(|own| LEGS.contains(own));
        let sizes = sizes.map(|own| own * arc.width).filter(|&size| size < reach);
        least(sizes.map(|size| (size, corner.fit(cut(&corner, size), reach, arc.width, ink))), |own| -own.1)
    };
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

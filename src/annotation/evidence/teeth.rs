//! The tips of fins and teeth lie in line at an even pitch, and are traced as one dashed line. But each of them turns
//! a corner at both ends, where a dash ends in the open.

use crate::geometry::{BoxIndex, Point, median};
use crate::raster::Ink;
use crate::vectorize::{Pattern, Wire};

/// The share of the ends that must turn a corner, and the fewest that are a fair sample.
const CORNERED: f64 = 0.7;
const FEWEST: usize = 6;
/// The share of their flanks' width that the tips have, at the least.
const SAME_PEN: f64 = 0.85;
/// Log odds under which dashes look too little like outlines.
const UNLIKE: f64 = -1.0;
/// The sine of the flattest corner, and the line widths within which a flank meets a tip.
const ACROSS: f64 = 0.5;
const MEETS: f64 = 0.8;

/// The wires, with a solid one for each tip in the place of such a dashed line.
pub fn parted(wires: Vec<Wire>, ink: &Ink) -> Vec<Wire> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let tips = |wire: &Wire| {
        let (Pattern::Dashed { .. }, true) = (wire.pattern, wire.heft > UNLIKE) else { return None };
        let (shape, cap) = (&wire.shape, wire.width / 2.0);
        let runs: Vec<[f64; 2]> = ink.runs(shape).into_iter().map(|[from, to]| [from + cap, to - cap]).collect();
        let flank = |&s: &f64| {
            let (p, way): (Point, _) = (shape.at(s), shape.tangent(s));
            let mut near = index.near(p, wire.width).map(|i| &wires[i]).filter(|own| own.pattern == Pattern::Solid);
            let is_across = |own: &Wire| own.shape.tangent(own.shape.along(p)).perp(&way).abs() > ACROSS;
            near.find(|own| own.shape.distance(p) < MEETS * wire.width && is_across(own)).map(|own| own.width)
        };
        let flanks: Vec<f64> = runs.iter().flatten().filter_map(flank).collect();
        let are_tips = flanks.len() >= FEWEST
            && flanks.len() as f64 > CORNERED * 2.0 * runs.len() as f64
            && wire.width > SAME_PEN * median(flanks)?;
        let tip = |[from, to]: [f64; 2]| Wire {
            shape: shape.part(from, to),
            pattern: Pattern::Solid,
            unsure: [cap; 2],
            ..wire.clone()
        };
        are_tips.then(|| runs.into_iter().filter(|[from, to]| to - from > cap).map(tip).collect::<Vec<_>>())
    };
    wires.iter().flat_map(|wire| tips(wire).unwrap_or_else(|| vec![wire.clone()])).collect()
}

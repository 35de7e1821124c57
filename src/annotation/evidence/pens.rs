//! Which of a file's pens draw the part. Dimensions point at the part's lines, and those close.

use crate::annotation::closure::closed_stretches;
use crate::annotation::dimensions::measures::is_shaft;
use crate::geometry::{Shape, across};
use crate::input::Pen;
use crate::vectorize::{Arrowhead, Pattern, Wire};
use std::collections::BTreeMap;

/// A pen that draws this share of the arrows' shafts is for dimensions. A cutting line's pen draws only two.
const MEASURING: f64 = 0.25;
/// The share of a pen's solid lines that must close for it to be drawing outlines.
const CLOSING: f64 = 0.25;
/// The share of a pen's lines that must be dashed for its solid ones to be single dashes.
const DASHED: f64 = 0.7;

/// One opinion of what a sheet's pens are for.
#[derive(Clone, Debug, Default)]
pub struct Pens {
    /// Those that draw only the part.
    pub outline: Vec<Pen>,
    /// Those that draw the part and its annotation alike. Any other draws only annotation.
    pub shared: Vec<Pen>,
    /// Those that draw hidden or centre lines, with the pattern.
    pub patterned: Vec<(Pen, Pattern)>,
}

/// Whether an arrow points at one of the shapes, directly or along an extension line.
fn points_at(arrow: &Arrowhead, shapes: &[Shape], reach: f64) -> bool {
    let extension = Shape::Bar(arrow.tip, arrow.tip + across(arrow.way));
    shapes.iter().any(|shape| {
        let is_round_in_line = shape.arc().is_some_and(|arc| {
            let offset = extension.offset(arc.center);
            offset.min((offset - arc.radius).abs()) < reach
        });
        is_round_in_line
            || shape.distance(arrow.tip) < reach
            || shape.ends().iter().any(|&end| extension.offset(end) < reach)
    })
}

fn closed(wires: &[&Wire]) -> Vec<Shape> {
    let shapes: Vec<&Shape> = wires.iter().map(|wire| &wire.shape).collect();
    let stretches = closed_stretches(&shapes, &[], wires.first().map_or(0.0, |wire| wire.width));
    shapes.iter().zip(stretches).filter_map(|(shape, own)| own.map(|[from, to]| shape.part(from, to))).collect()
}

fn length<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> f64 {
    shapes.into_iter().map(Shape::length).sum()
}

fn usual_pattern(wires: &[&Wire]) -> Option<Pattern> {
    let share = |pattern: Pattern| length(wires.iter().filter(|wire| wire.pattern == pattern).map(|wire| &wire.shape));
    let patterns = wires.iter().map(|wire| wire.pattern).filter(|&pattern| pattern != Pattern::Solid);
    let mut kinds: Vec<Pattern> = patterns.collect();
    kinds.dedup();
    kinds.into_iter().take(8).find(|&pattern| share(pattern) > DASHED * length(wires.iter().map(|wire| &wire.shape)))
}

/// The opinions worth holding, each with the share of the arrows that would point at nothing. None without pens.
pub fn opinions(wires: &[&Wire], arrowheads: &[Arrowhead]) -> Vec<(Pens, f64)> {
    /// ISO 128 draws annotation thinner than outlines, so one pen for both must explain this share more.
    const ONE_PEN: f64 = 0.15;
    let mut by_pen: BTreeMap<Pen, Vec<&Wire>> = BTreeMap::new();
    wires.iter().for_each(|wire| wire.pen.into_iter().for_each(|pen| by_pen.entry(pen).or_default().push(wire)));
    let Some(reach) = wires.first().map(|wire| 1.5 * wire.width).filter(|_| !by_pen.is_empty()) else {
        return Vec::new();
    };
    let carries = |wire: &Wire| arrowheads.iter().any(|arrow| is_shaft(wire, arrow));
    let shafts = |own: &[&Wire]| arrowheads.iter().filter(|arrow| own.iter().any(|wire| is_shaft(wire, arrow))).count();
    let measuring: Vec<Pen> = by_pen
        .iter()
        .filter(|own| shafts(own.1) as f64 > MEASURING * arrowheads.len() as f64)
        .map(|own| *own.0)
        .collect();
    let patterned: Vec<(Pen, Pattern)> = by_pen
        .iter()
        .filter(|own| !measuring.contains(own.0))
        .filter_map(|(&pen, own)| Some((pen, usual_pattern(own)?)))
        .collect();
    let (mut outline, mut apart, mut together) = (Vec::new(), Vec::new(), Vec::new());
    for (&pen, own) in by_pen.iter().filter(|own| patterned.iter().all(|known| known.0 != *own.0)) {
        let solid: Vec<&Wire> =
            own.iter().copied().filter(|wire| wire.pattern == Pattern::Solid && !carries(wire)).collect();
        let closed = closed(&solid);
        let is_no_lighter = measuring.iter().all(|other| pen.weight >= other.weight || pen.colour != other.colour);
        if measuring.contains(&pen) {
            together.extend(closed);
        } else if is_no_lighter && length(&closed) > CLOSING * length(solid.iter().map(|wire| &wire.shape)) {
            outline.push(pen);
            apart.extend(closed);
        }
    }
    let astray = |shapes: &[Shape]| {
        arrowheads.iter().filter(|arrow| !points_at(arrow, shapes, reach)).count() as f64
            / arrowheads.len().max(1) as f64
    };
    let is_drawn_together = length(&together) > CLOSING * length(&apart);
    together.extend(apart.iter().cloned());
    let two = (!outline.is_empty())
        .then(|| (Pens { outline: outline.clone(), shared: Vec::new(), patterned: patterned.clone() }, astray(&apart)));
    let shared = if measuring.is_empty() && outline.is_empty() { by_pen.keys().copied().collect() } else { measuring };
    let one = (two.is_none() || is_drawn_together && !shared.is_empty())
        .then(|| (Pens { outline, shared, patterned }, astray(&together) + ONE_PEN));
    two.into_iter().chain(one).collect()
}

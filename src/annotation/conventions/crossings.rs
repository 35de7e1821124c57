//! An edge in plain view stops at a hole's rim. What runs right across a whole circle is a centre line, a cutting line
//! or a leader, however heavy it was traced.

use crate::annotation::claim::{Claim, Piece};
use crate::annotation::evidence::Evidence;
use crate::geometry::{Arc, Bounds, BoxIndex, Shape};
use crate::layer::Layer;

/// Its cost, and what each unit of log odds for an outline's looks adds. That never comes to a line of the part's.
const ACROSS: f64 = 2.5;
const A_HEFT: f64 = 0.3;
/// The cost for dashes that do so through its centre, and end in the open: less than looks can say for a hidden line.
const LOOSE_DASHES: f64 = 2.0;
/// Line widths by which it must pass within the rim, and run on beyond it.
const CLEARLY: f64 = 1.5;

/// The circle that a bar runs right across. The bar may have been cut at the rim, and go on as another.
fn crossed<'a>(bar: &Shape, bars: &[&Shape], circles: impl Iterator<Item = &'a Arc>, margin: f64) -> Option<&'a Arc> {
    let is_beyond = |arc: &Arc, end: usize| {
        let (p, way) = (bar.ends()[end] + bar.outward(end) * 1.5 * margin, bar.outward(end));
        let out = (bar.ends()[end] - arc.center).norm() - arc.radius;
        out > margin || out > -margin && bars.iter().any(|other| other.runs_with(p, way, margin / 3.0, 0.05))
    };
    let mut met = circles.filter(|arc| bar.distance(arc.center) < arc.radius - margin);
    met.find(|arc| is_beyond(arc, 0) && is_beyond(arc, 1))
}

pub fn claims(evidence: &Evidence, first: &[Piece]) -> Vec<Claim> {
    let traced = |layer: Layer| first.iter().filter(move |own| own.layer == layer && own.wire.pen.is_none());
    let outlines = || traced(Layer::Visible).map(|own| &own.wire.shape);
    let circles: Vec<&Arc> = outlines().filter_map(Shape::arc).filter(|arc| arc.is_circle()).collect();
    let bars: Vec<&Shape> = outlines().filter(|own| own.is_bar()).collect();
    let index = BoxIndex::new(circles.iter().map(|arc| Bounds::of([arc.center]).grown(arc.radius)));
    let margin = CLEARLY * evidence.weights.outline;
    let layer = |piece: &Piece| {
        let bar = Some(&piece.wire.shape).filter(|own| own.is_bar())?;
        let circle = crossed(bar, &bars, index.meeting(bar.bounds()).map(|i| circles[i]), margin)?;
        let is_an_axis = bar.offset(circle.center) < margin && bar.level_axis(margin).is_some();
        Some(if is_an_axis { Layer::Center } else { Layer::Other })
    };
    let solid = traced(Layer::Visible)
        .filter_map(|own| Some(Claim::whole(own.of, layer(own)?, ACROSS + A_HEFT * own.wire.heft.max(0.0))));
    // A short centre line has even dashes, but no hidden line ends in the open.
    let is_adrift = |piece: &&Piece| {
        let mut others = traced(Layer::Visible).chain(traced(Layer::Hidden)).filter(|own| own.of != piece.of);
        others.all(|own| piece.wire.shape.ends().iter().all(|&end| own.wire.shape.distance(end) > margin))
    };
    let dashed = traced(Layer::Hidden).filter(|own| layer(own) == Some(Layer::Center)).filter(is_adrift);
    solid.chain(dashed.map(|own| Claim::whole(own.of, Layer::Center, LOOSE_DASHES))).collect()
}

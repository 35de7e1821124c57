//! An edge in plain view stops at a hole's rim. What runs right across a whole circle is a centre line, a cutting line
//! or a leader, however heavy it was traced.

use crate::annotation::claim::{Claim, Piece};
use crate::annotation::evidence::Evidence;
use crate::geometry::{Arc, Bounds, BoxIndex, Point};
use crate::layer::Layer;

/// Its cost, and what each unit of log odds for an outline's looks adds. That never comes to a line of the part's.
const ACROSS: f64 = 2.5;
const A_HEFT: f64 = 0.3;
/// The cost for dashes that do so through its centre, and end in the open: less than looks can say for a hidden line.
const LOOSE_DASHES: f64 = 2.0;
/// Line widths by which it must pass within the rim, and run on beyond it.
const CLEARLY: f64 = 1.5;

pub fn claims(evidence: &Evidence, first: &[Piece]) -> Vec<Claim> {
    let outlines = || first.iter().filter(|own| own.layer == Layer::Visible && own.wire.pen.is_none());
    let circles: Vec<&Arc> = outlines().filter_map(|own| own.wire.shape.arc()).filter(|arc| arc.is_circle()).collect();
    let index = BoxIndex::new(circles.iter().map(|arc| Bounds::of([arc.center]).grown(arc.radius)));
    let claim = |piece: &Piece| {
        let (bar, margin) = (&piece.wire.shape, CLEARLY * evidence.weights.outline);
        let is_crossed = |arc: &&Arc| {
            bar.distance(arc.center) < arc.radius - margin
                && bar.ends().iter().all(|end| (end - arc.center).norm() > arc.radius + margin)
        };
        let crossed = index.meeting(bar.bounds()).map(|i| circles[i]).find(is_crossed)?;
        let is_an_axis = bar.offset(crossed.center) < margin && bar.level_axis(margin).is_some();
        let layer = if is_an_axis { Layer::Center } else { Layer::Other };
        Some(Claim::whole(piece.of, layer, ACROSS + A_HEFT * piece.wire.heft.max(0.0)))
    };
    let ends = BoxIndex::new(first.iter().map(|own| own.wire.shape.bounds()));
    // A short centre line has even dashes, but no hidden line ends in the open.
    let is_loose = |piece: &Piece, end: Point| {
        let (reach, others) = (CLEARLY * evidence.weights.outline, |i| &first[i]);
        let mut near = ends.near(end, evidence.text_height).map(others).filter(|own| own.of != piece.of);
        near.all(|own| !matches!(own.layer, Layer::Visible | Layer::Hidden) || own.wire.shape.distance(end) > reach)
    };
    let is_adrift = |own: &&Piece| {
        own.layer == Layer::Hidden
            && own.wire.pen.is_none()
            && own.wire.shape.ends().iter().all(|&end| is_loose(own, end))
    };
    let axes = first
        .iter()
        .filter(is_adrift)
        .filter(|own| own.wire.shape.is_bar())
        .filter_map(claim)
        .filter(|own| own.layer == Layer::Center);
    let axes = axes.map(|own| Claim { cost: LOOSE_DASHES, ..own });
    outlines().filter(|own| own.wire.shape.is_bar()).filter_map(claim).chain(axes).collect()
}

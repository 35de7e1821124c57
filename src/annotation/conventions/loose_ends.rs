//! In a plot, the part's lines meet exactly. What ends in the open is annotation that no other convention knew.

use crate::annotation::claim::{Claim, OWN_LINE, Piece};
use crate::annotation::closure::closed_stretches;
use crate::annotation::evidence::Evidence;
use crate::geometry::{BoxIndex, Shape};
use crate::layer::Layer;

const LOOSE: f64 = OWN_LINE - 0.2;
/// Line widths within which an end is held, in a plot and in its print.
const REACH: [f64; 2] = [1.5, 2.5];

pub fn claims(evidence: &Evidence, first: &[Piece]) -> Vec<Claim> {
    // With one pen, little else tells a print's lines apart.
    let is_a_print = evidence.is_a_print && evidence.weights.divide.is_none();
    let (outlines, shared): (Vec<&Piece>, Vec<&Piece>) = first
        .iter()
        .filter(|piece| piece.layer == Layer::Visible && (piece.wire.pen.is_some() || is_a_print))
        .partition(|piece| evidence.weights.is_heavy(&piece.wire));
    let reach = REACH[usize::from(is_a_print)] * evidence.weights.outline;
    // A half view ends on its centre line, and a broken one on its break line.
    let holds = |piece: &&Piece| match piece.layer {
        Layer::Other | Layer::Construction => !piece.wire.shape.is_bar(),
        layer => layer == Layer::Hidden,
    };
    let anchors: Vec<&Shape> =
        first.iter().filter(holds).chain(outlines.iter().copied()).map(|piece| &piece.wire.shape).collect();
    let shapes: Vec<&Shape> = shared.iter().map(|piece| &piece.wire.shape).collect();
    let trimmed = shared.iter().zip(closed_stretches(&shapes, &anchors, reach)).flat_map(|(piece, kept)| {
        let (whole, shape) = (&evidence.wires[piece.of].shape, &piece.wire.shape);
        let (start, length) = (if shape == whole { 0.0 } else { whole.along(shape.ends()[0]) }, shape.length());
        let loose = kept.map_or(vec![[0.0, length]], |[from, to]| vec![[0.0, from], [to, length]]);
        let stretches = loose.into_iter().filter(|[from, to]| to > from).map(move |own| Some(own.map(|s| start + s)));
        stretches.map(|stretch| Claim { wire: piece.of, stretch, layer: Layer::Other, cost: LOOSE })
    });
    // An edge may fade out at one end, where its faces become tangent. The ends of a cutting line have two loose ends.
    let solid: Vec<&Shape> = outlines.iter().chain(&shared).map(|piece| &piece.wire.shape).collect();
    let index = BoxIndex::new(solid.iter().map(|shape| shape.bounds()));
    let is_adrift = |&(i, piece): &(usize, &&Piece)| {
        let (own, near) = (&piece.wire.shape, index.meeting(piece.wire.shape.bounds().grown(reach)));
        let meets = |one: &Shape, two: &Shape| one.ends().iter().any(|&end| two.distance(end) < reach);
        own.is_bar()
            && !is_a_print
            && near.filter(|&other| other != i).all(|other| !meets(own, solid[other]) && !meets(solid[other], own))
    };
    let adrift =
        outlines.iter().enumerate().filter(is_adrift).map(|(_, piece)| Claim::whole(piece.of, Layer::Other, LOOSE));
    trimmed.chain(adrift).collect()
}

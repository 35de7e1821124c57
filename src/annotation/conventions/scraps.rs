//! A thin scrap says nothing of its own layer, and takes that of the line that it goes on from.

use crate::annotation::claim::{Claim, OWN_LINE, OWN_THIN_LINE, Piece};
use crate::annotation::evidence::Evidence;
use crate::geometry::{Point, Vector, least};
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

const GOES_ON: f64 = OWN_THIN_LINE - 0.2;
const WORN: f64 = OWN_LINE - 0.2;
/// Log odds, by its looks, under which a short outline may be such a scrap.
const UNCERTAIN: f64 = 1.5;
/// Text heights.
const LONGEST_DASH: f64 = 1.5;

/// Whether a scrap is in line with a bar, and all but touches it.
fn carries_on(scrap: &Wire, line: &Wire, text_height: f64) -> bool {
    let in_line =
        scrap.shape.ends().iter().all(|&end| line.shape.offset(end) < line.width + 0.003 * line.shape.distance(end));
    in_line && line.shape.is_bar() && scrap.shape.bounds().gap(&line.shape.bounds()) < text_height
}

/// Whether a scrap lies on the circle of an arc.
fn goes_round(scrap: &Wire, round: &Wire) -> bool {
    /// Radians: enough of a circle to tell where the rest of it lies.
    const WELL_ROUNDED: f64 = 2.0;
    /// Line widths: the shortest scrap that is no speck, and how far it may lie off.
    const SHORTEST: f64 = 2.0;
    const ASTRAY: f64 = 0.7;
    let shape = &scrap.shape;
    round.shape.arc().is_some_and(|arc| arc.sweep > WELL_ROUNDED)
        && shape.length() > SHORTEST * scrap.width
        && shape.points(shape.length() / 2.0).all(|p| round.shape.offset(p) < ASTRAY * round.width)
}

/// A hidden line ends on an edge. Where one stops in the open, the short strokes beyond it are its last dashes.
fn last_dashes(line: &Piece, first: &[Piece], evidence: &Evidence) -> Vec<Claim> {
    /// Less than a centre line costs that is known only by its place.
    const COMPLETES: f64 = 2.1;
    const MOST: usize = 3;
    let pitch = if let Pattern::Dashed { pitch } = line.wire.pattern { pitch } else { line.wire.shape.length() };
    if !line.wire.shape.is_bar() || pitch > LONGEST_DASH * evidence.text_height && line.wire.pattern == Pattern::Solid {
        return Vec::new();
    }
    let is_held = |end: Point, way: Vector| {
        let edges = first.iter().filter(|own| matches!(own.layer, Layer::Visible | Layer::Hidden)).map(|own| &own.wire);
        let mut across = edges.filter(|own| !own.shape.is_bar() || own.shape.tangent(0.0).perp(&way).abs() > 0.2);
        across.any(|own| own.shape.distance(end) < own.width + line.wire.width)
    };
    let mut found = Vec::new();
    for (mut end, way) in [0, 1].map(|k| (line.wire.shape.ends()[k], line.wire.shape.outward(k))) {
        for _ in 0..MOST {
            let ahead = |piece: &Piece| piece.wire.shape.ends().map(|p| (p - end).dot(&way));
            let is_next = |piece: &&Piece| {
                let ([a, b], Wire { shape, width, .. }) = (ahead(piece), &piece.wire);
                shape.length() < 2.5 * pitch
                    && !evidence.is_measuring[piece.of]
                    && piece.layer != Layer::Visible
                    && (-width..pitch).contains(&a.min(b))
                    && a.max(b) > 2.0 * width
                    && shape.ends().iter().all(|&p| line.wire.shape.offset(p) < line.wire.width)
            };
            let next = least(first.iter().filter(is_next), |piece| ahead(piece)[0]);
            let Some(next) = next.filter(|_| !is_held(end, way)) else { break };
            found.push(Claim::whole(next.of, Layer::Hidden, COMPLETES));
            end += way * ahead(next)[0].max(ahead(next)[1]);
        }
    }
    found
}

pub fn claims(evidence: &Evidence, first: &[Piece]) -> Vec<Claim> {
    let on = |layer: Layer| first.iter().filter(move |piece| piece.layer == layer);
    let is_dash = |wire: &Wire| wire.shape.is_bar() && wire.shape.length() < LONGEST_DASH * evidence.text_height;
    // A hidden line ends only on an edge, so such a scrap and the dashes in line with it are a hidden line too.
    let ends_a_hidden_line = |scrap: &&Piece| {
        let scrap = &scrap.wire;
        let bars = on(Layer::Hidden).map(|piece| &piece.wire.shape).filter(|shape| shape.is_bar());
        let square = bars.filter(|bar| bar.tangent(0.0).dot(&scrap.shape.tangent(0.0)).abs() < 0.1);
        is_dash(scrap)
            && scrap.shape.length() > 3.0 * scrap.width
            && square.flat_map(|bar| bar.ends()).any(|end| scrap.shape.distance(end) < 1.5 * scrap.width)
    };
    let (dashes, mut scraps): (Vec<&Piece>, Vec<&Piece>) = on(Layer::Other).partition(ends_a_hidden_line);
    // A worn extension line falls into uneven dashes.
    scraps.extend(on(Layer::Hidden).filter(|piece| evidence.is_ragged[piece.of]));
    scraps.extend(
        on(Layer::Visible).filter(|piece| {
            is_dash(&piece.wire) && piece.wire.heft < UNCERTAIN && evidence.has_a_thin_waist(&piece.wire)
        }),
    );
    let annotation = first.iter().filter(|piece| matches!(piece.layer, Layer::Dimension | Layer::Center));
    let mut found: Vec<Claim> = dashes.iter().map(|dash| Claim::whole(dash.of, Layer::Hidden, GOES_ON)).collect();
    let traced = on(Layer::Hidden).filter(|piece| piece.wire.pen.is_none() && !evidence.is_ragged[piece.of]);
    found.extend(traced.flat_map(|line| last_dashes(line, first, evidence)));
    for round in on(Layer::Hidden).filter(|own| own.wire.pen.is_none()) {
        let dashes = scraps.extract_if(.., |scrap| scrap.layer == Layer::Other && goes_round(&scrap.wire, &round.wire));
        found.extend(dashes.map(|dash| Claim::whole(dash.of, Layer::Hidden, GOES_ON)));
    }
    let mut parents: Vec<(Layer, &Piece)> = annotation.map(|piece| (piece.layer, piece)).collect();
    parents.extend(dashes.into_iter().map(|dash| (Layer::Hidden, dash)));
    while let Some((layer, parent)) = parents.pop() {
        let is_more = |scrap: &mut &Piece| {
            carries_on(&scrap.wire, &parent.wire, evidence.text_height)
                && (layer != Layer::Hidden || is_dash(&scrap.wire))
        };
        for scrap in scraps.extract_if(.., is_more) {
            found.push(Claim::whole(scrap.of, layer, if scrap.layer == Layer::Other { GOES_ON } else { WORN }));
            parents.push((layer, scrap));
        }
    }
    found
}

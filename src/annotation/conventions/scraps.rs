//! A thin scrap says nothing of its own layer, and takes that of the line that it goes on from.

use crate::annotation::claim::{Claim, OWN_THIN_LINE, Piece};
use crate::annotation::evidence::Evidence;
use crate::layer::Layer;
use crate::vectorize::Wire;

const GOES_ON: f64 = OWN_THIN_LINE - 0.2;
/// Text heights.
const LONGEST_DASH: f64 = 1.5;

/// Whether a scrap is in line with a bar, and all but touches it.
fn carries_on(scrap: &Wire, line: &Wire, text_height: f64) -> bool {
    let in_line =
        scrap.shape.ends().iter().all(|&end| line.shape.offset(end) < line.width + 0.003 * line.shape.distance(end));
    in_line && line.shape.is_bar() && scrap.shape.bounds().gap(&line.shape.bounds()) < text_height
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
    let annotation = first.iter().filter(|piece| matches!(piece.layer, Layer::Dimension | Layer::Center));
    let mut found: Vec<Claim> = dashes.iter().map(|dash| Claim::whole(dash.of, Layer::Hidden, GOES_ON)).collect();
    let mut parents: Vec<(Layer, &Piece)> = annotation.map(|piece| (piece.layer, piece)).collect();
    parents.extend(dashes.into_iter().map(|dash| (Layer::Hidden, dash)));
    while let Some((layer, parent)) = parents.pop() {
        let is_more = |scrap: &mut &Piece| {
            carries_on(&scrap.wire, &parent.wire, evidence.text_height)
                && (layer != Layer::Hidden || is_dash(&scrap.wire))
        };
        for scrap in scraps.extract_if(.., is_more) {
            found.push(Claim::whole(scrap.of, layer, GOES_ON));
            parents.push((layer, scrap));
        }
    }
    found
}

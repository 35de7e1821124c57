//! The drafting conventions for lines. Each offers claims on the wires, takes nothing, and knows no other.

mod balloons;
mod center_lines;
mod crossings;
mod cutting_lines;
mod detail_marks;
mod dimension_lines;
mod extension_lines;
mod hatching;
mod hidden_lines;
mod looks;
mod loose_ends;
mod open_corners;
mod passing_lines;
mod rounded_corners;
mod scraps;
mod small_holes;

pub use balloons::Balloon;
pub use cutting_lines::CuttingLine;

use super::claim::{self, Claim, Leaning, Piece, TOO_HEAVY};
use super::evidence::Evidence;
use crate::layer::Layer;
use crate::vectorize::{Arrowhead, Pattern, Wire};

/// A sheet's wires on their layers, and what else the conventions made of them.
#[derive(Default)]
pub struct Explained {
    pub wires: Vec<(Layer, Wire)>,
    pub cutting_lines: Vec<CuttingLine>,
    pub balloons: Vec<Balloon>,
    /// The numbers of the notes that are those things' letters.
    pub notes: Vec<usize>,
    /// The other leanings that would change the part, each with the share of its lines that it would add or take.
    pub close_calls: Vec<(Leaning, f64)>,
    /// The length of the traced lines that are thin only by their width or only by their looks, for each of the part's own.
    pub only_thin: f64,
}

/// Something that lines and a letter or a number make together.
struct Lettered<T> {
    thing: T,
    claims: Vec<Claim>,
    notes: Vec<usize>,
}

/// Everything that the wires might be, each by its own evidence.
fn line_claims(evidence: &Evidence) -> Vec<Claim> {
    let conventions = [
        center_lines::claims,
        dimension_lines::claims,
        hatching::claims,
        extension_lines::claims,
        hidden_lines::claims,
        looks::claims,
    ];
    conventions.iter().flat_map(|convention| convention(evidence)).collect()
}

/// What a scrap or a loose end is depends on its neighbours, so these claims are made on a `first` selection.
fn claims_by_neighbours(evidence: &Evidence, first: &[Piece]) -> Vec<Claim> {
    let conventions = [
        scraps::claims,
        loose_ends::claims,
        open_corners::claims,
        crossings::claims,
        small_holes::claims,
        rounded_corners::claims,
        passing_lines::claims,
    ];
    conventions.iter().flat_map(|convention| convention(evidence, first)).collect()
}

/// A file's word on a wire's pen is surer than any convention's guess from where the wire lies. Nor is a centre line
/// drawn with the hidden lines' own.
fn weighed(evidence: &Evidence, claims: impl IntoIterator<Item = Claim>) -> impl Iterator<Item = Claim> {
    claims.into_iter().map(|claim| {
        let wire = &evidence.wires[claim.wire];
        let is_outline = wire.pen.is_some() && wire.pattern == Pattern::Solid && evidence.weights.is_heavy(wire);
        let by_width = if claim.layer == Layer::Center { evidence.weights.for_hidden(wire).max(0.0) } else { 0.0 };
        Claim { cost: claim.cost + by_width + if is_outline { TOO_HEAVY } else { 0.0 }, ..claim }
    })
}

/// A scan without dimensions has no use for many long, thin lines. They are the lit edges of a shaded drawing.
fn has_light_edges(evidence: &Evidence, claims: &[Claim]) -> bool {
    /// Their length for each of the heavy lines', at the least.
    const MANY: f64 = 0.4;
    if evidence.looks.is_empty() || !evidence.dimensions.is_empty() || !evidence.arrowheads.is_empty() {
        return false;
    }
    let pieces = claim::select(&evidence.wires, claims, Leaning::Even, |wire| evidence.weights.is_thin(wire));
    let length = |layer: Layer| -> f64 {
        let solid = pieces.iter().filter(|own| own.layer == layer && own.wire.pattern == Pattern::Solid);
        solid.map(|own| own.wire.shape.length()).filter(|&own| own > 2.0 * evidence.text_height).sum()
    };
    length(Layer::Other) > MANY * length(Layer::Visible)
}

/// `pointers` are all the arrowheads that were found, since a cutting line's are unlike the dimensions'.
pub fn explain(evidence: &Evidence, pointers: &[Arrowhead], leaning: Leaning) -> Explained {
    let (cuts, balloons) = (cutting_lines::find(evidence, pointers), balloons::find(evidence));
    let marks = detail_marks::find(evidence);
    let lettered = cuts.iter().flat_map(|own| &own.claims).chain(balloons.iter().flat_map(|own| &own.claims));
    let mut claims: Vec<Claim> =
        weighed(evidence, line_claims(evidence).into_iter().chain(lettered.cloned())).collect();
    claims.extend(marks.iter().flat_map(|own| own.claims.iter().cloned()).chain(detail_marks::boxes(evidence)));
    let has_light_edges = has_light_edges(evidence, &claims);
    let leaning = if has_light_edges && leaning == Leaning::Even { Leaning::ToThePart } else { leaning };
    let select = |claims: &[Claim], leaning| {
        claim::select(&evidence.wires, claims, leaning, |wire| !has_light_edges && evidence.weights.is_thin(wire))
    };
    claims.extend(claims_by_neighbours(evidence, &select(&claims, leaning)));

    let layered = |Piece { layer, wire, .. }: Piece| match (layer, wire.pattern) {
        (Layer::Hidden, Pattern::Solid) => {
            (layer, Wire { pattern: Pattern::Dashed { pitch: evidence.text_height }, ..wire })
        }
        _ => (layer, wire),
    };
    let notes = cuts.iter().map(|own| &own.notes).chain(balloons.iter().map(|own| &own.notes));
    let pieces = select(&claims, leaning);
    let part = |pieces: &[Piece]| -> f64 {
        pieces
            .iter()
            .filter(|own| matches!(own.layer, Layer::Visible | Layer::Hidden))
            .map(|own| own.wire.shape.length())
            .sum()
    };
    let changed = |other: Leaning| (other, (part(&select(&claims, other)) / part(&pieces) - 1.0).abs());
    let is_only_thin = |own: &&Piece| {
        let is_unexplained = own.wire.pattern == Pattern::Solid && matches!(own.layer, Layer::Other | Layer::Center);
        is_unexplained
            && own.wire.pen.is_none()
            && evidence.weights.is_thin(&own.wire)
            && (own.wire.heft > 0.0 || evidence.weights.divide.is_none())
    };
    Explained {
        only_thin: pieces.iter().filter(is_only_thin).map(|own| own.wire.shape.length()).sum::<f64>()
            / part(&pieces).max(1.0),
        close_calls: [Leaning::ToThePart, Leaning::ToAnnotation]
            .map(changed)
            .into_iter()
            .filter(|own| own.1 > 0.0)
            .collect(),
        wires: pieces.into_iter().map(layered).collect(),
        notes: notes.chain(marks.iter().map(|own| &own.notes)).flatten().copied().collect(),
        cutting_lines: cuts.into_iter().map(|own| own.thing).collect(),
        balloons: balloons.into_iter().map(|own| own.thing).collect(),
    }
}

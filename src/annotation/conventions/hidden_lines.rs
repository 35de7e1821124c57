//! The dashes of hidden lines that lie over each other fill each other's gaps. Only their weight then tells them.

use crate::annotation::claim::Claim;
use crate::annotation::evidence::Evidence;
use crate::layer::Layer;
use crate::segment::Look;
use crate::vectorize::{Pattern, Wire};

/// The cost of a solid wire that has the hidden lines' own weight.
const OF_THEIR_WEIGHT: f64 = 4.5;
/// The log odds from which a weight is theirs, and the probability, by its looks, that bears that out.
const CLEARLY: f64 = 1.0;
const LIKE_ONE: f64 = 0.4;

pub fn claims(evidence: &Evidence) -> Vec<Claim> {
    let is_medium = |wire: &Wire| {
        wire.pattern == Pattern::Solid
            && evidence.weights.medium.is_some_and(|medium| wire.width > medium)
            && wire.shape.length() > evidence.text_height
    };
    let wires = evidence.wires.iter().enumerate().filter(|own| is_medium(own.1));
    let by_weight = wires.map(|(i, _)| Claim::whole(i, Layer::Hidden, OF_THEIR_WEIGHT));
    // A short one shows no pattern, or a chain's where its dashes are cut short.
    let by_both = evidence.wires.iter().zip(&evidence.looks).enumerate().filter_map(|(i, (wire, odds))| {
        let (pen, look) = (evidence.weights.for_hidden(wire), odds.of(Look::Hidden));
        (pen > CLEARLY && look > LIKE_ONE).then(|| Claim::whole(i, Layer::Hidden, OF_THEIR_WEIGHT - pen - look))
    });
    by_weight.chain(by_both).collect()
}

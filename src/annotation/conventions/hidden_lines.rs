//! The dashes of hidden lines that lie over each other fill each other's gaps. Only their weight then tells them.

use crate::annotation::claim::Claim;
use crate::annotation::evidence::Evidence;
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// The cost of a solid wire that has the hidden lines' own weight.
const OF_THEIR_WEIGHT: f64 = 4.5;

pub fn claims(evidence: &Evidence) -> Vec<Claim> {
    let is_medium = |wire: &Wire| {
        wire.pattern == Pattern::Solid
            && evidence.weights.medium.is_some_and(|medium| wire.width > medium)
            && wire.shape.length() > evidence.text_height
    };
    let wires = evidence.wires.iter().enumerate().filter(|own| is_medium(own.1));
    wires.map(|(i, _)| Claim::whole(i, Layer::Hidden, OF_THEIR_WEIGHT)).collect()
}

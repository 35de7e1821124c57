//! Lines cannot tell a clearance from a piece that fills it. Where such a piece would serve nothing, it is air.

use super::pieces::{Overlap, Pieces};
use super::withdrawal::Obstacles;

/// A ring between a shank and its hole, which is shut in or lies under the shank's head. A bush is put in from outside.
fn is_play(pieces: &Pieces, ring: usize) -> bool {
    let own = &pieces.all[ring];
    let is_under_its_head = |shank: usize| {
        let mut heads = pieces.touching(shank).filter(|touch| touch.1 == Overlap::Partial(shank));
        heads.any(|(head, _)| pieces.touching(ring).any(|touch| touch.0 == head))
    };
    let mut shanks = pieces.within(ring).filter(|&shank| pieces.all[shank].is_coaxial(own));
    own.is_a_ring()
        && pieces.around(ring).next().is_some()
        && shanks.any(|shank| !own.is_external || is_under_its_head(shank))
}

/// Among the finest pieces, those that are the play round a shank.
pub fn round_shanks(pieces: &Pieces) -> Vec<usize> {
    (0..pieces.all.len()).filter(|&piece| is_play(pieces, piece)).collect()
}

/// Among whole parts, those that neither stand out nor lock two others together, as a sunk key or a dowel does.
pub fn fillers(parts: &Pieces, obstacles: &Obstacles) -> Vec<usize> {
    let holders = |part: usize| parts.touching(part).filter(|touch| obstacles.interlock([part, touch.0])).count();
    (0..parts.all.len()).filter(|&part| !parts.all[part].stands_out && holders(part) == 1).collect()
}

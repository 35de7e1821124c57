//! Asks each kind of face for its surfaces.

use super::proposals::{Proposals, Reach};
use super::{auxiliary, blends, callouts, crosswise, extruded, inclined, oblique, turned};
use crate::views::Arrangement;

/// Blends are swept along the outlines only if the part `is_blended`.
pub fn propose(arrangement: &Arrangement, reach: Reach, is_blended: bool) -> Proposals {
    let mut proposals = Proposals::none(arrangement);
    if arrangement.is_turned() {
        crosswise::propose(&mut proposals, arrangement, reach);
        return proposals;
    }
    proposals.gather_spindles(arrangement);
    if arrangement.is_flat {
        extruded::propose_faces(&mut proposals, arrangement);
        extruded::propose(&mut proposals, arrangement, reach);
        callouts::propose(&mut proposals, arrangement);
        inclined::propose(&mut proposals, arrangement);
        auxiliary::propose(&mut proposals, arrangement);
        return proposals;
    }
    turned::propose(&mut proposals, arrangement, reach);
    callouts::propose(&mut proposals, arrangement);
    inclined::propose(&mut proposals, arrangement);
    let known = proposals.surfaces.len();
    for blend in if is_blended { blends::find(&mut proposals, arrangement) } else { Vec::new() } {
        blend.propose(&mut proposals, arrangement.tolerance);
    }
    let blends = proposals.surfaces[known..].to_vec();
    let turned = std::mem::take(&mut proposals.patches);
    extruded::propose(&mut proposals, arrangement, reach);
    oblique::propose(&mut proposals, arrangement, &blends);
    auxiliary::propose(&mut proposals, arrangement);
    // Walls cut first, and keep the planes of the many small facets from cutting far.
    proposals.patches.extend(turned);
    proposals
}

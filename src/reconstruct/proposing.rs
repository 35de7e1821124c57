//! Asks each kind of face for its surfaces.

use super::proposals::{Proposals, Reach};
use super::{auxiliary, blends, callouts, crosswise, extruded, inclined, oblique, turned};
use crate::views::Arrangement;

pub fn propose(arrangement: &Arrangement, reach: Reach) -> Proposals {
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
    for blend in blends::find(&mut proposals, arrangement) {
        blend.propose(&mut proposals, arrangement.tolerance);
    }
    let turned = std::mem::take(&mut proposals.patches);
    extruded::propose(&mut proposals, arrangement, reach);
    oblique::propose(&mut proposals, arrangement);
    auxiliary::propose(&mut proposals, arrangement);
    // Walls cut first, and keep the planes of the many small facets from cutting far.
    proposals.patches.extend(turned);
    proposals
}

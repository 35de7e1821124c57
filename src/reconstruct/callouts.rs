//! What the callouts of holes say about the blocks, beyond what the lines do.

use super::blocks::Blocks;
use super::logic::{Lit, Logic, Wishes};
use crate::geometry::{Point, heading};
use crate::views::{Arrangement, Holes};

/// Tolerances of line that it costs for counted holes to differ over one stretch of their depth:
/// enough to choose between solids that the lines cannot, and far less than any line.
const UNLIKE: f64 = 1.25;

/// Holes that one callout counts are alike all the way down, though the views draw them over each other.
fn alike(
    holes: &Holes,
    arrangement: &Arrangement,
    blocks: &Blocks,
    filled: &[Lit],
    logic: &mut Logic,
    wishes: &mut Wishes,
) {
    let (axis, tolerance) = (holes.facing.depth(), arrangement.tolerance);
    let (low, high) = (arrangement.low[axis], arrangement.high[axis]);
    // Just within the rim, at an angle that no wall is likely to lie at.
    let probe = |center: Point, share: f64| {
        holes.facing.raise(center + heading(0.4) * (holes.radius - tolerance).max(0.0), low + share * (high - low))
    };
    for pair in holes.centers.windows(2) {
        let changes = pair.iter().flat_map(|&center| blocks.along(probe(center, 0.0), probe(center, 1.0)));
        let mut shares: Vec<f64> = changes.map(|change| change.0).chain([1.0]).collect();
        shares.sort_by(f64::total_cmp);
        for stretch in shares.windows(2).filter(|stretch| (stretch[1] - stretch[0]) * (high - low) > tolerance) {
            let [one, other] = [0, 1].map(|i| filled[blocks.at(probe(pair[i], (stretch[0] + stretch[1]) / 2.0))]);
            wishes.add(!logic.differ(one, other), UNLIKE * tolerance);
        }
    }
}

pub fn testify(arrangement: &Arrangement, blocks: &Blocks, filled: &[Lit], logic: &mut Logic, wishes: &mut Wishes) {
    for holes in arrangement.sizing.holes.iter().filter(|holes| holes.is_counted) {
        alike(holes, arrangement, blocks, filled, logic, wishes);
    }
}

//! The engine: propose surfaces from the views, cut space into blocks along them, select the blocks
//! whose edges best explain the drawing, and lift those to a solid.

mod assembly;
mod auxiliary;
mod blends;
mod blocks;
mod callouts;
mod carving;
mod circuit;
mod complex;
mod crosswise;
mod cuts;
mod effort;
mod evidence;
mod extents;
mod extruded;
mod hull;
mod inclined;
mod joints;
mod logic;
mod machining;
mod oblique;
mod outcome;
mod partitions;
mod plainness;
mod proposals;
mod proposing;
mod regularity;
mod revolving;
mod seams;
mod select;
mod skins;
mod stated_rounds;
mod turned;
mod wholeness;

pub use effort::Effort;
pub use hull::hull;
pub use machining::machined;
pub use outcome::{Outcome, Solution};
pub use proposals::Reach;
pub use proposing::propose;
pub use select::Brief;

use crate::solid::Solid;
use crate::views::Arrangement;
use blocks::Blocks;
use proposals::Proposals;

/// Why a try gave no solid.
#[derive(Clone, Copy, PartialEq)]
pub enum Miss {
    NoneFits,
    OutOfTime,
    NotClosed,
}

/// The best solid on some surfaces.
pub fn solve(arrangement: &Arrangement, proposals: Proposals, brief: Brief, effort: &Effort) -> Result<Solution, Miss> {
    let blocks = Blocks::cut(proposals, arrangement, effort).ok_or(Miss::OutOfTime)?;
    let select::Choice { cost, selections, is_proven, is_late, .. } =
        select::choose(&blocks, arrangement, brief, effort);

    let is_late = is_late && !is_proven;
    let lifted = |parts: &assembly::Parts| {
        Solid::assembled(parts.iter().map(|part| Solid::lift(blocks.boundary(part))).collect::<Option<_>>()?)
    };
    let mut solids = selections.iter().map(lifted);
    let solid = solids.next().ok_or(if is_late { Miss::OutOfTime } else { Miss::NoneFits })?.ok_or(Miss::NotClosed)?;
    Ok(Solution {
        arrangement: arrangement.clone(),
        solid,
        cost,
        alternatives: solids.flatten().collect(),
        is_proven,
        is_late,
    })
}

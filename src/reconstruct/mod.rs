//! The engine: propose surfaces from the views, cut space into blocks along them, select the blocks
//! whose edges best explain the drawing, and lift those to a solid.

mod assembly;
mod blocks;
mod callouts;
mod complex;
mod effort;
mod evidence;
mod extruded;
mod inclined;
mod joints;
mod logic;
mod oblique;
mod outcome;
mod partitions;
mod plainness;
mod proposals;
mod regularity;
mod rounds;
mod seams;
mod select;
mod turned;
mod wholeness;

pub use outcome::{Outcome, Solution};

use crate::options::Options;
use crate::solid::Solid;
use crate::views::Arrangement;
use blocks::Blocks;
use effort::Effort;
use proposals::Reach;

/// The share of its lines that a solid may get wrong without a second, more forgiving try.
const FAIR_FIT: f64 = 0.02;
/// The same where no hidden line or section can gainsay it, since almost any line can be explained by some hollow.
const FAIR_UNCHECKED_FIT: f64 = 0.005;
/// Unless its solid is plainer, the second try must cut the misfit to this share.
const WORTH_LOOSENING: f64 = 0.6;
/// A solid that gets this share wrong is further from the part than its outlines are.
const NO_FIT: f64 = 0.3;
/// The shares of the budget that the first try may take, and of what it leaves that the second may.
const SHARES: [f64; 2] = [0.7, 0.8];

/// The most that the views' outlines allow.
fn hull(arrangement: &Arrangement, effort: &Effort) -> Option<Solution> {
    let bare = arrangement.silhouettes();
    let blocks = Blocks::cut(proposals::propose(&bare, Reach::AsDrawn), &bare, effort)?;
    let solid = Solid::lift(blocks.boundary(&select::within_outlines(&blocks, arrangement)))?;
    let (arrangement, cost) = (arrangement.clone(), arrangement.drawn_length());
    Some(Solution { arrangement, solid, cost, alternatives: Vec::new(), is_proven: true })
}

fn is_unusable(outcome: &Outcome) -> bool {
    outcome.solutions.first().is_none_or(Solution::is_degenerate)
}

fn is_worth_loosening(strict: &Outcome, loose: &Outcome) -> bool {
    /// The share of the strict solid's faces that a plainer one has, at the most.
    const PLAINER: f64 = 0.8;
    let faces =
        |outcome: &Outcome| outcome.solutions.first().map_or(f64::MAX, |best| best.solid.brep.faces.len() as f64);
    let is_plainer = faces(loose) <= PLAINER * faces(strict);
    let bar = if is_plainer { strict.misfit() + FAIR_FIT } else { WORTH_LOOSENING * strict.misfit() };
    loose.misfit() < bar && !is_unusable(loose) || is_unusable(strict)
}

/// The best solids for the readings of a sheet's views. A loose hand gets a second try at the `loosened` readings,
/// and a sheet that no solid fits still gets what its outlines allow.
pub fn search(arrangements: &[Arrangement], loosened: impl FnOnce() -> Vec<Arrangement>, options: &Options) -> Outcome {
    let effort = Effort::new(options.budget);
    let mut outcome = rounds::solve(arrangements, options.assembly, &effort.share(SHARES[0]));
    let fair = if arrangements.iter().any(Arrangement::shows_insides) { FAIR_FIT } else { FAIR_UNCHECKED_FIT };
    if outcome.misfit() > fair && arrangements.iter().all(|arrangement| !arrangement.is_exact) {
        let loose = rounds::solve(&loosened(), options.assembly, &effort.share(SHARES[1]));
        outcome = if is_worth_loosening(&outcome, &loose) { loose } else { outcome };
    }
    if outcome.misfit() > if is_unusable(&outcome) { FAIR_FIT } else { NO_FIT } {
        let likeliest = outcome.solutions.first().map(|best| &best.arrangement).or(arrangements.first());
        // The searches may have overrun, and this is the last resort.
        let last = Effort::new(options.budget / 10);
        if let Some(hull) = likeliest.filter(|own| !own.is_turned()).and_then(|own| hull(own, &last)) {
            outcome.solutions = vec![hull];
        }
    }
    outcome
}

//! The engine: propose surfaces from the views, cut space into blocks along them, select the blocks
//! whose edges best explain the drawing, and lift those to a solid.

mod blocks;
mod complex;
mod evidence;
mod extruded;
mod logic;
mod oblique;
mod proposals;
mod seams;
mod select;
mod turned;

use crate::solid::Solid;
use crate::views::Arrangement;
use proposals::Reach;
use std::time::{Duration, Instant};

/// The best solid for one reading of the views.
pub struct Solution {
    pub arrangement: Arrangement,
    pub solid: Solid,
    /// The length of line, in millimetres, that the solid and the drawing disagree about.
    pub cost: f64,
    /// Other solids that fit as well.
    pub alternatives: Vec<Solid>,
}

pub struct Outcome {
    /// Best first.
    pub solutions: Vec<Solution>,
    pub out_of_time: bool,
}

fn attempt(arrangement: &Arrangement, reach: Reach, deadline: Instant) -> Option<Solution> {
    let blocks = blocks::Blocks::cut(proposals::propose(arrangement, reach), arrangement, deadline)?;
    let (cost, selections) = select::choose(&blocks, arrangement, deadline);
    let mut solids = selections.iter().map(|filled| Solid::lift(blocks.boundary(filled)));
    let solid = solids.next()??;
    Some(Solution { arrangement: arrangement.clone(), solid, cost, alternatives: solids.flatten().collect() })
}

/// Solves each reading with the lines as drawn, and only if none fits, with the lines produced.
pub fn solve(arrangements: &[Arrangement], budget: Duration) -> Outcome {
    /// Tolerances of line. A solid this close is short of nothing that more surfaces could give.
    const NEAR_ENOUGH: f64 = 3.0;
    /// A day: no budget at all, without overflowing the clock.
    const LONGEST_BUDGET: Duration = Duration::from_secs(86_400);
    let deadline = Instant::now() + budget.min(LONGEST_BUDGET);
    let mut best: Vec<Option<Solution>> = arrangements.iter().map(|_| None).collect();
    for reach in [Reach::AsDrawn, Reach::Produced] {
        for (arrangement, best) in arrangements.iter().zip(&mut best) {
            let slack = NEAR_ENOUGH * arrangement.tolerance;
            let found = attempt(arrangement, reach, deadline)
                .filter(|new| best.as_ref().is_none_or(|old| new.cost < old.cost - slack));
            *best = found.or(best.take());
        }
        if best.iter().flatten().any(|solution| solution.cost < NEAR_ENOUGH * solution.arrangement.tolerance) {
            break;
        }
    }
    let mut solutions: Vec<Solution> = best.into_iter().flatten().collect();
    solutions.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    Outcome { solutions, out_of_time: Instant::now() >= deadline }
}

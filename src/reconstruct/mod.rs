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

/// Tolerances of line: less than a dash, so tracing alone could make one reading this much worse than another.
const TIE: f64 = 8.0;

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
    /// The best, then any from another reading that fits about as well.
    pub solutions: Vec<Solution>,
    pub out_of_time: bool,
}

fn attempt(arrangement: &Arrangement, reach: Reach, ceiling: f64, deadline: Instant) -> Option<Solution> {
    let blocks = blocks::Blocks::cut(proposals::propose(arrangement, reach), arrangement, deadline)?;
    let (cost, selections) = select::choose(&blocks, arrangement, ceiling, deadline);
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
    let mut solutions: Vec<Solution> = Vec::new();
    let lowest = |solutions: &[Solution]| solutions.iter().map(|solution| solution.cost).fold(f64::MAX, f64::min);
    for reach in [Reach::AsDrawn, Reach::Produced] {
        for arrangement in arrangements {
            let tolerance = arrangement.tolerance;
            let earlier = solutions.iter().position(|old| old.arrangement.projection == arrangement.projection);
            let to_beat = earlier.map_or(f64::MAX, |i| solutions[i].cost - NEAR_ENOUGH * tolerance);
            let ceiling = to_beat.min(lowest(&solutions) + TIE * tolerance);
            if let Some(found) = attempt(arrangement, reach, ceiling, deadline).filter(|found| found.cost <= ceiling) {
                earlier.into_iter().for_each(|i| drop(solutions.remove(i)));
                solutions.push(found);
            }
        }
        if arrangements.iter().any(|arrangement| lowest(&solutions) < NEAR_ENOUGH * arrangement.tolerance) {
            break;
        }
    }
    let bar = lowest(&solutions);
    solutions.retain(|solution| solution.cost <= bar + TIE * solution.arrangement.tolerance);
    solutions.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    Outcome { solutions, out_of_time: Instant::now() >= deadline }
}

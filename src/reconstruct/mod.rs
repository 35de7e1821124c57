//! The engine: propose surfaces from the views, cut space into blocks along them, select the blocks
//! whose edges best explain the drawing, and lift those to a solid.

mod blocks;
mod callouts;
mod complex;
mod evidence;
mod extruded;
mod inclined;
mod logic;
mod oblique;
mod plainness;
mod proposals;
mod seams;
mod select;
mod turned;
mod wholeness;

use crate::solid::Solid;
use crate::views::Arrangement;
use blocks::Blocks;
use proposals::{Proposals, Reach};
use std::time::{Duration, Instant};

/// Tolerances of line: less than a dash, so tracing alone could make one reading this much worse than another.
const TIE: f64 = 8.0;
/// Tolerances of line. A solid this close is short of nothing that more surfaces could give.
const NEAR_ENOUGH: f64 = 3.0;
/// A solid that gets this share of the lines wrong fits poorly.
const POOR_FIT: f64 = 0.015;
/// A day: no budget at all, without overflowing the clock.
const LONGEST_BUDGET: Duration = Duration::from_secs(86_400);

/// The best solid for one reading of the views.
pub struct Solution {
    pub arrangement: Arrangement,
    pub solid: Solid,
    /// The length of line, in millimetres, that the solid and the drawing disagree about.
    pub cost: f64,
    /// Other solids that fit as well.
    pub alternatives: Vec<Solid>,
    /// Whether no better or equal solid can have been missed among the blocks.
    pub is_proven: bool,
}

#[derive(Default)]
pub struct Outcome {
    /// The best, then any from another reading that fits about as well.
    pub solutions: Vec<Solution>,
    pub out_of_time: bool,
}

impl Outcome {
    fn lowest_cost(&self) -> f64 {
        self.solutions.iter().map(|solution| solution.cost).fold(f64::MAX, f64::min)
    }

    /// Tries one set of surfaces for one reading, and keeps the solid if it betters what that reading had.
    fn attempt(
        &mut self,
        arrangement: &Arrangement,
        proposals: Proposals,
        limit: f64,
        deadline: Instant,
    ) -> Option<()> {
        let earlier = self.solutions.iter().position(|old| old.arrangement.projection == arrangement.projection);
        let to_beat = earlier.map_or(f64::MAX, |i| self.solutions[i].cost - NEAR_ENOUGH * arrangement.tolerance);
        let ceiling = to_beat.min(self.lowest_cost() + TIE * arrangement.tolerance).min(limit);
        let blocks = Blocks::cut(proposals, arrangement, deadline);
        self.out_of_time |= blocks.is_none();
        let blocks = blocks?;
        let select::Choice { cost, selections, is_proven, is_late } =
            select::choose(&blocks, arrangement, ceiling, deadline);
        self.out_of_time |= is_late && !is_proven;
        let mut solids =
            selections.iter().filter(|_| cost <= ceiling).map(|filled| Solid::lift(blocks.boundary(filled)));
        let solid = solids.next()??;
        self.solutions.retain(|old| old.arrangement.projection != arrangement.projection);
        self.solutions.push(Solution {
            arrangement: arrangement.clone(),
            solid,
            cost,
            alternatives: solids.flatten().collect(),
            is_proven,
        });
        Some(())
    }
}

/// Solves each reading with few surfaces, and only while none fits, with more.
pub fn solve(arrangements: &[Arrangement], budget: Duration) -> Outcome {
    let [half_time, deadline] = [2, 1].map(|share| Instant::now() + budget.min(LONGEST_BUDGET) / share);
    let (mut outcome, mut tried) = (Outcome::default(), vec![0; arrangements.len()]);
    // The first rounds give up early on a poor fit: the other projection, or more surfaces, will likely do better.
    for (reach, is_choosy) in [
        (Reach::Plain, true),
        (Reach::Analytic, true),
        (Reach::AsDrawn, true),
        (Reach::Analytic, false),
        (Reach::Produced, false),
    ] {
        if reach == Reach::Analytic && !is_choosy && !outcome.solutions.is_empty() {
            continue;
        }
        for (arrangement, tried) in arrangements.iter().zip(&mut tried) {
            let proposals = proposals::propose(arrangement, reach);
            let is_repeat = std::mem::replace(tried, proposals.patches.len()) == proposals.patches.len();
            let drawn: f64 =
                arrangement.views.iter().flat_map(|view| &view.lines).map(|line| line.shape.length()).sum();
            if !(is_choosy && is_repeat || reach == Reach::Produced && arrangement.views.len() == 1) {
                let (limit, deadline) = if is_choosy { (POOR_FIT * drawn, half_time) } else { (f64::MAX, deadline) };
                outcome.attempt(arrangement, proposals, limit, deadline);
            }
        }
        if arrangements.iter().any(|arrangement| outcome.lowest_cost() < NEAR_ENOUGH * arrangement.tolerance) {
            break;
        }
    }
    let lowest = outcome.lowest_cost();
    outcome.solutions.retain(|solution| solution.cost <= lowest + TIE * solution.arrangement.tolerance);
    outcome.solutions.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    outcome
}

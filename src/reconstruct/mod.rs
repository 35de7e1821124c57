//! The engine: propose surfaces from the views, cut space into blocks along them, select the blocks
//! whose edges best explain the drawing, and lift those to a solid.

mod assembly;
mod blocks;
mod callouts;
mod complex;
mod evidence;
mod extruded;
mod inclined;
mod joints;
mod logic;
mod oblique;
mod plainness;
mod proposals;
mod regularity;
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
/// More surfaces can always explain a little more of a poor drawing. They must cut its misfit to this share.
const WORTH_MORE_SURFACES: f64 = 0.5;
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

impl Solution {
    /// Whether it has a face of next to no width, for which CAD would refuse it.
    pub fn is_degenerate(&self) -> bool {
        /// Tolerances.
        const HAIRLINE: f64 = 0.01;
        self.solid.brep.faces.iter().any(|face| face.breadth < HAIRLINE * self.arrangement.tolerance)
    }
}

#[derive(Default)]
pub struct Outcome {
    /// The best, then any from another reading that fits about as well.
    pub solutions: Vec<Solution>,
    pub out_of_time: bool,
    /// Whether the blocks may be shared among several parts.
    is_assembly: bool,
}

impl Outcome {
    fn lowest_cost(&self) -> f64 {
        self.solutions.iter().map(|solution| solution.cost).fold(f64::MAX, f64::min)
    }

    /// Tries one set of surfaces for one reading, and keeps the solid if it betters what that reading had and costs
    /// less than `bar`. The search need look no further than `limit`.
    fn attempt(
        &mut self,
        arrangement: &Arrangement,
        proposals: Proposals,
        [limit, bar]: [f64; 2],
        deadline: Instant,
    ) -> Option<()> {
        let earlier = self.solutions.iter().position(|old| old.arrangement.projection == arrangement.projection);
        let to_beat = earlier.map_or(f64::MAX, |i| self.solutions[i].cost - NEAR_ENOUGH * arrangement.tolerance);
        let worthwhile = to_beat.min(self.lowest_cost() + TIE * arrangement.tolerance).min(bar);
        let ceiling = worthwhile.min(limit);
        let blocks = Blocks::cut(proposals, arrangement, deadline);
        self.out_of_time |= blocks.is_none();
        let blocks = blocks?;
        let select::Choice { cost, selections, is_proven, is_late } =
            select::choose(&blocks, arrangement, self.is_assembly, ceiling, deadline);
        self.out_of_time |= is_late && !is_proven;
        let lifted = |parts: &assembly::Parts| {
            Solid::assembled(parts.iter().map(|part| Solid::lift(blocks.boundary(part))).collect::<Option<_>>()?)
        };
        let mut solids = selections.iter().filter(|_| cost <= worthwhile).map(lifted);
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

/// One try at each reading.
struct Round {
    reach: Reach,
    /// Whether to give up early on a poor fit: the other projection, or more surfaces, will likely do better.
    is_choosy: bool,
}

const CHOOSY_ROUNDS: [Reach; 3] = [Reach::Plain, Reach::Analytic, Reach::AsDrawn];

impl Outcome {
    /// Whether some solid is as good as can be had.
    fn play(&mut self, round: Round, arrangements: &[Arrangement], tried: &mut [usize], deadline: Instant) -> bool {
        let is_poor = self.misfit() > POOR_FIT && arrangements.iter().all(|arrangement| !arrangement.is_exact);
        let bar = if is_poor { WORTH_MORE_SURFACES * self.lowest_cost() } else { f64::MAX };
        for (arrangement, tried) in arrangements.iter().zip(tried) {
            let proposals = proposals::propose(arrangement, round.reach);
            let is_repeat = std::mem::replace(tried, proposals.patches.len()) == proposals.patches.len();
            if !(round.is_choosy && is_repeat) {
                let limit = if round.is_choosy { POOR_FIT * arrangement.drawn_length() } else { f64::MAX };
                self.attempt(arrangement, proposals, [limit, bar], deadline);
            }
        }
        arrangements.iter().any(|arrangement| self.lowest_cost() < NEAR_ENOUGH * arrangement.tolerance)
    }

    /// Puts first the solid that has a likeness, and says whether any has.
    pub fn prefer(&mut self, likeness: [f64; 4]) -> bool {
        /// A share of the solid's size: what a later release may measure differently.
        const ALIKE: f64 = 0.005;
        let off = |solid: &Solid| {
            (nalgebra::Vector4::from(solid.likeness()) - nalgebra::Vector4::from(likeness)).norm() / likeness[3]
        };
        let all = self.solutions.iter().enumerate().flat_map(|(i, own)| {
            [&own.solid]
                .into_iter()
                .chain(&own.alternatives)
                .enumerate()
                .map(move |(rank, solid)| (i, rank, off(solid)))
        });
        let Some((i, rank, _)) = crate::geometry::least(all, |own| own.2).filter(|own| own.2.abs() < ALIKE) else {
            return false;
        };
        self.solutions.swap(0, i);
        let Solution { solid, alternatives, .. } = &mut self.solutions[0];
        rank.checked_sub(1).into_iter().for_each(|other| std::mem::swap(solid, &mut alternatives[other]));
        true
    }

    /// Puts the best first, and drops those that are plainly worse.
    fn rank(&mut self) {
        let lowest = self.lowest_cost();
        self.solutions.retain(|solution| solution.cost <= lowest + TIE * solution.arrangement.tolerance);
        self.solutions.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    }

    /// The share of the lines that the best solid gets wrong.
    pub fn misfit(&self) -> f64 {
        self.solutions.iter().map(|own| own.cost / own.arrangement.drawn_length()).fold(1.0, f64::min)
    }
}

/// The best assembly. Unless it is asked for, it must fit closely, and no single part may come near it.
fn assembled(
    arrangements: &[Arrangement],
    reaches: &[Reach],
    is_asked_for: bool,
    deadline: Instant,
) -> Option<Outcome> {
    /// The share of the lines that only touching parts can explain, at the least. One stray line is less.
    const ASSEMBLY_ONLY: f64 = 0.025;
    let (mut outcome, mut tried) = (Outcome { is_assembly: true, ..Outcome::default() }, vec![0; arrangements.len()]);
    for &reach in reaches {
        if outcome.play(Round { reach, is_choosy: !is_asked_for }, arrangements, &mut tried, deadline) {
            break;
        }
    }
    outcome.rank();
    let best = outcome.solutions.first()?;
    let (own, mut single) = (&best.arrangement, Outcome::default());
    if !is_asked_for && !best.solid.parts.is_empty() {
        let limit = best.cost + ASSEMBLY_ONLY * own.drawn_length();
        single.attempt(own, proposals::propose(own, reaches[0]), [limit, limit], deadline);
    }
    (is_asked_for || !best.solid.parts.is_empty() && single.solutions.is_empty()).then_some(outcome)
}

/// Solves each reading with few surfaces, and only while none fits, with more.
/// `is_assembly` is `None` if the lines are to tell.
pub fn solve(arrangements: &[Arrangement], is_assembly: Option<bool>, budget: Duration) -> Outcome {
    let [half_time, deadline] = [2, 1].map(|share| Instant::now() + budget.min(LONGEST_BUDGET) / share);
    let (mut outcome, mut tried) = (Outcome::default(), vec![0; arrangements.len()]);
    if is_assembly == Some(true) {
        return assembled(arrangements, &[Reach::Plain, Reach::Analytic], true, deadline).unwrap_or_default();
    }
    // A loose drawing fits nothing well, so its plainest solid is found first, for the others to beat.
    let is_loose = arrangements.iter().any(|arrangement| arrangement.is_loose);
    // Only hidden lines or a section can show one part within another.
    let shows_insides =
        arrangements.iter().flat_map(|own| &own.views).any(|view| view.shows_hidden || !view.cuts.is_empty());
    let may_be_assembly = is_assembly.is_none() && !is_loose && shows_insides;
    let mut is_done =
        is_loose && outcome.play(Round { reach: Reach::Plain, is_choosy: false }, arrangements, &mut tried, deadline);
    for reach in CHOOSY_ROUNDS {
        is_done = is_done || outcome.play(Round { reach, is_choosy: true }, arrangements, &mut tried, half_time);
        if may_be_assembly
            && reach != Reach::AsDrawn
            && outcome.misfit() > POOR_FIT
            && let Some(assembly) = assembled(arrangements, &[reach], false, half_time)
        {
            return assembly;
        }
    }
    if outcome.misfit() > POOR_FIT {
        let patient = [Reach::Plain, Reach::Analytic].into_iter().skip(usize::from(is_loose));
        is_done = patient
            .into_iter()
            .any(|reach| outcome.play(Round { reach, is_choosy: false }, arrangements, &mut tried, deadline));
    }
    if !is_done && arrangements.iter().any(|arrangement| !arrangement.is_turned()) {
        outcome.play(Round { reach: Reach::Produced, is_choosy: false }, arrangements, &mut tried, deadline);
    }
    outcome.rank();
    outcome
}

/// The most that the views' outlines allow, for when nothing better was found.
pub fn hull(arrangement: &Arrangement, budget: Duration) -> Option<Solution> {
    let bare = arrangement.silhouettes();
    let blocks =
        Blocks::cut(proposals::propose(&bare, Reach::AsDrawn), &bare, Instant::now() + budget.min(LONGEST_BUDGET))?;
    let solid = Solid::lift(blocks.boundary(&select::within_outlines(&blocks, arrangement)))?;
    Some(Solution {
        arrangement: arrangement.clone(),
        solid,
        cost: arrangement.drawn_length(),
        alternatives: Vec::new(),
        is_proven: true,
    })
}

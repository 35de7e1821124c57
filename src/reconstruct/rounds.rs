//! Solves each reading of the views with few surfaces, and only while none fits, with more.

use super::blocks::Blocks;
use super::effort::Effort;
use super::outcome::{Outcome, Solution, TIE};
use super::proposals::{self, Proposals, Reach};
use super::{assembly, select};
use crate::solid::Solid;
use crate::views::Arrangement;

/// Tolerances of line. A solid this close is short of nothing that more surfaces could give.
const NEAR_ENOUGH: f64 = 3.0;
/// A solid that gets this share of the lines wrong fits poorly.
const POOR_FIT: f64 = 0.015;
/// More surfaces can always explain a little more of a poor drawing. They must cut its misfit to this share.
const WORTH_MORE_SURFACES: f64 = 0.5;

/// Seconds of budget for the round that makes up for lost lines. Where it helps it does so at once, and proving that
/// it cannot would take longer than all the other stages.
const FOR_LOST_LINES: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
enum Manner {
    /// Gives up early on a poor fit: the other projection, or more surfaces, will likely do better.
    Choosy,
    Patient,
}

struct Rounds<'a> {
    arrangements: &'a [Arrangement],
    /// Whether the blocks may be shared among several parts.
    is_assembly: bool,
    /// By reading, the number of patches that were last tried.
    tried: Vec<usize>,
    outcome: Outcome,
}

impl<'a> Rounds<'a> {
    fn new(arrangements: &'a [Arrangement], is_assembly: bool) -> Self {
        Self { arrangements, is_assembly, tried: vec![0; arrangements.len()], outcome: Outcome::default() }
    }

    /// Tries one set of surfaces for one reading, and keeps the solid if it betters what that reading had and costs
    /// less than `bar`. The search need look no further than `limit`.
    fn attempt(
        &mut self,
        arrangement: &Arrangement,
        proposals: Proposals,
        [limit, bar]: [f64; 2],
        effort: &Effort,
    ) -> Option<()> {
        let outcome = &mut self.outcome;
        let earlier = outcome.solutions.iter().find(|old| old.arrangement.projection == arrangement.projection);
        let to_beat = earlier.map_or(f64::MAX, |old| old.cost - NEAR_ENOUGH * arrangement.tolerance);
        let worthwhile = to_beat.min(outcome.lowest_cost() + TIE * arrangement.tolerance).min(bar);
        let blocks = Blocks::cut(proposals, arrangement, effort);
        outcome.out_of_time |= blocks.is_none();
        let blocks = blocks?;
        let select::Choice { cost, selections, is_proven, is_late } =
            select::choose(&blocks, arrangement, self.is_assembly, worthwhile.min(limit), effort);
        outcome.out_of_time |= is_late && !is_proven;
        let lifted = |parts: &assembly::Parts| {
            Solid::assembled(parts.iter().map(|part| Solid::lift(blocks.boundary(part))).collect::<Option<_>>()?)
        };
        let mut solids = selections.iter().filter(|_| cost <= worthwhile).map(lifted);
        let (solid, alternatives) = (solids.next()??, solids.flatten().collect());
        outcome.solutions.retain(|old| old.arrangement.projection != arrangement.projection);
        outcome.solutions.push(Solution { arrangement: arrangement.clone(), solid, cost, alternatives, is_proven });
        Some(())
    }

    fn is_poor(&self) -> bool {
        self.outcome.misfit() > POOR_FIT
    }

    /// One try at each reading. Says whether some solid is as good as can be had.
    fn play(&mut self, reach: Reach, manner: Manner, effort: &Effort) -> bool {
        let is_traced = self.arrangements.iter().all(|arrangement| !arrangement.is_exact);
        let bar = if self.is_poor() && is_traced { WORTH_MORE_SURFACES * self.outcome.lowest_cost() } else { f64::MAX };
        for (i, arrangement) in self.arrangements.iter().enumerate() {
            let proposals = proposals::propose(arrangement, reach);
            let is_repeat = std::mem::replace(&mut self.tried[i], proposals.patches.len()) == proposals.patches.len();
            let limit = match manner {
                Manner::Choosy if is_repeat => continue,
                Manner::Choosy => POOR_FIT * arrangement.drawn_length(),
                Manner::Patient => f64::MAX,
            };
            self.attempt(arrangement, proposals, [limit, bar], effort);
        }
        self.arrangements.iter().any(|arrangement| self.outcome.lowest_cost() < NEAR_ENOUGH * arrangement.tolerance)
    }

    fn finish(mut self) -> Outcome {
        self.outcome.rank();
        self.outcome
    }
}

/// An assembly that was not asked for must fit closely, and no single part may come near it.
fn unasked_assembly(arrangements: &[Arrangement], reach: Reach, effort: &Effort) -> Option<Outcome> {
    /// The share of the lines that only touching parts can explain, at the least. One stray line is less.
    const ASSEMBLY_ONLY: f64 = 0.025;
    let (mut rounds, mut single) = (Rounds::new(arrangements, true), Rounds::new(arrangements, false));
    rounds.play(reach, Manner::Choosy, effort);
    let outcome = rounds.finish();
    let best = outcome.solutions.first().filter(|best| !best.solid.parts.is_empty())?;
    let limit = best.cost + ASSEMBLY_ONLY * best.arrangement.drawn_length();
    single.attempt(&best.arrangement, proposals::propose(&best.arrangement, reach), [limit, limit], effort);
    single.outcome.solutions.is_empty().then_some(outcome)
}

/// `is_assembly` is `None` if the lines are to tell.
pub fn solve(arrangements: &[Arrangement], is_assembly: Option<bool>, effort: &Effort) -> Outcome {
    let (mut rounds, half) = (Rounds::new(arrangements, is_assembly == Some(true)), effort.share(0.5));
    if rounds.is_assembly {
        [Reach::Plain, Reach::Analytic].into_iter().any(|reach| rounds.play(reach, Manner::Patient, effort));
        return rounds.finish();
    }
    let is_loose = arrangements.iter().any(|arrangement| arrangement.is_loose);
    // Only hidden lines or a section can show one part within another.
    let may_be_assembly = is_assembly.is_none() && !is_loose && arrangements.iter().any(Arrangement::shows_insides);
    // A loose drawing fits nothing well, so its plainest solid is found first, for the others to beat.
    let mut is_done = is_loose && rounds.play(Reach::Plain, Manner::Patient, effort);
    for reach in [Reach::Plain, Reach::Analytic, Reach::AsDrawn] {
        is_done = is_done || rounds.play(reach, Manner::Choosy, &half);
        if may_be_assembly
            && reach != Reach::AsDrawn
            && rounds.is_poor()
            && let Some(assembly) = unasked_assembly(arrangements, reach, &half)
        {
            return assembly;
        }
    }
    if rounds.is_poor() {
        let mut reaches = [Reach::Plain, Reach::Analytic].into_iter().skip(usize::from(is_loose));
        is_done = reaches.any(|reach| rounds.play(reach, Manner::Patient, effort));
    }
    if !is_done && !is_loose && arrangements.iter().any(|arrangement| !arrangement.is_turned()) {
        // This round only looks for a way to mend what the others got wrong, so giving it up is no finding.
        let out_of_time = rounds.outcome.out_of_time;
        rounds.play(Reach::Produced, Manner::Patient, &effort.at_most(FOR_LOST_LINES));
        rounds.outcome.out_of_time = out_of_time;
    }
    rounds.finish()
}

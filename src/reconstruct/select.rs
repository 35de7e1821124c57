//! Chooses which blocks are material.

use super::blocks::{Blocks, OUTSIDE};
use super::effort::Effort;
use super::evidence::Witness;
use super::joints::Joints;
use super::logic::{Lit, Logic, Model, Search, Wishes};
use super::wholeness::{in_one_piece, remedies};
use super::{assembly, callouts, plainness, regularity, seams};
use crate::views::Arrangement;

/// Other solids sought beside the best. One is enough to doubt it; a reviewer wants few more.
const MOST_ALTERNATIVES: usize = 2;
/// Tolerances. Solids that differ only in blocks thinner than this are the same solid.
const THINNEST_DIFFERENCE: f64 = 0.8;
/// Tolerances of line: the smallest cost that counts.
const GRAIN: f64 = 0.25;
/// Tolerances of line: less than tracing can vouch for.
const TRIFLE: f64 = 1.0;

pub struct Choice {
    pub cost: f64,
    /// The best selection, then others of equal cost, as the blocks of each part. Empty if none was cheap enough.
    pub selections: Vec<assembly::Parts>,
    /// Whether the search was exact, so that no better or equal selection was missed.
    pub is_proven: bool,
    pub is_late: bool,
}

fn numbers(filled: &[bool]) -> Vec<usize> {
    (0..filled.len()).filter(|&block| filled[block]).collect()
}

pub fn choose(blocks: &Blocks, arrangement: &Arrangement, is_assembly: bool, ceiling: f64, effort: &Effort) -> Choice {
    let mut logic = Logic::new(effort);

    let filled: Vec<Lit> =
        (0..blocks.count).map(|block| if block == OUTSIDE { !logic.truth } else { logic.variable() }).collect();
    let joints = if is_assembly { Joints::new(blocks, &filled, &mut logic) } else { Joints::default() };
    let seams = seams::find(blocks, &mut logic, &filled, &joints);
    let mut evidence = Wishes::default();
    for view in &arrangement.views {
        Witness::new(view, arrangement, blocks, &filled, &joints, &mut logic, &mut evidence).testify(&seams);
    }
    regularity::testify(blocks, arrangement, &filled, &mut logic, &mut evidence);
    callouts::Witness { arrangement, blocks, filled: &filled, logic: &mut logic, wishes: &mut evidence }.testify();
    let (neighbours, sizes, grain) = (blocks.neighbours(), blocks.sizes(), GRAIN * arrangement.tolerance);
    let volumes: Vec<f64> = sizes.iter().map(|size| size.0).collect();
    let mut plainness = plainness::wishes(blocks, &volumes, &seams, arrangement, &filled, &mut logic);
    if is_assembly {
        plainness::no_plugs(blocks, arrangement, &filled, &mut plainness);
    }
    let selection = |model: &Model| filled.iter().map(|&lit| model.holds(lit)).collect::<Vec<bool>>();
    let change = |block: usize, state: &[bool]| if state[block] { !filled[block] } else { filled[block] };
    let objections = |model: &Model| {
        let state = selection(model);
        remedies(&state, &neighbours, &volumes)
            .iter()
            .map(|remedy| remedy.iter().map(|&block| change(block, &state)).collect())
            .collect()
    };
    // A hair's worth of line must not buy a sliver of a face, so trifles are weighed with plainness.
    evidence.trifles(TRIFLE * arrangement.tolerance).into_iter().for_each(|(lit, cost)| plainness.add(lit, 4.0 * cost));
    let (found, mut is_proven) = match logic.minimise(&evidence, grain, ceiling, objections) {
        Search::Found(best) => (Some(best), true),
        Search::Nothing => (None, true),
        Search::TooHard => (logic.settle(&evidence, grain, ceiling), false),
    };
    let Some(best) = found else {
        return Choice { cost: f64::MAX, selections: Vec::new(), is_proven, is_late: logic.is_late() };
    };
    best.witness.iter().for_each(|&lit| logic.require([lit]));
    let is_thick = |&block: &usize| 2.0 * sizes[block].0 > THINNEST_DIFFERENCE * arrangement.tolerance * sizes[block].1;
    let mut selections = Vec::new();
    while selections.len() <= MOST_ALTERNATIVES {
        let plainest = match logic.minimise(&plainness, 4.0 * grain, f64::MAX, objections) {
            Search::Found(plainest) => plainest,
            Search::Nothing => break,
            Search::TooHard => {
                selections.extend(logic.settle(&plainness, 4.0 * grain, f64::MAX).map(|fair| selection(&fair.model)));
                is_proven = false;
                break;
            }
        };
        let chosen = selection(&plainest.model);
        if is_assembly {
            (1..blocks.count).for_each(|block| logic.require([!change(block, &chosen)]));
            let thick: Vec<bool> = (0..blocks.count).map(|block| is_thick(&block)).collect();
            let pieces = assembly::finest(&chosen, &thick, &joints, (plainness, 4.0 * grain), &mut logic);
            let selections =
                pieces.map_or(Vec::new(), |pieces| assembly::parts(blocks, arrangement, &pieces, &joints, &mut logic));
            return Choice { cost: best.cost, selections, is_proven, is_late: logic.is_late() };
        }
        logic.require((1..blocks.count).filter(is_thick).map(|block| change(block, &chosen)));
        selections.push(chosen);
    }
    selections.extend(selections.is_empty().then(|| selection(&best.model)));
    let mut selections: Vec<assembly::Parts> =
        selections.into_iter().map(|state| vec![numbers(&in_one_piece(state, &neighbours, &volumes))]).collect();
    selections.dedup();
    Choice { cost: best.cost, selections, is_proven, is_late: logic.is_late() }
}

/// The blocks that every view shows within its outline.
pub fn within_outlines(blocks: &Blocks, arrangement: &Arrangement) -> Vec<usize> {
    let mut votes = vec![0; blocks.count];
    for (wall, side) in blocks.walls.iter().flatten().flat_map(|wall| [(wall, 0), (wall, 1)]) {
        let p = wall.center + wall.normal * (side as f64 - 0.5) * 0.2 * arrangement.tolerance;
        let is_within = arrangement
            .views
            .iter()
            .all(|view| view.loops.iter().any(|own| own.region.contains(view.facing.flatten(p))));
        votes[wall.blocks[side]] += if is_within { 1 } else { -1 };
    }
    let filled = votes.iter().enumerate().map(|(block, &votes)| block != OUTSIDE && votes > 0).collect();
    numbers(&in_one_piece(
        filled,
        &blocks.neighbours(),
        &blocks.sizes().iter().map(|size| size.0).collect::<Vec<f64>>(),
    ))
}

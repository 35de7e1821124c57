//! Chooses which blocks are material.

use super::blocks::{Blocks, OUTSIDE};
use super::evidence::Witness;
use super::logic::{Lit, Logic, Model, Wishes};
use super::seams;
use crate::geometry::connected_sets;
use crate::views::Arrangement;
use std::time::Instant;

/// Other solids sought beside the best. One is enough to doubt it; a reviewer wants few more.
const MOST_ALTERNATIVES: usize = 2;
/// Tolerances. Solids that differ only in blocks thinner than this are the same solid.
const THINNEST_DIFFERENCE: f64 = 0.8;
/// Tolerances of line: the smallest cost that counts.
const GRAIN: f64 = 0.25;

/// A hollow edge counts this many times its length more, so that a hole goes through unless it is drawn blind.
const HOLLOW_EDGE: f64 = 3.0;

/// A part is one piece with no sealed hollow. Gives a clause against each stray piece or hollow in a model.
fn strays(model: &Model, filled: &[Lit], neighbours: &[(usize, usize)], volumes: &[f64]) -> Vec<Vec<Lit>> {
    let state = |block: usize| if model.holds(filled[block]) { filled[block] } else { !filled[block] };
    let is_filled = |block: usize| model.holds(filled[block]);
    let bodies =
        connected_sets(filled.len(), neighbours.iter().copied().filter(|&(a, b)| is_filled(a) == is_filled(b)));
    let pieces = bodies.iter().filter(|body| is_filled(body[0]));
    let main = crate::geometry::least(pieces, |body| -body.iter().map(|&block| volumes[block]).sum::<f64>());
    let clause = |body: &Vec<usize>| {
        let inside = |block: &usize| body.binary_search(block).is_ok();
        let around = neighbours
            .iter()
            .flat_map(|&(a, b)| [(a, b), (b, a)])
            .filter(|(a, b)| inside(a) && !inside(b))
            .map(|(_, b)| b);
        // Either the body goes, or it opens to its surroundings; a piece may also stay if the main one goes.
        let rival = main.filter(|_| is_filled(body[0])).map(|main| main[0]);
        around.chain([body[0]]).chain(rival).map(|block| !state(block)).collect()
    };
    bodies.iter().filter(|body| body[0] != OUTSIDE && Some(*body) != main).map(clause).collect()
}

/// The cost of the best selection, then that selection and others of equal cost, as whether each block is filled.
pub fn choose(blocks: &Blocks, arrangement: &Arrangement, ceiling: f64, deadline: Instant) -> (f64, Vec<Vec<bool>>) {
    let mut logic = Logic::new(deadline);

    let filled: Vec<Lit> =
        (0..blocks.count).map(|block| if block == OUTSIDE { !logic.truth } else { logic.variable() }).collect();
    let seams = seams::find(blocks, &mut logic, &filled);
    let (mut evidence, mut plainness) = (Wishes::default(), Wishes::default());
    for view in &arrangement.views {
        Witness::new(view, arrangement, blocks, &filled, &mut logic, &mut evidence).testify(&seams);
    }
    // Of solids that the drawing cannot tell apart, the one with the least edge is meant.
    for seam in &seams {
        let (edge, hollow) = seam.is_edge(&mut logic);
        let length = (seam.ends[1] - seam.ends[0]).norm();
        plainness.add(!edge, length);
        plainness.add(!hollow, HOLLOW_EDGE * length);
    }
    let (neighbours, sizes, grain) = (blocks.neighbours(), blocks.sizes(), GRAIN * arrangement.tolerance);
    let volumes: Vec<f64> = sizes.iter().map(|size| size.0).collect();
    let objections = |model: &Model| strays(model, &filled, &neighbours, &volumes);
    let selection = |model: &Model| filled.iter().map(|&lit| model.holds(lit)).collect::<Vec<bool>>();
    let Some(best) = logic.minimise(&evidence, grain, ceiling, objections) else { return (f64::MAX, Vec::new()) };
    best.witness.iter().for_each(|&lit| logic.require([lit]));
    let thick: Vec<usize> = (1..blocks.count)
        .filter(|&block| 2.0 * sizes[block].0 > THINNEST_DIFFERENCE * arrangement.tolerance * sizes[block].1)
        .collect();
    let mut selections = Vec::new();
    while selections.len() <= MOST_ALTERNATIVES
        && let Some(plainest) = logic.minimise(&plainness, 4.0 * grain, f64::MAX, objections)
    {
        let chosen = selection(&plainest.model);
        logic.require(thick.iter().map(|&block| if chosen[block] { !filled[block] } else { filled[block] }));
        selections.push(chosen);
    }
    if selections.is_empty() {
        selections.push(selection(&best.model));
    }
    (best.cost, selections)
}

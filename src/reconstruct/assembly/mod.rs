//! Takes an assembly apart: into the finest pieces that its lines allow, and those together again into parts.

mod affinity;
mod clearances;
mod hatches;
mod joining;
mod pieces;
mod withdrawal;

use super::blocks::Blocks;
use super::joints::Joints;
use super::logic::{Lit, Logic, Search, Wishes};
use crate::geometry::connected_sets;
use crate::views::Arrangement;

/// The blocks of each part.
pub type Parts = Vec<Vec<usize>>;

/// The filled blocks, in sets that have a joint wherever one would add no line to the drawing.
/// A sliver between a facet and its true surface is no piece, and goes where it makes the `plainest` parts.
pub fn finest(
    filled: &[bool],
    is_thick: &[bool],
    joints: &Joints,
    plainest: (Wishes, f64),
    logic: &mut Logic,
) -> Option<Parts> {
    /// Grains: more than all the edges of a joint cost.
    const A_JOINT: f64 = 1e5;
    let (mut wishes, grain) = plainest;
    logic.rule_out_the_impossible(joints.0.values().copied());
    joints
        .0
        .iter()
        .filter(|((a, b), _)| is_thick[*a] && is_thick[*b])
        .for_each(|(_, &joint)| wishes.add(joint, A_JOINT * grain));
    let Search::Found(most) = logic.minimise(&wishes, grain, f64::MAX, |_| Vec::new()) else { return None };
    let whole = joints.0.iter().filter(|((a, b), joint)| filled[*a] && filled[*b] && !most.model.holds(**joint));
    let mut sets = connected_sets(filled.len(), whole.map(|(&pair, _)| pair));
    sets.retain(|set| filled[set[0]]);
    Some(sets)
}

/// The likeliest parts to be made of the finest pieces, `sets`, then other ways that the drawing allows as well.
/// `logic` must already hold the drawing's evidence.
pub fn parts(
    blocks: &Blocks,
    arrangement: &Arrangement,
    sets: &Parts,
    joints: &Joints,
    logic: &mut Logic,
) -> Vec<Parts> {
    let piece_of = pieces::owners(blocks, sets);
    let fits_the_lines = |groups: &Vec<Vec<usize>>| {
        // A clearance has the edges that a part would have in its place.
        let mut part_of: Vec<usize> = (groups.len()..).take(sets.len()).collect();
        groups.iter().enumerate().for_each(|(part, group)| group.iter().for_each(|&piece| part_of[piece] = part));
        let is_joint = |(a, b): (usize, usize)| Some(part_of[piece_of[a]?] != part_of[piece_of[b]?]);
        // The finest pieces may have a joint that parts nothing, which is left to the solver.
        let known = joints.0.iter().filter(|((a, b), _)| piece_of[*a] != piece_of[*b]);
        let assumed: Vec<Lit> =
            known.filter_map(|(&pair, &joint)| Some(if is_joint(pair)? { joint } else { !joint })).collect();
        logic.allows(&assumed)
    };
    joining::Joiner::new(blocks, sets, arrangement, fits_the_lines).decompositions()
}

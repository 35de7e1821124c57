//! Takes an assembly apart: into the finest pieces that its lines allow, and those together again into parts.

mod joining;
mod pieces;

use super::blocks::Blocks;
use super::joints::Joints;
use super::logic::{Lit, Logic, Search, Wishes};
use crate::geometry::{connected_sets, membership};
use crate::views::Arrangement;

/// The blocks of each part.
pub type Parts = Vec<Vec<usize>>;

/// The filled blocks, in sets that have a joint wherever one would add no line to the drawing.
fn finest(filled: &[bool], joints: &Joints, logic: &mut Logic) -> Option<Parts> {
    let mut wishes = Wishes::default();
    joints.0.values().for_each(|&joint| wishes.add(joint, 1.0));
    let most = match logic.minimise(&wishes, 1.0, f64::MAX, |_| Vec::new()) {
        Search::Found(most) => most,
        _ => return None,
    };
    let whole = joints.0.iter().filter(|((a, b), joint)| filled[*a] && filled[*b] && !most.model.holds(**joint));
    let mut sets = connected_sets(filled.len(), whole.map(|(&pair, _)| pair));
    sets.retain(|set| filled[set[0]]);
    Some(sets)
}

/// The likeliest parts of the filled blocks, then other ways to share them out that the drawing allows as well.
/// `logic` must already hold the drawing's evidence, and `lits` are its blocks.
pub fn take_apart(
    blocks: &Blocks,
    arrangement: &Arrangement,
    (filled, lits): (&[bool], &[Lit]),
    joints: &Joints,
    logic: &mut Logic,
) -> Vec<Parts> {
    lits.iter().zip(filled).for_each(|(&lit, &is_filled)| logic.require([if is_filled { lit } else { !lit }]));
    let Some(sets) = finest(filled, joints, logic) else { return Vec::new() };
    let (pieces, contacts) = pieces::describe(blocks, &sets, arrangement);
    let mut piece_of = vec![None; blocks.count];
    sets.iter().enumerate().for_each(|(i, set)| set.iter().for_each(|&block| piece_of[block] = Some(i)));
    let fits_the_lines = |groups: &[Vec<usize>]| {
        let part_of = membership(sets.len(), groups);
        let is_joint = |(a, b): (usize, usize)| Some(part_of[piece_of[a]?] != part_of[piece_of[b]?]);
        // The finest pieces may have a joint that parts nothing, which is left to the solver.
        let known = joints.0.iter().filter(|((a, b), _)| piece_of[*a] != piece_of[*b]);
        let assumed: Vec<Lit> =
            known.filter_map(|(&pair, &joint)| Some(if is_joint(pair)? { joint } else { !joint })).collect();
        logic.allows(&assumed)
    };
    let blocks_of = |group: &Vec<usize>| group.iter().flat_map(|&piece| sets[piece].clone()).collect();
    let ways = joining::decompositions(&pieces, &contacts, fits_the_lines);
    ways.iter().map(|groups| groups.iter().map(blocks_of).collect()).collect()
}

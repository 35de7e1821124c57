//! A part is one piece with no sealed hollow.

use super::blocks::OUTSIDE;
use crate::geometry::{connected_sets, least};

/// The lesser pieces and the hollows, then the main piece.
fn strays(filled: &[bool], neighbours: &[(usize, usize)], volumes: &[f64]) -> (Vec<Vec<usize>>, Option<Vec<usize>>) {
    let mut bodies = connected_sets(filled.len(), neighbours.iter().copied().filter(|&(a, b)| filled[a] == filled[b]));
    bodies.retain(|body| body[0] != OUTSIDE);
    let pieces = (0..bodies.len()).filter(|&i| filled[bodies[i][0]]);
    let main =
        least(pieces, |&i| -bodies[i].iter().map(|&block| volumes[block]).sum::<f64>()).map(|i| bodies.remove(i));
    (bodies, main)
}

/// For each stray, the blocks of which one must change: it goes, or opens to its surroundings, or its rival goes.
pub fn remedies(filled: &[bool], neighbours: &[(usize, usize)], volumes: &[f64]) -> Vec<Vec<usize>> {
    let (strays, main) = strays(filled, neighbours, volumes);
    let remedy = |body: &Vec<usize>| {
        let inside = |block: &usize| body.binary_search(block).is_ok();
        let around = neighbours.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).filter(|(a, b)| inside(a) && !inside(b));
        around
            .map(|(_, b)| b)
            .chain([body[0]])
            .chain(main.iter().filter(|_| filled[body[0]]).map(|main| main[0]))
            .collect()
    };
    strays.iter().map(remedy).collect()
}

/// The selection with its lesser pieces dropped, and then its hollows filled.
pub fn in_one_piece(mut filled: Vec<bool>, neighbours: &[(usize, usize)], volumes: &[f64]) -> Vec<bool> {
    for state in [false, true] {
        strays(&filled, neighbours, volumes).0.into_iter().flatten().for_each(|block| filled[block] = state);
    }
    filled
}

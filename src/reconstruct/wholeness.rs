//! A part is one piece with no sealed hollow, and nowhere touches itself along an edge.

use super::blocks::{Blocks, OUTSIDE};
use super::extents::Lie;
use crate::geometry::{connected_sets, least};

/// Mending one fault may make another beside it, but seldom many in a row.
const MOST_MENDINGS: usize = 8;

/// How the blocks join into bodies.
pub struct Bodies {
    neighbours: Vec<(usize, usize)>,
    volumes: Vec<f64>,
    /// For each edge at which four or more walls meet, the blocks either side of each.
    crossings: Vec<Vec<[usize; 2]>>,
    is_outside: Vec<bool>,
}

impl Bodies {
    pub fn new(blocks: &Blocks, volumes: Vec<f64>, lies: &[Lie]) -> Self {
        let walls = |faces: &[usize]| -> Vec<[usize; 2]> {
            faces.iter().filter_map(|&face| blocks.walls[face].as_ref().map(|wall| wall.blocks)).collect()
        };
        let edges = blocks.complex.edges.iter().filter(|edge| edge.faces.len() > 3);
        let mut crossings: Vec<_> = edges.map(|edge| walls(&edge.faces)).filter(|walls| walls.len() > 3).collect();
        crossings.sort_unstable();
        crossings.dedup();
        let is_outside = lies.iter().map(|&lie| lie == Lie::Outside).collect();
        Self { neighbours: blocks.neighbours(), volumes, crossings, is_outside }
    }

    /// The lesser pieces and the hollows, then the main piece.
    fn strays(&self, filled: &[bool]) -> (Vec<Vec<usize>>, Option<Vec<usize>>) {
        let alike = self.neighbours.iter().copied().filter(|&(a, b)| filled[a] == filled[b]);
        let mut bodies = connected_sets(filled.len(), alike);
        bodies.retain(|body| body[0] != OUTSIDE);
        let pieces = (0..bodies.len()).filter(|&i| filled[bodies[i][0]]);
        let volume = |&i: &usize| bodies[i].iter().map(|&block| self.volumes[block]).sum::<f64>();
        let main = least(pieces, |i| -volume(i)).map(|i| bodies.remove(i));
        (bodies, main)
    }

    /// For each stray, the blocks of which one must change: it goes, or opens to its surroundings, or its rival goes.
    pub fn remedies(&self, filled: &[bool]) -> Vec<Vec<usize>> {
        let (strays, main) = self.strays(filled);
        let remedy = |body: &Vec<usize>| {
            let inside = |block: &usize| body.binary_search(block).is_ok();
            let pairs = self.neighbours.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
            let around = pairs.filter(|(a, b)| inside(a) && !inside(b)).map(|(_, b)| b);
            around.chain([body[0]]).chain(main.iter().filter(|_| filled[body[0]]).map(|main| main[0])).collect()
        };
        strays.iter().map(remedy).collect()
    }

    /// Changes the smallest block at each edge that has more than two faces, and says whether there were any.
    /// No block is changed twice, so that it ends.
    fn unpinch(&self, filled: &mut [bool], changed: &mut [bool]) -> bool {
        let mut has_changed = false;
        for walls in &self.crossings {
            let bounding = || walls.iter().filter(|[a, b]| filled[*a] != filled[*b]);
            let free = bounding().flatten().copied().filter(|&block| !changed[block]);
            if let Some(block) = (bounding().count() > 2).then(|| least(free, |&own| self.volumes[own])).flatten() {
                (filled[block], changed[block], has_changed) = (!filled[block], true, true);
            }
        }
        has_changed
    }

    /// The selection with its lesser pieces dropped, its hollows filled and its pinches opened or closed.
    pub fn made_whole(&self, mut filled: Vec<bool>) -> Vec<bool> {
        let mut changed = self.is_outside.clone();
        for _ in 0..MOST_MENDINGS {
            for state in [false, true] {
                self.strays(&filled).0.into_iter().flatten().for_each(|block| filled[block] = state);
            }
            if !self.unpinch(&mut filled, &mut changed) {
                break;
            }
        }
        filled
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_blocks_that_meet_along_an_edge_are_parted_at_the_least_cost() {
        // Blocks 1 to 4 lie round an edge, and 5 joins the first to the third elsewhere.
        let ring = [[1, 2], [2, 3], [3, 4], [4, 1]];
        let neighbours = ring.into_iter().map(Into::into).chain([(0, 2), (0, 4), (1, 5), (3, 5)]).collect();
        let (volumes, is_outside) = (vec![0., 9., 8., 9., 1., 9.], (0..6).map(|block| block == OUTSIDE).collect());
        let bodies = Bodies { neighbours, volumes, crossings: vec![ring.to_vec()], is_outside };
        let pinched = vec![false, true, false, true, false, true];
        assert_eq!(bodies.made_whole(pinched), [false, true, false, true, true, true]);
    }
}

//! What was put together can be taken apart: again and again, some parts slide clear of the rest along an axis.

use super::super::blocks::Blocks;
use super::pieces;
use crate::geometry::Vector3;
use petgraph::{algo::tarjan_scc, graphmap::DiGraphMap};
use std::collections::{BTreeMap, BTreeSet};

/// Square tolerances. A smaller obstacle is a sliver between a facet and its surface.
const SLIGHTEST_OBSTACLE: f64 = 4.0;

/// For each axis, each piece with a piece that it would run into.
pub struct Obstacles([BTreeSet<(usize, usize)>; 3]);

impl Obstacles {
    /// `sets` are the blocks of each piece, and `reach` is the assembly's size.
    pub fn new(blocks: &Blocks, sets: &[Vec<usize>], reach: f64, tolerance: f64) -> Self {
        let (sides, owners) = (pieces::sides(blocks, sets), pieces::owners(blocks, sets));
        Self([0, 1, 2].map(|axis| {
            let (way, mut areas) = (Vector3::ith(axis, 1.0), BTreeMap::<(usize, usize), f64>::new());
            for (piece, sides) in sides.iter().enumerate() {
                for side in sides.iter().filter(|side| side.out[axis] > 1e-6) {
                    let ray = blocks.along(side.wall.center + way * 0.01 * tolerance, side.wall.center + way * reach);
                    let met: BTreeSet<usize> = ray.iter().filter_map(|&(_, block)| owners[block]).collect();
                    for other in met.into_iter().filter(|&other| other != piece) {
                        *areas.entry((piece, other)).or_default() += blocks.area(side.wall) * side.out[axis];
                    }
                }
            }
            areas.into_iter().filter(|own| own.1 > SLIGHTEST_OBSTACLE * tolerance.powi(2)).map(|own| own.0).collect()
        }))
    }

    /// The same between parts, each a list of pieces.
    pub fn between(&self, parts: &[Vec<usize>]) -> Self {
        let part_of = |piece: usize| parts.iter().position(|part| part.contains(&piece));
        Self(self.0.each_ref().map(|pairs| {
            pairs.iter().filter_map(|&(a, b)| part_of(a).zip(part_of(b))).filter(|(a, b)| a != b).collect()
        }))
    }

    /// Whether one is held between two faces of the other.
    pub fn interlock(&self, [a, b]: [usize; 2]) -> bool {
        self.0.iter().any(|pairs| pairs.contains(&(a, b)) && pairs.contains(&(b, a)))
    }

    /// Parts that stop each other in a circle can only move as one. If those are all, it must be along another axis.
    fn come_apart(&self, parts: &[usize]) -> bool {
        let along = |pairs: &BTreeSet<(usize, usize)>| {
            let mut graph: DiGraphMap<usize, ()> =
                pairs.iter().copied().filter(|(a, b)| parts.contains(a) && parts.contains(b)).collect();
            parts.iter().for_each(|&part| _ = graph.add_node(part));
            Some(tarjan_scc(&graph)).filter(|groups| groups.len() > 1)
        };
        parts.len() < 2 || self.0.iter().find_map(along).is_some_and(|all| all.iter().all(|own| self.come_apart(own)))
    }

    pub fn allow_assembly(&self) -> bool {
        let parts: BTreeSet<usize> = self.0.iter().flatten().flat_map(|&(a, b)| [a, b]).collect();
        self.come_apart(&Vec::from_iter(parts))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wheel_that_is_one_with_its_sunk_key_cannot_be_put_on_the_shaft() {
        let (wheel, shaft, key) = (0, 1, 2);
        let both_ways = |pairs: &[(usize, usize)]| pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).collect();
        let mut upward: BTreeSet<_> = both_ways(&[(wheel, shaft)]);
        upward.extend([(shaft, key), (key, wheel)]);
        let sideways = both_ways(&[(wheel, shaft), (key, shaft), (key, wheel)]);
        let obstacles = Obstacles([both_ways(&[(key, shaft)]), sideways, upward]);
        assert!(obstacles.allow_assembly());
        assert!(obstacles.between(&[vec![wheel], vec![shaft, key]]).allow_assembly());
        assert!(!obstacles.between(&[vec![wheel, key], vec![shaft]]).allow_assembly());
    }
}

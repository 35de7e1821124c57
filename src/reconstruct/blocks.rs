//! Candidate blocks: the pieces of space that the proposed surfaces enclose. The part is a union of them.

use super::complex::{BEYOND, Complex, area_vector};
use super::effort::{A_CELL, Effort};
use super::partitions;
use super::proposals::{Expected, OVERSHOOT, Proposals};
use crate::allowance;
use crate::geometry::{Point3, Surface, Vector3, connected_sets, membership};
use crate::solid::{Mesh, Polygon};
use crate::views::Arrangement;

/// The block that surrounds all others, and is always empty.
pub const OUTSIDE: usize = 0;
/// About a gigabyte of cells. A sheet that needs more is not a few views of one part.
const MOST_CELLS: usize = 1_000_000;
/// With its faces, its edges and its share of the formula.
const BYTES_A_CELL: u64 = 2000;
/// Room is asked for in steps of so many cells. Every sheet has room for the first.
const CELLS_AT_ONCE: usize = 25_000;

/// A face of the complex that lies on a proposed surface and parts two blocks.
pub struct Wall {
    pub ring: Vec<usize>,
    pub center: Point3,
    pub normal: Vector3,
    pub surface: usize,
    /// The blocks behind and before its normal.
    pub blocks: [usize; 2],
}

pub struct Blocks {
    pub complex: Complex,
    pub surfaces: Vec<Surface>,
    /// By face of the complex.
    pub walls: Vec<Option<Wall>>,
    pub count: usize,
    pub expected: Vec<Expected>,
    block_of_cell: Vec<usize>,
}

/// The numbers of the blocks that are chosen.
pub fn numbers(chosen: &[bool]) -> Vec<usize> {
    (0..chosen.len()).filter(|&block| chosen[block]).collect()
}

fn encloses(ring: &[Point3], p: Point3) -> bool {
    let normal = area_vector(ring);
    ring.iter()
        .zip(ring.iter().cycle().skip(1))
        .all(|(a, b)| (b - a).cross(&(p - a)).dot(&normal) >= -1e-12 * normal.norm_squared())
}

impl Blocks {
    /// `None` when time or room runs out.
    pub fn cut(proposals: Proposals, arrangement: &Arrangement, effort: &Effort) -> Option<Self> {
        let margin = Vector3::repeat(2.0 * OVERSHOOT * arrangement.tolerance);
        let (low, high) = (arrangement.low - margin, arrangement.high + margin);
        let mut complex = Complex::new(low, high, proposals.exact);
        partitions::rings(arrangement, low, high).iter().for_each(|ring| complex.insert(ring, None));
        for (number, patch) in proposals.patches.iter().enumerate() {
            let cells = complex.cells.len();
            if cells > MOST_CELLS || effort.is_spent() {
                return None;
            }
            allowance::make_room(BYTES_A_CELL * (cells / CELLS_AT_ONCE * CELLS_AT_ONCE) as u64);
            complex.insert(&patch.ring, Some(number));
            effort.spend(complex.cells.len() - cells, A_CELL);
        }
        let wall = |face: usize| {
            let own = &complex.faces[face];
            let split = &complex.splits[own.split?];
            let corners =
                own.edges.iter().flat_map(|&edge| complex.edges[edge].ends).map(|point| complex.points[point].coords);
            let center = Point3::from(corners.sum::<Vector3>() / (2 * own.edges.len()) as f64);
            let patch = split
                .patches
                .iter()
                .map(|&patch| &proposals.patches[patch])
                .find(|patch| encloses(&patch.ring, center))?;
            Some(Wall {
                ring: complex.ring(face),
                center,
                normal: split.plane.normal,
                surface: patch.surface,
                blocks: own.cells,
            })
        };
        let mut walls: Vec<Option<Wall>> = (0..complex.faces.len()).map(wall).collect();
        // Cells are numbered from 1 here, so that what lies beyond the box is in block 0.
        let shifted = |cell: usize| if cell == BEYOND { 0 } else { cell + 1 };
        let open = complex
            .faces
            .iter()
            .zip(&walls)
            .filter(|(_, wall)| wall.is_none())
            .map(|(face, _)| face.cells.map(shifted).into());
        let sets = connected_sets(complex.cells.len() + 1, open);
        let block_of_cell = membership(complex.cells.len() + 1, &sets).split_off(1);
        for slot in &mut walls {
            let parted = slot.take().map(|wall| Wall { blocks: wall.blocks.map(|cell| block_of_cell[cell]), ..wall });
            *slot = parted.filter(|wall| wall.blocks[0] != wall.blocks[1]);
        }
        Some(Self {
            complex,
            surfaces: proposals.surfaces,
            walls,
            count: sets.len(),
            expected: proposals.expected,
            block_of_cell,
        })
    }

    /// The blocks on the way from one point to another, each with the share of the way at which it starts.
    pub fn along(&self, from: Point3, to: Point3) -> Vec<(f64, usize)> {
        self.part_way_along(from, to, 1.0)
    }

    /// Those of them that start within a `share` of the way.
    pub fn part_way_along(&self, from: Point3, to: Point3, share: f64) -> Vec<(f64, usize)> {
        let mut found: Vec<(f64, usize)> = self
            .complex
            .cells_along(from, to, share)
            .into_iter()
            .map(|(start, cell)| (start, self.block_of_cell[cell]))
            .collect();
        found.dedup_by_key(|entry| entry.1);
        found
    }

    pub fn of_cell(&self, cell: usize) -> usize {
        self.block_of_cell[cell]
    }

    pub fn at(&self, p: Point3) -> usize {
        self.block_of_cell[self.complex.cell_at(p)]
    }

    pub fn area(&self, wall: &Wall) -> f64 {
        area_vector(&wall.ring.iter().map(|&point| self.complex.points[point]).collect::<Vec<_>>()).norm() / 2.0
    }

    /// Each block's volume and the area around it.
    pub fn sizes(&self) -> Vec<(f64, f64)> {
        let mut sizes = vec![(0.0, 0.0); self.count];
        for wall in self.walls.iter().flatten() {
            let area = self.area(wall);
            for (block, sign) in wall.blocks.into_iter().zip([1.0, -1.0]) {
                sizes[block].0 += sign * area * wall.normal.dot(&wall.center.coords) / 3.0;
                sizes[block].1 += area;
            }
        }
        sizes
    }

    /// The pairs of blocks that share a wall.
    pub fn neighbours(&self) -> Vec<(usize, usize)> {
        let mut pairs: Vec<(usize, usize)> = self.walls.iter().flatten().map(|wall| wall.blocks.into()).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// The surface of some of the blocks, facing outward.
    pub fn boundary(&self, chosen: &[usize]) -> Mesh {
        let mut filled = vec![false; self.count];
        chosen.iter().for_each(|&block| filled[block] = true);
        let outer = self.walls.iter().flatten().filter(|wall| filled[wall.blocks[0]] != filled[wall.blocks[1]]);
        let polygon = |wall: &Wall| match filled[wall.blocks[0]] {
            true => Polygon { ring: wall.ring.clone(), normal: wall.normal, surface: wall.surface },
            false => {
                Polygon { ring: wall.ring.iter().rev().copied().collect(), normal: -wall.normal, surface: wall.surface }
            }
        };
        Mesh::new(&self.complex.points, outer.map(polygon).collect(), self.surfaces.clone())
    }
}

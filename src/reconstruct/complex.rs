//! A box cut into convex cells that share their faces, edges and points.
//!
//! Each patch splits the cells that it passes through, and a binary tree of those splits finds cells by place.
//! Because neighbours share everything, the boundary of any set of cells is watertight by construction.

use crate::geometry::{Point3, Vector3};
use smallvec::{SmallVec, smallvec};

pub const BEYOND: usize = usize::MAX;

/// Most edges, faces and cells have few neighbours, and there are too many of them to allocate for each.
type List = SmallVec<[usize; 6]>;

#[derive(Clone, Copy)]
pub struct Plane {
    pub normal: Vector3,
    offset: f64,
}

pub struct Edge {
    pub ends: [usize; 2],
    pub faces: List,
}

pub struct Face {
    pub edges: List,
    /// The split that made it; `None` for the box's own sides.
    pub split: Option<usize>,
    /// The cells below and above its plane.
    pub cells: [usize; 2],
}

#[derive(Clone, Copy)]
enum Node {
    Cell(usize),
    /// A split by its number, with its plane at hand, and the first of the two nodes below and above that.
    Split(usize, Plane, usize),
}

pub struct Split {
    pub plane: Plane,
    /// The patches that lie in this plane, by the numbers that they were inserted with.
    pub patches: Vec<usize>,
}

pub struct Complex {
    pub points: Vec<Point3>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    /// Each cell's faces.
    pub cells: Vec<List>,
    pub splits: Vec<Split>,
    nodes: Vec<Node>,
    /// A point this near a plane is on it.
    exact: f64,
}

/// Twice a flat ring's area, along its normal.
pub fn area_vector(ring: &[Point3]) -> Vector3 {
    ring.windows(2).skip(1).map(|pair| (pair[0] - ring[0]).cross(&(pair[1] - ring[0]))).sum()
}

impl Plane {
    pub fn height(&self, p: &Point3) -> f64 {
        self.normal.dot(&p.coords) - self.offset
    }

    fn crossing(&self, a: &Point3, b: &Point3) -> Point3 {
        a + (b - a) * (self.height(a) / (self.height(a) - self.height(b)))
    }
}

/// The values that occur an odd number of times.
fn odd_ones(values: impl Iterator<Item = usize>) -> List {
    let mut values: SmallVec<[usize; 32]> = values.collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
}

impl Complex {
    pub fn new(low: Point3, high: Point3, exact: f64) -> Self {
        let points = (0..8)
            .map(|i: usize| Point3::from([0, 1, 2].map(|k| if i >> k & 1 == 1 { high[k] } else { low[k] })))
            .collect();
        let mut faces: Vec<Face> =
            (0..6).map(|_| Face { edges: List::new(), split: None, cells: [0, BEYOND] }).collect();
        let mut edges = Vec::new();
        for (start, axis) in (0..8usize).flat_map(|i| (0..3).map(move |k| (i, k))).filter(|(i, k)| i >> k & 1 == 0) {
            let sides: List = (0..3).filter(|&k| k != axis).map(|k| 2 * k + (start >> k & 1)).collect();
            sides.iter().for_each(|&side| faces[side].edges.push(edges.len()));
            edges.push(Edge { ends: [start, start | 1 << axis], faces: sides });
        }
        Self {
            points,
            edges,
            faces,
            cells: vec![(0..6).collect()],
            splits: Vec::new(),
            nodes: vec![Node::Cell(0)],
            exact,
        }
    }

    fn side(&self, plane: &Plane, p: &Point3) -> i8 {
        let height = plane.height(p);
        i8::from(height > self.exact) - i8::from(height < -self.exact)
    }

    fn sides(&self, plane: &Plane, edge: usize) -> [i8; 2] {
        let [a, b] = self.edges[edge].ends;
        [self.side(plane, &self.points[a]), self.side(plane, &self.points[b])]
    }

    /// Whether a face has a point below the plane, and one above it.
    fn reaches(&self, plane: &Plane, face: usize) -> [bool; 2] {
        let sides = self.faces[face].edges.iter().flat_map(|&edge| self.sides(plane, edge));
        sides.fold([false; 2], |[below, above], side| [below | (side < 0), above | (side > 0)])
    }

    fn add_edge(&mut self, ends: [usize; 2], faces: List) {
        faces.iter().for_each(|&face| self.faces[face].edges.push(self.edges.len()));
        self.edges.push(Edge { ends, faces });
    }

    fn split_face(&mut self, plane: &Plane, face: usize) {
        for edge in self.faces[face].edges.clone() {
            if self.sides(plane, edge).iter().product::<i8>() < 0 {
                let [a, b] = self.edges[edge].ends;
                self.points.push(plane.crossing(&self.points[a], &self.points[b]));
                self.edges[edge].ends[1] = self.points.len() - 1;
                self.add_edge([self.points.len() - 1, b], self.edges[edge].faces.clone());
            }
        }
        let (above, below): (List, List) =
            self.faces[face].edges.iter().copied().partition(|&edge| self.sides(plane, edge).contains(&1));
        let (new, loose) = (self.faces.len(), odd_ones(above.iter().flat_map(|&edge| self.edges[edge].ends)));
        for &edge in &above {
            self.edges[edge].faces.iter_mut().filter(|own| **own == face).for_each(|own| *own = new);
        }
        let Face { split, cells, .. } = self.faces[face];
        cells.into_iter().filter(|&cell| cell != BEYOND).for_each(|cell| self.cells[cell].push(new));
        self.faces[face].edges = below;
        self.faces.push(Face { edges: above, split, cells });
        loose.chunks_exact(2).for_each(|ends| self.add_edge([ends[0], ends[1]], smallvec![face, new]));
    }

    fn split_cell(&mut self, node: usize, cell: usize, plane: Plane, patch: Option<usize>) {
        let reaches: SmallVec<[[bool; 2]; 16]> =
            self.cells[cell].iter().map(|&face| self.reaches(&plane, face)).collect();
        if !(0..2).all(|side| reaches.iter().any(|reaches| reaches[side])) {
            return;
        }
        for (i, _) in reaches.iter().enumerate().filter(|(_, reaches)| **reaches == [true; 2]) {
            self.split_face(&plane, self.cells[cell][i]);
        }
        let is_above = |i: usize| reaches.get(i).is_none_or(|reaches| *reaches == [false, true]);
        let [mut below, mut above] = [false, true].map(|side| {
            self.cells[cell]
                .iter()
                .enumerate()
                .filter(|(i, _)| is_above(*i) == side)
                .map(|(_, &face)| face)
                .collect::<List>()
        });
        let (new_cell, lid) = (self.cells.len(), self.faces.len());
        let rim = odd_ones(above.iter().flat_map(|&face| self.faces[face].edges.iter().copied()));
        rim.iter().for_each(|&edge| self.edges[edge].faces.push(lid));
        for &face in &above {
            self.faces[face].cells.iter_mut().filter(|own| **own == cell).for_each(|own| *own = new_cell);
        }
        self.faces.push(Face { edges: rim, split: Some(self.splits.len()), cells: [cell, new_cell] });
        below.push(lid);
        above.push(lid);
        self.cells[cell] = below;
        self.cells.push(above);
        self.nodes[node] = Node::Split(self.splits.len(), plane, self.nodes.len());
        self.splits.push(Split { plane, patches: patch.into_iter().collect() });
        self.nodes.extend([Node::Cell(cell), Node::Cell(new_cell)]);
    }

    /// The part of a convex ring on one side of a plane.
    fn clipped(&self, ring: &[Point3], plane: &Plane, side: i8) -> Vec<Point3> {
        let mut kept = Vec::with_capacity(ring.len() + 1);
        for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let (from, to) = (self.side(plane, a), self.side(plane, b));
            kept.extend((from != -side).then_some(*a));
            kept.extend((from * to < 0).then(|| plane.crossing(a, b)));
        }
        kept
    }

    /// Splits every cell that a flat convex ring passes through.
    pub fn insert(&mut self, ring: &[Point3], patch: Option<usize>) {
        let Some(normal) = area_vector(ring).try_normalize(self.exact * self.exact) else { return };
        let own = Plane { normal, offset: normal.dot(&ring[0].coords) };
        let mut open = vec![(0, ring.to_vec())];
        while let Some((node, piece)) = open.pop() {
            let (split, plane, sides) = match self.nodes[node] {
                Node::Cell(cell) => {
                    self.split_cell(node, cell, own, patch);
                    continue;
                }
                Node::Split(split, plane, below) => (split, plane, [below, below + 1]),
            };
            match [-1, 1].map(|side| piece.iter().any(|p| self.side(&plane, p) == side)) {
                [false, false] => self.splits[split].patches.extend(patch),
                [true, false] => open.push((sides[0], piece)),
                [false, true] => open.push((sides[1], piece)),
                [true, true] => open.extend([
                    (sides[0], self.clipped(&piece, &plane, -1)),
                    (sides[1], self.clipped(&piece, &plane, 1)),
                ]),
            }
        }
    }

    /// A face's points in order, anticlockwise seen from above its plane.
    pub fn ring(&self, face: usize) -> Vec<usize> {
        let mut left: Vec<[usize; 2]> = self.faces[face].edges.iter().map(|&edge| self.edges[edge].ends).collect();
        let mut ring: Vec<usize> = left.pop().into_iter().flatten().collect();
        while let Some(i) = left.iter().position(|ends| left.len() > 1 && ends.contains(&ring[ring.len() - 1])) {
            let [a, b] = left.swap_remove(i);
            ring.push(if a == ring[ring.len() - 1] { b } else { a });
        }
        let turn = area_vector(&ring.iter().map(|&point| self.points[point]).collect::<Vec<_>>());
        if self.faces[face].split.is_some_and(|split| self.splits[split].plane.normal.dot(&turn) < 0.0) {
            ring.reverse();
        }
        ring
    }

    pub fn cell_at(&self, p: Point3) -> usize {
        let mut node = self.nodes[0];
        loop {
            match node {
                Node::Cell(cell) => return cell,
                Node::Split(_, plane, below) => node = self.nodes[below + usize::from(plane.height(&p) > 0.0)],
            }
        }
    }

    /// The cells on the way from one point to another, in order, each with the share of the way at which it starts.
    /// Only the first `share` of the way is looked at.
    pub fn cells_along(&self, from: Point3, to: Point3, share: f64) -> Vec<(f64, usize)> {
        let (mut found, way) = (Vec::with_capacity(32), to - from);
        let mut open: SmallVec<[(usize, f64, f64); 32]> = smallvec![(0, 0.0, share)];
        while let Some((mut node, start, mut end)) = open.pop() {
            while let Node::Split(_, plane, below) = &self.nodes[node] {
                let (first, rise) = (plane.height(&from), plane.normal.dot(&way));
                let [near, far] = [first + rise * start > 0.0, first + rise * end > 0.0];
                if near != far {
                    open.push((below + usize::from(far), -first / rise, end));
                    end = -first / rise;
                }
                node = below + usize::from(near);
            }
            if let Node::Cell(cell) = self.nodes[node] {
                found.push((start, cell));
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seeded_cuts_leave_every_cell_closed_and_the_volume_whole() {
        let mut rng = fastrand::Rng::with_seed(7);
        let mut complex = Complex::new(Point3::origin(), Point3::new(4.0, 4.0, 4.0), 1e-9);
        for patch in 0..60 {
            // Whole-number corners make the coincident planes and points that drawings are full of.
            complex.insert(&[(); 3].map(|()| Point3::from([(); 3].map(|()| f64::from(rng.u8(0..=4))))), Some(patch));
        }
        assert!(complex.cells.len() > 500);
        let mut volume = 0.0;
        for (cell, faces) in complex.cells.iter().enumerate() {
            assert!(
                odd_ones(faces.iter().flat_map(|&face| complex.faces[face].edges.clone())).is_empty(),
                "cell {cell} is open"
            );
            let rings: Vec<Vec<Point3>> =
                faces.iter().map(|&face| complex.ring(face).iter().map(|&i| complex.points[i]).collect()).collect();
            volume += rings.iter().map(|ring| area_vector(ring).dot(&(ring[0] - rings[0][0])).abs() / 6.0).sum::<f64>();
        }
        assert!((volume - 64.0).abs() < 1e-6, "{volume}");
    }
}

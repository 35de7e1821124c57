//! Facets stray from their rounds, and so may leave a sliver where the true surfaces meet in a line or a point.
//! On the true surfaces such a sliver has no width, or is inside out, and CAD would refuse the solid. It is closed up.

use super::brep::{Brep, Edge};
use super::curves::Curve;
use crate::geometry::{Point3, Vector3, connected_sets};

/// Millimetres: edges and corners this close are one. CAD systems close such gaps without a word.
const TOGETHER: f64 = 1e-3;

/// The same where only planes meet. They have no facets to stray, so a small face between them is a true one.
const TOGETHER_ON_PLANES: f64 = 2e-5;

type Use = (usize, bool);

impl Edge {
    /// The corners in the order that a loop meets them.
    fn ends(&self, is_forward: bool) -> [usize; 2] {
        if is_forward { self.corners } else { [self.corners[1], self.corners[0]] }
    }
}

impl Brep {
    fn for_each_loop(&mut self, mut change: impl FnMut(&mut Vec<Use>)) {
        self.faces.iter_mut().flat_map(|face| &mut face.loops).for_each(&mut change);
    }

    fn middle(&self, edge: &Edge) -> Point3 {
        edge.curve.middle(edge.corners.map(|corner| self.corners[corner]))
    }

    /// For each corner, how near another must be to be the same.
    fn slacks(&self) -> Vec<f64> {
        let mut slacks = vec![TOGETHER_ON_PLANES; self.corners.len()];
        let curved = self.faces.iter().filter(|face| !face.surface.is_plane()).flat_map(|face| &face.loops);
        curved.flatten().flat_map(|own| self.edges[own.0].corners).for_each(|corner| slacks[corner] = TOGETHER);
        slacks
    }

    /// Makes one corner of the ends of each edge that has no length or has turned round.
    fn collapse(&mut self, turned_round: &[usize]) {
        let length = |edge: &Edge| (self.corners[edge.corners[1]] - self.corners[edge.corners[0]]).norm();
        let slacks = self.slacks();
        let is_short = |edge: &Edge| edge.corners.iter().any(|&corner| length(edge) < slacks[corner]);
        let is_gone = |i: usize| turned_round.contains(&i) || is_short(&self.edges[i]);
        let gone: Vec<bool> = (0..self.edges.len()).map(is_gone).collect();
        let links = self.edges.iter().zip(&gone).filter(|own| *own.1).map(|(edge, _)| edge.corners.into());
        for set in connected_sets(self.corners.len(), links).into_iter().filter(|set| set.len() > 1) {
            let sum: Vector3 = set.iter().map(|&corner| self.corners[corner].coords).sum();
            let middle = Point3::from(sum / set.len() as f64);
            let gap = set.iter().map(|&corner| (self.corners[corner] - middle).norm()).fold(0.0, f64::max);
            if gap > self.worst_gap.1 {
                self.worst_gap = (middle, gap);
            }
            self.corners[set[0]] = middle;
            let ends = self.edges.iter_mut().flat_map(|edge| &mut edge.corners);
            ends.filter(|corner| set.contains(corner)).for_each(|corner| *corner = set[0]);
        }
        self.for_each_loop(|ring| ring.retain(|own| !gone[own.0]));
    }

    /// Whether a loop that runs out along `short` comes back over it along `long`, given both as leaving one corner.
    fn doubles_back(&self, short: Use, long: Use, slacks: &[f64]) -> bool {
        let [own, other] = [short, long].map(|(edge, _)| &self.edges[edge]);
        let (far, ends) = (own.ends(short.1)[1], other.corners.map(|corner| self.corners[corner]));
        let slack = slacks[own.corners[0]].max(slacks[own.corners[1]]);
        if far == other.ends(long.1)[1] {
            return (self.middle(own) - self.middle(other)).norm() < slack.max(2.0 * self.worst_gap.1);
        }
        [self.corners[far], self.middle(own)].into_iter().all(|p| other.curve.passes(ends, p, slack))
    }

    /// Two edges that follow each other in a loop and lie over each other, the shorter first.
    fn fold(&self) -> Option<[Use; 2]> {
        let slacks = self.slacks();
        let rings = self.faces.iter().flat_map(|face| &face.loops).filter(|ring| ring.len() > 1);
        let pairs = rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let leaving =
            pairs.flat_map(|(&(edge, is_forward), &next)| [[(edge, !is_forward), next], [next, (edge, !is_forward)]]);
        leaving.into_iter().find(|&[short, long]| self.doubles_back(short, long, &slacks))
    }

    /// Lets the longer edge start where the shorter ends, and has every loop that used it use both.
    fn zip(&mut self, [short, long]: [Use; 2]) {
        let far = self.edges[short.0].ends(short.1)[1];
        if short.0 != long.0 {
            let is_spent = self.edges[long.0].ends(long.1)[1] == far;
            self.edges[long.0].corners[usize::from(!long.1)] = far;
            let outward: Vec<Use> = [short].into_iter().chain((!is_spent).then_some(long)).collect();
            let inward: Vec<Use> = outward.iter().rev().map(|&(edge, is_forward)| (edge, !is_forward)).collect();
            let parts = |own: Use| match own {
                _ if own == long => outward.clone(),
                _ if own.0 == long.0 => inward.clone(),
                _ => vec![own],
            };
            self.for_each_loop(|ring| *ring = ring.iter().flat_map(|&own| parts(own)).collect());
        }
        self.for_each_loop(|ring| {
            let next = |i: usize| ring[(i + 1) % ring.len()];
            if let Some(i) = (0..ring.len()).find(|&i| ring[i].0 == short.0 && next(i) == (short.0, !ring[i].1)) {
                ring.rotate_left(i);
                ring.drain(..2);
            }
        });
    }

    pub(super) fn drop_unused(&mut self) {
        self.faces.iter_mut().for_each(|face| face.loops.retain(|ring| !ring.is_empty()));
        self.faces.retain(|face| !face.loops.is_empty());
        let mut uses: Vec<&mut usize> =
            self.faces.iter_mut().flat_map(|face| &mut face.loops).flatten().map(|own| &mut own.0).collect();
        keep_used(&mut self.edges, &mut uses);
        keep_used(&mut self.corners, &mut self.edges.iter_mut().flat_map(|edge| &mut edge.corners).collect::<Vec<_>>());
    }

    /// `turned_round` are the edges that run against the mesh's own.
    pub(super) fn healed(mut self, turned_round: &[usize]) -> Self {
        self.collapse(turned_round);
        for _ in 0..self.edges.len() {
            let Some(fold) = self.fold() else { break };
            self.zip(fold);
        }
        // The third side of a sliver whose other two were closed up now ends where it starts.
        let is_a_point = |edge: &Edge| {
            edge.corners[0] == edge.corners[1]
                && (matches!(edge.curve, Curve::Line) || edge.rough_length < 10.0 * TOGETHER)
        };
        let gone: Vec<bool> = self.edges.iter().map(is_a_point).collect();
        self.for_each_loop(|ring| ring.retain(|own| !gone[own.0]));
        self.drop_unused();
        self
    }
}

/// Keeps the items that are referred to, in their order, and numbers the references anew.
fn keep_used<T>(items: &mut Vec<T>, references: &mut [&mut usize]) {
    let mut used: Vec<usize> = references.iter().map(|own| **own).collect();
    used.sort_unstable();
    used.dedup();
    references.iter_mut().for_each(|own| **own = used.partition_point(|&other| other < **own));
    let mut numbers = 0..;
    items.retain(|_| numbers.next().is_some_and(|number| used.binary_search(&number).is_ok()));
}

impl Curve {
    fn middle(&self, [from, to]: [Point3; 2]) -> Point3 {
        match self {
            Self::Line => nalgebra::center(&from, &to),
            Self::Circle { center, axis, radius } => {
                center + (to - from).cross(axis).try_normalize(0.0).unwrap_or_default() * *radius
            }
            Self::Spline(spline) => spline.at(spline.spans() as f64 / 2.0),
        }
    }

    /// Whether a line or an arc passes through a point between its ends.
    fn passes(&self, [from, to]: [Point3; 2], p: Point3, slack: f64) -> bool {
        match self {
            Self::Line => {
                (p - from).dot(&(to - p)) > 0.0 && (p - from).cross(&(to - from)).norm() < slack * (to - from).norm()
            }
            Self::Circle { center, axis, radius } => {
                ((p - center).norm() - radius).hypot((p - center).dot(axis)) < slack
                    && (p - from).cross(&(to - p)).dot(axis) > 0.0
            }
            Self::Spline(_) => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::geometry::{Point3, Surface, Vector, Vector3};
    use crate::solid::{Mesh, Polygon, Solid};

    /// A cube's corner, cut off by a triangle of which two sides are too short to keep and the third is not.
    #[test]
    fn a_face_that_shrinks_to_a_point_leaves_no_edge() {
        let corners = [[1.8e-5, 0., 0.], [0., 1.8e-5, 0.], [0., 0., 2e-6], [9., 0., 0.], [0., 9., 0.], [0., 0., 9.]];
        let points = corners.map(Point3::from);
        let rings = [vec![0, 2, 1], vec![3, 4, 5], vec![0, 1, 4, 3], vec![1, 2, 5, 4], vec![2, 0, 3, 5]];
        let faces = rings.into_iter().enumerate().map(|(surface, ring)| {
            let [a, b, c] = [0, 1, 2].map(|i| points[ring[i]]);
            let normal = (b - a).cross(&(c - a)).normalize();
            (Polygon { ring, normal, surface }, Surface::Plane { normal, offset: normal.dot(&a.coords) })
        });
        let (polygons, surfaces) = faces.unzip();
        let brep = Solid::lift(Mesh::new(&points, polygons, surfaces)).unwrap().brep;
        assert_eq!([brep.faces.len(), brep.edges.len(), brep.corners.len()], [4, 6, 4]);
    }

    /// A prism over a square whose corner is cut off in the mesh, by a face whose true plane only touches it.
    #[test]
    fn a_face_that_has_no_width_on_its_true_surface_is_closed_up() {
        let plan = [(0., 0.), (9., 0.), (9., 8.9), (8.9, 9.), (0., 9.)].map(|(x, y)| Vector::new(x, y));
        let points: Vec<Point3> = [0., 5.].iter().flat_map(|&z| plan.map(|p| Point3::new(p.x, p.y, z))).collect();
        let sides = (0..5).map(|i| (i, (i + 1) % 5)).map(|(i, j)| {
            let normal = (points[j] - points[i]).cross(&Vector3::z()).normalize();
            let on_it = if i == 2 { Vector3::new(9., 9., 0.) } else { points[i].coords };
            (vec![i, j, j + 5, i + 5], normal, normal.dot(&on_it))
        });
        let ends = [(vec![4, 3, 2, 1, 0], -Vector3::z(), 0.), (vec![5, 6, 7, 8, 9], Vector3::z(), 5.)];
        let faces = sides.chain(ends).enumerate().map(|(surface, (ring, normal, offset))| {
            (Polygon { ring, normal, surface }, Surface::Plane { normal, offset })
        });
        let (polygons, surfaces) = faces.unzip();
        let brep = Solid::lift(Mesh::new(&points, polygons, surfaces)).unwrap().brep;
        assert_eq!([brep.faces.len(), brep.edges.len(), brep.corners.len()], [6, 12, 8]);
        assert!(brep.faces.iter().all(|face| face.loops.len() == 1 && face.loops[0].len() == 4));
    }
}

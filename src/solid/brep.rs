//! Lifts a mesh to analytic faces, edges and corners.

use super::curves::{Curve, snapped};
use super::mesh::Mesh;
use crate::geometry::{Point3, Surface, Vector3, connected_sets, membership, triangle_area};
use rustc_hash::FxHashMap;

type Side = [usize; 2];

#[derive(Clone)]
pub struct Edge {
    pub corners: [usize; 2],
    pub curve: Curve,
    /// The length of the mesh's sides along it.
    pub rough_length: f64,
}

#[derive(Clone)]
pub struct Face {
    pub surface: Surface,
    /// Whether the surface's own normal points out of the solid.
    pub faces_out: bool,
    /// A point in the middle of the face's extent.
    pub middle: Point3,
    /// Twice its area over its perimeter: a narrow strip's width.
    pub breadth: f64,
    /// Edges with whether each runs forward, the face on their left. The outer loop is first.
    pub loops: Vec<Vec<(usize, bool)>>,
    /// The mesh's polygons that it stands for.
    pub polygons: Vec<usize>,
}

#[derive(Clone)]
pub struct Brep {
    pub corners: Vec<Point3>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    /// The corner that lies furthest off one of its faces, and by how much.
    pub worst_gap: (Point3, f64),
    /// A place where a curved face was left as facets.
    pub faceted: Option<Point3>,
}

/// The plane through a turned surface's axis along which a face that goes right round is parted.
fn meridian(surface: &Surface) -> Option<Surface> {
    let Surface::Turned { origin, axis, .. } = surface else { return None };
    // Facets have an edge in each plane through the axis that is square to a model axis.
    let normal = Vector3::ith(axis.iamin(), 1.0);
    Some(Surface::Plane { normal, offset: normal.dot(&origin.coords) })
}

/// The mesh's polygons by face: connected, on one surface, and never more than half way round it.
fn regions(mesh: &Mesh, owners: &FxHashMap<Side, usize>) -> Vec<Vec<usize>> {
    let surface = |polygon: usize| mesh.polygons[polygon].surface;
    let neighbours = || {
        owners
            .iter()
            .map(|(&[a, b], &left)| (left, owners[&[b, a]]))
            .filter(|&(left, right)| surface(left) == surface(right))
    };
    let mut half = vec![false; mesh.polygons.len()];
    for region in connected_sets(half.len(), neighbours()) {
        let own = &mesh.surfaces[surface(region[0])];
        let (Surface::Turned { origin, axis, .. }, Some(parting)) = (own, meridian(own)) else { continue };
        let (sideways, centers) =
            (parting.normal(*origin), region.iter().map(|&polygon| mesh.center_of(&mesh.polygons[polygon]) - origin));
        let mut angles: Vec<f64> =
            centers.map(|spoke| spoke.dot(&sideways).atan2(spoke.dot(&sideways.cross(axis)))).collect();
        angles.sort_by(f64::total_cmp);
        let widest_gap = angles
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .fold(angles[0] + std::f64::consts::TAU - angles[angles.len() - 1], f64::max);
        if widest_gap < 0.9 * std::f64::consts::PI {
            region
                .iter()
                .for_each(|&polygon| half[polygon] = parting.gauge(mesh.center_of(&mesh.polygons[polygon])).0 > 0.0);
        }
    }
    connected_sets(half.len(), neighbours().filter(|&(left, right)| half[left] == half[right]))
}

struct Lifter<'a> {
    mesh: &'a Mesh,
    owners: FxHashMap<Side, usize>,
    face_of: Vec<usize>,
    /// For each point, the sides that leave it along the border of a face.
    borders: Vec<Vec<Side>>,
    corner_of: FxHashMap<usize, usize>,
    /// The edge that starts with a side, and whether it runs that way.
    edge_of: FxHashMap<Side, (usize, bool)>,
    /// The edges whose exact ends lie the other way round from the mesh's.
    turned_round: Vec<usize>,
    brep: Brep,
}

impl Lifter<'_> {
    fn is_border(&self, [a, b]: Side) -> bool {
        self.face_of[self.owners[&[a, b]]] != self.face_of[self.owners[&[b, a]]]
    }

    /// The side that follows along the border of the same face.
    fn next(&self, mut side: Side) -> Side {
        loop {
            let onward =
                self.mesh.polygons[self.owners[&side]].sides().find(|onward| onward[0] == side[1]).unwrap_or(side);
            if self.is_border(onward) {
                return onward;
            }
            side = [onward[1], onward[0]];
        }
    }

    /// The surfaces that hold the given border sides.
    fn surfaces(&self, sides: &[Side]) -> Vec<Surface> {
        let mut found: Vec<Surface> = Vec::new();
        for &[a, b] in sides {
            let [left, right] =
                [[a, b], [b, a]].map(|side| &self.mesh.surfaces[self.mesh.polygons[self.owners[&side]].surface]);
            for surface in [Some(left.clone()), if left == right { meridian(left) } else { Some(right.clone()) }]
                .into_iter()
                .flatten()
            {
                if !found.contains(&surface) {
                    found.push(surface);
                }
            }
        }
        found
    }

    fn add_corner(&mut self, point: usize) {
        let surfaces = self.surfaces(&self.borders[point]);
        let exact = snapped(self.mesh.points[point], &surfaces.iter().collect::<Vec<_>>());
        let gap = surfaces.iter().map(|surface| surface.gauge(exact).0.abs()).fold(0.0, f64::max);
        if gap > self.brep.worst_gap.1 {
            self.brep.worst_gap = (exact, gap);
        }
        self.corner_of.insert(point, self.brep.corners.len());
        self.brep.corners.push(exact);
    }

    /// The edge along a run of sides from one corner to the next.
    fn edge(&mut self, run: &[Side]) -> (usize, bool) {
        if let Some(&known) = self.edge_of.get(&run[0]) {
            return known;
        }
        let last = run[run.len() - 1];
        let corners = [run[0][0], last[1]].map(|point| self.corner_of[&point]);
        let inner = run[1..].iter().map(|side| self.mesh.points[side[0]]);
        let path: Vec<Point3> =
            [self.brep.corners[corners[0]]].into_iter().chain(inner).chain([self.brep.corners[corners[1]]]).collect();
        let rough = self.mesh.points[last[1]] - self.mesh.points[run[0][0]];
        self.turned_round.extend((rough.dot(&(path[path.len() - 1] - path[0])) < 0.0).then_some(self.brep.edges.len()));
        let rough_length = run.iter().map(|&[a, b]| (self.mesh.points[b] - self.mesh.points[a]).norm()).sum();
        let curve = Curve::along(&path, &self.surfaces(&run[..1]).iter().collect::<Vec<_>>());
        self.edge_of.insert([last[1], last[0]], (self.brep.edges.len(), false));
        self.brep.edges.push(Edge { corners, curve, rough_length });
        (self.brep.edges.len() - 1, true)
    }

    /// A face's border as rings of sides, the widest first.
    fn rings(&self, region: &[usize]) -> Vec<Vec<Side>> {
        let mut walked = rustc_hash::FxHashSet::default();
        let starts =
            region.iter().flat_map(|&polygon| self.mesh.polygons[polygon].sides()).filter(|&side| self.is_border(side));
        let walk = |start: Side| {
            std::iter::successors(Some(start), |&side| Some(self.next(side)))
                .take_while(|&side| walked.insert(side))
                .collect::<Vec<Side>>()
        };
        let mut rings: Vec<Vec<Side>> = starts.map(walk).filter(|ring| !ring.is_empty()).collect();
        let width = |ring: &Vec<Side>| {
            let first = self.mesh.points[ring[0][0]];
            let (low, high) = ring
                .iter()
                .map(|side| self.mesh.points[side[0]])
                .fold((first, first), |(low, high), p| (low.inf(&p), high.sup(&p)));
            (high - low).norm()
        };
        rings.sort_by(|a, b| width(b).total_cmp(&width(a)));
        rings
    }

    fn add_face(&mut self, region: &[usize], rings: Vec<Vec<Side>>) {
        let mut loops = Vec::new();
        let perimeter: f64 =
            rings.iter().flatten().map(|&[a, b]| (self.mesh.points[b] - self.mesh.points[a]).norm()).sum();
        for mut ring in rings {
            let first = ring.iter().position(|side| self.corner_of.contains_key(&side[0])).unwrap_or(0);
            ring.rotate_left(first);
            let runs: Vec<&[Side]> = ring.chunk_by(|_, next| !self.corner_of.contains_key(&next[0])).collect();
            loops.push(runs.into_iter().map(|run| self.edge(run)).collect());
        }
        let polygons = || region.iter().map(|&polygon| &self.mesh.polygons[polygon]);
        let surface = self.mesh.surfaces[self.mesh.polygons[region[0]].surface].clone();
        let agreement: f64 =
            polygons().take(8).map(|polygon| polygon.normal.dot(&surface.normal(self.mesh.center_of(polygon)))).sum();
        let middle =
            polygons().map(|polygon| self.mesh.center_of(polygon).coords).sum::<Vector3>() / region.len() as f64;
        let triangles = polygons().flat_map(|polygon| self.mesh.triangles_of(polygon));
        let breadth = 2.0 * triangles.map(triangle_area).sum::<f64>() / perimeter;
        self.brep.faces.push(Face {
            surface,
            breadth,
            faces_out: agreement > 0.0,
            middle: middle.into(),
            loops,
            polygons: region.to_vec(),
        });
    }
}

impl Brep {
    pub fn lift(mesh: &Mesh) -> Option<Self> {
        let owners = mesh.owners()?;
        let regions = regions(mesh, &owners);
        let brep = Self {
            corners: Vec::new(),
            edges: Vec::new(),
            faces: Vec::new(),
            worst_gap: (Point3::origin(), 0.0),
            faceted: None,
        };
        let (face_of, borders) = (membership(mesh.polygons.len(), &regions), vec![Vec::new(); mesh.points.len()]);
        let mut lifter = Lifter {
            mesh,
            owners,
            face_of,
            borders,
            corner_of: FxHashMap::default(),
            edge_of: FxHashMap::default(),
            turned_round: Vec::new(),
            brep,
        };
        let rings: Vec<Vec<Vec<Side>>> = regions.iter().map(|region| lifter.rings(region)).collect();
        rings.iter().flatten().flatten().for_each(|&side| lifter.borders[side[0]].push(side));
        for point in 0..mesh.points.len() {
            // Only two faces meet at a cone's apex or a sphere's pole, but it is a corner all the same.
            let sides = &lifter.borders[point];
            let is_pole =
                |side: &Side| mesh.surfaces[mesh.polygons[lifter.owners[side]].surface].has_on_axis(mesh.points[point]);
            if sides.len() > 2 || sides.iter().any(is_pole) {
                lifter.add_corner(point);
            }
        }
        // An edge needs two different ends.
        for ring in rings.iter().flatten() {
            let corners: Vec<usize> = (0..ring.len()).filter(|&i| lifter.corner_of.contains_key(&ring[i][0])).collect();
            let first = corners.first().copied().unwrap_or(0);
            [first + ring.len() / 2, first]
                .into_iter()
                .take(2usize.saturating_sub(corners.len()))
                .for_each(|i| lifter.add_corner(ring[i % ring.len()][0]));
        }
        regions.iter().zip(rings).for_each(|(region, rings)| lifter.add_face(region, rings));
        Some(lifter.brep.healed(&lifter.turned_round))
    }
}

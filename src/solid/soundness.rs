//! Finds where CAD would refuse a solid's analytic faces, and leaves the rounds there as facets, which always join.

use super::brep::{Brep, Edge, Face};
use super::curves::Curve;
use super::mesh::{Mesh, Polygon};
use crate::geometry::{Point3, Surface, Vector3, connected_sets, least, piece_count};
use rstar::primitives::{GeomWithData, Line};
use rstar::{RTree, RTreeObject};
use rustc_hash::{FxHashMap, FxHashSet};
use std::f64::consts::{PI, TAU};

/// Millimetres by which the chords that stand for an edge may stray from it.
const SAG: f64 = 1e-3;
/// Millimetres within which the chords of two edges that cross or touch must pass.
const TOUCHING: f64 = 2.5 * SAG;
/// Millimetres by which an edge, and a corner, may miss its faces. A kernel that does not heal allows twice this.
const WIDEST_GAPS: [f64; 2] = [4e-3, 1e-5];
/// Facets may not join the next round either, but that seldom spreads far. After so many mendings, all are left as facets.
const MOST_MENDINGS: usize = 8;

/// Mendings that change only the facets at a flaw. Those after them change the whole face.
const LOCAL_MENDINGS: usize = 3;

/// An edge, and a place on it where it is wrong.
type Flaw = (usize, Point3);
type Chord = GeomWithData<Line<[f64; 3]>, usize>;

/// Where two chords come closest, and how close.
fn apart(one: [Point3; 2], other: [Point3; 2]) -> (Point3, f64) {
    let nearest = |[a, b]: [Point3; 2], p: Point3| {
        a.lerp(&b, ((p - a).dot(&(b - a)) / (b - a).norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0))
    };
    let (run, normal) = (one[1] - one[0], (one[1] - one[0]).cross(&(other[1] - other[0])));
    let share = (other[0] - one[0]).cross(&(other[1] - other[0])).dot(&normal) / normal.norm_squared().max(1e-300);
    let on_other = nearest(other, one[0] + run * share.clamp(0.0, 1.0));
    (on_other, (nearest(one, on_other) - on_other).norm())
}

impl Brep {
    fn points(&self, edge: &Edge) -> Vec<Point3> {
        let [from, to] = edge.corners.map(|corner| self.corners[corner]);
        let shares = |length: f64, turn: f64| {
            let count = piece_count((length * turn / (8.0 * SAG)).sqrt(), 2.0);
            (0..=count as usize).map(move |i| i as f64 / count)
        };
        match &edge.curve {
            Curve::Line => vec![from, to],
            Curve::Circle { center, axis, radius } => {
                let (start, end) = (from - center, to - center);
                let sweep = start.cross(&end).dot(axis).atan2(start.dot(&end)).rem_euclid(TAU);
                let at =
                    |share: f64| center + start * (share * sweep).cos() + axis.cross(&start) * (share * sweep).sin();
                shares(radius * sweep, sweep).map(at).collect()
            }
            Curve::Spline(spline) => {
                /// Times the mesh's length of it. One that has run off further is flawed, however coarsely it is followed.
                const RUN_OFF: f64 = 10.0;
                let length: f64 = spline.controls.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
                shares(length.min(RUN_OFF * edge.rough_length), PI)
                    .map(|share| spline.at(share * spline.spans() as f64))
                    .collect()
            }
        }
    }

    /// The edges of a face that cross or touch others of it.
    fn touching(&self, face: &Face, points: &[Vec<Point3>]) -> Vec<Flaw> {
        let chords = face.loops.iter().flatten().flat_map(|&(edge, _)| {
            points[edge].windows(2).map(move |pair| Chord::new(Line::new(pair[0].into(), pair[1].into()), edge))
        });
        crate::allowance::check();
        let tree = RTree::bulk_load(chords.collect());
        let ends = |chord: &Chord| [chord.geom().from, chord.geom().to].map(Point3::from);
        let touches = |one: &Chord, other: &Chord| {
            let (place, gap) = apart(ends(one), ends(other));
            // Edges that leave a corner as tangents part slowly.
            let chord =
                |own: &Chord| if points[own.data].len() > 2 { (ends(own)[1] - ends(own)[0]).norm() } else { 0.0 };
            let reach = 3.0 * chord(one).max(chord(other)).max(10.0 * TOUCHING) + self.worst_gap.1;
            let mut shared =
                self.edges[one.data].corners.into_iter().filter(|own| self.edges[other.data].corners.contains(own));
            gap < TOUCHING && !shared.any(|corner| (self.corners[corner] - place).norm() < reach)
        };
        let is_touched = |one: &&Chord| {
            let (low, high) = (one.envelope().lower(), one.envelope().upper());
            let near = rstar::AABB::from_corners(low.map(|own| own - TOUCHING), high.map(|own| own + TOUCHING));
            tree.locate_in_envelope_intersecting(&near).any(|other| other.data != one.data && touches(one, other))
        };
        tree.iter()
            .filter(is_touched)
            .map(|chord| (chord.data, nalgebra::center(&ends(chord)[0], &ends(chord)[1])))
            .collect()
    }

    /// The direction in which a loop runs along an arc, at its start (0) or its end (1).
    fn heading(&self, (edge, is_forward): (usize, bool), end: usize) -> Option<Vector3> {
        let Edge { corners, curve: Curve::Circle { center, axis, .. }, .. } = &self.edges[edge] else { return None };
        let (end, sign) = if is_forward { (end, 1.0) } else { (1 - end, -1.0) };
        Some(axis.cross(&(self.corners[corners[end]] - center)).normalize() * sign)
    }

    /// The shorter of each two arcs that run out into a point together. Rounding alone can make them cross.
    fn cusps<'a>(&'a self, face: &'a Face) -> impl Iterator<Item = Flaw> + 'a {
        /// Radians between them.
        const TANGENT: f64 = 0.03;
        let rings = face.loops.iter().filter(|_| face.surface.is_plane());
        rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1))).filter_map(|(&a, &b)| {
            let is_cusp = (self.heading(a, 1)? + self.heading(b, 0)?).norm() < TANGENT;
            let shorter = least([a.0, b.0], |&edge| self.edges[edge].rough_length).filter(|_| is_cusp)?;
            Some((shorter, self.corners[self.edges[a.0].corners[usize::from(a.1)]]))
        })
    }

    /// The edges that touch others, have not one face on each side, or stray from their faces or the mesh's.
    fn flaws(&self) -> Vec<Flaw> {
        /// The ratio within which an edge is as long as the mesh has it, and the millimetres that it may differ besides.
        const SAME_LENGTH: (f64, f64) = (1.5, 0.5);
        let points: Vec<Vec<Point3>> = self.edges.iter().map(|edge| self.points(edge)).collect();
        let mut uses = vec![[0; 2]; self.edges.len()];
        self.faces.iter().flat_map(|face| &face.loops).flatten().for_each(|own| uses[own.0][usize::from(own.1)] += 1);
        let gaps = self.gaps(&points);
        let is_flawed = |&edge: &usize| {
            let is_kinked = matches!(&self.edges[edge].curve, Curve::Spline(own) if own.doubles_back());
            let length: f64 = points[edge].windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
            is_kinked
                || (0..2).any(|k| gaps[edge][k] > WIDEST_GAPS[k])
                || uses[edge] != [1, 1]
                || length > SAME_LENGTH.0 * self.edges[edge].rough_length + SAME_LENGTH.1
        };
        let touching =
            self.faces.iter().flat_map(|face| self.touching(face, &points).into_iter().chain(self.cusps(face)));
        let ends = |edge: usize| self.edges[edge].corners.map(|corner| (edge, self.corners[corner]));
        (0..self.edges.len()).filter(is_flawed).flat_map(ends).chain(touching).collect()
    }

    pub fn first_flaw(&self) -> Option<Point3> {
        self.flaws().first().map(|flaw| flaw.1)
    }

    /// The furthest that each edge lies from the faces that it bounds, and that its corners lie from those or from it.
    fn gaps(&self, points: &[Vec<Point3>]) -> Vec<[f64; 2]> {
        let ends = |edge: usize| self.edges[edge].corners.map(|corner| self.corners[corner]);
        let apart = |(edge, own): (usize, &Vec<Point3>)| {
            [0.0, (ends(edge)[0] - own[0]).norm().max((ends(edge)[1] - own[own.len() - 1]).norm())]
        };
        let mut gaps: Vec<[f64; 2]> = points.iter().enumerate().map(apart).collect();
        for face in &self.faces {
            let off = |start: f64, places: &[Point3]| {
                places.iter().map(|&p| face.surface.gauge(p).0.abs()).fold(start, f64::max)
            };
            for &(edge, _) in face.loops.iter().flatten() {
                gaps[edge] = [off(gaps[edge][0], &points[edge]), off(gaps[edge][1], &ends(edge))];
            }
        }
        gaps
    }

    /// The furthest that an edge or a corner lies from where it should.
    pub fn accuracy(&self) -> f64 {
        self.gaps(&self.edges.iter().map(|edge| self.points(edge)).collect::<Vec<_>>())
            .concat()
            .into_iter()
            .fold(0.0, f64::max)
    }

    /// Without the faces of any speck or sealed hollow, which a solid's one shell cannot hold.
    fn in_one_shell(mut self) -> Self {
        let mut first_user = FxHashMap::default();
        let uses =
            self.faces.iter().enumerate().flat_map(|(i, face)| face.loops.iter().flatten().map(move |own| (i, own.0)));
        let shells =
            connected_sets(self.faces.len(), uses.map(|(face, edge)| (face, *first_user.entry(edge).or_insert(face))));
        let breadth = |shell: &&Vec<usize>| shell.iter().map(|&face| self.faces[face].breadth).sum::<f64>();
        if let Some(main) = least(&shells, |shell| -breadth(shell)).filter(|_| shells.len() > 1) {
            let (kept, lost): (Vec<_>, Vec<_>) =
                self.faces.into_iter().enumerate().partition(|own| main.contains(&own.0));
            (self.faces, self.faceted) = (kept.into_iter().map(|own| own.1).collect(), Some(lost[0].1.middle));
            self.drop_unused();
        }
        self
    }

    /// The curved faces along the flawed edges, or failing any, those at their corners.
    fn culprits(&self, flaws: &[Flaw]) -> Vec<&Face> {
        let edges: FxHashSet<usize> = flaws.iter().map(|flaw| flaw.0).collect();
        let corners: FxHashSet<usize> = edges.iter().flat_map(|&edge| self.edges[edge].corners).collect();
        let having = |is: &dyn Fn(usize) -> bool| -> Vec<&Face> {
            let curved = self.faces.iter().filter(|face| !face.surface.is_plane());
            curved.filter(|face| face.loops.iter().flatten().any(|own| is(own.0))).collect()
        };
        Some(having(&|edge| edges.contains(&edge)))
            .filter(|faces| !faces.is_empty())
            .unwrap_or_else(|| having(&|edge| self.edges[edge].corners.iter().any(|own| corners.contains(own))))
    }

    /// The same solid with no flaw, as far as facets can mend it. `mesh` is the one that it was lifted from.
    pub(super) fn made_sound(mut self, mesh: &Mesh) -> Self {
        let mut mesh = std::borrow::Cow::Borrowed(mesh);
        for mending in 0..=MOST_MENDINGS {
            let flaws = self.flaws();
            let curved = || self.faces.iter().filter(|face| !face.surface.is_plane()).collect();
            let culprits = if mending < MOST_MENDINGS { self.culprits(&flaws) } else { curved() };
            let lost = if culprits.is_empty() { closed_up_at(&mesh, &flaws) } else { Vec::new() };
            let Some(&(_, place)) = flaws.first().filter(|_| culprits.len() + lost.len() > 0) else { break };
            leave_as_facets(mesh.to_mut(), &lost);
            for face in culprits {
                let is_own = |flaw: &&Flaw| face.loops.iter().flatten().any(|own| own.0 == flaw.0);
                let places: Vec<Point3> = flaws.iter().filter(is_own).map(|flaw| flaw.1).collect();
                let is_local = mending < LOCAL_MENDINGS && !places.is_empty();
                let polygons = if is_local { facets_at(&mesh, face, &places) } else { face.polygons.clone() };
                leave_as_facets(mesh.to_mut(), &polygons);
            }
            let Some(lifted) = Self::lift(&mesh) else { break };
            self = Self { faceted: self.faceted.or(Some(place)), ..lifted };
        }
        self.in_one_shell()
    }
}

/// The polygons of one facet share this.
fn bearing(polygon: &Polygon) -> [i64; 3] {
    polygon.normal.map(|own| (own * 1e7).round() as i64).into()
}

fn distance(mesh: &Mesh, polygon: &Polygon, p: Point3) -> f64 {
    polygon.sides().map(|side| apart([p, p], side.map(|i| mesh.points[i])).1).fold(f64::MAX, f64::min)
}

/// The polygons of the curved slivers that were closed up at some flaws, and so are in no face.
fn closed_up_at(mesh: &Mesh, flaws: &[Flaw]) -> Vec<usize> {
    let is_lost = |own: &Polygon| {
        !mesh.surfaces[own.surface].is_plane() && flaws.iter().any(|flaw| distance(mesh, own, flaw.1) < TOUCHING)
    };
    (0..mesh.polygons.len()).filter(|&i| is_lost(&mesh.polygons[i])).collect()
}

/// A face's polygons that make up the facets nearest some places.
fn facets_at(mesh: &Mesh, face: &Face, places: &[Point3]) -> Vec<usize> {
    let nearest = |&p: &Point3| least(face.polygons.iter().map(|&i| &mesh.polygons[i]), |own| distance(mesh, own, p));
    let bearings: FxHashSet<[i64; 3]> = places.iter().filter_map(nearest).map(bearing).collect();
    face.polygons.iter().copied().filter(|&i| bearings.contains(&bearing(&mesh.polygons[i]))).collect()
}

/// Puts each polygon on its own plane.
fn leave_as_facets(mesh: &mut Mesh, polygons: &[usize]) {
    let mut planes = FxHashMap::default();
    for &i in polygons {
        let (normal, corner) = (mesh.polygons[i].normal, mesh.points[mesh.polygons[i].ring[0]]);
        // A ring's facets on its inside and its outside may be parallel.
        let level = (normal.dot(&corner.coords) / WIDEST_GAPS[0]).round() as i64;
        mesh.polygons[i].surface = *planes.entry((bearing(&mesh.polygons[i]), level)).or_insert_with(|| {
            mesh.surfaces.push(Surface::Plane { normal, offset: normal.dot(&corner.coords) });
            mesh.surfaces.len() - 1
        });
    }
}

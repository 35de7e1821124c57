//! What a solid's faces ask of new ones, so that the two meet without slivers.

use crate::geometry::{Bounds, BoxIndex, Point, Point3, Profile, Surface, Vector, least};
use crate::reconstruct::proposals::{OVERSHOOT, Spindle, facet_angles};
use crate::solid::Mesh;
use crate::solid::projection::Camera;
use crate::views::{Arrangement, Facing};
use std::f64::consts::TAU;

/// A share of the part's diagonal by which a click may miss what it means.
const BY_EYE: f64 = 0.004;

pub struct Stock<'a> {
    pub mesh: &'a Mesh,
    pub arrangement: &'a Arrangement,
}

impl Stock<'_> {
    pub fn reach(&self) -> f64 {
        let Arrangement { low, high, tolerance, .. } = self.arrangement;
        (BY_EYE * (high - low).norm()).max(*tolerance)
    }

    /// The part's box from one side, with room for a face to run past it.
    pub fn seen(&self, facing: Facing) -> Bounds {
        let Arrangement { low, high, tolerance, .. } = *self.arrangement;
        Bounds::of([low, high].map(|own| facing.flatten(own))).grown(OVERSHOOT * tolerance)
    }

    fn faces(&self) -> impl Iterator<Item = &Surface> {
        let mut used: Vec<usize> = self.mesh.polygons.iter().map(|own| own.surface).collect();
        used.sort_unstable();
        used.dedup();
        used.into_iter().map(|own| &self.mesh.surfaces[own])
    }

    /// The level of a face or a line that is near a place on an axis, or else that place.
    pub fn level(&self, axis: usize, place: f64) -> f64 {
        let of_faces = self.faces().flat_map(|surface| match *surface {
            Surface::Plane { normal, offset } if normal[axis].abs() == 1.0 => vec![offset * normal[axis]],
            Surface::Turned { origin, axis: own, profile: Profile::Straight { normal, offset } }
                if own[axis] == 0.0 && normal.y == 0.0 =>
            {
                vec![origin[axis] - offset, origin[axis] + offset]
            }
            _ => Vec::new(),
        });
        let views = self.arrangement.views.iter().filter(|view| view.facing.depth() != axis);
        let of_lines = views.flat_map(|view| {
            let ends = view.lines.iter().filter(|line| line.is_sure()).flat_map(|line| line.shape.ends());
            ends.map(|end| view.facing.raise(end, 0.0)[axis])
        });
        let nearest = |levels: &mut dyn Iterator<Item = f64>| {
            least(levels, |level| (level - place).abs()).filter(|level| (level - place).abs() < self.reach())
        };
        let sides = [self.arrangement.low[axis], self.arrangement.high[axis]];
        nearest(&mut of_faces.into_iter()).or_else(|| nearest(&mut of_lines.chain(sides))).unwrap_or(place)
    }

    /// The line along an axis that the part is turned about.
    pub fn middle(&self, axis: usize) -> Spindle {
        /// A share of the part's width by which flats and notches may move the middle of its box.
        const OFF_CENTRE: f64 = 0.1;
        let Arrangement { low, high, .. } = self.arrangement;
        let across = |p: &Point3| Point::new(p[(axis + 1) % 3], p[(axis + 2) % 3]);
        let (middle, width) = (across(&nalgebra::center(low, high)), (across(high) - across(low)).max());
        let known = self.faces().filter_map(|surface| match surface {
            Surface::Turned { origin, axis: own, .. } if own[axis] == 1.0 => Some(across(origin)),
            _ => None,
        });
        let nearest =
            least(known, |own| (own - middle).norm()).filter(|own| (own - middle).norm() < OFF_CENTRE * width);
        Spindle::new(axis, nearest.unwrap_or(middle))
    }

    /// The angles at which the solid's facets about a spindle meet, and even ones where it has none.
    pub fn angles(&self, spindle: &Spindle, radius: f64) -> Vec<f64> {
        /// Radians: more than the widest facet, and less than rounding could part two angles by.
        const WIDEST: f64 = 0.3;
        const SAME: f64 = 1e-6;
        let (mesh, foot) = (self.mesh, spindle.at(spindle.center, 0.0));
        let across = |p: &Point3| Vector::new((p - foot)[(spindle.axis + 1) % 3], (p - foot)[(spindle.axis + 2) % 3]);
        let is_about_it = |surface: usize| matches!(mesh.surfaces[surface], Surface::Turned { origin, axis, .. } if axis[spindle.axis] == 1.0 && (origin - foot).norm() < SAME);
        let facets = mesh.polygons.iter().filter(|own| is_about_it(own.surface));
        let corners = facets.flat_map(|own| own.ring.iter().map(|&point| (own.surface, mesh.points[point])));
        // Only a facet's own corners lie on the true surface.
        let on_it = corners.filter(|(surface, p)| mesh.surfaces[*surface].gauge(*p).0.abs() < 1e-9 * radius);
        let spokes = on_it.map(|own| across(&own.1)).filter(|spoke| spoke.norm() > SAME);
        let mut angles: Vec<f64> = spokes.map(|own| (own.y.atan2(own.x) + SAME).rem_euclid(TAU) - SAME).collect();
        angles.sort_by(f64::total_cmp);
        angles.dedup_by(|next, last| *next - *last < SAME);
        let gap_at = |angle: f64| {
            let nearest =
                |way: f64| angles.iter().map(|own| (way * (own - angle) + SAME).rem_euclid(TAU)).fold(TAU, f64::min);
            nearest(1.0) + nearest(-1.0)
        };
        let even: Vec<f64> = facet_angles(radius, self.arrangement.tolerance, &[])
            .into_iter()
            .filter(|&own| gap_at(own) > WIDEST)
            .collect();
        angles.extend(even);
        angles.sort_by(f64::total_cmp);
        angles
    }
}

/// Whether each of some places is within a closed mesh: the first face on the way out is then left from behind.
pub fn within(mesh: &Mesh, places: &[Point3]) -> Vec<bool> {
    // Askew, so that no line of sight grazes a face.
    let way = [0.3137, 0.4711, 0.8243].into();
    let camera = Camera::looking_from(way);
    let flat: Vec<Point> = mesh.points.iter().map(|&p| camera.flatten(p)).collect();
    let index = BoxIndex::new(mesh.polygons.iter().map(|own| Bounds::of(own.ring.iter().map(|&point| flat[point]))));
    let is_within = |&place: &Point3| {
        let p = camera.flatten(place);
        let ahead = index.near(p, 0.0).map(|i| &mesh.polygons[i]).filter_map(|polygon| {
            let facing = polygon.normal.dot(&way);
            let mut turns = polygon.sides().map(|[a, b]| (flat[b] - flat[a]).perp(&(p - flat[a])));
            let distance = polygon.normal.dot(&(mesh.points[polygon.ring[0]] - place)) / facing;
            let first = turns.find(|&turn| turn != 0.0)?;
            (turns.all(|turn| turn * first >= 0.0) && distance > 0.0).then_some((distance, facing))
        });
        least(ahead, |own| own.0).is_some_and(|own| own.1 > 0.0)
    };
    places.iter().map(is_within).collect()
}

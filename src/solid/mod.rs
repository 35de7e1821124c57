//! A solid, as a watertight mesh and as analytic faces, and its projections.

mod brep;
mod curves;
mod fold;
mod healing;
mod mesh;
pub mod projection;
mod soundness;

use crate::geometry::{Point3, Vector3, triangle_area};
pub use brep::{Brep, Face};
pub use curves::Curve;
pub use fold::{Fold, Wing};
pub use mesh::{Mesh, Polygon};
use std::collections::BTreeSet;

#[derive(Clone)]
pub struct Solid {
    pub mesh: Mesh,
    pub brep: Brep,
    /// An assembly's parts, the largest first, which its own mesh and faces hold side by side.
    pub parts: Vec<Solid>,
}

impl Solid {
    /// `None` unless the mesh is a closed surface.
    pub fn lift(mesh: Mesh) -> Option<Self> {
        Some(Self { brep: Brep::lift(&mesh)?, mesh, parts: Vec::new() })
    }

    /// With facets for the curved faces that cannot be joined exactly.
    pub fn made_sound(self) -> Self {
        match self.parts.is_empty() {
            true => Self { brep: self.brep.made_sound(&self.mesh), ..self },
            false => Self { parts: self.parts.into_iter().map(Self::made_sound).collect(), ..self },
        }
    }

    /// An assembly's parts, or the solid itself.
    pub fn bodies(&self) -> impl Iterator<Item = &Self> {
        self.parts.iter().chain(self.parts.is_empty().then_some(self))
    }

    /// Whether two of its parts have faces on one round.
    pub fn has_a_fit(&self) -> bool {
        let rounds = |part: &Self| -> BTreeSet<usize> {
            let surfaces = part.mesh.polygons.iter().map(|polygon| polygon.surface);
            surfaces.filter(|&surface| !part.mesh.surfaces[surface].is_plane()).collect()
        };
        let mut known = BTreeSet::new();
        self.parts.iter().flat_map(rounds).any(|surface| !known.insert(surface))
    }

    /// That of its true faces: the facets', with the slivers between each facet and its surface.
    pub fn volume(&self) -> f64 {
        let slivers = |Self { mesh, brep, .. }: &Self| -> f64 {
            let curved = brep.faces.iter().filter(|face| !face.surface.is_plane());
            let triangles = curved.flat_map(|face| {
                face.polygons.iter().flat_map(|&i| mesh.triangles_of(&mesh.polygons[i])).map(move |own| (face, own))
            });
            // The depth is nearly quadratic over a facet, so the middles of its sides give its mean.
            let sliver = |(face, [a, b, c]): (&Face, [Point3; 3])| {
                let depth = |from: Point3, to: Point3| {
                    let (distance, normal) = face.surface.gauge(nalgebra::center(&from, &to));
                    -distance * normal.dot(&(b - a).cross(&(c - a))) / 2.0
                };
                (depth(a, b) + depth(b, c) + depth(c, a)) / 3.0
            };
            triangles.map(sliver).sum()
        };
        self.bodies().map(|body| body.mesh.volume() + slivers(body)).sum()
    }

    /// Four lengths that tell it from its alternatives: the mean place of its faces, and the root of their area.
    pub fn likeness(&self) -> [f64; 4] {
        let (mut area, mut moment) = (0.0, Vector3::zeros());
        for [a, b, c] in self.mesh.triangles() {
            let own = triangle_area([a, b, c]);
            (area, moment) = (area + own, moment + (a.coords + b.coords + c.coords) * own / 3.0);
        }
        [moment.x / area, moment.y / area, moment.z / area, area.sqrt()]
    }

    /// How far it is from a likeness, as a share of its size.
    pub fn unlikeness(&self, likeness: [f64; 4]) -> f64 {
        ((nalgebra::Vector4::from(self.likeness()) - nalgebra::Vector4::from(likeness)).norm() / likeness[3]).abs()
    }

    pub fn is_like(&self, likeness: [f64; 4]) -> bool {
        /// What a later release may measure differently.
        const ALIKE: f64 = 0.005;
        self.unlikeness(likeness) < ALIKE
    }

    /// The assembly of parts whose meshes have the same list of surfaces, or the part if there is only one.
    pub fn assembled(mut parts: Vec<Self>) -> Option<Self> {
        if parts.len() < 2 {
            return parts.pop();
        }
        parts.sort_by_cached_key(|part| -part.mesh.volume().round() as i64);
        let mut mesh = Mesh::new(&[], Vec::new(), parts[0].mesh.surfaces.clone());
        for Mesh { points, polygons, .. } in parts.iter().map(|part| &part.mesh) {
            let shifted = |own: &Polygon| Polygon {
                ring: own.ring.iter().map(|point| point + mesh.points.len()).collect(),
                ..*own
            };
            mesh.polygons.extend(polygons.iter().map(shifted));
            mesh.points.extend(points);
        }
        Some(Self { parts, ..Self::lift(mesh)? })
    }
}

//! How two faces meet along an edge, and so whether a drawing shows a line there.

use crate::geometry::{Point3, Surface, Vector3};

/// The sine of the angle below which a drafter sees no edge between two faces: 3 degrees.
const SMOOTH: f64 = 0.05;

/// One face at an edge.
pub struct Wing {
    /// The unit direction from the edge into the facet.
    pub inward: Vector3,
    /// The true surface's normal, not the facet's.
    normal: Vector3,
    surface: usize,
}

pub struct Fold {
    pub is_crease: bool,
    one_surface: bool,
    /// Each facet's normal, turned so that both point out of the same side of the surface.
    facets: [Vector3; 2],
}

impl Wing {
    /// The facet with a normal and an inner point, at the edge between `ends`.
    pub fn new(ends: [Point3; 2], inner: Point3, facet: Vector3, surface: usize, surfaces: &[Surface]) -> Self {
        let square = facet.cross(&(ends[1] - ends[0])).try_normalize(0.0).unwrap_or_default();
        let inward = square * square.dot(&(inner - ends[0])).signum();
        Self { inward, normal: surfaces[surface].normal(nalgebra::center(&ends[0], &ends[1])), surface }
    }
}

impl Fold {
    pub fn new(ends: [Point3; 2], a: &Wing, b: &Wing) -> Self {
        let (way, one_surface) = ((ends[1] - ends[0]).normalize(), a.surface == b.surface);
        // Tangent faces that leave the edge on the same side make a knife edge.
        let is_crease = a.inward.dot(&b.inward) > 0.0 || !one_surface && a.normal.cross(&b.normal).norm() > SMOOTH;
        Self { is_crease, one_surface, facets: [way.cross(&a.inward), b.inward.cross(&way)] }
    }

    /// A smooth change of surface, which CAD systems may draw and drafters leave out.
    pub fn is_tangent_join(&self) -> bool {
        !self.is_crease && !self.one_surface
    }

    /// Whether a view along `sight` has a line here: a crease, or the outline of a curved face.
    pub fn is_drawn(&self, sight: &Vector3) -> bool {
        let [a, b] = self
            .facets
            .map(|normal| normal.dot(sight))
            .map(|facing| i8::from(facing > 1e-6) - i8::from(facing < -1e-6));
        self.is_crease || a != b
    }
}

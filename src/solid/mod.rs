//! A solid, as a watertight mesh and as analytic faces, and its projections.

mod brep;
mod curves;
mod fold;
mod mesh;
pub mod projection;

pub use brep::{Brep, Face};
pub use curves::Curve;
pub use fold::{Fold, Wing};
pub use mesh::{Mesh, Polygon};

pub struct Solid {
    pub mesh: Mesh,
    pub brep: Brep,
}

impl Solid {
    /// `None` unless the mesh is a closed surface.
    pub fn lift(mesh: Mesh) -> Option<Self> {
        Some(Self { brep: Brep::lift(&mesh)?, mesh })
    }
}

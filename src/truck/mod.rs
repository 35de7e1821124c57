//! A result's solids in the types of `truck-modeling` 0.6, to go on modelling with. It needs the feature `truck`.
//!
//! ```
//! use scan2solid::truck::{self, modeling::{Vector3, builder}};
//!
//! let page = scan2solid::Document::open("scans/bearing.dxf")?.page(0)?;
//! let solids = truck::solids(&scan2solid::convert(&page, &Default::default()))?;
//! assert!(solids[0].is_geometric_consistent());
//! let raised = builder::translated(&solids[0], Vector3::new(0.0, 0.0, 10.0));
//! assert!(raised.vertex_iter().all(|corner| corner.point().z > 9.99));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod shapes;

/// The release of truck whose types these are.
pub use truck_modeling as modeling;

use crate::Conversion;
use crate::geometry::connected_sets;
use crate::solid::Solid;
use modeling::{Edge, Face, Shell, Vertex, Wire};

/// Why truck does not take a solid, as when two of its faces touch at one corner alone.
#[derive(Debug, thiserror::Error)]
#[error("truck refuses the solid: {0}")]
#[non_exhaustive]
pub struct Refusal(String);

fn refusal(cause: impl ToString) -> Refusal {
    Refusal(cause.to_string())
}

/// The best solid in millimetres, or one for each part of an assembly. Empty if the page gave no solid.
///
/// Each has passed truck's `Solid::try_new`. Planes, rounds, lines and circles are exact. Any other edge, such as that
/// between two crossing holes, is a spline that lies about a micrometre from its faces, which is further than
/// `is_geometric_consistent` allows. That check also fails on a round face that has been moved, even one of truck's own.
pub fn solids(conversion: &Conversion) -> Result<Vec<modeling::Solid>, Refusal> {
    conversion.solid().into_iter().flat_map(Solid::bodies).map(body).collect()
}

fn body(solid: &Solid) -> Result<modeling::Solid, Refusal> {
    let brep = &solid.brep;
    let corners: Vec<Vertex> = brep.corners.iter().map(|&corner| Vertex::new(shapes::point(corner))).collect();
    let edges = brep.edges.iter().map(|edge| {
        let curve = shapes::curve(&edge.curve, edge.corners.map(|corner| brep.corners[corner]));
        Edge::try_new(&corners[edge.corners[0]], &corners[edge.corners[1]], curve)
    });
    let edges: Vec<Edge> = edges.collect::<Result<_, _>>().map_err(refusal)?;
    let faces = brep.faces.iter().map(|face| {
        let side =
            |&(edge, is_forward): &(usize, bool)| if is_forward { edges[edge].clone() } else { edges[edge].inverse() };
        let rings = face.loops.iter().map(|ring| ring.iter().map(side).collect::<Wire>());
        Face::try_new(rings.collect(), shapes::surface(face, solid))
    });
    let faces: Vec<Face> = faces.collect::<Result<_, _>>().map_err(refusal)?;
    // The wall of a closed hollow is a shell of its own.
    let mut first_face = vec![None; edges.len()];
    let sides =
        brep.faces.iter().enumerate().flat_map(|(i, face)| face.loops.iter().flatten().map(move |own| (i, own.0)));
    let shells = connected_sets(faces.len(), sides.map(|(face, edge)| (face, *first_face[edge].get_or_insert(face))));
    let shell = |set: &Vec<usize>| set.iter().map(|&face| faces[face].clone()).collect::<Shell>();
    modeling::Solid::try_new(shells.iter().map(shell).collect()).map_err(refusal)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solid::Curve;
    use modeling::{InnerSpace, ParametricSurface3D, SearchNearestParameter, SearchParameter};

    #[test]
    fn every_samples_faces_look_outward_and_hold_their_edges() {
        for name in ["bearing.dxf", "bracket.png", "flange.tif", "shaft.png"] {
            let page = crate::Document::open(format!("scans/{name}")).unwrap().page(0).unwrap();
            let conversion = crate::convert(&page, &Default::default());
            let (ours, theirs) = (conversion.solid().unwrap(), solids(&conversion).unwrap().remove(0));
            assert_eq!(theirs.face_iter().count(), ours.brep.faces.len(), "{name}");
            for (own, face) in ours.brep.faces.iter().zip(theirs.face_iter()) {
                let (polygon, surface) = (&ours.mesh.polygons[own.polygons[0]], face.oriented_surface());
                let middle = ours.mesh.center_of(polygon);
                let (depth, normal) = own.surface.gauge(middle);
                let place = shapes::point(middle - normal * depth);
                assert!(surface.search_parameter(place, None, 100).is_some(), "{name}: {place:?}");
                let (u, v) = surface.search_nearest_parameter(place, None, 100).unwrap();
                assert!(surface.normal(u, v).dot(shapes::vector(polygon.normal)) > 0.9, "{name}: {place:?}");
            }
            let is_exact = ours.brep.edges.iter().all(|edge| !matches!(edge.curve, Curve::Spline(_)));
            assert!(!is_exact || theirs.is_geometric_consistent(), "{name}");
        }
    }
}

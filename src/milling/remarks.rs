//! Tells the user where stock will remain, and why.

use super::shadow::Area;
use super::{Cut, Milling, Tool, roughing};
use crate::Model;
use crate::geometry::{Point3, triangle_area};
use nalgebra::Matrix3;

/// The places that one remark names.
const MOST_PLACES: usize = 6;

fn listed(places: &[Point3], to_model: &Matrix3<f64>) -> String {
    let named =
        places.iter().take(MOST_PLACES).map(|p| to_model * p).map(|p| format!("({:.1}, {:.1}, {:.1})", p.x, p.y, p.z));
    let more = (places.len() > MOST_PLACES).then(|| format!("and {} more", places.len() - MOST_PLACES));
    named.chain(more).collect::<Vec<_>>().join(", ")
}

/// The faces that look down, other than the one that the part lies on: their area, and a place on each.
fn undersides(model: &Model) -> (f64, Vec<Point3>) {
    let (mesh, floor) = (&model.mesh, model.mesh.bounds().0.z);
    let (mut area, mut places) = (0.0, std::collections::BTreeMap::new());
    for polygon in mesh.polygons.iter().filter(|own| own.normal.z < -0.01 && mesh.center_of(own).z > floor + 1e-3) {
        area += mesh.triangles_of(polygon).map(triangle_area).sum::<f64>();
        places.entry(polygon.surface).or_insert(mesh.center_of(polygon));
    }
    (area, places.into_values().collect())
}

/// `to_model` takes a place from the frame in which the spindle is above.
pub fn all(
    model: &Model,
    milling: &Milling,
    cut: &Cut,
    shadows: &[(f64, Area)],
    to_model: &Matrix3<f64>,
) -> Vec<String> {
    let (leftovers, (area, undersides)) = (roughing::leftovers(shadows, cut.radius), undersides(model));
    let (mut remarks, is_flat) = (Vec::new(), milling.tool == Tool::Flat);
    if !leftovers.is_empty() {
        let places = listed(&leftovers, to_model);
        remarks.push(format!("Stock will remain where the cutter is too wide to go: at {places}."));
    }
    if !undersides.is_empty() {
        let places = listed(&undersides, to_model);
        remarks.push(format!(
            "{area:.0} mm² of faces look down, and what they cover cannot be reached from above: at {places}."
        ));
    }
    if is_flat && cut.stepover > cut.radius {
        remarks.push(
            "With a stepover of more than half the diameter, pegs of stock may remain between the passes.".into(),
        );
    }
    if !is_flat && milling.stepdown.is_some() {
        remarks.push("The stepdown has no effect, since a ball finishes in one level.".into());
    }
    remarks
}

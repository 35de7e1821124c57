//! A STEP file's units, and where its assemblies put each solid.

use super::entities::{Entities, Fallible, Item};
use super::frame;
use nalgebra::Isometry3;

/// More assemblies within assemblies than this go round in a circle.
const DEEPEST: usize = 12;
const MOST_COPIES: usize = 1000;

/// Millimetres or radians in an SI unit.
fn metric(unit: Item, kind: &str) -> Fallible<f64> {
    let factor = match unit.part("SI_UNIT").ok_or(unit.fault())?.at(0)?.word() {
        "MICRO" => 1e-6,
        "MILLI" => 1e-3,
        "CENTI" => 1e-2,
        _ => 1.0,
    };
    Ok(if kind == "LENGTH_UNIT" { 1e3 * factor } else { factor })
}

/// Millimetres or radians in the LENGTH_UNIT or PLANE_ANGLE_UNIT of a representation's own context.
pub fn unit(shape: Option<Item>, kind: &str) -> Fallible<f64> {
    let Some(context) = shape.and_then(|shape| shape.at(2).ok()?.part("GLOBAL_UNIT_ASSIGNED_CONTEXT")) else {
        return Ok(1.0);
    };
    let Some(unit) = context.at(0)?.each(Ok)?.into_iter().find(|unit| unit.part(kind).is_some()) else {
        return Ok(1.0);
    };
    let Some(converted) = unit.part("CONVERSION_BASED_UNIT") else { return metric(unit, kind) };
    let measure = converted.at(1).map(|own| own.part("MEASURE_WITH_UNIT").unwrap_or(own))?;
    Some(measure.at(0)?.number()? * metric(measure.at(1)?, kind)?).filter(|&size| size > 0.0).ok_or(unit.fault())
}

/// Where the assemblies that hold a shape put it. It may go by several entities.
fn placed(file: &Entities, shape: &[usize], depth: usize) -> Fallible<Vec<Isometry3<f64>>> {
    let mut found = Vec::new();
    for link in file.all("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION") {
        let (ends, motion) = link
            .part("REPRESENTATION_RELATIONSHIP")
            .zip(link.part("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION"))
            .ok_or(link.fault())?;
        if shape.contains(&ends.at(2)?.id) {
            if depth > DEEPEST || found.len() > MOST_COPIES {
                return Err(format!(
                    "its assemblies are more than {DEEPEST} deep, or hold a part over {MOST_COPIES} times"
                ));
            }
            // Each end of the motion is in the unit of its own representation.
            let end = |i: usize| -> Fallible<Isometry3<f64>> {
                let mut own = frame(motion.at(0)?.at(i)?)?;
                own.translation.vector *= unit(Some(ends.at(i)?), "LENGTH_UNIT")?;
                Ok(own)
            };
            let step = end(3)? * end(2)?.inverse();
            found.extend(placed(file, &[ends.at(3)?.id], depth + 1)?.into_iter().map(|outer| outer * step));
        }
    }
    Ok(if found.is_empty() { vec![Isometry3::identity()] } else { found })
}

/// The representations that list a solid.
pub fn holders<'a>(file: &'a Entities, solid: Item) -> Fallible<Vec<Item<'a>>> {
    let mut found = Vec::new();
    for holder in [file.all("ADVANCED_BREP_SHAPE_REPRESENTATION"), file.all("SHAPE_REPRESENTATION")].concat() {
        found.extend(holder.at(1)?.each(|item| Ok(item.id))?.contains(&solid.id).then_some(holder));
    }
    Ok(found)
}

/// In millimetres.
pub fn places(file: &Entities, holders: &[Item]) -> Fallible<Vec<Isometry3<f64>>> {
    let mut shape: Vec<usize> = holders.iter().map(|holder| holder.id).collect();
    for link in file.all("SHAPE_REPRESENTATION_RELATIONSHIP").into_iter().filter(|link| !link.kind().is_empty()) {
        let ends = [link.at(2)?.id, link.at(3)?.id];
        shape.extend(ends.into_iter().filter(|_| ends.iter().any(|end| shape.contains(end))).collect::<Vec<_>>());
    }
    placed(file, &shape, 0)
}

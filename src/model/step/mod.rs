//! Reads the solids of a STEP file as facets.

mod charts;
mod curves;
mod entities;
mod faces;
mod nurbs;
mod placing;

use super::Facets;
use crate::geometry::{Point3, Vector3};
use entities::{Entities, Fallible, Item};
use nalgebra::{Isometry3, Rotation3};
use rustc_hash::{FxHashMap, FxHashSet};
use std::f64::consts::TAU;

/// The furthest that a facet may stray from its surface, in the file's unit.
#[derive(Clone, Copy)]
struct Fineness(f64);

impl Fineness {
    /// The fewest lose 0.16% of a circle's area.
    const STEPS: (f64, f64) = (64.0, 512.0);

    /// Facets in a circle.
    fn steps(self, radius: f64) -> usize {
        ((TAU / (8.0 * self.0 / radius).sqrt()).max(Self::STEPS.0).min(Self::STEPS.1) as usize).next_multiple_of(8)
    }

    /// How far a curve may stray from a chord.
    fn sag(self, chord: f64) -> f64 {
        (chord * TAU / Self::STEPS.0 / 8.0).clamp(0.02 * self.0, self.0)
    }
}

fn point(item: Item) -> Fallible<Point3> {
    let numbers = item.at(1)?.each(Item::number)?;
    <[f64; 3]>::try_from(numbers).map(Point3::from).map_err(|_| item.fault())
}

/// The unit direction of a DIRECTION or a VECTOR.
fn vector(item: Item) -> Fallible<Vector3> {
    point(if item.kind() == "VECTOR" { item.at(1)? } else { item })?.coords.try_normalize(0.0).ok_or(item.fault())
}

fn frame(item: Item) -> Fallible<Isometry3<f64>> {
    let z = vector(item.at(2)?).unwrap_or(Vector3::z());
    let x = vector(item.at(3)?).unwrap_or(Vector3::ith(z.iamin(), 1.0));
    let y = z.cross(&x).try_normalize(0.0).ok_or(item.fault())?;
    Ok(Isometry3::from_parts(point(item.at(1)?)?.into(), Rotation3::from_basis_unchecked(&[y.cross(&z), y, z]).into()))
}

/// The model axis that is most nearly square to a frame's own.
fn spoke_of(frame: &Isometry3<f64>) -> Vector3 {
    Vector3::ith((frame * Vector3::z()).map(|own| (own * 1e6).round()).iamin(), 1.0)
}

struct Shell {
    facets: Facets,
    /// By entity: the number of a vertex's point, or those of an edge's points from start to end.
    numbers: FxHashMap<usize, Vec<usize>>,
    fineness: Fineness,
    radian: f64,
}

impl Shell {
    fn vertex(&mut self, vertex: Item) -> Fallible<usize> {
        let (p, points) = (point(vertex.at(1)?)?, &mut self.facets.points);
        Ok(self.numbers.entry(vertex.id).or_insert_with(|| {
            points.push(p);
            vec![points.len() - 1]
        })[0])
    }

    fn edge(&mut self, edge: Item) -> Fallible<Vec<usize>> {
        if let Some(known) = self.numbers.get(&edge.id) {
            return Ok(known.clone());
        }
        let (mut ends, is_forward) = ([self.vertex(edge.at(1)?)?, self.vertex(edge.at(2)?)?], edge.at(4)?.is_true());
        ends.rotate_left(usize::from(!is_forward));
        let points = &mut self.facets.points;
        let (first, inner) =
            (points.len(), curves::Curve::read(edge.at(3)?, self.fineness)?.between(points[ends[0]], points[ends[1]]));
        points.extend(inner);
        let mut numbers: Vec<usize> = [ends[0]].into_iter().chain(first..points.len()).chain([ends[1]]).collect();
        if !is_forward {
            numbers.reverse();
        }
        self.numbers.insert(edge.id, numbers.clone());
        Ok(numbers)
    }

    fn face(&mut self, face: Item, is_inverted: bool) -> Fallible<()> {
        let (faces_out, mut sides) = (face.at(3)?.is_true(), Vec::new());
        for bound in face.at(1)?.each(Ok)? {
            let ring = Some(bound.at(1)?).filter(|ring| ring.kind() != "VERTEX_LOOP");
            for used in ring.map(|ring| ring.at(1)?.each(Ok)).transpose()?.unwrap_or_default() {
                let is_forward = used.at(4)?.is_true() ^ bound.at(2)?.is_true() ^ faces_out;
                sides.extend(
                    self.edge(used.at(3)?)?
                        .windows(2)
                        .map(|pair| if is_forward { [pair[0], pair[1]] } else { [pair[1], pair[0]] }),
                );
            }
        }
        let border: Vec<Point3> = sides.iter().map(|side| self.facets.points[side[0]]).collect();
        // A seam is walked both ways, and bounds nothing.
        let walked: FxHashSet<[usize; 2]> = sides.iter().copied().collect();
        sides.retain(|&[a, b]| !walked.contains(&[b, a]));
        let chart = charts::read(face.at(2)?, &border, self.radian, self.fineness)?;
        let mut triangles = |sides: &[[usize; 2]]| {
            faces::triangles(&chart, sides, &mut self.facets.points, 0.1 * self.fineness.0).ok_or(face.fault())
        };
        let mut found = triangles(&sides)?;
        // Open CASCADE can write the border of a mirrored surface of revolution the wrong way round.
        if found.is_empty() {
            sides.iter_mut().for_each(|side| side.reverse());
            found = triangles(&sides)?;
        }
        let number = self.facets.is_flat.len();
        self.facets.is_flat.push(face.at(2)?.kind() == "PLANE");
        let outward = |[a, b, c]: [usize; 3]| (if faces_out != is_inverted { [a, b, c] } else { [a, c, b] }, number);
        self.facets.triangles.extend(found.into_iter().map(outward));
        Ok(())
    }
}

pub fn read(bytes: &[u8]) -> Fallible<Facets> {
    let file = Entities::parse(bytes)?;
    let mut all = Facets::default();
    for solid in [file.all("MANIFOLD_SOLID_BREP"), file.all("BREP_WITH_VOIDS")].concat() {
        let holders = placing::holders(&file, solid)?;
        let [millimetres, radian] =
            ["LENGTH_UNIT", "PLANE_ANGLE_UNIT"].map(|kind| placing::unit(holders.first().copied(), kind));
        let (millimetres, radian) = (millimetres?, radian?);
        let fineness = Fineness(super::CHORD_ERROR / millimetres);
        let mut shell = Shell { facets: Facets::default(), numbers: FxHashMap::default(), fineness, radian };
        solid.at(1)?.at(1)?.each(|face| shell.face(face, false))?;
        for void in solid.at(2).map_or(Ok(Vec::new()), |voids| voids.each(Ok))? {
            void.at(2)?.at(1)?.each(|face| shell.face(face, !void.at(3)?.is_true()))?;
        }
        for place in placing::places(&file, &holders)? {
            all.append(&shell.facets, |p| place * (p * millimetres));
        }
    }
    Ok(all)
}

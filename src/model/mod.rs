//! A solid read from a file, to draw, cut or mill.

pub(crate) mod paths;
pub(crate) mod slice;
pub(crate) mod step;
mod stl;

use crate::Error;
use crate::geometry::{Point3, Surface, Vector3};
use crate::solid::{Mesh, Polygon};
use nalgebra::{Matrix3, Rotation3, Unit};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

/// Millimetres by which the facets of a STEP file's surfaces may stray from them.
pub(crate) const CHORD_ERROR: f64 = 0.005;
/// Radians: facets that meet at more than this have an edge between them, even within one face.
pub(crate) const SHARP: f64 = 0.35;
/// Millimetres across: from a watch's pin to a ship's plate.
const SIZES: std::ops::RangeInclusive<f64> = 0.1..=1e5;
const LARGEST_FILE: u64 = 1 << 30;

/// Triangles as a file gives them.
#[derive(Default)]
pub(crate) struct Facets {
    points: Vec<Point3>,
    /// The numbers of each one's points, and of its face.
    triangles: Vec<([usize; 3], usize)>,
    /// Whether each face is known to be a plane.
    is_flat: Vec<bool>,
}

impl Facets {
    fn append(&mut self, other: &Self, place: impl Fn(Point3) -> Point3) {
        let (points, faces) = (self.points.len(), self.is_flat.len());
        self.triangles
            .extend(other.triangles.iter().map(|(ring, face)| (ring.map(|point| point + points), face + faces)));
        self.points.extend(other.points.iter().map(|&p| place(p)));
        self.is_flat.extend(&other.is_flat);
    }

    pub fn closed(self) -> Result<Self, String> {
        match self.opening() {
            _ if self.triangles.is_empty() => Err("it holds no solid".into()),
            Some(p) => {
                Err(format!("its surface is open near ({:.2}, {:.2}, {:.2}), so it encloses no solid", p.x, p.y, p.z))
            }
            None => Ok(self),
        }
    }

    /// A corner on a side that the triangles do not close round.
    fn opening(&self) -> Option<Point3> {
        let mut balance: FxHashMap<[usize; 2], i32> = FxHashMap::default();
        for (a, b) in self.triangles.iter().flat_map(|&([a, b, c], _)| [(a, b), (b, c), (c, a)]) {
            *balance.entry([a.min(b), a.max(b)]).or_default() += if a < b { 1 } else { -1 };
        }
        balance.into_iter().filter(|side| side.1 != 0).map(|side| side.0[0]).min().map(|point| self.points[point])
    }
}

/// A closed solid, or an assembly of them, in millimetres.
///
/// ```
/// let model = scan2solid::Model::open("models/bracket.step")?;
/// let section = model.section([0.0, 0.0, 1.0, 4.0])?;
/// assert!(section.area() > 0.0 && section.area() < model.volume());
/// # Ok::<(), scan2solid::Error>(())
/// ```
#[derive(Clone)]
pub struct Model {
    pub(crate) mesh: Mesh,
    pub(crate) is_flat: Vec<bool>,
    pub(crate) path: PathBuf,
}

fn facets(path: &Path) -> Result<Facets, String> {
    let about = std::fs::metadata(path).map_err(|error| error.to_string())?;
    if !about.is_file() || about.len() > LARGEST_FILE {
        return Err("it is not a plain file of at most 1 GiB".into());
    }
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    // An editor may have saved the text with a byte order mark, or as UTF-16.
    let marked = encoding_rs::Encoding::for_bom(&bytes).map(|(encoding, _)| encoding.decode(&bytes).0);
    let start = marked.as_ref().map_or(&bytes[..], |text| text.as_bytes()).trim_ascii_start();
    let facets = if start.starts_with(b"ISO-10303-21") {
        crate::error::contained(|| step::read(start)).or(Err("the STEP file is damaged"))??
    } else if stl::is_binary(&bytes) || start.get(..5).is_some_and(|word| word.eq_ignore_ascii_case(b"solid")) {
        stl::read(&bytes)?
    } else {
        return Err("it is neither a STEP file nor a whole STL file".into());
    };
    facets.closed()
}

impl Model {
    /// Reads a STEP or STL file, or the model in a sheet's result folder.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let file = if path.is_dir() { path.join("model.step") } else { path.into() };
        Self::of(facets(&file).map_err(|cause| Error::Read { path: file, cause })?, path)
    }

    pub(crate) fn of(Facets { points, triangles, is_flat }: Facets, path: &Path) -> Result<Self, Error> {
        let polygon =
            |&(ring, surface): &([usize; 3], usize)| Polygon { ring: ring.into(), normal: Vector3::zeros(), surface };
        let mesh = Mesh::new(&points, triangles.iter().map(polygon).collect(), Vec::<Surface>::new());
        Self { mesh, is_flat, path: path.into() }.mapped(Matrix3::identity(), Vector3::zeros())
    }

    pub(crate) fn refusal(&self, cause: impl Into<String>) -> Error {
        Error::Request { path: self.path.clone(), cause: cause.into() }
    }

    pub(crate) fn direction(&self, way: [f64; 3]) -> Result<Vector3, Error> {
        let unit = Vector3::from(way).try_normalize(0.0).filter(|unit| unit.norm() > 0.5);
        unit.ok_or_else(|| self.refusal("a direction needs three numbers that are not all 0"))
    }

    pub(crate) fn mapped(mut self, matrix: Matrix3<f64>, shift: Vector3) -> Result<Self, Error> {
        self.mesh.points.iter_mut().for_each(|p| *p = matrix * *p + shift);
        let (low, high) = self.mesh.bounds();
        let is_near = self.mesh.points.iter().flat_map(|p| p.iter()).all(|own| own.abs() < 100.0 * SIZES.end());
        if !is_near || !SIZES.contains(&(high - low).max()) {
            return Err(self.refusal("the solid must be from 0.1 mm to 100 m across, and within 10 km of the origin"));
        }
        let (is_inside_out, Mesh { points, polygons, .. }) = (self.mesh.volume() < 0.0, &mut self.mesh);
        for polygon in polygons {
            polygon.ring.swap(0, usize::from(is_inside_out));
            let [a, b, c] = [0, 1, 2].map(|i| points[polygon.ring[i]]);
            polygon.normal = (b - a).cross(&(c - a)).try_normalize(1e-12).unwrap_or_default();
        }
        Ok(self)
    }

    /// Moved by so many millimetres along X, Y and Z.
    pub fn moved(self, by: [f64; 3]) -> Result<Self, Error> {
        self.mapped(Matrix3::identity(), by.into())
    }

    /// Scaled about the origin.
    pub fn scaled(self, factor: f64) -> Result<Self, Error> {
        self.mapped(Matrix3::identity() * factor.max(0.0), Vector3::zeros())
    }

    /// Mirrored in the plane through the origin that has this normal.
    pub fn mirrored(self, normal: [f64; 3]) -> Result<Self, Error> {
        let normal = self.direction(normal)?;
        self.mapped(Matrix3::identity() - 2.0 * normal * normal.transpose(), Vector3::zeros())
    }

    /// Turned about an axis through the origin, anticlockwise as seen from where the axis points.
    pub fn turned(self, axis: [f64; 3], degrees: f64) -> Result<Self, Error> {
        let turn = Rotation3::from_axis_angle(&Unit::new_unchecked(self.direction(axis)?), degrees.to_radians());
        self.mapped(turn.into(), Vector3::zeros())
    }

    /// Cubic millimetres.
    pub fn volume(&self) -> f64 {
        self.mesh.volume()
    }
}

//! A closed surface of flat convex polygons, each standing for a piece of an analytic surface.

use crate::geometry::{Point3, Surface, Vector3, triangle_area};
use nalgebra::Matrix3;
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub struct Polygon {
    /// Anticlockwise, seen from outside.
    pub ring: Vec<usize>,
    pub normal: Vector3,
    pub surface: usize,
}

#[derive(Clone)]
pub struct Mesh {
    pub points: Vec<Point3>,
    pub polygons: Vec<Polygon>,
    pub surfaces: Vec<Surface>,
}

impl Polygon {
    pub fn sides(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.ring.iter().zip(self.ring.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
    }
}

impl Mesh {
    /// Keeps only the points that the polygons use.
    pub fn new(all_points: &[Point3], mut polygons: Vec<Polygon>, surfaces: Vec<Surface>) -> Self {
        let (mut points, mut numbers) = (Vec::new(), FxHashMap::default());
        for point in polygons.iter_mut().flat_map(|polygon| &mut polygon.ring) {
            let number = *numbers.entry(*point).or_insert(points.len());
            points.extend((number == points.len()).then_some(all_points[*point]));
            *point = number;
        }
        Self { points, polygons, surfaces }
    }

    pub fn center_of(&self, polygon: &Polygon) -> Point3 {
        Point3::from(
            polygon.ring.iter().map(|&point| self.points[point].coords).sum::<Vector3>() / polygon.ring.len() as f64,
        )
    }

    /// The polygon on the left of each directed side; `None` unless every side has exactly one opposite.
    pub fn owners(&self) -> Option<FxHashMap<[usize; 2], usize>> {
        let sides =
            || self.polygons.iter().enumerate().flat_map(|(i, polygon)| polygon.sides().map(move |side| (side, i)));
        let owners: FxHashMap<[usize; 2], usize> = sides().collect();
        let closed = !owners.is_empty()
            && owners.len() == sides().count()
            && owners.keys().all(|&[a, b]| owners.contains_key(&[b, a]));
        closed.then_some(owners)
    }

    /// A polygon's triangles. They fan from its middle, since its sides may have points along them.
    pub fn triangles_of<'a>(&'a self, polygon: &'a Polygon) -> impl Iterator<Item = [Point3; 3]> + 'a {
        let is_triangle = polygon.ring.len() == 3;
        let apex = if is_triangle { self.points[polygon.ring[2]] } else { self.center_of(polygon) };
        polygon
            .sides()
            .take(if is_triangle { 1 } else { usize::MAX })
            .map(move |[a, b]| [self.points[a], self.points[b], apex])
    }

    pub fn triangles(&self) -> impl Iterator<Item = [Point3; 3]> + '_ {
        self.polygons.iter().flat_map(|polygon| self.triangles_of(polygon))
    }

    pub fn volume(&self) -> f64 {
        self.triangles().map(|[a, b, c]| a.coords.dot(&b.coords.cross(&c.coords)) / 6.0).sum()
    }

    pub fn area(&self) -> f64 {
        self.triangles().map(triangle_area).sum()
    }

    /// The low and high corners of the mesh's box.
    pub fn bounds(&self) -> (Point3, Point3) {
        self.points.iter().fold((Point3::from([f64::MAX; 3]), Point3::from([f64::MIN; 3])), |(low, high), p| {
            (low.inf(p), high.sup(p))
        })
    }

    /// Each surface's area and its centre, measured from the middle of the mesh's box.
    fn signature(&self) -> Vec<(f64, Vector3)> {
        let (mut sums, (low, high)) = (vec![(0.0, Vector3::zeros()); self.surfaces.len()], self.bounds());
        for polygon in &self.polygons {
            for [a, b, c] in self.triangles_of(polygon) {
                let area = triangle_area([a, b, c]);
                sums[polygon.surface].0 += area;
                sums[polygon.surface].1 += (a.coords + b.coords + c.coords) * (area / 3.0);
            }
        }
        sums.into_iter()
            .filter(|sum| sum.0 > 0.0)
            .map(|(area, moment)| (area, moment / area - nalgebra::center(&low, &high).coords))
            .collect()
    }

    /// The quarter turns and the shift that carry this solid onto the other, if any do. A mirror image is another solid.
    pub fn motion_to(&self, other: &Self, tolerance: f64) -> Option<(Matrix3<f64>, Vector3)> {
        let (ours, theirs) = (self.signature(), other.signature());
        let axes = || (0..6).map(|i| Vector3::ith(i / 2, if i % 2 == 0 { 1.0 } else { -1.0 }));
        let mut turns = axes().flat_map(|x| {
            axes().filter(move |y| x.dot(y) == 0.0).map(move |y| Matrix3::from_columns(&[x, y, x.cross(&y)]))
        });
        let ((low, high), (other_low, other_high)) = (self.bounds(), other.bounds());
        let turn = turns.find(|turn| {
            let matches = |a: &(f64, Vector3), b: &(f64, Vector3)| {
                (a.0.sqrt() - b.0.sqrt()).abs() < tolerance && (turn * a.1 - b.1).norm() < tolerance
            };
            ours.len() == theirs.len()
                && ((turn * (high - low)).abs() - (other_high - other_low)).amax() < 2.0 * tolerance
                && ours.iter().all(|a| theirs.iter().any(|b| matches(a, b)))
        })?;
        Some((turn, nalgebra::center(&other_low, &other_high) - turn * nalgebra::center(&low, &high)))
    }

    pub fn is_congruent(&self, other: &Self, tolerance: f64) -> bool {
        self.motion_to(other, tolerance).is_some()
    }
}

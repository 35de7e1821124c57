//! Where a plane cuts a model.

use super::{Model, paths};
use crate::geometry::{Point, Shape};
use crate::solid::projection::Camera;

pub struct Slice {
    /// In the camera's picture, each with the material on its left.
    pub sides: Vec<[Point; 2]>,
    /// The same, as whole bars, arcs and curves.
    pub shapes: Vec<Shape>,
}

impl Slice {
    /// The cut at a distance towards the camera. A face that lies in the plane is cut just beneath.
    pub fn new(model: &Model, camera: &Camera, nearness: f64) -> Self {
        let mesh = &model.mesh;
        let height = |point: usize| camera.nearness(mesh.points[point]) - nearness;
        let crossing = |[a, b]: [usize; 2]| {
            camera.flatten(mesh.points[a].lerp(&mesh.points[b], height(a) / (height(a) - height(b))))
        };
        let mut links = Vec::new();
        for polygon in &mesh.polygons {
            let falling = polygon.sides().find(|&[a, b]| height(a) >= 0.0 && height(b) < 0.0);
            let rising = polygon.sides().find(|&[a, b]| height(a) < 0.0 && height(b) >= 0.0);
            links.extend(falling.zip(rising).map(|([a, b], rising)| ([[b, a], rising], polygon.surface)));
        }
        let points = |path: Vec<[usize; 2]>| path.into_iter().map(crossing).collect::<Vec<Point>>();
        let shapes = paths::chains(&links).into_iter().flat_map(|path| paths::shapes(points(path))).collect();
        Self { sides: links.iter().map(|(ends, _)| ends.map(crossing)).collect(), shapes }
    }

    pub fn area(&self) -> f64 {
        self.sides.iter().map(|[a, b]| a.coords.perp(&b.coords) / 2.0).sum()
    }
}

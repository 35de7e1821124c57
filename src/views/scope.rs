//! What a view speaks for when it shows only some of the part, or shows it from an angle.

use super::{Style, View};
use crate::geometry::{Bounds, Point, Point3, Shape, Vector, Vector3};
use nalgebra::Rotation3;

#[derive(Clone, Default)]
pub struct Scope {
    /// Whether it leaves out whatever lies beyond its own lines.
    pub is_partial: bool,
    /// The half of an aligned section that it stands for.
    pub window: Option<Bounds>,
    /// Where revolved sections lie over it.
    pub overlaid: Vec<Bounds>,
    /// From the axes that its facing names to the model's.
    pub tilt: Rotation3<f64>,
}

impl View {
    pub fn name(&self) -> &'static str {
        let is_auxiliary = self.scope.tilt != Rotation3::identity() && self.scope.window.is_none();
        if is_auxiliary { "auxiliary" } else { self.facing.name() }
    }

    /// Whether its outline is that of the whole part.
    pub fn is_whole(&self) -> bool {
        !self.scope.is_partial && self.scope.window.is_none()
    }

    /// Whether its line at a place is an edge of the part there.
    pub fn means(&self, p: Point) -> bool {
        self.scope.window.is_none_or(|window| window.contains(p))
    }

    /// Whether it would draw an edge at a place. A partial view would only between two of its lines, by a margin.
    pub fn would_draw(&self, p: Point, margin: f64) -> bool {
        let is_flanked = |k: usize| {
            let cut = Shape::Bar(p, p + Vector::ith(k, 1.0));
            let hits = self.styled(Style::Visible).flat_map(|shape| {
                cut.crossings(shape).into_iter().filter(|&hit| shape.distance(hit) < 0.1 * margin.abs())
            });
            let Bounds { low, high } = Bounds::of(hits);
            low[k] + margin < p[k] && p[k] < high[k] - margin
        };
        self.means(p)
            && !self.scope.overlaid.iter().any(|own| own.contains(p))
            && (!self.scope.is_partial || (0..2).any(is_flanked))
    }

    pub fn flatten(&self, p: Point3) -> Point {
        self.facing.flatten(self.scope.tilt.inverse() * p)
    }

    pub fn depth_of(&self, p: Point3) -> f64 {
        (self.scope.tilt.inverse() * p)[self.facing.depth()]
    }

    pub fn raise(&self, p: Point, depth: f64) -> Point3 {
        self.scope.tilt * self.facing.raise(p, depth)
    }

    pub fn toward_viewer(&self) -> Vector3 {
        self.scope.tilt * self.facing.toward_viewer()
    }

    /// The least and the greatest depth of a box.
    pub fn depths_of(&self, low: Point3, high: Point3) -> [f64; 2] {
        let half = (self.toward_viewer().abs()).dot(&(high - low)) / 2.0;
        [-half, half].map(|side| self.depth_of(nalgebra::center(&low, &high)) + side)
    }
}

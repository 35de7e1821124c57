//! One way to read a sheet's views: what this stage gives to the engine.

use super::{Sizing, Style, View};
use crate::finding::Doubt;
use crate::geometry::{Point, Point3};
use crate::options::Projection;

/// One way to read the sheet's views. X is right in the front view, Y away and Z up.
#[derive(Clone)]
pub struct Arrangement {
    pub views: Vec<View>,
    /// `None` unless two views are in line.
    pub projection: Option<Projection>,
    /// The corners of the part's box.
    pub low: Point3,
    pub high: Point3,
    /// Millimetres within which two places are the same on this sheet.
    pub tolerance: f64,
    /// Whether the part is one view's outline, of even thickness.
    pub is_flat: bool,
    /// Whether the lines came from a CAD file.
    pub is_exact: bool,
    /// Whether lines are allowed to stray further than usual.
    pub is_loose: bool,
    pub sizing: Sizing,
    pub doubts: Vec<Doubt>,
}

impl Arrangement {
    /// Whether the part is one view's outline, turned.
    pub fn is_turned(&self) -> bool {
        self.views.len() == 1 && !self.is_flat
    }

    /// Whether hidden lines or a section show what lies within the part.
    pub fn shows_insides(&self) -> bool {
        self.views.iter().any(|view| view.shows_hidden || !view.cuts.is_empty())
    }

    pub fn drawn_length(&self) -> f64 {
        self.views.iter().flat_map(|view| &view.lines).map(|line| line.shape.length()).sum()
    }

    /// The same views with nothing but their outlines.
    pub fn silhouettes(&self) -> Self {
        let mut bare = Self { sizing: Sizing { holes: Vec::new(), ..self.sizing.clone() }, ..self.clone() };
        for view in &mut bare.views {
            let outer =
                view.loops.iter().filter(|own| !own.region.is_enclosed).flat_map(|own| &own.region.border.sides);
            let outline: Vec<Point> = outer.filter(|side| side.is_outermost).map(|side| side.shape.middle()).collect();
            view.lines.retain(|line| {
                line.style == Style::Visible && outline.iter().any(|&p| line.shape.distance(p) < 0.1 * self.tolerance)
            });
            view.covers = Vec::new();
            (view.hatching, view.cuts, view.shows_hidden) = (Vec::new(), Vec::new(), false);
        }
        bare
    }
}

//! What has been drawn so far, before the names of its layers are weighed.

use super::shapes::{self, Placing};
use crate::geometry::{Bounds, Point, Shape};
use crate::input::area::Area;
use crate::input::{Label, Line, Purpose, Unread};

#[derive(Clone)]
pub struct Stroke {
    /// Its purpose is the one that its entity has.
    pub line: Line,
    /// The purpose that its layer's name suggests.
    pub hint: Option<Purpose>,
}

/// An area that is painted over the first so many strokes and labels.
pub struct Wipeout {
    pub area: Area,
    pub strokes: usize,
    pub labels: usize,
}

#[derive(Default)]
pub struct Sketch {
    pub strokes: Vec<Stroke>,
    pub labels: Vec<Label>,
    /// Filled, outside DIMENSION entities.
    pub triangles: Vec<[Point; 3]>,
    pub unread: Vec<Unread>,
    pub wipeouts: Vec<Wipeout>,
}

impl Stroke {
    pub fn along(&self, shape: Shape) -> Self {
        Self { line: Line { shape, ..self.line }, hint: self.hint }
    }
}

impl Sketch {
    pub fn length(&self) -> f64 {
        self.strokes.iter().map(|stroke| stroke.line.shape.length()).sum()
    }

    pub fn bounds(&self) -> Bounds {
        let lines = self.strokes.iter().map(|stroke| stroke.line.shape.bounds());
        Bounds::around(lines.chain(self.labels.iter().map(Label::bounds)))
    }

    /// One of each kind is enough to send a reviewer to the file.
    pub fn note_unread(&mut self, what: impl Into<String>, at: Option<Point>) {
        let own = Unread::new(what, at.filter(|at| at.coords.sum().is_finite()));
        if self.unread.iter().all(|known| known.what != own.what) {
            self.unread.push(own);
        }
    }

    /// Adds another sketch, whose wipeouts have been applied.
    pub fn add(&mut self, other: Self, placing: &Placing) {
        let map = |p: Point| placing.transform_point(&p);
        for stroke in other.strokes {
            self.strokes.extend(shapes::placed(&stroke.line.shape, placing).into_iter().map(|own| stroke.along(own)));
        }
        self.labels.extend(other.labels.iter().map(|label| label.mapped(placing)));
        self.triangles.extend(other.triangles.iter().map(|corners| corners.map(map)));
        other.unread.into_iter().for_each(|own| self.note_unread(own.what, own.at.map(map)));
    }

    /// What shows through a clip.
    pub fn clipped(mut self, clip: &Area) -> Self {
        let shown = |stroke: &Stroke| -> Vec<Stroke> {
            clip.cut_shape(&stroke.line.shape, true).into_iter().map(|own| stroke.along(own)).collect()
        };
        self.strokes = self.strokes.iter().flat_map(shown).collect();
        self.labels.retain(|label| clip.contains(label.center));
        self.triangles.retain(|corners| clip.contains(corners[0]));
        self
    }
}

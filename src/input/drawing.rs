//! A CAD drawing, flattened: everything in the drawing's own coordinates and unit, with y up.

use crate::geometry::{Measure, Point, Shape, Vector};
use crate::options::Units;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dashes {
    Solid,
    Even,
    Chain,
}

/// What a line is for, when its entity or its layer's name says so.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Dimension,
    Hatch,
    Center,
    Frame,
    Construction,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub shape: Shape,
    pub dashes: Dashes,
    /// Hundredths of a millimetre, if the file gives one.
    pub weight: Option<f64>,
    pub purpose: Option<Purpose>,
}

/// One line of text.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    pub center: Point,
    /// Its length, which is estimated, and its height.
    pub size: Vector,
    /// The unit direction in which it reads.
    pub way: Vector,
    /// For the text of a DIMENSION: what that measures.
    pub measure: Option<Measure>,
}

#[derive(Default)]
pub struct Drawing {
    pub lines: Vec<Line>,
    pub labels: Vec<Label>,
    /// Filled triangles outside DIMENSION entities, which may be arrowheads.
    pub triangles: Vec<[Point; 3]>,
    pub units: Option<Units>,
    /// The kinds of entity that may hold geometry but were not read.
    pub unread: Vec<String>,
}

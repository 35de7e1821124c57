//! A CAD drawing, flattened: everything in the drawing's own coordinates and unit, with y up.

use crate::geometry::{Bounds, Measure, Point, Shape, Vector, across, unit};
use crate::options::Units;
use nalgebra::Matrix3;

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

/// What a file draws a line with. Lines of one pen mostly serve one purpose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pen {
    /// Hundredths of a millimetre; 0 is a hairline.
    pub weight: u16,
    pub colour: [u8; 3],
}

impl Pen {
    pub fn new(millimetres: f64, colour: [u8; 3]) -> Self {
        Self { weight: (millimetres * 100.0).round() as u16, colour }
    }
}

#[derive(Clone, Debug)]
pub struct Line {
    pub shape: Shape,
    pub dashes: Dashes,
    /// `None` unless the file gives a weight.
    pub pen: Option<Pen>,
    pub purpose: Option<Purpose>,
}

impl Line {
    pub fn plotted(shape: Shape, dashes: Dashes, pen: Pen) -> Self {
        Self { shape, dashes, pen: Some(pen), purpose: None }
    }
}

/// What may be a line of text, though the file only draws it.
#[derive(Default)]
pub struct DrawnWord {
    /// Filled areas, each as its rings.
    pub areas: Vec<Vec<Vec<Point>>>,
    pub lines: Vec<Line>,
    /// Roughly the direction in which it reads, if that is known.
    pub way: Option<Vector>,
}

/// The page that a drawing is plotted on. The drawing's unit is then about a millimetre of paper.
pub struct PlotPage {
    pub bounds: Bounds,
    /// How far the file's rounding may have moved a point.
    pub grain: f64,
    /// Where it shows pictures, which are not among the drawing's lines.
    pub pictures: Vec<Bounds>,
    /// The page's size in pixels, the way to those from the drawing, and how many of them make an inch.
    pub stored_size: (u32, u32),
    pub to_stored: Matrix3<f64>,
    pub dpi: f64,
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
    /// For the text of a DIMENSION, what that measures; for that of a leader, where it points.
    pub measure: Option<Measure>,
}

impl Label {
    pub fn bounds(&self) -> Bounds {
        let half = (self.way.abs() * self.size.x + across(self.way).abs() * self.size.y) / 2.0;
        Bounds::of([self.center - half, self.center + half])
    }

    /// Under a map that keeps shapes.
    pub fn mapped(&self, map: &Matrix3<f64>) -> Self {
        let (way, measure) =
            (map.transform_vector(&self.way), self.measure.as_ref().map(|own| own.mapped(|p| map.transform_point(&p))));
        Self {
            text: self.text.clone(),
            center: map.transform_point(&self.center),
            size: self.size * way.norm(),
            way: unit(way),
            measure,
        }
    }
}

#[derive(Default)]
pub struct Drawing {
    pub lines: Vec<Line>,
    pub labels: Vec<Label>,
    pub words: Vec<DrawnWord>,
    /// Filled triangles outside DIMENSION entities, which may be arrowheads.
    pub triangles: Vec<[Point; 3]>,
    /// The rings of filled areas that are no lines: a logo's, or those of `words`.
    pub areas: Vec<Vec<Point>>,
    pub units: Option<Units>,
    pub unread: Vec<Unread>,
}

/// Something in a file that may shape the part, and was not read.
#[derive(Clone, Debug)]
pub struct Unread {
    pub what: String,
    pub at: Option<Point>,
}

impl Unread {
    pub fn new(what: impl Into<String>, at: Option<Point>) -> Self {
        Self { what: what.into(), at }
    }

    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        Self::new(&self.what, self.at.map(map))
    }

    pub fn message(&self) -> String {
        format!("The file has {}, which was not read.", self.what)
    }
}

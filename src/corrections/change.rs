//! One thing that a reviewer said of a sheet.

use crate::geometry::{Bounds, Point};
use crate::layer::Layer;
use crate::options::{Projection, Units};
use serde::{Deserialize, Serialize};

pub type Place = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ViewName {
    Front,
    Top,
    Bottom,
    Left,
    Right,
    Rear,
}

/// An entry of the title block.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Field {
    Number,
    Title,
    Material,
    Revision,
    Scale,
}

/// How the holes of a pattern follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Spacing {
    Row,
    Circle,
}

/// Which way a line runs on the sheet.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Run {
    Level,
    Upright,
}

/// An area of a view, swept through the part.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// A place within one of the view's closed outlines; a box; or the corners of a polygon.
    pub points: Vec<Place>,
    /// Whether two places are instead the centre of a circle and a point on its rim.
    #[serde(default)]
    pub circle: bool,
    /// Whether all but that area is meant.
    #[serde(default)]
    pub outside: bool,
    /// The depths behind the part's nearest side between which it runs, in the sheet's unit. By default, all of them.
    pub from: Option<f64>,
    pub to: Option<f64>,
    /// The view's middle line about which it is turned instead.
    pub about: Option<Run>,
}

/// `docs/review.md` gives the stored form. A box is two opposite corners.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Change {
    Retype {
        at: Place,
        text: String,
    },
    /// The distance between two places, as a dimension's text would give it.
    Measure {
        points: [Place; 2],
        text: String,
    },
    /// The text here is no dimension, and no value is owed to the arrowheads at `points`.
    Dismiss {
        at: Place,
        #[serde(default)]
        points: Vec<Place>,
    },
    Layer {
        at: Place,
        layer: Layer,
    },
    Delete {
        at: Place,
    },
    /// The same two, for every line within a box.
    Relayer {
        points: [Place; 2],
        layer: Layer,
    },
    Erase {
        points: [Place; 2],
    },
    Bar {
        points: [Place; 2],
        layer: Layer,
    },
    /// Its start, middle and end.
    Arc {
        points: [Place; 3],
        layer: Layer,
    },
    /// Its centre, and a point on it.
    Circle {
        points: [Place; 2],
        layer: Layer,
    },
    /// A place on a line near one of its ends, and where that end is to be.
    Move {
        points: [Place; 2],
    },
    /// Takes away the stretch of a line that lies between its crossings.
    Trim {
        at: Place,
    },
    /// Runs a line's nearer end on to the next line.
    Extend {
        at: Place,
    },
    /// A place on each of two lines that are to meet, or to be one.
    Join {
        points: [Place; 2],
    },
    /// Its centre, a point on its rim, and its callout.
    Hole {
        points: [Place; 2],
        text: String,
    },
    /// The first hole's centre, and the second's in a row or else the pattern's own.
    Pattern {
        points: [Place; 2],
        count: u16,
        spacing: Spacing,
    },
    Ignore {
        points: [Place; 2],
    },
    View {
        at: Place,
        name: ViewName,
    },
    /// What lies in a box is one view, or without a name is none.
    Figure {
        points: [Place; 2],
        name: Option<ViewName>,
    },
    /// Two places on the axis.
    Turned {
        points: [Place; 2],
    },
    /// A place on the face, and its thickness.
    Flat {
        at: Place,
        text: String,
    },
    /// These two shape the solid that was found, and leave the drawing as it is.
    Cut(Sweep),
    Fill(Sweep),
    Field {
        name: Field,
        text: String,
    },
    /// The box in which an entry of the title block stands.
    Cell {
        name: Field,
        points: [Place; 2],
    },
    Units {
        units: Units,
    },
    /// Drawn size over true size.
    Scale {
        scale: f64,
    },
    Projection {
        projection: Projection,
    },
    /// The solid is known by [`crate::solid::Solid::likeness`], since ranks may change.
    Alternative {
        likeness: [f64; 4],
    },
}

impl Change {
    /// Where it puts a text, and that text.
    pub fn typed(&self) -> Option<(Point, &str)> {
        match self {
            Self::Retype { at, text } | Self::Hole { points: [_, at], text } => Some(((*at).into(), text)),
            Self::Measure { points: [a, b], text } => Some((nalgebra::center(&(*a).into(), &(*b).into()), text)),
            _ => None,
        }
    }

    pub fn ignored(&self) -> Option<Bounds> {
        if let Self::Ignore { points } = self { Some(Bounds::of(points.map(Point::from))) } else { None }
    }

    /// The box round a figure, with its role.
    pub fn boxed(&self) -> Option<(Bounds, Option<ViewName>)> {
        if let Self::Figure { points, name } = self { Some((Bounds::of(points.map(Point::from)), *name)) } else { None }
    }

    /// What it sweeps through the solid, and whether that is material.
    pub fn swept(&self) -> Option<(&Sweep, bool)> {
        match self {
            Self::Cut(sweep) => Some((sweep, false)),
            Self::Fill(sweep) => Some((sweep, true)),
            _ => None,
        }
    }

    /// Whether it says which figures show the part.
    pub fn chooses_views(&self) -> bool {
        matches!(self, Self::View { .. } | Self::Figure { name: Some(_), .. } | Self::Turned { .. } | Self::Flat { .. })
    }

    pub(super) fn places(&mut self) -> Vec<&mut Place> {
        match self {
            Self::Retype { at, .. }
            | Self::Layer { at, .. }
            | Self::Delete { at }
            | Self::Trim { at }
            | Self::Extend { at }
            | Self::View { at, .. }
            | Self::Flat { at, .. } => vec![at],
            Self::Dismiss { at, points } => points.iter_mut().chain([at]).collect(),
            Self::Bar { points, .. }
            | Self::Circle { points, .. }
            | Self::Relayer { points, .. }
            | Self::Erase { points }
            | Self::Move { points }
            | Self::Join { points }
            | Self::Hole { points, .. }
            | Self::Pattern { points, .. }
            | Self::Ignore { points }
            | Self::Cell { points, .. }
            | Self::Figure { points, .. }
            | Self::Turned { points }
            | Self::Measure { points, .. } => points.iter_mut().collect(),
            Self::Cut(sweep) | Self::Fill(sweep) => sweep.points.iter_mut().collect(),
            Self::Arc { points, .. } => points.iter_mut().collect(),
            Self::Field { .. }
            | Self::Units { .. }
            | Self::Scale { .. }
            | Self::Projection { .. }
            | Self::Alternative { .. } => Vec::new(),
        }
    }
}

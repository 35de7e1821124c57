//! A figure that has been named as a view.

use super::Facing;
use crate::annotation::Sheet;
use crate::geometry::{Bounds, Shape};
use crate::layer::Layer;
use nalgebra::Rotation2;

/// Two views of one part agree in size to this share, by hand and on shrunken paper.
const SIZE_ERROR: f64 = 0.04;

/// How a view shows the part. All but a whole one have the bounds that the part's box would have in their place.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Whole,
    Partial(Bounds),
    Aligned(Bounds),
    Revolved(Bounds),
    /// With the number of the view that it is projected from. Its facing and `whole` hold once the sheet is turned.
    Auxiliary {
        parent: usize,
        upright: Rotation2<f64>,
        whole: Bounds,
    },
}

#[derive(Clone, Copy)]
pub struct Placed {
    pub facing: Facing,
    pub bounds: Bounds,
    /// How many times larger than the part's other views it is drawn.
    pub enlargement: f64,
    pub kind: Kind,
}

impl Placed {
    pub fn new(facing: Facing, bounds: Bounds) -> Self {
        Self { facing, bounds, enlargement: 1.0, kind: Kind::Whole }
    }

    pub fn whole(&self) -> Bounds {
        match self.kind {
            Kind::Whole => self.bounds,
            Kind::Partial(whole) | Kind::Aligned(whole) | Kind::Revolved(whole) | Kind::Auxiliary { whole, .. } => {
                whole
            }
        }
    }

    /// The two model axes that it shows, each with the part's size along that in the pixels of an unenlarged view.
    pub fn sizes(&self) -> [(usize, f64); 2] {
        [0, 1].map(|k| (self.facing.sheet_axes()[k].0, self.whole().size()[k] / self.enlargement))
    }

    pub fn is_auxiliary(&self) -> bool {
        matches!(self.kind, Kind::Auxiliary { .. })
    }

    /// Its visible and hidden lines.
    pub fn lines<'a>(&self, sheet: &'a Sheet) -> impl Iterator<Item = &'a Shape> + use<'a> {
        let (figure, wires) =
            (self.bounds.grown(sheet.outline_width), sheet.on(Layer::Visible).chain(sheet.on(Layer::Hidden)));
        wires.map(|wire| &wire.shape).filter(move |shape| figure.contains(shape.middle()))
    }
}

pub fn same_size(a: f64, b: f64, width: f64) -> bool {
    (a - b).abs() < SIZE_ERROR * a.max(b) + 2.0 * width
}

pub fn is_section(figure: &Bounds, sheet: &Sheet) -> bool {
    sheet.on(Layer::Hatch).filter(|wire| figure.contains(wire.shape.middle())).count() > 2
}

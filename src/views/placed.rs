//! A figure that has been named as a view.

use super::Facing;
use crate::annotation::Sheet;
use crate::geometry::{Bounds, Shape};
use crate::layer::Layer;

/// Two views of one part agree in size to this share, by hand and on shrunken paper.
const SIZE_ERROR: f64 = 0.04;

#[derive(Clone, Copy)]
pub struct Placed {
    pub facing: Facing,
    pub bounds: Bounds,
    /// How many times larger than the part's other views it is drawn.
    pub enlargement: f64,
}

impl Placed {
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

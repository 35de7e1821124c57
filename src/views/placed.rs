//! A figure that has been named as a view.

use super::Facing;
use crate::annotation::Sheet;
use crate::geometry::Bounds;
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

pub fn same_size(a: f64, b: f64, width: f64) -> bool {
    (a - b).abs() < SIZE_ERROR * a.max(b) + 2.0 * width
}

pub fn is_section(figure: &Bounds, sheet: &Sheet) -> bool {
    sheet.on(Layer::Hatch).filter(|wire| figure.contains(wire.shape.middle())).count() > 2
}

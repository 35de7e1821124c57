//! Results as files.

pub mod debug;
pub mod dxf;
pub mod files;
mod render;
pub mod report;
pub mod step;
pub mod stl;
pub mod svg;

use crate::annotation::{Layer, Note, Sheet};

/// Red, green and blue, for the SVG and the debug pictures.
fn color(layer: Layer) -> [u8; 3] {
    match layer {
        Layer::Visible => [0, 0, 0],
        Layer::Hidden => [0, 90, 230],
        Layer::Center => [220, 30, 30],
        Layer::Dimension => [0, 150, 60],
        Layer::Hatch => [0, 170, 190],
        Layer::Frame => [130, 130, 130],
        Layer::Construction => [190, 170, 90],
        Layer::Other => [210, 0, 210],
    }
}

/// A note's height and length in pixels. A stacked fraction is written on one line, at the sheet's usual height.
fn note_size(note: &Note, sheet: &Sheet) -> (f64, f64) {
    let size = note.bounds.size();
    let (height, length) = if note.vertical { (size.x, size.y) } else { (size.y, size.x) };
    (if note.in_dimension { height.min(1.1 * sheet.text_height) } else { height }, length)
}

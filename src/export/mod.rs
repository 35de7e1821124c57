//! Results as files.

pub mod debug;
pub mod dxf;
pub mod files;
pub mod pdf;
pub mod png;
pub mod render;
pub mod report;
pub mod step;
pub mod stl;
pub mod svg;
pub mod table;

use crate::layer::Layer;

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

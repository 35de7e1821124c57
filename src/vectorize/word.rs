//! The ink of a line of text, before it is boxed.

use crate::geometry::{Point, Vector};
use crate::raster::Ink;

/// Text heights. A smaller scrap is a point or a speck: it joins a word but makes none.
pub const SMALLEST_LETTER: f64 = 0.5;
/// Text heights: one of a value's figures.
pub const TALLEST_FIGURE: f64 = 1.3;
/// Text heights: a title's letter, or a stacked fraction.
pub const LARGEST_LETTER: f64 = 2.8;

pub struct Word {
    pub pixels: Vec<u32>,
    /// Those of them that no line passes through.
    pub own: Vec<u32>,
    /// The network's, either way round. `None` for letters that lie in no band.
    pub way: Option<Vector>,
    pub likelihood: f64,
}

impl Word {
    /// Enough of its pixels to show its shape.
    pub fn points(&self, ink: &Ink) -> Vec<Point> {
        self.pixels.iter().step_by(3).map(|&pixel| ink.point(pixel)).collect()
    }
}

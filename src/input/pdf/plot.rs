//! What a PDF page paints, in the order that it does. Lengths are millimetres of paper, with y up.

use crate::geometry::{Bounds, Point, Vector};
use crate::input::drawing::{Dashes, Pen};
use nalgebra::Rotation2;

/// A run of straight pieces, or of Béziers, that the pen draws without lifting.
#[derive(Clone)]
pub struct Stroke {
    pub points: Vec<Point>,
    /// Whether the points are samples of Béziers, [`SAMPLES`] to each.
    pub is_curved: bool,
    pub pen: Pen,
    pub dashes: Dashes,
    pub order: usize,
}

/// The share of a page that a scan covers, at the least.
pub const SCANNED: f64 = 0.5;
/// Steps in which a Bézier is sampled.
pub const SAMPLES: usize = 8;

/// An area, filled by the even-odd rule.
#[derive(Clone)]
pub struct Fill {
    pub rings: Vec<Vec<Point>>,
    pub colour: [u8; 3],
    pub order: usize,
}

/// One character of a font.
#[derive(Clone)]
pub struct Glyph {
    /// What the font says that it is. Empty if it does not say.
    pub text: String,
    pub font: u128,
    /// What the font knows it by.
    pub code: u32,
    /// Whether it is painted. One that is not is there to be searched for.
    pub is_painted: bool,
    pub rings: Vec<Vec<Point>>,
    /// Where it stands on its baseline, and the unit direction of that.
    pub origin: Point,
    pub way: Vector,
    /// How far it moves the pen, and the font's size.
    pub advance: f64,
    pub em: f64,
    pub order: usize,
}

#[derive(Clone)]
pub struct Plot {
    pub page: Bounds,
    pub strokes: Vec<Stroke>,
    pub fills: Vec<Fill>,
    pub glyphs: Vec<Glyph>,
    pub pictures: Vec<Bounds>,
    /// The middle of each picture that will not decode.
    pub damaged: Vec<Point>,
    /// How far the file's rounding may have moved a point.
    pub grain: f64,
    /// The way back to the page as it is shown, if the plot has been turned upright.
    pub unturn: Rotation2<f64>,
}

pub fn bounds_of(points: &[Point]) -> Bounds {
    Bounds::of(points.iter().copied())
}

pub fn length_of(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
}

impl Stroke {
    pub fn bounds(&self) -> Bounds {
        bounds_of(&self.points)
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }
}

impl Fill {
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.rings.iter().flatten().copied())
    }
}

impl Plot {
    /// Turned so that what read along `way` reads from left to right.
    pub fn turned(mut self, way: Vector) -> Self {
        self.unturn = Rotation2::from_matrix_unchecked([[way.x, way.y], [-way.y, way.x]].into());
        let turn = self.unturn.inverse();
        let strokes = self.strokes.iter_mut().map(|stroke| &mut stroke.points);
        let fills = self.fills.iter_mut().flat_map(|fill| &mut fill.rings);
        let glyphs = self.glyphs.iter_mut().flat_map(|glyph| &mut glyph.rings);
        strokes.chain(fills).chain(glyphs).flatten().chain(&mut self.damaged).for_each(|p| *p = turn * *p);
        self.glyphs.iter_mut().for_each(|glyph| (glyph.origin, glyph.way) = (turn * glyph.origin, turn * glyph.way));
        for bounds in self.pictures.iter_mut().chain([&mut self.page]) {
            *bounds = Bounds::of([turn * bounds.low, turn * bounds.high]);
        }
        self
    }
}

/// Plotter drivers round every point to a grid, commonly of 600 or 1200 to the inch or a tenth of a point.
/// The smallest step between two points is the grid's, if the other small steps are its multiples.
pub fn grain(strokes: &[Stroke]) -> f64 {
    /// Millimetres: as true as a circle drawn with Béziers is, and as coarse as a 200 dpi printer.
    const LIMITS: (f64, f64) = (0.02, 0.13);
    /// Millimetres: less is the rounding of the file's decimals.
    const NO_STEP: f64 = 0.008;
    let pieces = strokes.iter().filter(|stroke| !stroke.is_curved).flat_map(|stroke| stroke.points.windows(2));
    let steps = pieces.flat_map(|pair| [(pair[1].x - pair[0].x).abs(), (pair[1].y - pair[0].y).abs()]);
    let steps: Vec<f64> = steps.filter(|step| (NO_STEP..6.0 * LIMITS.1).contains(step)).collect();
    let Some(smallest) = crate::geometry::quantile(steps.iter().copied(), 0.01) else { return LIMITS.0 };
    let multiples: Vec<f64> = steps.iter().map(|step| step / smallest).filter(|&times| times < 6.0).collect();
    let whole = multiples.iter().filter(|&times| (times - times.round()).abs() < 0.2).count();
    let is_grid = smallest < LIMITS.1 && whole as f64 > 0.8 * multiples.len() as f64 && multiples.len() > 20;
    if is_grid { smallest.max(LIMITS.0) } else { LIMITS.0 }
}

//! From a page to level ink on blank paper, with the way back to the page's own pixels.

mod blots;
mod contrast;
mod ink;
mod skew;

pub use blots::{Blot, Mask};
pub use ink::{INKED, Ink};

use crate::geometry::{Point, Vector, quantile};

use image::GrayImage;
use nalgebra::{Rotation2, Similarity2};

/// Pixels. Thinner lines than this are enlarged, so that they have a middle to trace.
const THINNEST_PEN: f64 = 2.3;
/// Pixels. Enlarging stops at this many, to bound memory.
const LARGEST_ENLARGED: f64 = 80e6;
/// Square pen widths: a decimal point is at least a pen across.
const LARGEST_SPECK: f64 = 0.4;

/// The width in pixels of the page's thin lines, from the darkness summed across runs of ink.
fn pen_width(dark: &GrayImage) -> Option<f64> {
    /// Rows and columns skipped between those measured.
    const STRIDE: usize = 7;
    const FAINT: u8 = 50;
    let (width, pixels) = (dark.width() as usize, dark.as_raw());
    let mut masses = Vec::new();
    let mut measure = |line: &mut dyn Iterator<Item = &u8>| {
        let (mut mass, mut peak) = (0, 0);
        for &value in line.chain(&[0]) {
            if value > FAINT {
                (mass, peak) = (mass + u32::from(value), peak.max(value));
            } else if mass > 0 {
                masses.extend((peak >= ink::INKED).then_some(f64::from(mass) / 255.0));
                (mass, peak) = (0, 0);
            }
        }
    };
    pixels.chunks(width).step_by(STRIDE).for_each(|row| measure(&mut row.iter()));
    (0..width).step_by(3 * STRIDE).for_each(|x| measure(&mut pixels[x..].iter().step_by(width)));
    quantile(masses, 0.2)
}

/// Binarizes, deskews and despeckles a page. `None` when it holds no ink.
pub fn clean(page: &GrayImage) -> Option<Ink> {
    let dark = contrast::darkness(page)?;
    let pen = pen_width(&dark)?;
    let size = Vector::new(dark.width().into(), dark.height().into());
    let zoom = (THINNEST_PEN / pen).ceil().min(3.0).min((LARGEST_ENLARGED / size.product()).sqrt().floor()).max(1.0);
    let skew = skew::measure(&dark);
    let turn = Rotation2::new(skew);
    // A margin keeps every neighbour of an inked pixel inside the picture.
    let level_size = ((turn.matrix().abs() * size * zoom).map(f64::ceil)).add_scalar(2.0 * ink::MARGIN);
    let middle = |size: Vector| Point::from(size.add_scalar(-1.0) / 2.0);
    let to_source = Similarity2::new(middle(size) - turn * middle(level_size) / zoom, skew, 1.0 / zoom);
    let mut ink = Ink::resampled(&dark, level_size, to_source, (pen * zoom).max(1.0));
    ink.erase_specks((LARGEST_SPECK * ink.pen * ink.pen) as usize);
    Some(ink)
}

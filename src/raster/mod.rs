//! From a page to level ink on blank paper, with the way back to the page's own pixels.

mod blots;
mod contrast;
mod fills;
mod ink;
mod lens;
mod mask;
mod pen;
mod resample;
mod skew;

pub use blots::Blot;
pub use ink::{INKED, Ink};
pub use lens::Lens;
pub use mask::Mask;
pub use resample::shrunk;

use crate::geometry::{Point, Vector};

use image::GrayImage;
use nalgebra::{Rotation2, Similarity2};

/// Pixels. Thinner lines than this are enlarged, so that they have a middle to trace.
const THINNEST_PEN: f64 = 2.3;
/// Pixels. Enlarging stops at this many, to bound memory.
const LARGEST_ENLARGED: f64 = 80e6;

/// Runs of ink along the rows, for each pixel and in all, past which a page is noise or a halftone. Close hatching
/// in a small picture may pass the first, and a crowded A0 sheet the second.
const MOST_RUNS: (f64, usize) = (0.05, 300_000);

/// Why a page has no ink to trace.
pub enum Unfit {
    Blank,
    Noise,
}

/// Binarizes, deskews and despeckles a page.
pub fn clean(page: &GrayImage, lens: Lens) -> Result<Ink, Unfit> {
    let mut dark = contrast::darkness(page).ok_or(Unfit::Blank)?;
    if blots::count_runs(&dark, INKED) > MOST_RUNS.1.max((MOST_RUNS.0 * dark.len() as f64) as usize) {
        return Err(Unfit::Noise);
    }
    lens.filter(&mut dark);
    let pen = pen::width(&dark).ok_or(Unfit::Blank)?;
    let size = Vector::new(dark.width().into(), dark.height().into());
    let zoom = (THINNEST_PEN / pen).ceil().min(3.0).min((LARGEST_ENLARGED / size.product()).sqrt().floor()).max(1.0);
    let zoom = zoom * lens.zoom();
    let skew = skew::measure(&dark);
    let turn = Rotation2::new(skew);
    // A margin keeps every neighbour of an inked pixel inside the picture.
    let level_size = ((turn.matrix().abs() * size * zoom).map(f64::ceil)).add_scalar(2.0 * ink::MARGIN);
    let middle = |size: Vector| Point::from(size.add_scalar(-1.0) / 2.0);
    let to_source = Similarity2::new(middle(size) - turn * middle(level_size) / zoom, skew, 1.0 / zoom);
    let level = resample::resampled(&dark, level_size, to_source);
    drop(dark);
    let mut ink = Ink::new(level, to_source, (pen * zoom).max(1.0));
    ink.erase_specks();
    fills::hollow(&mut ink);
    Ok(ink)
}

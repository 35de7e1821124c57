//! Most of a sheet is blank paper, on which the network need not work.

use image::GrayImage;
use imageproc::distance_transform::{Norm, distance_transform};

/// The darkness that is left of a faded thin line once the page is shrunk. The network must see those, to have them restored.
const A_TRACE: u8 = 12;
/// Pixels along the side of a spot.
const SPOT: usize = 4;
/// A layer's own cells within which ink makes a difference to it, and the pixels that it must reach at the least, so
/// that a line of text is followed across its spaces.
const CELLS: usize = 3;
const A_SPACE: usize = 8;

/// For each spot of a picture, how many spots away the nearest ink is.
pub struct Nearness(GrayImage);

impl Nearness {
    pub fn of(picture: &GrayImage) -> Self {
        let mut inked = GrayImage::new(picture.width() / SPOT as u32, picture.height() / SPOT as u32);
        for (y, row) in picture.chunks(picture.width() as usize).enumerate() {
            let spots = &mut (*inked)[y / SPOT * row.len() / SPOT..];
            for (spot, values) in spots.iter_mut().zip(row.as_chunks::<SPOT>().0) {
                *spot |= u8::from(values.iter().fold(0, |most, &own| own.max(most)) >= A_TRACE);
            }
        }
        Self(distance_transform(&inked, Norm::LInf))
    }

    /// Whether ink is near each cell, row by row, in a layer that has so many across the picture.
    pub fn by_cell(&self, across: usize) -> Vec<bool> {
        let spots = self.0.width() as usize;
        let side = spots * SPOT / across;
        let (reach, spot) = ((CELLS * side).max(A_SPACE) / SPOT, |cell: usize| (cell * side + side / 2) / SPOT);
        let rows = (0..self.0.height() as usize * SPOT / side).map(|y| &self.0.as_raw()[spot(y) * spots..]);
        rows.flat_map(|row| (0..across).map(move |x| usize::from(row[spot(x)]) <= reach)).collect()
    }
}

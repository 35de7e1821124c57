//! Sets of a stencil's cells, as pictures that are white where they are set.

use image::{GrayImage, Luma};
use imageproc::distance_transform::euclidean_squared_distance_transform;

pub fn chosen(like: &GrayImage, is_chosen: impl Fn(u32, u32) -> bool) -> GrayImage {
    GrayImage::from_fn(like.width(), like.height(), |x, y| Luma([255 * u8::from(is_chosen(x, y))]))
}

/// The cells within some reach of those that are set.
pub fn spread(set: &GrayImage, reach: f64) -> GrayImage {
    let apart = euclidean_squared_distance_transform(set);
    chosen(set, |x, y| apart.get_pixel(x, y)[0] <= reach * reach)
}

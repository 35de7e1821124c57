//! Some of the ink, cut out of the page so that it can be read or traced without the lines that pass by.

use super::{Wire, openings, strokes};
use crate::geometry::Bounds;
use crate::raster::{INKED, Ink};
use image::{GrayImage, imageops};

/// The pixels within their bounds, with their pale fringe.
pub fn picture(ink: &Ink, pixels: &[u32], bounds: &Bounds) -> GrayImage {
    let (left, top, reach) = (bounds.low.x as u32, bounds.low.y as u32, (0.4 * ink.pen + 1.0) as u32);
    let mut picture = GrayImage::new(bounds.size().x as u32 + 1, bounds.size().y as u32 + 1);
    for &pixel in pixels {
        let (x, y) = (pixel % ink.dark.width() - left, pixel / ink.dark.width() - top);
        for v in y.saturating_sub(reach)..(y + reach + 1).min(picture.height()) {
            for u in x.saturating_sub(reach)..(x + reach + 1).min(picture.width()) {
                let dark = *ink.dark.get_pixel(left + u, top + v);
                if dark[0] < INKED || (u, v) == (x, y) {
                    picture.put_pixel(u, v, dark);
                }
            }
        }
    }
    picture
}

/// The strokes of such a picture, in their places on the page.
pub fn traced(ink: &Ink, picture: &GrayImage, bounds: &Bounds) -> Vec<Wire> {
    /// Blank pixels, so that every inked one has all its neighbours.
    const MARGIN: u32 = 3;
    let mut framed = GrayImage::new(picture.width() + 2 * MARGIN, picture.height() + 2 * MARGIN);
    imageops::replace(&mut framed, picture, MARGIN.into(), MARGIN.into());
    let shift = bounds.low.coords.add_scalar(-f64::from(MARGIN));
    let own = ink.alike(framed);
    let found: Vec<Wire> = strokes::of_any_ink(&own).into_iter().flatten().map(|stroke| stroke.wire).collect();
    let found = if own.blots.len() == 1 { openings::retrace(found, &own) } else { found };
    found.into_iter().map(|wire| Wire { shape: wire.shape.mapped(|p| p + shift), ..wire }).collect()
}

//! Frames a text box as the reader was trained to see it (`models/lettering/render/scanner.rs`).

use crate::geometry::{Bounds, Point, Vector, across};
use crate::raster::INKED;
use image::{GrayImage, imageops};

const HEIGHT: u32 = 32;
const MARGIN: u32 = 2;
const SIDE_MARGIN: u32 = 6;
/// Pixels: about 150 characters. Anything longer is a rule, not a line of text.
const WIDEST: u32 = 3200;

/// The picture turned so that what reads along `way` is level, and cropped to its ink.
pub fn levelled(picture: &GrayImage, way: Vector) -> GrayImage {
    match (way.x, way.y) {
        (1.0, _) => return picture.clone(),
        (_, -1.0) => return imageops::rotate90(picture),
        (-1.0, _) => return imageops::rotate180(picture),
        (_, 1.0) => return imageops::rotate270(picture),
        _ => {}
    }
    let inked = picture.enumerate_pixels().filter(|pixel| pixel.2[0] >= INKED);
    let spots = inked.map(|(x, y, _)| Vector::new(x.into(), y.into()));
    let bounds = Bounds::of(spots.map(|p| Point::new(way.dot(&p), way.perp(&p))));
    GrayImage::from_fn(bounds.size().x as u32 + 2, bounds.size().y as u32 + 2, |x, y| {
        let p = way * (bounds.low.x + f64::from(x)) + across(way) * (bounds.low.y + f64::from(y));
        imageops::interpolate_bilinear(picture, p.x as f32, p.y as f32).unwrap_or([0].into())
    })
}

/// A level picture scaled to the reader's height, and to a share of its proper width.
pub fn framed(turned: &GrayImage, width: f64) -> Option<GrayImage> {
    let inner = HEIGHT - 2 * MARGIN;
    let across = Some((width * f64::from(turned.width() * inner) / f64::from(turned.height())).ceil() as u32)
        .filter(|&across| across <= WIDEST)?;
    let mut crop = GrayImage::new((across + 2 * SIDE_MARGIN).next_multiple_of(8), HEIGHT);
    let scaled = imageops::resize(turned, across, inner, imageops::FilterType::Triangle);
    imageops::replace(&mut crop, &scaled, SIDE_MARGIN.into(), MARGIN.into());
    Some(crop)
}
